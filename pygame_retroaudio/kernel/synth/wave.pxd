from libc.stdint cimport int32_t, uint32_t, uint64_t

from ..dsp.ramp cimport Ramp
from .shaping cimport Carrier, Modulation

# A tone's shape being read, before its filters and its envelope.
cdef struct Wave:
    Carrier carrier
    float* last_table  # the one before the carrier's, which fades out
    int last_bits
    Ramp last_share
    float peak  # of the wave that has this table and width
    float* peak_table
    uint32_t peak_width

cdef struct Noise:
    uint64_t position
    uint64_t step

cdef void wave_choose_table(Wave* wave, float* tables, int32_t harmonics, int32_t fade) noexcept nogil
cdef float wave_peak(Wave* wave, float* scratch) noexcept nogil
cdef void wave_read(Wave* wave, Modulation* modulation, float* out, int32_t count) noexcept nogil
cdef void noise_read(Noise* noise, float* sums, int32_t length, float* out, int32_t count) noexcept nogil
cdef void _read(Carrier* carrier, Modulation* modulation, float* out, int32_t count) noexcept nogil
cdef void _read_with_last(Wave* wave, Modulation* modulation, float* out, int32_t count) noexcept nogil
cdef double _noise_sum(float* sums, uint64_t position) noexcept nogil
