"""Adding sound to a buffer under a gain that is steady or moving."""

from cython import cast, p_float, pointer, void
from cython.cimports.libc.stdint import int32_t
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import (
    float32,
    ra_choose_loops,
    ra_mix,
    ra_mix_pcm,
    ra_mix_ramped,
    ra_peak,
)

ra_choose_loops()


def fill(out: p_float, value: float32, count: int32_t) -> void:
    i: int32_t
    for i in range(count):
        out[i] = value


def ramp_scale(ramp: pointer[Ramp], out: p_float, count: int32_t) -> void:
    """Multiplies `out` by the ramp, and moves the ramp on."""
    target: float32 = ramp.target
    step: float32 = ramp.step
    remaining: int32_t = ramp.remaining
    i: int32_t
    if remaining or target != 1:
        for i in range(count):
            out[i] *= target - step * cast(float32, max(remaining - i, 0))
    ramp_skip(ramp, count)


def add_scaled(out: p_float, source: p_float, curve: p_float, count: int32_t) -> void:
    i: int32_t
    for i in range(count):
        out[i] += source[i] * curve[i]


def ramp_add(ramp: pointer[Ramp], out: p_float, source: p_float, count: int32_t) -> void:
    """Adds `source` times the ramp to `out`, and moves the ramp on."""
    moving: int32_t = min(ramp.remaining, count)
    if moving:
        ra_mix_ramped(out, source, ramp.target, ramp.step, ramp.remaining, moving)
    if moving < count and ramp.target:
        ra_mix_ramped(out + moving, source + moving, ramp.target, 0, 0, count - moving)
    ramp.remaining -= moving


def add_steady(out: Stereo, source: Stereo, left: float32, right: float32, count: int32_t) -> void:
    ra_mix(out.left, out.right, source.left, source.right, left, right, count)


def add_stack(out: Stereo, stack: pointer[Stack], count: int32_t) -> void:
    """Empties the stack. The sum is that of adding its sounds one by one, to the bit."""
    first: int32_t = 0
    end: int32_t
    for end in range(1, stack.size + 1):
        layout: int32_t = stack.layouts[first]
        if end == stack.size or stack.layouts[end] != layout:
            gains: p_float = stack.gains + 2 * first
            ra_mix_pcm(layout, out.left, out.right, stack.sources + first, gains, end - first, count)
            first = end
    stack.size = 0


def peak_of(source: p_float, count: int32_t) -> float32:
    return ra_peak(source, count)
