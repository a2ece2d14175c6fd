from libc.stdint cimport int32_t

from ..shared.protocol cimport ARPEGGIO

cpdef enum Shape:
    TABLE  # band-limited tables of one cycle, from no harmonics to 512
    PULSE  # a saw's tables, read twice a duty apart
    NOISE  # the running sum of a shift register's output
    SINE  # worked out, with no table

cpdef enum LfoTarget:
    NO_LFO, LFO_FREQUENCY, LFO_LEVEL, LFO_DUTY, TREMOLO

cpdef enum Pass:
    ALL_PASS, LOW_PASS, HIGH_PASS, BAND_PASS

# An envelope that runs from 0 to 1.
cdef struct Contour:
    double attack
    double decay
    double sustain
    double release
    bint curved_attack
    bint curved_decay
    bint curved_release

# A sine that modulates the tone's phase.
cdef struct Modulator:
    double ratio
    double index  # radians, or 0 for no FM
    double feedback
    bint contoured
    Contour contour

# An instrument's filter.
cdef struct Resonator:
    int type
    double cutoff  # Hz, for middle C with the contour at 0
    double damping  # 1 / Q
    double tracking
    double octaves  # how far the contour moves the cutoff
    Contour contour

# One note of the synth voice, which every format compiles to. Times are seconds from its start.
cdef struct Tone:
    int shape
    size_t table
    int noise_length
    double duty
    bint legato  # it carries on from the note before, with no break in phase or level
    double scale  # the amplitude at a level of 1

    double hold  # when it releases by itself
    double attack
    double decay
    double sustain
    double release
    bint curved_attack
    bint curved_decay
    bint curved_release

    double sweep_time  # these three pairs move in straight lines over this time
    double frequency
    double frequency_to
    double level
    double level_to
    double cutoff
    double cutoff_to
    int filter

    double slide  # semitones, as are the vibrato's depth and the arpeggio
    double slide_time
    double vibrato_depth
    double vibrato_rate
    double vibrato_delay
    float arpeggio[<int>ARPEGGIO]
    int arpeggio_length
    double arpeggio_rate

    int lfo_target
    double lfo_depth
    double lfo_rate

    double quantum  # bitcrush: the step between output values, or 0
    double downsample_rate  # each value is held until this clock next ticks, or 0

    double duty_to
    double duty_time  # 0 for no sweep
    bint duty_repeats
    Modulator modulator
    Resonator resonator

cpdef int32_t wave_table_bits(int32_t octave) noexcept nogil
cdef double tone_sweep(Tone* tone, double start, double end, double age) noexcept nogil
cdef double tone_envelope(Tone* tone, double age, double released) noexcept nogil
cdef double tone_frequency(Tone* tone, double age, double arpeggio_age) noexcept nogil
cdef double tone_straight_until(Tone* tone, double age, double released) noexcept nogil
cdef double tone_duty(Tone* tone, double age) noexcept nogil
cdef double tone_cutoff(Tone* tone, double age, double released) noexcept nogil
cdef double contour_value(Contour* contour, double age, double released) noexcept nogil
cdef double _value(Contour* contour, double age, double released, double quiet) noexcept nogil
cdef double _straight_until(Contour* contour, double until, double age, double released) noexcept nogil
cdef double _cutoff_steady_until(Resonator* resonator, double until, double age, double released) noexcept nogil
cdef Contour _level_contour(Tone* tone) noexcept nogil
cdef double _along(double start, double end, double part, bint curved, double quiet) noexcept nogil
cdef double _sooner(double until, double corner, double age) noexcept nogil
