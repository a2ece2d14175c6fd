"""Moves the transport through time: hands over from piece to piece, reports beats and mixes the decks."""

from cython import NULL, address, bint, pointer, void
from cython.cimports.libc.stdint import int32_t
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import (
    Ramp,
    Stereo,
    add_scaled,
    add_steady,
    ramp_horizon,
    ramp_scale,
    ramp_skip,
    ramp_to,
)
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import ra_count
from cython.cimports.pygame_retroaudio.kernel.music.deck import (
    STREAMED,
    Deck,
    Part,
    deck_has_beats,
    deck_horizon,
    deck_next,
    deck_poll,
    deck_publish,
    deck_silent,
)
from cython.cimports.pygame_retroaudio.kernel.music.transport import (
    CURRENT,
    HELD,
    LEAVING,
    PENDING,
    QUEUED,
    Transport,
    begin_pending,
    deck_moving,
    drop_deck,
    fade_gain,
    find_role,
    make_current,
    transport_still,
)
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context, report
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import (
    MUSIC_BEAT,
    MUSIC_ENDED,
    MUSIC_STEP,
    NOW,
    ON_BAR,
    ON_BEAT,
)


def playout_poll(transport: pointer[Transport], context: pointer[Context]) -> void:
    """Does what is due on this frame. Doing it twice does no harm."""
    if transport.decks == NULL or transport_still(transport):
        return
    while _advance(transport, context):
        pass
    following: pointer[Deck] = transport.decks
    while following != NULL:
        deck: pointer[Deck] = following
        part: pointer[Part] = address(deck.part)
        following = deck.next
        if part.role != CURRENT and deck_moving(deck):
            deck_poll(deck, context, True)
        faded: bint = part.fade.end == 0 and part.fade.done >= part.fade.frames
        if part.role == LEAVING and (faded or not deck_moving(deck) or deck_silent(deck, context)):
            drop_deck(transport, context, deck)
        elif part.role == CURRENT and deck.run == 0:
            deck_publish(deck, context)


def playout_marks(transport: pointer[Transport]) -> int32_t:
    """Whether this frame begins a beat or a bar. With no beat to wait for, every frame does."""
    deck: pointer[Deck] = find_role(transport, CURRENT)
    if deck != NULL and deck_has_beats(deck):
        return deck.marks
    deck = find_role(transport, HELD)
    return 0 if deck != NULL and deck_has_beats(deck) else ON_BEAT | ON_BAR


def playout_announce(transport: pointer[Transport], context: pointer[Context]) -> void:
    """Reports the step and beat that begin on this frame, now that no command can take them back."""
    deck: pointer[Deck] = transport.decks
    while deck != NULL:
        if deck.part.role != LEAVING and deck_moving(deck):
            if deck.step >= 0:
                report(context, MUSIC_STEP, deck.piece, deck.step)
            if deck.beat >= 0:
                report(context, MUSIC_BEAT, deck.piece, deck.beat)
            deck.step = deck.beat = -1
        deck = deck.next


def playout_horizon(transport: pointer[Transport], context: pointer[Context], most: int32_t) -> int32_t:
    most = ramp_horizon(address(transport.gate), most)
    deck: pointer[Deck] = transport.decks
    while deck != NULL:
        part: pointer[Part] = address(deck.part)
        if deck_moving(deck):
            most = deck_horizon(deck, context, ramp_horizon(address(part.gate), most))
            if part.fade.done < part.fade.frames:
                most = min(most, part.fade.frames - part.fade.done)
        elif part.role == CURRENT and part.wait:
            most = min(most, part.wait)
        deck = deck.next
    return most


def playout_add(
    transport: pointer[Transport], context: pointer[Context], out: Stereo, count: int32_t
) -> void:
    deck: pointer[Deck] = transport.decks
    while deck != NULL:
        if deck_moving(deck):
            _add_deck(transport, context, deck, out, count)
            deck_publish(deck, context)
        elif deck.part.role == CURRENT and deck.part.wait:
            deck.part.wait -= count
        deck = deck.next
    ramp_skip(address(transport.gate), count)


def _advance(transport: pointer[Transport], context: pointer[Context]) -> bint:
    """Polls the current deck, and says whether another has taken its place."""
    deck: pointer[Deck] = find_role(transport, CURRENT)
    pending: pointer[Deck] = find_role(transport, PENDING)
    queued: pointer[Deck] = find_role(transport, QUEUED)
    held: pointer[Deck] = find_role(transport, HELD)
    if deck != NULL and deck_moving(deck):
        deck_poll(deck, context, queued == NULL or pending != NULL)
        if deck.over:
            report(context, MUSIC_ENDED, deck.piece, 0)
            deck.part.role = LEAVING
            deck = NULL
    if deck == NULL and held != NULL:
        held.part.role = CURRENT
        ramp_to(address(held.part.gate), 1, context.ramp if held.sounded or held.seconds else 0)
        return True
    interrupted: bint = transport.yielding or transport.paused or (deck != NULL and deck.part.jingle)
    if pending != NULL and not interrupted:
        # The downbeat on which a piece starts is not the "next" bar.
        ready: bint = deck == NULL or deck.sounded or not deck_has_beats(deck)
        if pending.part.moment == NOW or (ready and pending.part.moment & playout_marks(transport)):
            begin_pending(transport, context, pending)
            return True
    if deck == NULL and pending == NULL and queued != NULL:
        make_current(context, queued)
        return True
    return False


def _add_deck(
    transport: pointer[Transport], context: pointer[Context], deck: pointer[Deck], out: Stereo, count: int32_t
) -> void:
    part: pointer[Part] = address(deck.part)
    steady: bint = part.fade.done >= part.fade.frames and not (part.gate.left or transport.gate.left)
    piece: Stereo = out
    done: int32_t = 0
    i: int32_t
    if not steady:
        gate: Ramp = transport.gate  # a copy, since every deck passes through it
        for i in range(count):
            context.curve[i] = fade_gain(address(part.fade))
            part.fade.done = min(part.fade.done + 1, part.fade.frames)
        ramp_scale(address(part.gate), context.curve, count)
        ramp_scale(address(gate), context.curve, count)
    while done < count:
        frames: int32_t = deck_next(deck, context, address(piece), count - done)
        if frames == 0:
            break
        if steady:
            add_steady(Stereo(out.left + done, out.right + done), piece, part.fade.end, part.fade.end, frames)
        else:
            add_scaled(out.left + done, piece.left, context.curve + done, frames)
            add_scaled(out.right + done, piece.right, context.curve + done, frames)
        done += frames
    if done < count and deck.medium == STREAMED and not deck.starved:
        ra_count(address(transport.underruns))
    deck.starved = done < count
