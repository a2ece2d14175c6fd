"""Many synth voices on a tune's 16 channels: which note gets a voice, and how each channel is mixed.

It keeps no time. Its caller renders up to each event, so what it decides there cannot depend on the block size.
"""

from cython import NULL, address, bint, double, p_float, pointer, sizeof, void
from cython.cimports.libc.math import INFINITY, sqrt
from cython.cimports.libc.stdint import int32_t
from cython.cimports.libc.string import memset
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import (
    Ramp,
    Stereo,
    add_steady,
    ramp_add,
    ramp_scale,
    ramp_skip,
    ramp_to,
    ramp_value,
)
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import float32
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context, to_frames
from cython.cimports.pygame_retroaudio.kernel.shared.pan import pan_gain
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import CONSTANT_POWER
from cython.cimports.pygame_retroaudio.kernel.synth.oscillator import (
    oscillator_add,
    oscillator_bend,
    oscillator_cut,
    oscillator_release,
    oscillator_set_speed,
    oscillator_start,
)
from cython.cimports.pygame_retroaudio.kernel.synth.tone import Tone, tone_straight_until


def ensemble_open(ensemble: pointer[Ensemble], tones: pointer[Tone], gain: float32) -> void:
    """The memory is zeroed already."""
    i: int32_t
    ensemble.tones, ensemble.gain, ensemble.speed, ensemble.next_end = tones, gain, 1, INFINITY
    for i in range(NOTE_SLOTS):
        ensemble.notes[i].next = ensemble.spare
        ensemble.spare = address(ensemble.notes[i])


def controls_reset(controls: pointer[Controls]) -> void:
    memset(controls, 0, sizeof(Controls))
    controls.gain = controls.level.end = 1


def controls_apply(controls: pointer[Controls], event: pointer[TuneEvent]) -> void:
    if event.change == PART_GAIN:
        controls.gain = event.value
    elif event.change == PART_PAN:
        controls.pan = event.value
    elif event.change == PART_BEND:
        controls.bend = event.value
    elif event.change == PART_MODULATION:
        controls.modulation = event.value
    elif event.change == LEVEL_LINE or event.change == PITCH_LINE:
        line: pointer[Line] = (
            address(controls.level) if event.change == LEVEL_LINE else address(controls.pitch)
        )
        start: float32 = _line_at(line, event.time)
        line[0] = Line(event.time, event.end, start, event.value)


def ensemble_perform(
    ensemble: pointer[Ensemble], context: pointer[Context], event: pointer[TuneEvent]
) -> void:
    """The channel is to be steered between a change of its controls and a note."""
    part: pointer[Part] = address(ensemble.parts[event.part])
    note: pointer[Note] = part.notes
    if event.change > SILENCE:
        controls_apply(address(part.controls), event)
        part.changed = True
        return
    while note != NULL and event.change >= DRUM_HIT:
        # A drum stops its own last ring too, unless that is still the louder.
        again: bint = (
            note.event.key == event.key
            and _loudness(note) <= note.tone.scale / note.event.value * event.value
        )
        if event.change == SILENCE or again or (event.family and note.event.family == event.family):
            _cut(note, context)
        note = note.next
    if event.change != SILENCE:
        _start(ensemble, context, event)


def ensemble_resume(
    ensemble: pointer[Ensemble], context: pointer[Context], event: pointer[TuneEvent], age: double
) -> void:
    """Takes up a note in its middle. If that key is down already, it stays down."""
    note: pointer[Note] = ensemble.parts[event.part].notes
    while note != NULL and not (note.held and note.event.key == event.key and note.event.tone == event.tone):
        note = note.next
    if note != NULL:
        note.end = event.end
        return
    note = _start(ensemble, context, event)
    if note != NULL:
        # It rises from silence over its first segment, which must not be a mere frame or two.
        corner: double = tone_straight_until(address(note.tone), age, note.tone.hold)
        note.oscillator.age = corner if corner < age + 0.001 else age


def ensemble_end_by(ensemble: pointer[Ensemble], time: double) -> void:
    """Makes every note that is held end by then."""
    i: int32_t
    for i in range(PARTS):
        note: pointer[Note] = ensemble.parts[i].notes
        while note != NULL:
            note.end = min(note.end, time)
            note = note.next
    ensemble.next_end = min(ensemble.next_end, time)


def ensemble_release(ensemble: pointer[Ensemble], context: pointer[Context], time: double) -> void:
    """Releases the notes that end by then."""
    i: int32_t
    ensemble.next_end = INFINITY
    for i in range(PARTS):
        note: pointer[Note] = ensemble.parts[i].notes
        while note != NULL:
            if note.held and note.end <= time:
                note.held = False
                oscillator_release(address(note.oscillator), context)
            elif note.held:
                ensemble.next_end = min(ensemble.next_end, note.end)
            note = note.next


def ensemble_set_speed(ensemble: pointer[Ensemble], context: pointer[Context], speed: double) -> void:
    """Changes pitch and the envelopes' time together."""
    i: int32_t
    ensemble.speed = speed
    for i in range(PARTS):
        note: pointer[Note] = ensemble.parts[i].notes
        while note != NULL:
            if not note.cut:
                oscillator_set_speed(address(note.oscillator), context, speed)
            note = note.next


def ensemble_steer(
    ensemble: pointer[Ensemble], context: pointer[Context], time: double, pace: double, most: int32_t
) -> int32_t:
    """Follows the controls, and returns the frames, up to `most`, until it must again. `pace` is seconds a frame."""
    i: int32_t
    for i in range(PARTS):
        part: pointer[Part] = address(ensemble.parts[i])
        if part.changed:
            _steer(ensemble, context, part, time, pace)
        if part.wait:
            most = min(most, part.wait)
    return most


def ensemble_render(
    ensemble: pointer[Ensemble],
    context: pointer[Context],
    out: pointer[Stereo],
    volumes: pointer[Ramp],
    gates: pointer[Ramp],
    count: int32_t,
) -> void:
    """Points `out` at the next frames. `volumes` and `gates` have one ramp a channel."""
    lane: p_float = context.lane
    i: int32_t
    out.left, out.right = context.score_left, context.score_right
    memset(out.left, 0, count * sizeof(float32))
    memset(out.right, 0, count * sizeof(float32))
    for i in range(PARTS):
        part: pointer[Part] = address(ensemble.parts[i])
        note: pointer[Note] = part.notes
        if part.wait:
            part.wait -= count
            part.changed = part.wait == 0
        if note == NULL:
            ramp_skip(volumes + i, count)
            ramp_skip(gates + i, count)
            continue
        memset(lane, 0, count * sizeof(float32))
        while note != NULL:
            oscillator_add(address(note.oscillator), context, lane, count)
            note = note.next
        _sweep(ensemble, part)
        ramp_scale(address(part.level), lane, count)
        ramp_scale(volumes + i, lane, count)
        ramp_scale(gates + i, lane, count)
        if part.left.left:
            ramp_add(address(part.left), out.left, lane, count)
            ramp_add(address(part.right), out.right, lane, count)
        else:
            add_steady(out[0], Stereo(lane, lane), part.left.target, part.right.target, count)
        if part.notes == NULL:  # its ramps stand still from here, so they are to be finished
            part.level.left = part.left.left = part.right.left = 0


def part_level(part: pointer[Part]) -> float32:
    """How loud a channel's loudest note is, 0..1. The root undoes MIDI's square law, for a lively meter."""
    loudest: float32 = 0
    note: pointer[Note] = part.notes
    while note != NULL:
        loudest = max(loudest, ramp_value(address(note.oscillator.gain)) / note.tone.scale * note.event.value)
        note = note.next
    return sqrt(max(loudest * part.controls.gain * ramp_value(address(part.level)), 0))


def _line_at(line: pointer[Line], time: double) -> double:
    if time >= line.end_time or line.end_time <= line.start_time:
        return line.end
    return line.start + (line.end - line.start) * max(time - line.start_time, 0) / (
        line.end_time - line.start_time
    )


def _steer(
    ensemble: pointer[Ensemble], context: pointer[Context], part: pointer[Part], time: double, pace: double
) -> void:
    """Lines are followed a millisecond at a time: the level in straight pieces, and the pitch in steps."""
    controls: pointer[Controls] = address(part.controls)
    note: pointer[Note] = part.notes
    step: int32_t = to_frames(context, 0.001)
    part.changed = False
    part.wait = step if time < max(controls.level.end_time, controls.pitch.end_time) else 0

    if note == NULL:
        ramp_to(address(part.level), _line_at(address(controls.level), time), 0)
    level: float32 = _line_at(address(controls.level), time + step * pace)
    if note != NULL and level != part.level.target:
        ramp_to(address(part.level), level, step)

    gain: double = ensemble.gain * controls.gain / pan_gain(0, CONSTANT_POWER)
    left: float32 = gain * pan_gain(-controls.pan, CONSTANT_POWER)
    right: float32 = gain * pan_gain(controls.pan, CONSTANT_POWER)
    if left != part.left.target or right != part.right.target:
        ramp_to(address(part.left), left, 0 if note == NULL else context.ramp)
        ramp_to(address(part.right), right, 0 if note == NULL else context.ramp)

    bend: double = controls.bend + _line_at(address(controls.pitch), time + step * pace / 2)
    if bend != part.bend or controls.modulation != part.modulation:
        part.bend, part.modulation = bend, controls.modulation
        while note != NULL:
            oscillator_bend(address(note.oscillator), context, bend, part.modulation)
            note = note.next


def _start(
    ensemble: pointer[Ensemble], context: pointer[Context], event: pointer[TuneEvent]
) -> pointer[Note]:
    part: pointer[Part] = address(ensemble.parts[event.part])
    note: pointer[Note] = part.notes
    slurred: bint = (
        event.change == SLURRED_NOTE and note != NULL and not note.cut and note.event.tone == event.tone
    )
    if not slurred:
        note = _take_slot(ensemble, context, part)
        if note == NULL:
            return NULL
    note.event, note.end, note.held, note.cut = event, event.end, event.change != DRUM_HIT, False
    note.tone = ensemble.tones[event.tone]
    note.tone.legato = slurred
    note.tone.frequency *= event.frequency
    note.tone.frequency_to *= event.frequency
    note.tone.scale *= event.value
    note.tone.quantum *= event.value
    oscillator_start(address(note.oscillator), context, address(note.tone), ensemble.speed)
    oscillator_bend(address(note.oscillator), context, part.bend, part.modulation)
    if note.held:
        ensemble.next_end = min(ensemble.next_end, note.end)
    return note


def _take_slot(ensemble: pointer[Ensemble], context: pointer[Context], part: pointer[Part]) -> pointer[Note]:
    """If too many notes sound, it cuts the one that will be missed least. NULL only in a flood."""
    victim: pointer[Note] = NULL
    least: float32 = INFINITY
    sounding: int32_t = 0
    note: pointer[Note]
    i: int32_t
    for i in range(PARTS):
        note = ensemble.parts[i].notes
        while note != NULL:
            if not note.cut:
                sounding += 1
                worth: float32 = (
                    _loudness(note) * ensemble.parts[i].controls.gain * (1000 if note.held else 1)
                )
                if worth <= least:
                    victim, least = note, worth
            note = note.next
    if sounding >= NOTES:
        _cut(victim, context)
        _sweep(ensemble, address(ensemble.parts[victim.event.part]))
    note = ensemble.spare
    if note != NULL:
        ensemble.spare = note.next
        note.next = part.notes
        part.notes = note
    return note


def _loudness(note: pointer[Note]) -> float32:
    """A note in its attack counts as what it will be."""
    if note.oscillator.age <= note.tone.attack:
        return note.tone.scale
    return ramp_value(address(note.oscillator.gain))


def _cut(note: pointer[Note], context: pointer[Context]) -> void:
    if not note.cut:
        note.cut, note.held = True, False
        oscillator_cut(address(note.oscillator), context)


def _sweep(ensemble: pointer[Ensemble], part: pointer[Part]) -> void:
    """Frees the slots of the notes that are over."""
    link: pointer[pointer[Note]] = address(part.notes)
    while link[0] != NULL:
        note: pointer[Note] = link[0]
        if note.oscillator.tone == NULL:
            link[0] = note.next
            note.next = ensemble.spare
            ensemble.spare = note
        else:
            link = address(note.next)
