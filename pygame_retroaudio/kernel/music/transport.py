"""The one transport for all music: which deck plays, which waits and which is on its way out."""

from cython import NULL, address, bint, cast, double, pointer, size_t, sizeof, void
from cython.cimports.libc.math import M_PI, cos, sin
from cython.cimports.libc.stdint import int32_t, int64_t
from cython.cimports.libc.string import memcpy
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import Ramp, ramp_closed, ramp_to, ramp_value
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import float32
from cython.cimports.pygame_retroaudio.kernel.music.deck import Deck, Fade, Part, deck_follow, deck_set_tempo
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context, report, to_frames, to_ramp
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import (
    DECK_FREE,
    DROP_MUSIC,
    MUSIC_STARTED,
    NOW,
    PAUSE_MUSIC,
    QUEUE_MUSIC,
    SEEK_MUSIC,
    SET_LOOP,
    SET_TEMPO,
    START_JINGLE,
    START_MUSIC,
    STOP_MUSIC,
    Command,
)


def transport_obey(
    transport: pointer[Transport], context: pointer[Context], command: pointer[Command]
) -> void:
    given: pointer[Deck] = cast(pointer[Deck], command.pointer)
    deck: pointer[Deck] = _find_piece(transport, command.target)
    values: pointer[double] = command.values
    if command.order == START_MUSIC:
        _start(transport, context, given, values)
    elif command.order == QUEUE_MUSIC:
        _add_deck(transport, context, given, QUEUED)
    elif command.order == START_JINGLE:
        _interrupt(transport, context, given)
    elif command.order == STOP_MUSIC:
        _send_off(transport, context, NULL, to_ramp(context, values[0]), True)
    elif command.order == PAUSE_MUSIC:
        transport.paused = values[0] != 0
        _move_gate(transport, context.ramp)
    elif command.order == DROP_MUSIC:
        _drop_piece(transport, context, command.target)
    elif deck == NULL:
        if given != NULL:
            report(context, DECK_FREE, command.pointer, 0)
    elif command.order == SEEK_MUSIC:
        _replace(transport, context, deck, given, values[0] != 0)
    elif command.order == SET_TEMPO:
        deck_set_tempo(deck, context, values[0])
    elif command.order == SET_LOOP:
        deck.looping = values[0] != 0
    else:
        frames: int32_t = max(to_frames(context, values[2]), context.ramp if deck.sounded else 0)
        ramp_to(address(deck.channel_gains[cast(int32_t, values[0])]), values[1], frames)


def transport_yield(transport: pointer[Transport], context: pointer[Context], yielding: bint) -> void:
    if not yielding and transport_still(transport):
        _drop_stopped(transport, context)
    transport.yielding = yielding
    _move_gate(transport, to_frames(context, 0.03))


def transport_sounding(transport: pointer[Transport]) -> bint:
    """Whether any deck is in mid-sound, though it may be paused there."""
    deck: pointer[Deck] = transport.decks
    while deck != NULL and not deck.sounded:
        deck = deck.next
    return deck != NULL


def transport_still(transport: pointer[Transport]) -> bint:
    return transport.frozen or ramp_closed(address(transport.gate))


def deck_moving(deck: pointer[Deck]) -> bint:
    part: pointer[Part] = address(deck.part)
    return (
        part.role != PENDING
        and part.role != QUEUED
        and part.wait == 0
        and not ramp_closed(address(part.gate))
    )


def find_role(transport: pointer[Transport], role: int32_t) -> pointer[Deck]:
    deck: pointer[Deck] = transport.decks
    while deck != NULL and deck.part.role != role:
        deck = deck.next
    return deck


def drop_deck(transport: pointer[Transport], context: pointer[Context], deck: pointer[Deck]) -> void:
    """Hands a deck back. The game side may free it at once, so nothing may touch it after this."""
    link: pointer[pointer[Deck]] = address(transport.decks)
    while link[0] != deck:
        link = address(link[0].next)
    link[0] = deck.next
    report(context, DECK_FREE, cast(size_t, deck), 0)


def make_current(context: pointer[Context], deck: pointer[Deck]) -> void:
    deck.part.role = CURRENT
    report(context, MUSIC_STARTED, deck.piece, 0)


def begin_pending(transport: pointer[Transport], context: pointer[Context], deck: pointer[Deck]) -> void:
    frames: int32_t = deck.part.fade_frames
    _send_off(transport, context, deck, max(frames, context.ramp), frames == 0)
    if deck.part.overlap:
        deck.part.fade = Fade(0, 1, 0, frames)
    elif find_role(transport, LEAVING) != NULL:
        deck.part.wait = frames
    make_current(context, deck)


def fade_gain(fade: pointer[Fade]) -> float32:
    if fade.done >= fade.frames:
        return fade.end
    angle: double = M_PI / 2 * fade.done / fade.frames
    return fade.start * cos(angle) if fade.start else fade.end * sin(angle)


def _fade_to(fade: pointer[Fade], end: float32, frames: int32_t) -> void:
    fade[0] = Fade(fade_gain(fade), end, 0, frames)


def _add_deck(
    transport: pointer[Transport], context: pointer[Context], deck: pointer[Deck], role: int32_t
) -> void:
    link: pointer[pointer[Deck]] = address(transport.decks)
    while link[0] != NULL:
        link = address(link[0].next)
    link[0] = deck
    deck.part.role = role
    deck.part.fade.end = deck.part.gate.target = 1
    if deck.seconds:  # it starts in mid-sound
        _ramp_in(context, deck)


def _ramp_in(context: pointer[Context], deck: pointer[Deck]) -> void:
    ramp_to(address(deck.part.gate), 0, 0)
    ramp_to(address(deck.part.gate), 1, context.ramp)


def _find_piece(transport: pointer[Transport], piece: int64_t) -> pointer[Deck]:
    deck: pointer[Deck] = transport.decks
    while deck != NULL and (deck.piece != piece or deck.part.role == LEAVING):
        deck = deck.next
    return deck


def _move_gate(transport: pointer[Transport], frames: int32_t) -> void:
    level: float32 = not (transport.paused or transport.yielding)
    if transport.frozen or not transport_sounding(transport):
        ramp_to(address(transport.gate), level, 0)
    elif level != transport.gate.target:
        ramp_to(address(transport.gate), level, frames)


def _send_off(
    transport: pointer[Transport],
    context: pointer[Context],
    spared: pointer[Deck],
    frames: int32_t,
    stopping: bint,
) -> void:
    """Fades out everything but `spared` and what was queued after it.

    Decks that are already crossfading out start again from where they are, so that together they lose
    exactly the power that the newcomer gains.
    """
    following: pointer[Deck] = transport.decks
    faintest: pointer[Part] = NULL
    lingering: int32_t = 0
    unheard: bint = transport_still(transport) and spared == NULL
    while following != NULL:
        deck: pointer[Deck] = following
        part: pointer[Part] = address(deck.part)
        following = deck.next
        if deck == spared or (spared != NULL and part.role == QUEUED):
            continue
        if unheard or not deck.sounded or not deck_moving(deck) or fade_gain(address(part.fade)) < 1e-4:
            drop_deck(transport, context, deck)
            continue
        if not part.stopping or frames < part.fade.frames - part.fade.done:
            part.role = LEAVING
            part.stopping = stopping
            _fade_to(address(part.fade), 0, frames)
        if part.fade.frames - part.fade.done > context.ramp:
            lingering += 1
            if faintest == NULL or fade_gain(address(part.fade)) < fade_gain(address(faintest.fade)):
                faintest = part
    # A game that changes piece on every frame must not pile up decks.
    if lingering > 4:
        faintest.stopping = True
        _fade_to(address(faintest.fade), 0, context.ramp)


def _start(
    transport: pointer[Transport], context: pointer[Context], deck: pointer[Deck], values: pointer[double]
) -> void:
    while find_role(transport, QUEUED) != NULL:
        drop_deck(transport, context, find_role(transport, QUEUED))
    if find_role(transport, PENDING) != NULL:
        drop_deck(transport, context, find_role(transport, PENDING))
    _add_deck(transport, context, deck, PENDING)
    deck.part.fade_frames = to_frames(context, values[0])
    deck.part.overlap = values[1] != 0
    deck.part.moment = cast(int32_t, values[2])
    current: pointer[Deck] = find_role(transport, CURRENT)
    if deck.part.moment == NOW and not transport.yielding:
        begin_pending(transport, context, deck)
    elif deck.part.moment == NOW and current != NULL and current.part.jingle:
        _retire(transport, context, current)


def _interrupt(transport: pointer[Transport], context: pointer[Context], jingle: pointer[Deck]) -> void:
    deck: pointer[Deck] = find_role(transport, CURRENT)
    if deck != NULL and deck.part.jingle:
        _retire(transport, context, deck)
    elif deck != NULL:
        deck.part.role = HELD
        ramp_to(
            address(deck.part.gate), 0, context.ramp if deck.sounded and not transport_still(transport) else 0
        )
    _add_deck(transport, context, jingle, CURRENT)
    jingle.part.jingle = True


def _retire(transport: pointer[Transport], context: pointer[Context], deck: pointer[Deck]) -> void:
    """Gets a deck out of the way as fast as it can go without a click."""
    audible: bint = deck.sounded and ramp_value(address(deck.part.gate)) > 1e-4
    if audible and deck_moving(deck) and not transport_still(transport):
        deck.part.role = LEAVING
        deck.part.stopping = True
        ramp_to(address(deck.part.gate), 0, context.ramp)
    else:
        drop_deck(transport, context, deck)


def _drop_stopped(transport: pointer[Transport], context: pointer[Context]) -> void:
    """What was stopped and is still fading out does not come back after a cry."""
    following: pointer[Deck] = transport.decks
    while following != NULL:
        deck: pointer[Deck] = following
        following = deck.next
        if deck.part.stopping:
            drop_deck(transport, context, deck)


def _drop_piece(transport: pointer[Transport], context: pointer[Context], piece: int64_t) -> void:
    following: pointer[Deck] = transport.decks
    while following != NULL:
        deck: pointer[Deck] = following
        following = deck.next
        if deck.piece == piece:
            _retire(transport, context, deck)


def _replace(
    transport: pointer[Transport],
    context: pointer[Context],
    old: pointer[Deck],
    deck: pointer[Deck],
    follow: bint,
) -> void:
    """A seek: a deck that the game side opened at the new place takes over the old one's part."""
    deck.part = old.part
    memcpy(deck.channel_gains, old.channel_gains, deck.channel_count * sizeof(Ramp))
    deck.next = old.next
    old.next = deck
    deck.sounded = old.sounded
    if follow:
        deck_follow(deck, old)
    if deck.part.role == HELD:
        ramp_to(address(deck.part.gate), 0, 0)
    elif (old.sounded and not transport_still(transport)) or (not old.sounded and deck.seconds > 0):
        _ramp_in(context, deck)
    _retire(transport, context, old)
