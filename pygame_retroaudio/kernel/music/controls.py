"""The music's gain, pan, tempo and pitch, which every deck follows. Each is set at once, or glides.

A glide belongs to the transport and not to a deck, so it goes on through seeks and from piece to piece.
"""

from cython import NULL, address, bint, double, pointer, void
from cython.cimports.libc.stdint import int32_t
from cython.cimports.pygame_retroaudio.kernel.dsp.glide import (
    glide_ahead,
    glide_skip,
    glide_to,
    grain_horizon,
    grain_value,
    whole_grains,
)
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import ramp_to
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import float32
from cython.cimports.pygame_retroaudio.kernel.music.deck import LEAVING, QUEUED, Deck, deck_set_speed
from cython.cimports.pygame_retroaudio.kernel.music.transport import (
    Transport,
    deck_cut,
    deck_heard,
    deck_moving,
)
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context, to_ramp
from cython.cimports.pygame_retroaudio.kernel.shared.pan import pan_gain
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import PAN, PITCH, TEMPO, VOLUME, MusicChange


def music_control(
    transport: pointer[Transport], context: pointer[Context], change: pointer[MusicChange]
) -> void:
    frames: int32_t = to_ramp(context, change.seconds) if change.seconds else 0
    if change.control == VOLUME:
        glide_to(address(transport.attenuation), 1 - change.value, frames, False)
        level_decks(transport, context)
    elif change.control == PAN:
        glide_to(address(transport.pan), change.value, frames, False)
        level_decks(transport, context)
    elif change.control == TEMPO:
        glide_to(address(transport.tempo), change.value, whole_grains(frames, MUSIC_GRAIN), False)
        _pace_decks(transport, context)
    elif change.control == PITCH:
        glide_to(address(transport.pitch), change.value, whole_grains(frames, MUSIC_GRAIN), True)
        _pace_decks(transport, context)


def music_glide_horizon(transport: pointer[Transport], most: int32_t) -> int32_t:
    """The frames, up to `most`, until a leg or a grain ends."""
    if music_level_gliding(transport):
        most = min(most, transport.leg)
    if transport.decks != NULL:
        most = grain_horizon(address(transport.tempo), MUSIC_GRAIN, most)
        most = grain_horizon(address(transport.pitch), MUSIC_GRAIN, most)
    return most


def music_glide_on(transport: pointer[Transport], context: pointer[Context], count: int32_t) -> void:
    """Called after each span in which the music was gliding and did not stand still."""
    if transport.tempo.left or transport.pitch.left:
        glide_skip(address(transport.tempo), count)
        glide_skip(address(transport.pitch), count)
        _pace_decks(transport, context)
    glide_skip(address(transport.pan), count)
    glide_skip(address(transport.attenuation), count)
    transport.leg = max(transport.leg - count, 0)
    if transport.leg == 0 and music_level_gliding(transport):
        frames: int32_t = min(transport.pan.left or context.ramp, transport.attenuation.left or context.ramp)
        _start_leg(transport, min(frames, context.ramp))


def level_decks(transport: pointer[Transport], context: pointer[Context]) -> void:
    """Called when the gain, the pan or the pause has been set."""
    _start_leg(transport, context.ramp)


def level_new_deck(transport: pointer[Transport], deck: pointer[Deck]) -> void:
    """It joins any glide in the middle of a leg."""
    frames: int32_t = transport.leg if music_level_gliding(transport) else 0
    _level_deck(transport, deck, 0, 0)
    _level_deck(transport, deck, frames, 0 if deck.state.role == QUEUED else frames)


def pace_deck(transport: pointer[Transport], context: pointer[Context], deck: pointer[Deck]) -> void:
    tempo: double = deck.own_tempo
    pitch: double = 1
    if not deck.state.jingle:
        pitch = grain_value(address(transport.pitch), MUSIC_GRAIN)
        if deck.has_tempo:
            tempo *= grain_value(address(transport.tempo), MUSIC_GRAIN)
    deck_set_speed(deck, context, tempo, pitch)


def _pace_decks(transport: pointer[Transport], context: pointer[Context]) -> void:
    deck: pointer[Deck] = transport.decks
    while deck != NULL:
        if not deck_cut(deck):
            pace_deck(transport, context, deck)
        deck = deck.next


def _start_leg(transport: pointer[Transport], frames: int32_t) -> void:
    """Sends the decks' gains to where they belong after these frames. A deck that nobody hears needs no ramp."""
    deck: pointer[Deck] = transport.decks
    transport.leg = frames
    while deck != NULL:
        if deck_heard(transport, deck):
            _level_deck(transport, deck, frames, frames)
        elif deck_moving(deck) and music_level_gliding(transport):
            _level_deck(transport, deck, 0, 0)
            _level_deck(transport, deck, frames, frames)
        else:
            _level_deck(transport, deck, frames, 0)
        deck = deck.next


def _level_deck(transport: pointer[Transport], deck: pointer[Deck], ahead: int32_t, frames: int32_t) -> void:
    """Ramps over `frames` to the gains that are due `ahead` frames on.

    What is on its way out, or into a pause, is never turned up. Music in the centre has unity gain under every law.
    """
    going: bint = deck.state.role == LEAVING or transport.paused
    attenuation: double = glide_ahead(address(transport.attenuation), ahead)
    deck.state.attenuation = max(attenuation, deck.state.attenuation if going else 0)
    pan: double = glide_ahead(address(transport.pan), ahead)
    scale: double = (1 - deck.state.attenuation) / pan_gain(0, transport.pan_law)
    left: float32 = pan_gain(-pan, transport.pan_law) * scale
    right: float32 = pan_gain(pan, transport.pan_law) * scale
    if left != deck.state.left.target or right != deck.state.right.target:
        ramp_to(address(deck.state.left), left, frames)
        ramp_to(address(deck.state.right), right, frames)
