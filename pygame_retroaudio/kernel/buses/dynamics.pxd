from libc.stdint cimport int32_t

from .bus cimport Bus
from ..shared.context cimport Context
from ..dsp.ramp cimport Stereo

cdef struct Limiter:
    bint hard  # clamp, and do no more
    double reduction  # 1 - gain
    int hold

cdef struct Ducker:
    int keys  # a bit for each bus whose sound turns the music down
    double depth  # the reduction that it heads for
    double attack  # per frame
    double release
    double reduction
    int hold

cdef void limit(Limiter* limiter, Context* context, Stereo data, int32_t count) noexcept nogil
cdef void duck(Ducker* ducker, Context* context, Bus* buses, int32_t count) noexcept nogil
