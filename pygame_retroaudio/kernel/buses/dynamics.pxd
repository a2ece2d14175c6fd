from libc.stdint cimport int32_t, uint64_t

from ..dsp.ramp cimport Stereo
from ..shared.context cimport Context
from ..shared.protocol cimport SPAN, Ducking

cdef struct Limiter:
    bint hard  # clamp, and do no more
    double reduction  # 1 - gain
    int hold

cdef struct Ducker:
    uint64_t keys  # a bit for each bus whose sound turns the music down
    double depth  # the reduction that it heads for
    double attack  # per frame
    double release
    double reduction
    int hold
    float key[<int>SPAN]  # the level of those buses in this span; zero between spans

cdef void limit(Limiter* limiter, Context* context, Stereo data, int32_t count) noexcept nogil
cdef void ducker_set(Ducker* ducker, Context* context, Ducking* settings) noexcept nogil
cdef void ducker_listen(Ducker* ducker, Stereo data, float* gains, int32_t count) noexcept nogil
cdef void duck(Ducker* ducker, Context* context, Stereo music, int32_t count) noexcept nogil
