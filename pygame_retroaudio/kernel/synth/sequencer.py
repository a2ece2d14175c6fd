"""Plays a score on four synth voices, each event on its exact frame.

The caller polls, asks for the horizon, and renders no further than that before it polls again.
"""

from cython import NULL, address, bint, cast, double, pointer, sizeof, void
from cython.cimports.libc.math import INFINITY
from cython.cimports.libc.stdint import int32_t, int64_t
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import (
    Ramp,
    Stereo,
    add_steady,
    ramp_add,
    ramp_scale,
    ramp_skip,
    ramp_value,
)
from cython.cimports.pygame_retroaudio.kernel.dsp.reader import Clip, reader_next, reader_open, reader_over
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import float32
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import LANES, SINC
from cython.cimports.pygame_retroaudio.kernel.synth.oscillator import (
    Oscillator,
    oscillator_add,
    oscillator_bend,
    oscillator_cut,
    oscillator_release,
    oscillator_set_speed,
    oscillator_start,
)
from cython.cimports.pygame_retroaudio.kernel.synth.timeline import (
    timeline_frames_until,
    timeline_jump,
    timeline_set_rate,
    timeline_time,
)
from cython.cimports.pygame_retroaudio.kernel.synth.tone import Tone


def sequencer_open(sequencer: pointer[Sequencer], context: pointer[Context], score: pointer[Score]) -> void:
    memset(sequencer, 0, sizeof(Sequencer))
    sequencer.score = score
    sequencer.plays_left = score.plays
    sequencer.length = score.length
    sequencer.timeline.frames_per_second = context.rate
    sequencer.speed = 1
    sequencer.step = sequencer.beat = -1


def sequencer_seek(sequencer: pointer[Sequencer], context: pointer[Context], time: double) -> void:
    """Moves a newly opened sequencer on, with the notes that are held there sounding. For the game side."""
    score: pointer[Score] = sequencer.score
    sequencer.timeline.anchor_time = time
    while sequencer.next_event < score.event_count:
        event: pointer[Event] = score.events + sequencer.next_event
        if timeline_frames_until(address(sequencer.timeline), event.time) >= 0:
            break
        note: pointer[Oscillator] = address(sequencer.notes[event.lane])
        if event.action == NOTE_ON:
            oscillator_start(note, context, score.tones + event.item, 1)
            note.age = time - event.time
        elif event.action == NOTE_OFF:
            note.tone = NULL
        sequencer.next_event += 1


def sequencer_time(sequencer: pointer[Sequencer]) -> double:
    return timeline_time(address(sequencer.timeline))


def sequencer_set_tempo(sequencer: pointer[Sequencer], context: pointer[Context], tempo: double) -> void:
    timeline_set_rate(address(sequencer.timeline), context.rate / tempo)


def sequencer_set_speed(sequencer: pointer[Sequencer], context: pointer[Context], speed: double) -> void:
    """Changes tempo and pitch together."""
    lane: int32_t
    sequencer_set_tempo(sequencer, context, speed)
    sequencer.speed = speed
    for lane in range(LANES):
        oscillator_set_speed(address(sequencer.notes[lane]), context, speed)


def sequencer_release(sequencer: pointer[Sequencer], context: pointer[Context]) -> void:
    """Releases a live synth's note, or leaves that to the pedal."""
    if sequencer.pedal & 1:
        sequencer.sustained = True
    else:
        _release_note(sequencer, context)


def sequencer_set_controllers(
    sequencer: pointer[Sequencer], context: pointer[Context], bend: double, modulation: double, pedal: int32_t
) -> void:
    """The pedal is a count, so that a lift is not lost when it goes down again within one of the game's frames."""
    if sequencer.sustained and pedal != sequencer.pedal:
        sequencer.sustained = False
        _release_note(sequencer, context)
    sequencer.bend, sequencer.modulation, sequencer.pedal = bend, modulation, pedal
    oscillator_bend(address(sequencer.notes[0]), context, bend, modulation)


def sequencer_held(sequencer: pointer[Sequencer]) -> bint:
    """Whether it is a live synth's note whose key is still down."""
    return sequencer.length == INFINITY and not sequencer.sustained


def sequencer_poll(sequencer: pointer[Sequencer], context: pointer[Context], loop: bint) -> void:
    """Performs what is due on this frame."""
    score: pointer[Score] = sequencer.score
    while not sequencer.over and sequencer_horizon(sequencer, 1) == 0:
        loop_frames: double = (sequencer.length - score.loop_time) * sequencer.timeline.frames_per_second
        if sequencer.next_event < score.event_count:
            _perform(sequencer, context, score.events + sequencer.next_event)
            sequencer.next_event += 1
        elif (loop or sequencer.plays_left > 1) and loop_frames >= 1:
            sequencer.plays_left = max(sequencer.plays_left - 1, 1)
            timeline_jump(address(sequencer.timeline), sequencer.length, score.loop_time)
            sequencer.next_event = score.loop_event
        else:
            sequencer.over = True


def sequencer_horizon(sequencer: pointer[Sequencer], most: int32_t) -> int32_t:
    """The frames until something is due, up to `most`."""
    if sequencer.over:
        return most
    time: double = sequencer.length
    if sequencer.next_event < sequencer.score.event_count:
        time = sequencer.score.events[sequencer.next_event].time
    return cast(int32_t, min(max(timeline_frames_until(address(sequencer.timeline), time), 0), most))


def sequencer_ringing(sequencer: pointer[Sequencer]) -> bint:
    lane: int32_t
    for lane in range(LANES):
        if sequencer.notes[lane].tone != NULL or sequencer.cut_notes[lane].tone != NULL:
            return True
    return False


def lane_level(sequencer: pointer[Sequencer], lane: int32_t) -> float32:
    """How loud a lane's note is, 0..1."""
    note: pointer[Oscillator] = address(sequencer.notes[lane])
    if note.tone == NULL:
        return 0
    return ramp_value(address(note.gain)) / note.tone.scale


def sequencer_render(
    sequencer: pointer[Sequencer],
    context: pointer[Context],
    out: pointer[Stereo],
    volumes: pointer[Ramp],
    gates: pointer[Ramp],
    count: int32_t,
) -> void:
    """Points `out` at the next frames. `volumes` and `gates` have one ramp a lane, or are both NULL."""
    lane: int32_t
    out.left = out.right = context.score_left
    memset(out.left, 0, count * sizeof(float32))
    for lane in range(LANES):
        if sequencer.notes[lane].tone == NULL and sequencer.cut_notes[lane].tone == NULL:
            if volumes != NULL:
                ramp_skip(volumes + lane, count)
                ramp_skip(gates + lane, count)
            continue
        memset(context.lane, 0, count * sizeof(float32))
        oscillator_add(address(sequencer.notes[lane]), context, context.lane, count)
        oscillator_add(address(sequencer.cut_notes[lane]), context, context.lane, count)
        unity: Ramp = Ramp(target=1, step=0, remaining=0)
        if gates != NULL:
            ramp_scale(gates + lane, context.lane, count)
        ramp_add(address(unity) if volumes == NULL else volumes + lane, out.left, context.lane, count)
    if not reader_over(address(sequencer.clip)):
        _add_clip(sequencer, context, out, count)
    sequencer.timeline.frame += count


def _release_note(sequencer: pointer[Sequencer], context: pointer[Context]) -> void:
    """The score ends when the note has died away."""
    sequencer_poll(sequencer, context, False)
    oscillator_release(address(sequencer.notes[0]), context)
    end: double = sequencer_time(sequencer)
    if (
        sequencer.timeline.frame == 0
    ):  # a key that went down and up within one of the game's frames is still heard
        end = sequencer.notes[0].released = 1 / 60.0
    sequencer.length = min(sequencer.length, end + sequencer.score.tones[0].release)


def _perform(sequencer: pointer[Sequencer], context: pointer[Context], event: pointer[Event]) -> void:
    note: pointer[Oscillator] = address(sequencer.notes[event.lane])
    if event.action == NOTE_ON:
        tone: pointer[Tone] = sequencer.score.tones + event.item
        if note.tone != NULL and not tone.legato:
            sequencer.cut_notes[event.lane] = note[0]
            oscillator_cut(address(sequencer.cut_notes[event.lane]), context)
        oscillator_start(note, context, tone, sequencer.speed)
        oscillator_bend(note, context, sequencer.bend, sequencer.modulation)
    elif event.action == NOTE_OFF:
        oscillator_release(note, context)
    elif event.action == CLIP_ON:
        reader_open(address(sequencer.clip), cast(pointer[Clip], event.item), SINC, context.rate)
        sequencer.clip_volume = event.value
    else:
        sequencer.step = event.item
        if event.value >= 0:
            sequencer.beat = cast(int64_t, event.value)


def _add_clip(
    sequencer: pointer[Sequencer], context: pointer[Context], out: pointer[Stereo], count: int32_t
) -> void:
    out.right = context.score_right
    memcpy(out.right, out.left, count * sizeof(float32))
    piece: Stereo = out[0]
    done: int32_t = 0
    while done < count and not reader_over(address(sequencer.clip)):
        frames: int32_t = reader_next(address(sequencer.clip), context, address(piece), count - done)
        add_steady(
            Stereo(out.left + done, out.right + done),
            piece,
            sequencer.clip_volume,
            sequencer.clip_volume,
            frames,
        )
        done += frames
