from libc.stdint cimport int32_t

from ..dsp.ramp cimport Stereo
from ..shared.context cimport Context
from .pool cimport Pool
from .voice cimport Voice

cdef void join_voices(Pool* pool, int32_t count) noexcept nogil
cdef bint add_joined(Voice* voice, Context* context, Stereo out, int32_t count) noexcept nogil
cdef bint _runs_out(Voice* voice) noexcept nogil
cdef int32_t _time_left(Voice* voice) noexcept nogil
cdef Voice* _find_successor(Pool* pool, int32_t index) noexcept nogil
