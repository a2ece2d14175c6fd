from libc.stdint cimport int32_t

from ..dsp.ramp cimport Ramp, Stereo
from ..shared.context cimport Context
from .part cimport Note, Part, TuneEvent
from .tone cimport Tone

cdef enum:
    PARTS = 16
    NOTES = 48  # that sound at once, releases included
    NOTE_SLOTS = 96  # with room for all of them to be stolen at once

cdef struct Ensemble:
    Tone* tones
    float gain
    double speed
    double next_end  # no held note ends before this
    Note* spare
    Part parts[<int>PARTS]
    Note notes[<int>NOTE_SLOTS]

cdef void ensemble_open(Ensemble* ensemble, Tone* tones, float gain) noexcept nogil
cdef void ensemble_perform(Ensemble* ensemble, Context* context, TuneEvent* event) noexcept nogil
cdef void ensemble_resume(Ensemble* ensemble, Context* context, TuneEvent* event, double age) noexcept nogil
cdef void ensemble_end_by(Ensemble* ensemble, double time) noexcept nogil
cdef void ensemble_release(Ensemble* ensemble, Context* context, double time) noexcept nogil
cdef void ensemble_set_speed(Ensemble* ensemble, Context* context, double speed) noexcept nogil
cdef int32_t ensemble_follow_controls(Ensemble* ensemble, Context* context, double time, double frame_time, int32_t most) noexcept nogil
cdef void ensemble_render(Ensemble* ensemble, Context* context, Stereo* out, Ramp* volumes, Ramp* gates, int32_t count) noexcept nogil
cdef Note* _start(Ensemble* ensemble, Context* context, TuneEvent* event) noexcept nogil
cdef Note* _take_slot(Ensemble* ensemble, Context* context, Part* part) noexcept nogil
cdef float _loudness(Note* note) noexcept nogil
cdef void _cut(Note* note, Context* context) noexcept nogil
