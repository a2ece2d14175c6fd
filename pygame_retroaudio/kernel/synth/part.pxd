from libc.stdint cimport int32_t, uint8_t, uint16_t

from ..dsp.ramp cimport Ramp, Stereo
from ..shared.context cimport Context
from .oscillator cimport Oscillator
from .tone cimport Tone

# The kernel relies on this order: notes, of which the held come first, then SILENCE, then controls.
cpdef enum Change:
    HELD_NOTE
    SLURRED_NOTE  # it carries on the phase and level of the note before it
    DRUM_HIT  # its tone releases by itself
    SILENCE
    PART_GAIN, PART_PAN, PART_BEND, PART_MODULATION
    LEVEL_LINE, PITCH_LINE

# synthesis/tune_events.py has the same layout as a numpy type. Times are the tune's seconds.
cdef struct TuneEvent:
    double time
    double end  # of a note or a line
    float value  # for a note, its gain
    float frequency
    uint16_t tone
    uint16_t key
    uint8_t change
    uint8_t part
    uint8_t family  # the drums of one family cut each other off, unless that is 0

cdef struct Line:
    double start_time
    double end_time
    float start
    float end

# What events have set on one channel. Pitches are in semitones.
cdef struct Controls:
    float gain
    float pan
    float bend
    float modulation
    Line level
    Line pitch

cdef struct Note:
    Note* next
    TuneEvent* event
    double end  # when it is to be released, if it is held
    bint held
    bint cut  # it is ramping out, and no longer counts
    Oscillator oscillator
    Tone tone

# One channel.
cdef struct Part:
    Note* notes  # the newest first
    Controls controls
    bint changed  # the fields below have yet to follow the controls
    int wait  # frames until they must follow a line again, or 0
    double bend
    float modulation
    Ramp level
    Ramp left
    Ramp right

cdef void controls_reset(Controls* controls) noexcept nogil
cdef void controls_apply(Controls* controls, TuneEvent* event) noexcept nogil
cdef void part_follow_controls(Part* part, Context* context, float tune_gain, double time, double frame_time) noexcept nogil
cdef void part_add(Part* part, Context* context, Stereo out, Ramp* volume, Ramp* gate, int32_t count) noexcept nogil
cdef void part_reclaim_notes(Part* part, Note** spare) noexcept nogil
cdef float part_level(Part* part) noexcept nogil
cdef double _line_at(Line* line, double time) noexcept nogil
