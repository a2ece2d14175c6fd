from libc.stdint cimport int32_t, uint64_t

from ..machine.foreign cimport ra_sinc_section

cdef enum:
    EXACT_ROWS = 160  # 44.1 kHz meets 48 kHz at this many places between two frames
    LEVELS_AN_OCTAVE = 16
    SINC_LEVELS = 140  # up to a step of 384: 768 kHz at four times its pitch, on 8 kHz
    EXACT_LEVEL = SINC_LEVELS  # for steps of up to 1 that keep to the EXACT_ROWS
    SINC_CURVE = 24576
    SINC_MEMORY = 1 << 21  # bytes: about 70 filters

# The filters that have been needed so far. It starts as zeros.
cdef struct SincCache:
    ra_sinc_section* filters[<int>SINC_LEVELS + 1]
    size_t used
    float curve[<int>SINC_CURVE]  # half of the filter being built
    char memory[<int>SINC_MEMORY + 64]

cdef int32_t sinc_level(uint64_t step) noexcept nogil
cdef int32_t sinc_taps(int32_t level) noexcept nogil
cdef ra_sinc_section* sinc_filter(SincCache* cache, int32_t level) noexcept nogil
cdef double _stretch(int32_t level) noexcept nogil
cdef int32_t _rows(int32_t level) noexcept nogil
cdef double _cutoff(int32_t level) noexcept nogil
cdef double _bessel(double quarter_square) noexcept nogil
cdef void _draw_curve(float* curve, int32_t points, double cutoff, int32_t rows, bint exact) noexcept nogil
cdef void _fill_section(ra_sinc_section* section, float* curve, int32_t first) noexcept nogil
cdef void* _allocate(SincCache* cache, size_t size) noexcept nogil
