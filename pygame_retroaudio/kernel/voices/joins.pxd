from libc.stdint cimport int32_t

from ..dsp.ramp cimport Stereo
from ..dsp.reader cimport Edge
from ..shared.context cimport Context
from .pool cimport Pool
from .voice cimport MixerVoice

cdef void plan_joins(Pool* pool, Context* context, int32_t count) noexcept nogil
cdef void take_join(Pool* pool, MixerVoice* voice) noexcept nogil
cdef bint add_joined(MixerVoice* voice, Context* context, Stereo out, int32_t count) noexcept nogil
cdef Edge* _edge(Pool* pool, MixerVoice* voice) noexcept nogil
cdef bint _runs_out(MixerVoice* voice) noexcept nogil
cdef int32_t _time_left(MixerVoice* voice) noexcept nogil
cdef MixerVoice* _find_successor(Pool* pool, int32_t index) noexcept nogil
