"""The one filter, for synthesised tones and for buses."""

from cython import p_float, pointer, void
from cython.cimports.libc.stdint import int32_t
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import float32


def filter_run(shape: pointer[Filter], state: pointer[FilterState], data: p_float, count: int32_t) -> void:
    fixed: Filter = shape[0]
    now: FilterState = state[0]
    feedback: float32 = 1 / (1 + fixed.tuning * (fixed.tuning + fixed.damping))
    first: float32 = fixed.tuning * feedback
    second: float32 = fixed.tuning * first
    i: int32_t
    for i in range(count):
        drive: float32 = data[i] - now.low
        band: float32 = feedback * now.band + first * drive
        low: float32 = now.low + first * now.band + second * drive
        now.band = band + band - now.band
        now.low = low + low - now.low
        data[i] = fixed.dry * data[i] + fixed.band * band + fixed.low * low
    state[0] = now
