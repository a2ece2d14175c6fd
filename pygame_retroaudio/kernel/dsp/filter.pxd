from libc.stdint cimport int32_t

# A state-variable filter, which stays stable while it is swept. Its response is that of the bilinear biquad.
cdef struct Filter:
    float tuning  # tan(pi * frequency / rate)
    float damping  # 1 / Q
    float dry  # how much of the input, the band-pass and the low-pass make up the output
    float band
    float low

cdef struct FilterState:
    float band
    float low

cdef void filter_run(Filter* shape, FilterState* state, float* data, int32_t count) noexcept nogil
