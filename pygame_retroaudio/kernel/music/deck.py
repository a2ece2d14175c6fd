"""One face for every kind of music: sampled, streamed, song or module.

The transport polls a deck, asks for its horizon, and takes no more frames than that before it polls again.
"""

from cython import address, bint, cast, double, pointer, void
from cython.cimports.libc.math import ceil, floor
from cython.cimports.libc.stdint import int32_t, int64_t, uint32_t, uint64_t
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import Stereo, ramp_skip, ramp_value
from cython.cimports.pygame_retroaudio.kernel.dsp.reader import (
    Reader,
    reader_advance,
    reader_lookahead,
    reader_next,
    reader_over,
    reader_until,
)
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import float32, ra_load, ra_store
from cython.cimports.pygame_retroaudio.kernel.music.tracker import (
    Tracker,
    tracker_fade_out,
    tracker_fetch,
    tracker_level,
    tracker_set_gain,
    tracker_set_tempo,
)
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import ON_BAR, ON_BEAT
from cython.cimports.pygame_retroaudio.kernel.synth.sequencer import (
    Sequencer,
    lane_level,
    sequencer_horizon,
    sequencer_poll,
    sequencer_render,
    sequencer_ringing,
    sequencer_set_tempo,
    sequencer_time,
)


def deck_has_beats(deck: pointer[Deck]) -> bint:
    return deck.medium >= SONG or deck.beat_frames > 0


def deck_set_tempo(deck: pointer[Deck], context: pointer[Context], tempo: double) -> void:
    if deck.medium < SONG or tempo == deck.tempo:
        return
    deck.tempo = tempo
    if deck.medium == SONG:
        sequencer_set_tempo(address(deck.sequencer), context, tempo)
    else:
        tracker_set_tempo(address(deck.tracker), tempo)


def deck_find_beat(deck: pointer[Deck]) -> void:
    """After a jump in sampled music, finds the first beat that has not passed."""
    if deck.beat_frames:
        deck.next_beat = cast(
            int64_t, ceil((_place(deck) - 1 - cast(int64_t, deck.reader.step >> 32)) / deck.beat_frames)
        )
        deck.next_beat = max(deck.next_beat, 0)


def deck_follow(deck: pointer[Deck], old: pointer[Deck]) -> void:
    """Skips sampled music on to exactly where another deck has got to, if that is a little way ahead."""
    ahead: int64_t = _place(old) - _place(deck)
    if ahead >= 0 and (deck.medium == PRELOADED or ahead < ra_load(address(deck.written))):
        reader_advance(
            address(deck.reader), (cast(uint64_t, ahead) << 32) + cast(uint32_t, old.reader.position)
        )
        deck.next_beat, deck.beat, deck.marks = old.next_beat, old.beat, old.marks


def deck_poll(deck: pointer[Deck], context: pointer[Context], may_loop: bint) -> void:
    """Does what is due on this frame. Unless it `may_loop`, a looping piece is over at its loop's end."""
    if deck.over:
        return
    if deck.medium == SONG:
        _poll_song(deck, context, may_loop and deck.looping)
    elif deck.medium == MODULE:
        _poll_module(deck, context, may_loop and deck.looping)
    else:
        _poll_sampled(deck, may_loop)


def deck_horizon(deck: pointer[Deck], context: pointer[Context], most: int32_t) -> int32_t:
    """The frames, from 1 to `most`, until something is due."""
    if deck.medium == SONG:
        return sequencer_horizon(address(deck.sequencer), most)
    ahead: int64_t = _buffered(deck, context)
    if ahead <= 0:
        return most
    if deck.medium != MODULE:
        if deck.looping:
            ahead = min(ahead, deck.loop_end - _place(deck))
        ahead = min(ahead, _beat_place(deck) - _place(deck))
    return max(reader_until(address(deck.reader), ahead, most), 1)


def deck_silent(deck: pointer[Deck], context: pointer[Context]) -> bint:
    """Whether it is over and has rung out."""
    if not deck.over or deck.medium < SONG:
        return deck.over
    return (
        not sequencer_ringing(address(deck.sequencer))
        if deck.medium == SONG
        else _buffered(deck, context) <= 0
    )


def deck_next(deck: pointer[Deck], context: pointer[Context], out: pointer[Stereo], most: int32_t) -> int32_t:
    """Points `out` at the next frames and returns how many: 0 if a stream has run dry."""
    count: int32_t = most
    channel: int32_t
    if deck.medium == SONG:
        sequencer_render(address(deck.sequencer), context, out, deck.channel_gains, count)
    else:
        count = reader_until(address(deck.reader), _buffered(deck, context), most)
        if count == 0:
            return 0
        count = reader_next(address(deck.reader), context, out, count)
        deck.seconds += count * deck.tempo / context.rate
        for channel in range(deck.channel_count):
            ramp_skip(address(deck.channel_gains[channel]), count)
    deck.sounded = True
    deck.run += count
    deck.marks = 0
    deck.step = deck.beat = -1
    return count


def deck_publish(deck: pointer[Deck], context: pointer[Context]) -> void:
    """Shows the game side where the deck is."""
    display: pointer[Display] = address(deck.display)
    seconds: double = deck.seconds
    channel: int32_t
    if deck.medium == SONG:
        seconds = sequencer_time(address(deck.sequencer))
    elif deck.medium != MODULE:
        seconds = (_place(deck) + cast(uint32_t, deck.reader.position) / 4294967296.0) / deck.reader.clip.rate
        ra_store(address(deck.consumed), deck.reader.travelled)
    ra_store(address(display.stamp), -1)
    ra_store(address(display.position), cast(int64_t, seconds * 1e9 + 0.5))
    ra_store(address(display.pace), cast(int64_t, deck.tempo * 1e9))
    ra_store(address(display.run), deck.run)
    ra_store(address(display.stamp), context.time)
    if 0 < deck.run - deck.metered < context.rate / 100:  # no screen shows more, and each level is a call
        return
    deck.metered = deck.run
    for channel in range(deck.channel_count):
        level: float32
        if deck.medium == SONG:
            level = lane_level(address(deck.sequencer), channel) * ramp_value(
                address(deck.channel_gains[channel])
            )
        else:
            level = tracker_level(address(deck.tracker), channel)
        ra_store(address(display.levels[channel]), cast(int64_t, level * 1e6))


def _mark_beat(deck: pointer[Deck], beat: int64_t) -> void:
    deck.beat = beat
    deck.marks = ON_BEAT if beat % deck.beats_per_bar else ON_BEAT | ON_BAR


def _place(deck: pointer[Deck]) -> int64_t:
    return deck.offset + deck.reader.travelled


def _beat_place(deck: pointer[Deck]) -> int64_t:
    """Where the next beat is. One in the last 10 ms is the first of the next pass, come early by rounding."""
    place: double = floor(deck.next_beat * deck.beat_frames + 0.5)
    if not deck.beat_frames or place >= deck.loop_end - deck.reader.clip.rate / 100:
        return cast(int64_t, 1) << 62
    return cast(int64_t, place)


def _buffered(deck: pointer[Deck], context: pointer[Context]) -> int64_t:
    """How many of its own frames the reader can pass before it needs more."""
    reader: pointer[Reader] = address(deck.reader)
    if deck.medium == PRELOADED:
        return 1 << 30 if deck.looping else reader.clip.frames - _place(deck)
    if deck.medium == MODULE:
        return deck.tracker.written - reader_lookahead(reader, context) - reader.travelled
    final: int64_t = ra_load(address(deck.final))
    if final >= 0:
        return final - reader.travelled
    return ra_load(address(deck.written)) - reader_lookahead(reader, context) - reader.travelled


def _poll_sampled(deck: pointer[Deck], may_loop: bint) -> void:
    if deck.looping and _place(deck) >= deck.loop_end:
        if not may_loop:
            deck.over = True
            return
        length: int64_t = deck.loop_end - deck.loop_start
        deck.offset -= (_place(deck) - deck.loop_start) // length * length
        deck.run = 0
        deck_find_beat(deck)
    if deck.medium == PRELOADED:
        deck.over = reader_over(address(deck.reader))
    else:
        deck.over = 0 <= ra_load(address(deck.final)) <= deck.reader.travelled
    while not deck.over and _beat_place(deck) <= _place(deck):
        _mark_beat(deck, deck.next_beat)
        deck.next_beat += 1


def _poll_song(deck: pointer[Deck], context: pointer[Context], loop: bint) -> void:
    sequencer: pointer[Sequencer] = address(deck.sequencer)
    anchor: double = sequencer.anchor_frame
    sequencer_poll(sequencer, context, loop)
    deck.over = sequencer.over
    if sequencer.anchor_frame != anchor:
        deck.run = 0
    if sequencer.step >= 0:
        deck.step = sequencer.step
    if sequencer.beat >= 0:
        _mark_beat(deck, sequencer.beat)
    sequencer.step = sequencer.beat = -1


def _poll_module(deck: pointer[Deck], context: pointer[Context], loop: bint) -> void:
    tracker: pointer[Tracker] = address(deck.tracker)
    channel: int32_t
    while _buffered(deck, context) <= 0:
        for channel in range(deck.channel_count):
            tracker_set_gain(tracker, channel, ramp_value(address(deck.channel_gains[channel])), deck.sounded)
        fetched: int32_t = tracker_fetch(tracker)
        if tracker.broken or (tracker.looped and not loop):
            tracker_fade_out(tracker, fetched)
            deck.over = True
            return
        if tracker.looped:
            deck.seconds = deck.loop_seconds
            deck.run = 0
        if tracker.new_row and 0 <= tracker.order < deck.order_count:
            deck.step = cast(int64_t, tracker.order) << 16 | tracker.row
            if tracker.row % deck.rows_per_beat == 0 and tracker.row != deck.begun_row:
                _mark_beat(deck, deck.first_beats[tracker.order] + tracker.row // deck.rows_per_beat)
        deck.begun_row = -1
