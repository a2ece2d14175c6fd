from libc.stdint cimport int16_t, int32_t, int64_t, uint32_t

cdef enum:
    STEPS = 8
    NOISE_LEVELS = 32
    PHASER_STEPS = 1024

cdef enum:
    SQUARE
    SAWTOOTH
    SINE
    NOISE
    TRIANGLE
    SKEWED_TRIANGLE

# What the sliders come to. Times are in frames, and periods and delays in steps, of which a frame has eight.
cdef struct Patch:
    int32_t shape
    uint32_t seed
    double attack
    double sustain
    double punch
    double decay
    double period
    double longest_period
    bint ends_at_longest
    double slide
    double slide_step
    double vibrato_depth
    double vibrato_step
    double change_ratio
    double change_time
    double duty
    double duty_step
    double repeat_time
    double delay
    double delay_step
    bint has_lowpass
    double lowpass
    double lowpass_ratio
    double damping
    double highpass
    double highpass_ratio
    double gain
    double ceiling
    int32_t frames_averaged
    bint single_precision
    bint change_repeats
    bint delay_rounds_down
    bint plays_last_frame

cdef struct Controls:
    int64_t frame
    int64_t since_repeat
    int64_t change_clock
    bint changed
    double period
    double slide
    double vibrato_phase
    double duty
    double delay
    double highpass
    double level
    int64_t whole_period
    int32_t whole_delay

cdef struct Signal:
    int64_t phase
    uint32_t random
    double noise[NOISE_LEVELS]
    double lowpass
    double low
    double low_speed
    double high
    uint32_t written
    double past[PHASER_STEPS]

cdef int64_t _render(Patch* patch, int16_t* out, int64_t room) noexcept nogil
cdef void _restart(Patch* patch, Controls* controls) noexcept nogil
cdef bint _move_pitch(Patch* patch, Controls* controls) noexcept nogil
cdef bint _move_level(Patch* patch, Controls* controls) noexcept nogil
cdef void _move_timbre(Patch* patch, Controls* controls) noexcept nogil
cdef double _next_frame(Patch* patch, Controls* controls, Signal* signal) noexcept nogil
cdef double _wave(int32_t shape, Controls* controls, Signal* signal) noexcept nogil
cdef void _draw_noise(Signal* signal) noexcept nogil
cdef double _stored(Patch* patch, double value) noexcept nogil
cdef double _within(double value, double low, double high) noexcept nogil
