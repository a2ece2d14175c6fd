from libc.stdint cimport int32_t, uint32_t

from ..dsp.filter cimport Filter, FilterState
from ..dsp.ramp cimport Ramp
from ..shared.protocol cimport SPAN
from .tone cimport Modulator, Resonator

cdef extern from "vector_synth.h" nogil:
    enum:
        RA_GROUP
    const float RA_PER_RADIAN
    ctypedef struct ra_group_filter:
        float to_frames[10][8]
        float to_state[10][2]
    void ra_phases(uint32_t* out, uint32_t phase, uint32_t step, uint32_t chirp, int count)
    void ra_sines(float* out, uint32_t* phases, int count)
    void ra_operator(float* wave, uint32_t* phases, float target, float step, int remaining, int count)
    void ra_modulate(uint32_t* phases, float* wave, float target, float step, int remaining, int count)
    void ra_read(float* out, float* table, int bits, uint32_t* phases, uint32_t width, uint32_t widening, int count)
    void ra_filter(ra_group_filter* filter, float* state, float* data, int count)

# The wave that is heard, as it is on the next frame.
cdef struct Carrier:
    float* table  # NULL for a sine
    int table_bits
    uint32_t phase
    uint32_t step
    uint32_t chirp
    uint32_t width
    uint32_t widening

# A Modulator being played.
cdef struct Modulation:
    uint32_t phase
    uint32_t step
    uint32_t chirp
    Ramp index
    Ramp feedback

# A Resonator being played.
cdef struct Resonance:
    double cutoff  # cycles a frame
    Filter filter
    FilterState state  # as it was before the held frames
    float held[8]  # what has gone in since the last whole group
    int held_count

cdef struct Scratch:
    uint32_t phases[<int>SPAN]
    float frames[<int>SPAN + 16]

cdef void modulation_plan(Modulation* modulation, Modulator* modulator, double frequency, double age, double released, int32_t frames) noexcept nogil
cdef void modulation_tune(Modulation* modulation, double ratio, uint32_t step, uint32_t chirp) noexcept nogil
cdef void modulation_hold(Modulation* modulation) noexcept nogil
cdef int32_t modulation_harmonics(Modulator* modulator, double frequency) noexcept nogil
cdef void shaped_wave(float* out, Carrier* carrier, Modulation* modulation, int32_t count) noexcept nogil
cdef void resonance_plan(Resonance* resonance, Resonator* resonator, double cutoff) noexcept nogil
cdef void resonance_run(Resonance* resonance, float* data, int32_t count) noexcept nogil
cdef double _steepness(double feedback) noexcept nogil
cdef void _modulator_wave(Modulation* modulation, float* out, uint32_t* phases, int32_t count) noexcept nogil
cdef void _group_filter(ra_group_filter* matrix, Filter* filter) noexcept nogil
