"""Moves the transport through time: hands over from track to track, reports beats and mixes the decks."""

import cython
from cython import NULL, address, bint, pointer, sizeof, void
from cython.cimports.libc.stdint import int32_t, uint64_t
from cython.cimports.libc.string import memcpy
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
from cython.cimports.pygame_retroaudio.kernel.dsp.reader import Edge
from cython.cimports.pygame_retroaudio.kernel.dsp.seam import (
    seam_approach,
    seam_cross,
    seam_is_near,
    seam_matters,
    seam_prepare,
)
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import float32, ra_increment
from cython.cimports.pygame_retroaudio.kernel.music.deck import (
    CURRENT,
    HELD,
    LEAVING,
    PENDING,
    QUEUED,
    Deck,
    DeckState,
    SeamSide,
    deck_poll,
    deck_publish,
    deck_read,
    deck_silent,
)
from cython.cimports.pygame_retroaudio.kernel.music.transport import (
    Transport,
    begin_pending,
    deck_moving,
    fade_gain,
    find_role,
    make_current,
    release_deck,
    transport_frozen,
)
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context, report_deck, report_progress
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import (
    FOREVER,
    MUSIC_BEAT,
    MUSIC_ENDED,
    MUSIC_STEP,
    NOW,
    ON_BAR,
    ON_BEAT,
)


def playout_poll(transport: pointer[Transport], context: pointer[Context]) -> void:
    """Does what is due on this frame. Doing it twice does no harm."""
    if transport.decks == NULL or transport_frozen(transport):
        return
    while _advance(transport, context):
        pass
    following: pointer[Deck] = transport.decks
    while following != NULL:
        deck: pointer[Deck] = following
        state: pointer[DeckState] = address(deck.state)
        following = deck.next
        if state.role != CURRENT and deck_moving(deck):
            deck_poll(deck, context, True)
        faded: bint = state.fade.end == 0 and state.fade.done >= state.fade.frames
        if state.role == LEAVING and (faded or not deck_moving(deck) or deck_silent(deck, context)):
            release_deck(transport, context, deck)
        elif state.role == CURRENT and deck.run == 0:
            deck_publish(deck, context)


def playout_marks(transport: pointer[Transport]) -> int32_t:
    """Whether this frame begins a beat or a bar. With no beat to wait for, every frame does."""
    deck: pointer[Deck] = find_role(transport, CURRENT)
    if deck != NULL and deck.has_beats:
        return deck.marks
    deck = find_role(transport, HELD)
    return 0 if deck != NULL and deck.has_beats else ON_BEAT | ON_BAR


def playout_report_marks(transport: pointer[Transport], context: pointer[Context]) -> void:
    """Reports the step and beat that begin on this frame, now that no command can take them back."""
    deck: pointer[Deck] = transport.decks
    while deck != NULL:
        if deck.state.role != LEAVING and deck_moving(deck):
            if deck.step >= 0:
                report_progress(context, MUSIC_STEP, deck, deck.step)
            if deck.beat >= 0:
                report_progress(context, MUSIC_BEAT, deck, deck.beat)
            deck.step = deck.beat = -1
        deck = deck.next


def playout_horizon(transport: pointer[Transport], context: pointer[Context], most: int32_t) -> int32_t:
    most = ramp_horizon(address(transport.gate), most)
    deck: pointer[Deck] = transport.decks
    while deck != NULL:
        state: pointer[DeckState] = address(deck.state)
        if deck_moving(deck):
            most = ramp_horizon(address(state.left), most)
            most = deck.methods.horizon(deck, context, ramp_horizon(address(state.gate), most))
            if state.fade.done < state.fade.frames:
                most = min(most, state.fade.frames - state.fade.done)
        elif state.role == CURRENT and state.wait:
            most = min(most, state.wait)
        deck = deck.next
    return most


def playout_add(
    transport: pointer[Transport], context: pointer[Context], out: Stereo, count: int32_t
) -> void:
    deck: pointer[Deck] = transport.decks
    while deck != NULL:
        if deck_moving(deck):
            _add_joined(transport, context, deck, out, count)
            deck_publish(deck, context)
        elif deck.state.role == CURRENT and deck.state.wait:
            deck.state.wait -= count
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
            _cross_to_queued(transport, context, deck)
            report_deck(context, MUSIC_ENDED, deck)
            deck.state.role = LEAVING
            if queued != NULL and queued.state.fade.frames:
                _ramp_out_of_loop(context, deck)
            deck = NULL
    if deck == NULL and held != NULL:
        held.state.role = CURRENT
        ramp_to(address(held.state.gate), 1, context.ramp if held.sounded or held.starts_midway else 0)
        return True
    interrupted: bint = transport.cry_playing or transport.paused or (deck != NULL and deck.state.jingle)
    if pending != NULL and not interrupted:
        # The downbeat on which a track starts is not the "next" bar.
        ready: bint = deck == NULL or deck.sounded or not deck.has_beats
        if pending.state.moment == NOW or (ready and pending.state.moment & playout_marks(transport)):
            begin_pending(transport, context, pending)
            return True
    if deck == NULL and pending == NULL and queued != NULL:
        make_current(context, queued)
        return True
    return False


def _successor(transport: pointer[Transport], deck: pointer[Deck]) -> pointer[Deck]:
    """The queued deck that will start as this one ends, if both are sampled and it does not fade in; or NULL."""
    queued: pointer[Deck] = find_role(transport, QUEUED)
    if (
        queued == NULL
        or deck.state.role != CURRENT
        or deck.methods.seam_side == NULL
        or queued.methods.seam_side == NULL
        or queued.state.fade.frames
    ):
        return NULL
    return queued if find_role(transport, PENDING) == NULL and find_role(transport, HELD) == NULL else NULL


def _ramp_out_of_loop(context: pointer[Context], deck: pointer[Deck]) -> void:
    """A sampled loop ends in mid-sound, which would click before a track that fades in from silence."""
    if deck.jumps == FOREVER and deck.methods.seam_side != NULL:
        deck.over = False
        ramp_to(address(deck.state.gate), 0, context.ramp)


def _cross_to_queued(transport: pointer[Transport], context: pointer[Context], deck: pointer[Deck]) -> void:
    queued: pointer[Deck] = _successor(transport, deck)
    if queued != NULL:
        earlier: SeamSide = deck.methods.seam_side(deck, context)
        later: SeamSide = queued.methods.seam_side(queued, context)
        if earlier.frames_left <= 0 and seam_matters(earlier.reader, later.reader):
            overshoot: uint64_t = seam_prepare(
                earlier.reader, earlier.frames_left, later.reader, later.before
            )
            seam_cross(later.reader, later.before, overshoot)


def _add_joined(
    transport: pointer[Transport], context: pointer[Context], deck: pointer[Deck], out: Stereo, count: int32_t
) -> void:
    """`_add_deck`, with the filter reading on into the queued track."""
    queued: pointer[Deck] = _successor(transport, deck)
    if queued == NULL:
        _add_deck(transport, context, deck, out, count)
        return
    after = cython.declare(Edge)
    earlier: SeamSide = deck.methods.seam_side(deck, context)
    if seam_is_near(earlier.reader, earlier.frames_left, count):
        seam_approach(
            earlier.reader,
            earlier.frames_left,
            queued.methods.seam_side(queued, context).reader,
            address(after),
        )
    _add_deck(transport, context, deck, out, count)
    earlier.reader.after = NULL


def _add_deck(
    transport: pointer[Transport], context: pointer[Context], deck: pointer[Deck], out: Stereo, count: int32_t
) -> void:
    state: pointer[DeckState] = address(deck.state)
    ramping: bint = state.gate.remaining or transport.gate.remaining or state.left.remaining
    steady: bint = state.fade.done >= state.fade.frames and not ramping
    left: float32 = state.fade.end * state.left.target
    right: float32 = state.fade.end * state.right.target
    piece: Stereo = out
    done: int32_t = 0
    i: int32_t
    if not steady:
        gate: Ramp = transport.gate  # a copy, since every deck passes through it
        for i in range(count):
            context.curve[i] = fade_gain(address(state.fade))
            state.fade.done = min(state.fade.done + 1, state.fade.frames)
        ramp_scale(address(state.gate), context.curve, count)
        ramp_scale(address(gate), context.curve, count)
        memcpy(context.side_curve, context.curve, count * sizeof(float32))
        ramp_scale(address(state.left), context.curve, count)
        ramp_scale(address(state.right), context.side_curve, count)
    while done < count:
        frames: int32_t = deck_read(deck, context, address(piece), count - done)
        if frames == 0:
            break
        if steady:
            add_steady(Stereo(out.left + done, out.right + done), piece, left, right, frames)
        else:
            add_scaled(out.left + done, piece.left, context.curve + done, frames)
            add_scaled(out.right + done, piece.right, context.side_curve + done, frames)
        done += frames
    if done < count and not (deck.over or deck.starved):
        ra_increment(address(transport.underruns))
    deck.starved = done < count
