from libc.stdint cimport int32_t

from ..dsp.filter cimport Filter, FilterState
from ..dsp.ramp cimport Ramp
from ..shared.context cimport Context
from .shaping cimport Modulation, Resonance
from .tone cimport Tone
from .wave cimport Noise, Wave

# A tone being played. It moves in segments, over which gain and frequency are straight lines.
cdef struct Oscillator:
    Tone* tone  # NULL when silent
    double speed  # scales time and pitch together, like a tape
    double bend  # semitones, which leave time alone
    double vibrato  # the depth in semitones of a modulation wheel's
    bint retuned  # one of these three has been changed
    double age  # at the end of the segment
    double released
    bint ending  # this segment is the last
    Ramp gain  # it ends where the segment does
    Wave wave
    Noise noise
    double lfo_phase  # in turns, at age 0
    Filter filter
    FilterState filter_state
    double hold_phase  # of the sample-and-hold that lowers the rate
    float held_sample
    Modulation modulation
    Resonance resonance

cdef void oscillator_start(Oscillator* oscillator, Context* context, Tone* tone, double speed) noexcept nogil
cdef void oscillator_release(Oscillator* oscillator, Context* context) noexcept nogil
cdef void oscillator_set_speed(Oscillator* oscillator, Context* context, double speed) noexcept nogil
cdef void oscillator_bend(Oscillator* oscillator, Context* context, double semitones, double modulation) noexcept nogil
cdef void oscillator_cut(Oscillator* oscillator, Context* context) noexcept nogil
cdef void oscillator_add(Oscillator* oscillator, Context* context, float* out, int32_t count) noexcept nogil
cdef void _end_segment(Oscillator* oscillator, Context* context) noexcept nogil
cdef double _lfo(Oscillator* oscillator, double age) noexcept nogil
cdef void _plan_segment(Oscillator* oscillator, Context* context) noexcept nogil
cdef bint _plan_pitch(Oscillator* oscillator, Context* context, double start, int32_t frames) noexcept nogil
cdef bint _plan_wave(Oscillator* oscillator, Context* context, double first, double last, double start, int32_t frames) noexcept nogil
cdef double _bend_ratio(Oscillator* oscillator, double age) noexcept nogil
cdef void _plan_width(Oscillator* oscillator, double start, int32_t frames) noexcept nogil
cdef void _plan_filter(Oscillator* oscillator, Context* context, double age) noexcept nogil
cdef void _generate(Oscillator* oscillator, float* out, int32_t count) noexcept nogil
cdef void _add_degraded(Oscillator* oscillator, Context* context, float* out, int32_t count) noexcept nogil
