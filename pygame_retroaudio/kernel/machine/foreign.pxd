# What the headers provide. synth/shaping.pxd declares vector_synth.h, which few modules need.
from libc.stdint cimport int16_t, int64_t, uint32_t, uint64_t

ctypedef float float32

cdef extern from "machine.h" nogil:
    enum:
        RA_CACHE_LINE
    size_t ra_cache_aligned(size_t bytes)
    double ra_now()
    int64_t ra_load(int64_t* shared)
    void ra_store(int64_t* shared, int64_t value)
    void ra_increment(int64_t* shared)
    bint ra_claim(int64_t* flag)
    uint64_t ra_flush_denormals()
    void ra_restore_denormals(uint64_t mode)

cdef extern from "vector.h" nogil:
    enum:
        RA_OVERREAD
        RA_FLOAT_MONO
        RA_FLOAT_STEREO
        RA_INT16_MONO
        RA_INT16_STEREO
    const float RA_LOUDEST
    bint ra_is_stereo(int layout)
    int ra_frame_bytes(int layout)
    bint ra_choose_loops()
    void ra_mix(float* left, float* right, float* from_left, float* from_right, float left_gain, float right_gain, int count)
    void ra_mix_pcm(int layout, float* left, float* right, void** sources, float* gains, int sounds, int count)
    void ra_unpack(int layout, float* left, float* right, void* source, int count)
    void ra_mix_ramped(float* out, float* source, float target, float step, int remaining, int count)
    void ra_interleave(float* out, float* left, float* right, int count)
    void ra_deinterleave(float* left, float* right, int16_t* source, float gain, int count)
    float ra_peak(float* source, int count)
    void ra_linear(float* out, float* source, uint64_t position, uint64_t step, int count)
    void ra_wave(float* out, float* table, int bits, uint32_t phase, uint32_t step, uint32_t chirp, uint32_t width, int count)

cdef extern from "vector_sinc.h" nogil:
    enum:
        RA_SINC_MAX_COUNT
        RA_EXACT_TAPS
        RA_SECTION_TAPS
    ctypedef struct ra_sinc_section:
        float scales[8]
        int taps
        int rows
        bint exact
        int16_t* weights
        ra_sinc_section* next
    ctypedef struct ra_planes:
        int count
        int16_t* frames[2]
        float* out[2]
        float gains[2]
    void ra_deinterleave_int16(int16_t* left, int16_t* right, int16_t* source, int count)
    void ra_to_int16(int16_t* out, float* source, int count)
    void ra_split_high_low(int16_t* high, int16_t* low, float* source, int count)
    void ra_sinc(ra_planes* planes, ra_sinc_section* section, uint64_t position, uint64_t step, int count)
