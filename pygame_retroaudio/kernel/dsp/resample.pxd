from libc.stdint cimport int32_t, int64_t

from ..machine.foreign cimport ra_planes, ra_sinc_section
from ..shared.context cimport Context
from .ramp cimport Stereo
from .reader cimport Reader

cdef int32_t resample_simple(Reader* reader, Context* context, Stereo out, int32_t most) noexcept nogil
cdef int32_t resample_sinc(Reader* reader, Context* context, Stereo out, int32_t most) noexcept nogil
cdef int32_t _span(Reader* reader, int32_t count) noexcept nogil
cdef Stereo _gather_window(Reader* reader, Context* context, int64_t offset, int32_t frames) noexcept nogil
cdef void _interpolate(Reader* reader, float* out, float* data, int32_t count) noexcept nogil
cdef void _add_section(Reader* reader, Context* context, Stereo out, ra_sinc_section* section, int64_t offset, int32_t count) noexcept nogil
cdef void _find_integers(Reader* reader, Context* context, ra_planes* planes, int64_t offset, int32_t frames) noexcept nogil
