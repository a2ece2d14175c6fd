from libc.stdint cimport int32_t

from ..dsp.ramp cimport Stereo
from ..dsp.reader cimport Edge
from ..shared.context cimport Context
from .pool cimport Pool
from .voice cimport Voice

cdef void plan_joins(Pool* pool, Context* context, int32_t count) noexcept nogil
cdef void take_join(Pool* pool, Voice* voice) noexcept nogil
cdef bint add_joined(Voice* voice, Context* context, Stereo out, int32_t count) noexcept nogil
cdef Edge* _edge(Pool* pool, Voice* voice) noexcept nogil
cdef bint _runs_out(Voice* voice) noexcept nogil
cdef int32_t _time_left(Voice* voice) noexcept nogil
cdef Voice* _find_successor(Pool* pool, int32_t index) noexcept nogil
