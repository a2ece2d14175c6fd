from libc.stdint cimport int32_t, int64_t

from .ramp cimport Stereo
from .reader cimport Clip, Edge, Packing, Reader

cdef void unpack(Clip* clip, Stereo out, int64_t first, int32_t count) noexcept nogil
cdef bint is_plain_run(Reader* reader, int64_t offset, int32_t count) noexcept nogil
cdef void gather(Reader* reader, Stereo out, int64_t offset, int32_t count) noexcept nogil
cdef void _gather_own(Reader* reader, Stereo out, int64_t first, int32_t count) noexcept nogil
cdef void _take_from_edge(Edge* edge, int64_t distance, Stereo out, int32_t index) noexcept nogil
cdef void _mix_down(Clip* clip, Stereo out, int64_t first, int32_t count) noexcept nogil
cdef float _sample_at(Packing* packing, char* pcm, int64_t index) noexcept nogil
