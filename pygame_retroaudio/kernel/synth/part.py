"""One of a tune's channels: its controls, and the mix of its notes."""

from cython import NULL, address, double, p_float, pointer, sizeof, void
from cython.cimports.libc.math import sqrt
from cython.cimports.libc.stdint import int32_t
from cython.cimports.libc.string import memset
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import (
    Ramp,
    Stereo,
    add_steady,
    ramp_add,
    ramp_scale,
    ramp_to,
    ramp_value,
)
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import float32
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context, to_frames
from cython.cimports.pygame_retroaudio.kernel.shared.pan import pan_gain
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import CONSTANT_POWER
from cython.cimports.pygame_retroaudio.kernel.synth.oscillator import oscillator_add, oscillator_bend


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


def part_follow_controls(
    part: pointer[Part], context: pointer[Context], tune_gain: float32, time: double, frame_time: double
) -> void:
    """Lines are followed a millisecond at a time: the level in straight pieces, and the pitch in steps."""
    controls: pointer[Controls] = address(part.controls)
    note: pointer[Note] = part.notes
    step: int32_t = to_frames(context, 0.001)
    part.changed = False
    part.wait = step if time < max(controls.level.end_time, controls.pitch.end_time) else 0

    if note == NULL:
        ramp_to(address(part.level), _line_at(address(controls.level), time), 0)
    level: float32 = _line_at(address(controls.level), time + step * frame_time)
    if note != NULL and level != part.level.target:
        ramp_to(address(part.level), level, step)

    gain: double = tune_gain * controls.gain / pan_gain(0, CONSTANT_POWER)
    left: float32 = gain * pan_gain(-controls.pan, CONSTANT_POWER)
    right: float32 = gain * pan_gain(controls.pan, CONSTANT_POWER)
    if left != part.left.target or right != part.right.target:
        ramp_to(address(part.left), left, 0 if note == NULL else context.ramp)
        ramp_to(address(part.right), right, 0 if note == NULL else context.ramp)

    bend: double = controls.bend + _line_at(address(controls.pitch), time + step * frame_time / 2)
    if bend != part.bend or controls.modulation != part.modulation:
        part.bend, part.modulation = bend, controls.modulation
        while note != NULL:
            oscillator_bend(address(note.oscillator), context, bend, part.modulation)
            note = note.next


def part_add(
    part: pointer[Part],
    context: pointer[Context],
    out: Stereo,
    volume: pointer[Ramp],
    gate: pointer[Ramp],
    count: int32_t,
) -> void:
    """`volume` and `gate` are the game's, for this channel."""
    lane: p_float = context.lane
    note: pointer[Note] = part.notes
    memset(lane, 0, count * sizeof(float32))
    while note != NULL:
        oscillator_add(address(note.oscillator), context, lane, count)
        note = note.next
    ramp_scale(address(part.level), lane, count)
    ramp_scale(volume, lane, count)
    ramp_scale(gate, lane, count)
    if part.left.remaining:  # both sides ramp together
        ramp_add(address(part.left), out.left, lane, count)
        ramp_add(address(part.right), out.right, lane, count)
    else:
        add_steady(out, Stereo(lane, lane), part.left.target, part.right.target, count)


def part_reclaim_notes(part: pointer[Part], spare: pointer[pointer[Note]]) -> void:
    """Moves the notes that are over to the list of `spare` ones."""
    link: pointer[pointer[Note]] = address(part.notes)
    while link[0] != NULL:
        note: pointer[Note] = link[0]
        if note.oscillator.tone == NULL:
            link[0] = note.next
            note.next = spare[0]
            spare[0] = note
        else:
            link = address(note.next)


def part_level(part: pointer[Part]) -> float32:
    """How loud a channel's loudest note is, 0..1. The root undoes MIDI's square law, for a lively meter."""
    loudest: float32 = 0
    note: pointer[Note] = part.notes
    while note != NULL:
        loudest = max(loudest, ramp_value(address(note.oscillator.gain)) / note.tone.scale * note.event.value)
        note = note.next
    return sqrt(max(loudest * part.controls.gain * ramp_value(address(part.level)), 0))


def _line_at(line: pointer[Line], time: double) -> double:
    length: double = line.end_time - line.start_time
    if time >= line.end_time or length <= 0:
        return line.end
    return line.start + (line.end - line.start) * max(time - line.start_time, 0) / length
