"""A tune as music: its clock, beats and loop, over an ensemble.

Only beats and ends cut the mixer's spans. Notes and controls cut just this deck's reads.
"""

import cython
from cython import NULL, address, bint, cast, double, p_double, p_float, pointer, sizeof, void
from cython.cimports.libc.stdint import int32_t, int64_t, uint8_t
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import Stereo
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import float32, ra_load
from cython.cimports.pygame_retroaudio.kernel.mixer.core import Core
from cython.cimports.pygame_retroaudio.kernel.music.deck import (
    Deck,
    DeckBlock,
    deck_channel_gain,
    deck_jumps_back,
    deck_mark_loop,
    deck_poll,
    deck_set_speed,
    deck_silent,
)
from cython.cimports.pygame_retroaudio.kernel.shared.blocks import Block, address_of
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import ON_BAR, ON_BEAT, SPAN
from cython.cimports.pygame_retroaudio.kernel.synth.ensemble import (
    NOTES,
    PARTS,
    Ensemble,
    ensemble_end_by,
    ensemble_follow_controls,
    ensemble_open,
    ensemble_perform,
    ensemble_release,
    ensemble_render,
    ensemble_resume,
    ensemble_set_speed,
)
from cython.cimports.pygame_retroaudio.kernel.synth.part import (
    DRUM_HIT,
    SILENCE,
    TuneEvent,
    controls_apply,
    controls_reset,
    part_level,
)
from cython.cimports.pygame_retroaudio.kernel.synth.sequencer import Score
from cython.cimports.pygame_retroaudio.kernel.synth.timeline import (
    timeline_frames_until,
    timeline_jump,
    timeline_set_rate,
    timeline_time,
)

# A file's tempo is rounded, so its bars miss round numbers. What comes this soon before a place counts as at it.
_TOLERANCE = cython.declare(double, 0.001)
# A note that has less than this left to go is not resumed, and one that the end cuts off gets this long.
_SHORTEST_NOTE = cython.declare(double, 0.02)


class TuneDeckBlock(DeckBlock):
    def __init__(
        self, setup: object, score: object, start: double, loop_start: double, loop_end: double
    ) -> None:
        """`score` is a TuneScore."""
        super().__init__(sizeof(TuneDeck), score)
        core: Core = setup.core
        tones: Block = score.tones
        context: pointer[Context] = address(core.mixer.context)
        deck: pointer[Deck] = self.open(setup, start)
        deck.methods.poll = _poll
        deck.methods.horizon = _horizon
        deck.methods.read = _read
        deck.methods.seconds = _seconds
        deck.methods.ringing = _ringing
        deck.methods.level = _level
        deck.methods.set_speed = _set_speed
        deck.channel_count = score.channels
        deck.has_beats = len(score.beats) > 0

        tune: pointer[TuneDeck] = cast(pointer[TuneDeck], deck)
        assert score.events.itemsize == sizeof(TuneEvent)
        tune.events = cast(pointer[TuneEvent], address_of(score.events))
        tune.beats = cast(p_double, address_of(score.beats))
        tune.downbeats = cast(pointer[uint8_t], address_of(score.downbeats))
        tune.event_count, tune.beat_count = len(score.events), len(score.beats)
        tune.duration, tune.loop_end, tune.past_loop = score.duration, loop_end, start >= loop_end
        tune.timeline.frames_per_second = context.rate
        ensemble_open(address(tune.ensemble), cast(pointer[Score], tones.address).tones, score.gain)
        deck_set_speed(deck, context, setup.tempo, setup.pitch)

        place = cython.declare(Bookmark)
        beat: int32_t
        _find_bookmark(tune, address(tune.loop_start), loop_start)
        for beat in range(tune.loop_start.next_beat, tune.beat_count):
            tune.loop_has_bar |= tune.downbeats[beat] and tune.beats[beat] < loop_end - _TOLERANCE
        _find_bookmark(tune, address(place), start)
        _go_to(tune, context, address(place))

    def rendered(self) -> float:
        """Seconds into the tune that have been mixed, which is a little ahead of what is heard."""
        return max(ra_load(address(self.deck.status.position)), 0) / 1e9 or self.furthest

    def read_into(self, core: Core, frames: object) -> int:
        """Plays it on the game side, with the scratch buffers of a core that nothing else is using.

        Fills float32 of shape (n, 2), and returns how many frames it got: fewer than n only at the end.
        """
        out: p_float = cast(p_float, address_of(frames))
        wanted: int64_t = len(frames)
        context: pointer[Context] = address(core.mixer.context)
        with cython.nogil:
            done: int64_t = _record(self.deck, context, out, wanted)
        return done


def _record(deck: pointer[Deck], context: pointer[Context], out: p_float, wanted: int64_t) -> int64_t:
    piece = cython.declare(Stereo)
    done: int64_t = 0
    i: int32_t
    deck_poll(deck, context, False)
    while done < wanted and not deck_silent(deck, context):
        most: int32_t = _horizon(deck, context, cast(int32_t, min(wanted - done, SPAN)))
        for i in range(_read(deck, context, address(piece), most)):
            out[2 * done], out[2 * done + 1] = piece.left[i], piece.right[i]
            done += 1
        deck_poll(deck, context, False)
    return done


def _find_bookmark(tune: pointer[TuneDeck], place: pointer[Bookmark], time: double) -> void:
    """Reads the tune from its start. For the game side."""
    event: pointer[TuneEvent]
    i: int32_t
    place.time = time
    place.next_event = place.next_beat = place.held_count = 0
    for i in range(PARTS):
        controls_reset(address(place.controls[i]))
    while place.next_beat < tune.beat_count and tune.beats[place.next_beat] < time - _TOLERANCE:
        place.next_beat += 1
    while place.next_event < tune.event_count and tune.events[place.next_event].time < time - _TOLERANCE:
        event = tune.events + place.next_event
        controls_apply(address(place.controls[event.part]), event)
        place.next_event += 1
    for i in range(place.next_event - 1, -1, -1):
        event = tune.events + i
        if event.change < DRUM_HIT and event.end > time + _SHORTEST_NOTE and place.held_count < NOTES:
            place.held[place.held_count] = event
            place.held_count += 1


def _go_to(tune: pointer[TuneDeck], context: pointer[Context], place: pointer[Bookmark]) -> void:
    """The notes that are held there sound. Any others are released, and ring on."""
    ensemble: pointer[Ensemble] = address(tune.ensemble)
    i: int32_t
    tune.timeline.anchor_time = place.time
    tune.next_event, tune.next_beat = place.next_event, place.next_beat
    for i in range(PARTS):
        ensemble.parts[i].controls = place.controls[i]
        ensemble.parts[i].changed = True
    ensemble_end_by(ensemble, -1)
    ensemble_follow_controls(ensemble, context, place.time, 1 / tune.timeline.frames_per_second, 1)
    for i in range(place.held_count - 1, -1, -1):
        ensemble_resume(ensemble, context, place.held[i], (place.time - place.held[i].time) / tune.deck.tempo)
    ensemble_release(ensemble, context, -1)


def _frames_until_event(tune: pointer[TuneDeck], time: double) -> double:
    """What comes just before the loop's end belongs to what follows the loop."""
    if tune.deck.jumps and tune.loop_end - _TOLERANCE <= time < tune.loop_end:
        time = tune.loop_end
    return timeline_frames_until(address(tune.timeline), time)


def _pass_end(tune: pointer[TuneDeck]) -> double:
    """The next time at which it may jump back or end."""
    return tune.duration if tune.past_loop else tune.loop_end


def _perform(tune: pointer[TuneDeck], context: pointer[Context], most: int32_t) -> int32_t:
    """Performs what is due on this frame, and returns the frames, up to `most`, until more is."""
    ensemble: pointer[Ensemble] = address(tune.ensemble)
    time: double = _seconds(address(tune.deck))
    frame_time: double = 1 / tune.timeline.frames_per_second
    while timeline_frames_until(address(tune.timeline), ensemble.next_end) <= 0:
        ensemble_release(ensemble, context, ensemble.next_end)
    while tune.next_event < tune.event_count:
        event: pointer[TuneEvent] = tune.events + tune.next_event
        wait: double = _frames_until_event(tune, event.time)
        if wait > 0:
            most = cast(int32_t, min(wait, most))
            break
        if event.change < SILENCE and ensemble.parts[event.part].changed:
            ensemble_follow_controls(ensemble, context, time, frame_time, most)
        ensemble_perform(ensemble, context, event)
        tune.next_event += 1
    most = cast(int32_t, min(max(timeline_frames_until(address(tune.timeline), ensemble.next_end), 1), most))
    return ensemble_follow_controls(ensemble, context, time, frame_time, most)


def _poll(deck: pointer[Deck], context: pointer[Context], may_loop: bint) -> void:
    tune: pointer[TuneDeck] = cast(pointer[TuneDeck], deck)
    while not deck.over and timeline_frames_until(address(tune.timeline), _pass_end(tune)) <= 0:
        if deck_jumps_back(deck, may_loop) and tune.loop_end > tune.loop_start.time:
            timeline_jump(address(tune.timeline), _pass_end(tune), tune.loop_start.time)
            tune.past_loop = False
            _go_to(tune, context, address(tune.loop_start))
            deck_mark_loop(deck, 1)
            if not tune.loop_has_bar:  # or what waits for a bar would wait for ever
                deck.marks = ON_BEAT | ON_BAR
        elif deck.jumps == 0 and not tune.past_loop:
            tune.past_loop = True
        else:
            if deck.jumps == 0:
                _perform(tune, context, 1)  # a last drum may fall on the very end
            ensemble_end_by(address(tune.ensemble), _pass_end(tune) + _SHORTEST_NOTE)
            tune.next_event = tune.event_count
            deck.over = True
    while not deck.over and tune.next_beat < tune.beat_count:
        if _frames_until_event(tune, tune.beats[tune.next_beat]) > 0:
            break
        deck.beat = tune.next_beat
        deck.marks |= ON_BEAT | ON_BAR if tune.downbeats[tune.next_beat] else ON_BEAT
        tune.next_beat += 1


def _horizon(deck: pointer[Deck], context: pointer[Context], most: int32_t) -> int32_t:
    tune: pointer[TuneDeck] = cast(pointer[TuneDeck], deck)
    if deck.over:
        return most
    wait: double = timeline_frames_until(address(tune.timeline), _pass_end(tune))
    if tune.next_beat < tune.beat_count:
        wait = min(wait, _frames_until_event(tune, tune.beats[tune.next_beat]))
    return cast(int32_t, min(max(wait, 1), most))


def _read(deck: pointer[Deck], context: pointer[Context], out: pointer[Stereo], most: int32_t) -> int32_t:
    tune: pointer[TuneDeck] = cast(pointer[TuneDeck], deck)
    count: int32_t = _perform(tune, context, most)
    ensemble_render(address(tune.ensemble), context, out, deck.channel_volumes, deck.channel_gates, count)
    tune.timeline.frame += count
    return count


def _seconds(deck: pointer[Deck]) -> double:
    return timeline_time(address(cast(pointer[TuneDeck], deck).timeline))


def _ringing(deck: pointer[Deck], context: pointer[Context]) -> bint:
    i: int32_t
    for i in range(PARTS):
        if cast(pointer[TuneDeck], deck).ensemble.parts[i].notes != NULL:
            return True
    return False


def _level(deck: pointer[Deck], channel: int32_t) -> float32:
    tune: pointer[TuneDeck] = cast(pointer[TuneDeck], deck)
    return part_level(address(tune.ensemble.parts[channel])) * deck_channel_gain(deck, channel)


def _set_speed(deck: pointer[Deck], context: pointer[Context]) -> void:
    tune: pointer[TuneDeck] = cast(pointer[TuneDeck], deck)
    timeline_set_rate(address(tune.timeline), context.rate / (deck.tempo * deck.pitch))
    if deck.pitch != tune.ensemble.speed:
        ensemble_set_speed(address(tune.ensemble), context, deck.pitch)
