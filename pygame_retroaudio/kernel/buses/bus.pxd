from libc.stdint cimport int32_t

from ..shared.context cimport Context
from ..effects.effects cimport Effects
from ..shared.protocol cimport MASTER, SPAN, Command
from ..dsp.ramp cimport Ramp, Stereo, ramp_closed

cdef struct Bus:
    float* left  # SPAN frames each
    float* right
    bint filled  # whether they hold this span's sound
    Ramp volume
    Ramp gate  # closed while paused; what plays on the bus then stands still
    Ramp focus  # closed while a cry mutes the bus; what plays on it keeps time
    Effects effects

cdef inline bint bus_frozen(Bus* buses, int32_t index) noexcept nogil:
    return ramp_closed(&buses[index].gate) or ramp_closed(&buses[<int>MASTER].gate)

cdef void bus_open(Bus* bus, float* buffer) noexcept nogil
cdef void bus_obey(Bus* bus, Context* context, Command* command, bint sounding) noexcept nogil
cdef Stereo bus_input(Bus* bus, int32_t count) noexcept nogil
cdef void bus_finish(Bus* bus, Context* context, int32_t count) noexcept nogil
