from libc.stdint cimport int32_t, int64_t

from .mixer cimport Mixer

cdef void mixer_render(Mixer* mixer, float* out, int64_t frames) noexcept nogil
cdef int32_t _horizon(Mixer* mixer, int32_t most) noexcept nogil
cdef void _mix(Mixer* mixer, int32_t count) noexcept nogil
cdef void _mix_buses(Mixer* mixer, int32_t count) noexcept nogil
cdef void _write_output(Mixer* mixer, float* out, int32_t count) noexcept nogil
