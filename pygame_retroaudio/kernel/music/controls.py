"""The music's gain, pan, tempo and pitch, which every deck follows. Each is set at once, or glides.

A glide belongs to the transport and not to a deck, so it goes on through seeks and from piece to piece.
"""

from cython import NULL, address, bint, double, pointer, void
from cython.cimports.libc.stdint import int32_t
from cython.cimports.pygame_retroaudio.kernel.dsp.glide import (
    glide_ahead,
    glide_skip,
    glide_to,
    period_horizon,
    period_value,
    whole_periods,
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
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context, to_glide
from cython.cimports.pygame_retroaudio.kernel.shared.pan import pan_gain
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import PAN, PITCH, TEMPO, VOLUME, MusicChange


def music_control(
    transport: pointer[Transport], context: pointer[Context], change: pointer[MusicChange]
) -> void:
    frames: int32_t = to_glide(context, change.seconds)
    if change.control == VOLUME:
        glide_to(address(transport.attenuation), 1 - change.value, frames, False)
        update_deck_gains(transport, context)
    elif change.control == PAN:
        glide_to(address(transport.pan), change.value, frames, False)
        update_deck_gains(transport, context)
    elif change.control == TEMPO:
        glide_to(address(transport.tempo), change.value, whole_periods(frames, MUSIC_CONTROL_PERIOD), False)
        _update_deck_speeds(transport, context)
    elif change.control == PITCH:
        glide_to(address(transport.pitch), change.value, whole_periods(frames, MUSIC_CONTROL_PERIOD), True)
        _update_deck_speeds(transport, context)


def music_glide_horizon(transport: pointer[Transport], most: int32_t) -> int32_t:
    """The frames, up to `most`, until a segment or a control period ends."""
    if music_level_gliding(transport):
        most = min(most, transport.segment_remaining)
    if transport.decks != NULL:
        most = period_horizon(address(transport.tempo), MUSIC_CONTROL_PERIOD, most)
        most = period_horizon(address(transport.pitch), MUSIC_CONTROL_PERIOD, most)
    return most


def music_advance_glides(transport: pointer[Transport], context: pointer[Context], count: int32_t) -> void:
    """Called after each span in which the music was gliding and did not stand still."""
    if transport.tempo.remaining or transport.pitch.remaining:
        glide_skip(address(transport.tempo), count)
        glide_skip(address(transport.pitch), count)
        _update_deck_speeds(transport, context)
    glide_skip(address(transport.pan), count)
    glide_skip(address(transport.attenuation), count)
    transport.segment_remaining = max(transport.segment_remaining - count, 0)
    if transport.segment_remaining == 0 and music_level_gliding(transport):
        frames: int32_t = min(
            transport.pan.remaining or context.ramp, transport.attenuation.remaining or context.ramp
        )
        _start_segment(transport, min(frames, context.ramp))


def update_deck_gains(transport: pointer[Transport], context: pointer[Context]) -> void:
    """Called when the gain, the pan or the pause has been set."""
    _start_segment(transport, context.ramp)


def init_deck_gains(transport: pointer[Transport], deck: pointer[Deck]) -> void:
    """It joins any glide in the middle of a segment."""
    frames: int32_t = transport.segment_remaining if music_level_gliding(transport) else 0
    _ramp_deck_gains(transport, deck, 0, 0)
    _ramp_deck_gains(transport, deck, frames, 0 if deck.state.role == QUEUED else frames)


def update_deck_speed(transport: pointer[Transport], context: pointer[Context], deck: pointer[Deck]) -> void:
    tempo: double = deck.own_tempo
    pitch: double = 1
    if not deck.state.jingle:
        pitch = period_value(address(transport.pitch), MUSIC_CONTROL_PERIOD)
        if deck.has_tempo:
            tempo *= period_value(address(transport.tempo), MUSIC_CONTROL_PERIOD)
    deck_set_speed(deck, context, tempo, pitch)


def _update_deck_speeds(transport: pointer[Transport], context: pointer[Context]) -> void:
    deck: pointer[Deck] = transport.decks
    while deck != NULL:
        if not deck_cut(deck):
            update_deck_speed(transport, context, deck)
        deck = deck.next


def _start_segment(transport: pointer[Transport], frames: int32_t) -> void:
    """Sends the decks' gains to where they belong after these frames. A deck that nobody hears needs no ramp."""
    deck: pointer[Deck] = transport.decks
    transport.segment_remaining = frames
    while deck != NULL:
        if deck_heard(transport, deck):
            _ramp_deck_gains(transport, deck, frames, frames)
        elif deck_moving(deck) and music_level_gliding(transport):
            _ramp_deck_gains(transport, deck, 0, 0)
            _ramp_deck_gains(transport, deck, frames, frames)
        else:
            _ramp_deck_gains(transport, deck, frames, 0)
        deck = deck.next


def _ramp_deck_gains(
    transport: pointer[Transport], deck: pointer[Deck], ahead: int32_t, frames: int32_t
) -> void:
    """Ramps over `frames` to the gains that are due `ahead` frames on.

    A deck that is fading out, or ramping into a pause, is never turned up.
    Music in the centre has unity gain under every law.
    """
    fading: bint = deck.state.role == LEAVING or transport.paused
    attenuation: double = glide_ahead(address(transport.attenuation), ahead)
    deck.state.attenuation = max(attenuation, deck.state.attenuation if fading else 0)
    pan: double = glide_ahead(address(transport.pan), ahead)
    scale: double = (1 - deck.state.attenuation) / pan_gain(0, transport.pan_law)
    left: float32 = pan_gain(-pan, transport.pan_law) * scale
    right: float32 = pan_gain(pan, transport.pan_law) * scale
    if left != deck.state.left.target or right != deck.state.right.target:
        ramp_to(address(deck.state.left), left, frames)
        ramp_to(address(deck.state.right), right, frames)
