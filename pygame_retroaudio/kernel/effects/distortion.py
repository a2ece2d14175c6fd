"""Soft clipping by the curve x / sqrt(1 + (steepness * x) ** 2).

Two things keep its overtones from aliasing. It oversamples four times or more, with a row for each phase of a frame.
And it gives the curve's mean between each value and the next, which is their sum over the sum of their roots.
"""

from cython import (
    Py_ssize_t,
    address,
    bint,
    cast,
    declare,
    double,
    p_double,
    p_float,
    p_void,
    pointer,
    sizeof,
    void,
)
from cython.cimports.libc.math import M_PI, cos, pow, sin, sqrt
from cython.cimports.libc.stdint import int32_t
from cython.cimports.libc.string import memmove, memset
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import (
    Ramp,
    Stereo,
    fill,
    ramp_closed,
    ramp_horizon,
    ramp_skip,
    ramp_to,
    ramp_value,
)
from cython.cimports.pygame_retroaudio.kernel.effects.effect import Effect, EffectBlock
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import (
    RA_FLOAT_MONO,
    float32,
    ra_choose_loops,
    ra_unpack,
)
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context

ra_choose_loops()


class DistortionBlock(EffectBlock):
    def __init__(self, bus: int32_t, position: int32_t, rate: int32_t) -> None:
        super().__init__(sizeof(Distortion), None)
        distortion: pointer[Distortion] = cast(
            pointer[Distortion], self.open(bus, position, _configure, _process)
        )
        distortion.effect.settle = _settle
        distortion.effect.has_tail = True
        distortion.phases = min(max((176400 + rate - 1) // rate, 4), MOST_PHASES)
        step: double = 1.0 / distortion.phases
        phase: int32_t
        tap: int32_t
        for phase in range(distortion.phases + 1):
            for tap in range(UP_TAPS):
                distortion.up[phase][tap] = _sinc(tap + 1 - UP_TAPS // 2 - phase * step, 0.5, UP_TAPS)
        for phase in range(distortion.phases):
            for tap in range(DOWN_TAPS):
                time: double = tap - DOWN_TAPS // 2 + (phase + 0.5) * step
                distortion.down[phase][tap] = _sinc(time, 0.425, DOWN_TAPS) * step

    def set(self, drive: double) -> object:
        """A drive of 0 turns it off."""
        return self.command(address(drive), sizeof(drive))


def _sinc(time: double, cutoff: double, taps: double) -> double:
    """A low-pass under a Blackman window. `time` is in frames from its centre, and `cutoff` in cycles a frame."""
    angle: double = 2 * M_PI * time / taps
    window: double = 0.42 + 0.5 * cos(angle) + 0.08 * cos(2 * angle)
    return window * (sin(2 * M_PI * cutoff * time) / (M_PI * time) if time else 2 * cutoff)


def _configure(
    effect: pointer[Effect], context: pointer[Context], new_settings: p_void, ramp: int32_t
) -> void:
    distortion: pointer[Distortion] = cast(pointer[Distortion], effect)
    drive: double = cast(p_double, new_settings)[0]
    if drive:
        if not effect.on:
            memset(distortion.sides, 0, sizeof(distortion.sides))
            distortion.filling = UP_TAPS + DOWN_TAPS if ramp else 0
        ramp_to(address(distortion.drive), drive, ramp if effect.on else 0)
    if drive or effect.on:
        ramp_to(address(distortion.wet), drive > 0, ramp)
    effect.on = not ramp_closed(address(distortion.wet))
    effect.ringing &= effect.on


def _process(effect: pointer[Effect], context: pointer[Context], data: Stereo, count: int32_t) -> void:
    distortion: pointer[Distortion] = cast(pointer[Distortion], effect)
    while count and effect.on:
        frames: int32_t = min(count, distortion.filling or ramp_horizon(address(distortion.wet), CHUNK))
        frames = min(frames, CHUNK)
        _update_curve(distortion, frames)
        _shape(distortion, distortion.sides, data.left, frames)
        _shape(distortion, distortion.sides + 1, data.right, frames)
        if distortion.filling:
            distortion.filling -= frames
        else:
            ramp_skip(address(distortion.wet), frames)
        data = Stereo(data.left + frames, data.right + frames)
        count -= frames
        effect.on = not ramp_closed(address(distortion.wet))
    effect.ringing &= effect.on


def _settle(effect: pointer[Effect]) -> bint:
    distortion: pointer[Distortion] = cast(pointer[Distortion], effect)
    effect.ringing = False
    return not (distortion.wet.remaining or distortion.drive.remaining)


def _update_curve(distortion: pointer[Distortion], count: int32_t) -> void:
    """Gives each frame its steepness, and the gain that leaves a value of 0.2 as it was."""
    done: int32_t = 0
    while done < count:
        frames: int32_t = 1 if distortion.drive.remaining else count - done
        steepness: double = 2 * (pow(26, ramp_value(address(distortion.drive))) - 1)
        fill(distortion.steepness + done, steepness, frames)
        fill(distortion.gain + done, sqrt(1 + (0.2 * steepness) ** 2), frames)
        ramp_skip(address(distortion.drive), frames)
        done += frames


def _shape(distortion: pointer[Distortion], side: pointer[Side], data: p_float, count: int32_t) -> void:
    out: p_float = distortion.out
    one: float32 = 1
    phase: int32_t
    i: Py_ssize_t
    ra_unpack(RA_FLOAT_MONO, side.dry + UP_TAPS, out, data, count)  # bounded, so that its square is finite
    memset(out, 0, count * sizeof(float32))
    for phase in range(distortion.phases + 1):
        values: p_float = distortion.values[phase & 1]
        roots: p_float = distortion.roots[phase & 1]
        memset(values, 0, count * sizeof(float32))
        _add_filtered(values, side.dry, distortion.up[phase], UP_TAPS, count)
        for i in range(count):
            driven: float32 = values[i] * distortion.steepness[i]
            roots[i] = sqrt(one + driven * driven)
        if phase:
            row: p_float = side.shaped[phase - 1]
            for i in range(count):
                total: float32 = distortion.values[0][i] + distortion.values[1][i]
                row[DOWN_TAPS + i] = (
                    distortion.gain[i] * total / (distortion.roots[0][i] + distortion.roots[1][i])
                )
            _add_filtered(out, row, distortion.down[phase - 1], DOWN_TAPS, count)
            memmove(row, row + count, DOWN_TAPS * sizeof(float32))
    memmove(side.dry, side.dry + count, UP_TAPS * sizeof(float32))
    if not distortion.filling:
        wet: Ramp = distortion.wet
        for i in range(count):
            share: float32 = wet.target - wet.step * cast(float32, max(wet.remaining - cast(int32_t, i), 0))
            data[i] = data[i] * (one - share) + out[i] * share


def _add_filtered(out: p_float, row: p_float, taps: p_float, size: int32_t, count: int32_t) -> void:
    """Eight taps at a time, which fit in the processor's registers."""
    held = declare(float32[8])
    first: Py_ssize_t
    i: Py_ssize_t
    k: Py_ssize_t
    for first in range(0, size, 8):
        frames: p_float = row + 1 + first
        for k in range(8):
            held[k] = taps[first + k]
        for i in range(count):
            total: float32 = out[i]
            for k in range(8):
                total += frames[i + k] * held[k]
            out[i] = total
