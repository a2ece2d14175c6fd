"""The one transport for all music: which deck plays, which waits and which fades out."""

from cython import NULL, address, bint, cast, double, pointer, sizeof, void
from cython.cimports.libc.math import M_PI, cos, sin
from cython.cimports.libc.stdint import int32_t, int64_t
from cython.cimports.libc.string import memcpy
from cython.cimports.pygame_retroaudio.kernel.buses.bus import bus_expect_step, pause_hides
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import Ramp, ramp_closed, ramp_to, ramp_value
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import float32
from cython.cimports.pygame_retroaudio.kernel.music.controls import (
    init_deck_gains,
    update_deck_gains,
    update_deck_speed,
)
from cython.cimports.pygame_retroaudio.kernel.music.deck import (
    CURRENT,
    HELD,
    LEAVING,
    PENDING,
    QUEUED,
    Deck,
    DeckState,
    Fade,
    Role,
)
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context, report_deck, to_frames, to_ramp
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import (
    DECK_RELEASED,
    MUSIC_STARTED,
    NOW,
    MusicStart,
)


def transport_start(
    transport: pointer[Transport], context: pointer[Context], start: pointer[MusicStart]
) -> void:
    """Replaces the music, now or at the moment asked for, and clears the queue."""
    deck: pointer[Deck] = cast(pointer[Deck], start.deck)
    while find_role(transport, QUEUED) != NULL:
        release_deck(transport, context, find_role(transport, QUEUED))
    if find_role(transport, PENDING) != NULL:
        release_deck(transport, context, find_role(transport, PENDING))
    _append_deck(transport, context, deck, PENDING)
    deck.state.fade_frames = to_frames(context, start.fade)
    deck.state.overlap = start.overlap
    deck.state.moment = start.moment
    current: pointer[Deck] = find_role(transport, CURRENT)
    if start.moment == NOW and not transport.cry_playing:
        begin_pending(transport, context, deck)
    elif start.moment == NOW and current != NULL and current.state.jingle:
        _cut(transport, context, current)


def transport_queue(
    transport: pointer[Transport], context: pointer[Context], start: pointer[MusicStart]
) -> void:
    deck: pointer[Deck] = cast(pointer[Deck], start.deck)
    _append_deck(transport, context, deck, QUEUED)
    deck.state.fade = _fade_in(to_frames(context, start.fade))


def transport_jingle(
    transport: pointer[Transport], context: pointer[Context], start: pointer[MusicStart]
) -> void:
    jingle: pointer[Deck] = cast(pointer[Deck], start.deck)
    deck: pointer[Deck] = find_role(transport, CURRENT)
    if deck != NULL and deck.state.jingle:
        _cut(transport, context, deck)
    elif deck != NULL:
        deck.state.role = HELD
        audible: bint = deck.sounded and not transport_frozen(transport)
        ramp_to(address(deck.state.gate), 0, context.ramp if audible else 0)
        bus_expect_step(transport.bus)
    jingle.state.jingle = True
    _append_deck(transport, context, jingle, CURRENT)
    jingle.state.fade = _fade_in(to_frames(context, start.fade))


def transport_seek(
    transport: pointer[Transport], context: pointer[Context], deck: pointer[Deck], follow: bint
) -> void:
    """A deck that the game side opened at the new place takes over from its track's old one."""
    old: pointer[Deck] = find_track(transport, deck.track)
    if old == NULL:
        report_deck(context, DECK_RELEASED, deck)
        return
    deck.state = old.state
    update_deck_speed(transport, context, deck)
    memcpy(deck.channel_volumes, old.channel_volumes, deck.channel_count * sizeof(Ramp))
    memcpy(deck.channel_gates, old.channel_gates, deck.channel_count * sizeof(Ramp))
    deck.next = old.next
    old.next = deck
    deck.sounded = old.sounded
    if follow and deck.methods.follow != NULL:
        deck.methods.follow(deck, old)
    if deck.state.role == HELD:
        ramp_to(address(deck.state.gate), 0, 0)
    elif (old.sounded and not transport_frozen(transport)) or (not old.sounded and deck.starts_midway):
        _ramp_in(context, deck)
    _cut(transport, context, old)


def transport_stop(transport: pointer[Transport], context: pointer[Context], fade: double) -> void:
    _fade_out_all(transport, context, NULL, to_ramp(context, fade), True)
    transport_pause(transport, context, False)


def transport_pause(transport: pointer[Transport], context: pointer[Context], paused: bint) -> void:
    transport.paused = paused
    update_deck_gains(transport, context)
    _move_gate(transport, context.ramp)


def transport_drop(transport: pointer[Transport], context: pointer[Context], track: int64_t) -> void:
    following: pointer[Deck] = transport.decks
    while following != NULL:
        deck: pointer[Deck] = following
        following = deck.next
        if deck.track == track:
            _cut(transport, context, deck)


def transport_set_cry(transport: pointer[Transport], context: pointer[Context], playing: bint) -> void:
    if not playing and transport_frozen(transport):
        _release_stopped(transport, context)
    transport.cry_playing = playing
    _move_gate(transport, context.cry_ramp)


def transport_sounding(transport: pointer[Transport]) -> bint:
    """Whether any deck is in mid-sound, though it may be paused there."""
    deck: pointer[Deck] = transport.decks
    while deck != NULL and not deck.sounded:
        deck = deck.next
    return deck != NULL


def deck_heard(transport: pointer[Transport], deck: pointer[Deck]) -> bint:
    """Whether a change to its level needs a ramp. One that a pause hides must not wait to be heard at the resume."""
    paused: bint = ramp_closed(address(transport.gate)) or pause_hides(transport.bus, transport.bus.effects)
    return deck.sounded and deck_moving(deck) and not paused


def find_role(transport: pointer[Transport], role: Role) -> pointer[Deck]:
    deck: pointer[Deck] = transport.decks
    while deck != NULL and deck.state.role != role:
        deck = deck.next
    return deck


def find_track(transport: pointer[Transport], track: int64_t) -> pointer[Deck]:
    """The deck that plays a track, even if it is fading out; but not one that has ended or been cut."""
    deck: pointer[Deck] = transport.decks
    while deck != NULL and (deck.track != track or deck_cut(deck)):
        deck = deck.next
    return deck


def release_deck(transport: pointer[Transport], context: pointer[Context], deck: pointer[Deck]) -> void:
    """The game side may free it at once, so nothing may touch it after this."""
    link: pointer[pointer[Deck]] = address(transport.decks)
    while link[0] != deck:
        link = address(link[0].next)
    link[0] = deck.next
    if deck.sounded:
        bus_expect_step(transport.bus)
    report_deck(context, DECK_RELEASED, deck)


def make_current(context: pointer[Context], deck: pointer[Deck]) -> void:
    deck.state.role = CURRENT
    report_deck(context, MUSIC_STARTED, deck)


def begin_pending(transport: pointer[Transport], context: pointer[Context], deck: pointer[Deck]) -> void:
    frames: int32_t = deck.state.fade_frames
    _fade_out_all(transport, context, deck, max(frames, context.ramp), frames == 0)
    if deck.state.overlap:
        deck.state.fade = _fade_in(frames)
    elif find_role(transport, LEAVING) != NULL:
        deck.state.wait = frames
    make_current(context, deck)


def fade_gain(fade: pointer[Fade]) -> float32:
    if fade.done >= fade.frames:
        return fade.end
    angle: double = M_PI / 2 * fade.done / fade.frames
    return fade.start * cos(angle) if fade.start else fade.end * sin(angle)


def _fade_in(frames: int32_t) -> Fade:
    return Fade(start=0, end=1, done=0, frames=frames)


def _fade_to(fade: pointer[Fade], end: float32, frames: int32_t) -> void:
    fade[0] = Fade(start=fade_gain(fade), end=end, done=0, frames=frames)


def _append_deck(
    transport: pointer[Transport], context: pointer[Context], deck: pointer[Deck], role: Role
) -> void:
    link: pointer[pointer[Deck]] = address(transport.decks)
    while link[0] != NULL:
        link = address(link[0].next)
    link[0] = deck
    deck.state.role = role
    deck.state.fade.end = deck.state.gate.target = 1
    init_deck_gains(transport, deck)
    update_deck_speed(transport, context, deck)
    if deck.starts_midway:
        _ramp_in(context, deck)


def _ramp_in(context: pointer[Context], deck: pointer[Deck]) -> void:
    ramp_to(address(deck.state.gate), 0, 0)
    ramp_to(address(deck.state.gate), 1, context.ramp)


def _move_gate(transport: pointer[Transport], frames: int32_t) -> void:
    level: float32 = not (transport.paused or transport.cry_playing)
    if level != transport.gate.target:
        bus_expect_step(transport.bus)
    if transport.bus.frozen or not transport_sounding(transport):
        ramp_to(address(transport.gate), level, 0)
    elif level != transport.gate.target:
        ramp_to(address(transport.gate), level, frames)


def _fade_out_all(
    transport: pointer[Transport],
    context: pointer[Context],
    spared: pointer[Deck],
    frames: int32_t,
    stopping: bint,
) -> void:
    """Fades out everything but `spared` and what was queued after it.

    Decks that are already crossfading out start again from where they are, so that together they lose
    exactly the power that the new one gains.
    """
    following: pointer[Deck] = transport.decks
    faintest: pointer[DeckState] = NULL
    fading: int32_t = 0
    unheard: bint = transport_frozen(transport) and spared == NULL
    while following != NULL:
        deck: pointer[Deck] = following
        state: pointer[DeckState] = address(deck.state)
        following = deck.next
        if deck == spared or (spared != NULL and state.role == QUEUED):
            continue
        if unheard or not deck.sounded or not deck_moving(deck) or fade_gain(address(state.fade)) < 1e-4:
            release_deck(transport, context, deck)
            continue
        if not state.stopping or frames < state.fade.frames - state.fade.done:
            state.role = LEAVING
            state.stopping = stopping
            _fade_to(address(state.fade), 0, frames)
        if state.fade.frames - state.fade.done > context.ramp:
            fading += 1
            if faintest == NULL or fade_gain(address(state.fade)) < fade_gain(address(faintest.fade)):
                faintest = state
    # A game that changes track on every frame must not pile up decks.
    if fading > MOST_FADING_DECKS:
        faintest.stopping = True
        _fade_to(address(faintest.fade), 0, context.ramp)


def _cut(transport: pointer[Transport], context: pointer[Context], deck: pointer[Deck]) -> void:
    """Ends a deck as fast as it can go without a click."""
    audible: bint = deck.sounded and ramp_value(address(deck.state.gate)) > 1e-4
    if audible and deck_moving(deck) and not transport_frozen(transport):
        deck.state.role = LEAVING
        deck.state.stopping = True
        ramp_to(address(deck.state.gate), 0, context.ramp)
    else:
        release_deck(transport, context, deck)


def _release_stopped(transport: pointer[Transport], context: pointer[Context]) -> void:
    """What was stopped and is still fading out does not come back after a cry."""
    following: pointer[Deck] = transport.decks
    while following != NULL:
        deck: pointer[Deck] = following
        following = deck.next
        if deck.state.stopping:
            release_deck(transport, context, deck)
