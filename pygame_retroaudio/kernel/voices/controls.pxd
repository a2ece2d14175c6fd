from libc.stdint cimport int32_t

from ..dsp.ramp cimport Stereo
from ..shared.context cimport Context
from ..shared.protocol cimport Placement, Play, VoiceChange
from .voice cimport MixerVoice

cdef enum:
    VOICE_CONTROL_PERIOD = 32  # frames between changes of a gliding pitch

cdef void controls_open(MixerVoice* voice, Context* context, Play* play, int32_t pan_law) noexcept nogil
cdef void controls_set(MixerVoice* voice, Context* context, VoiceChange* change, int32_t ramp) noexcept nogil
cdef void controls_place(MixerVoice* voice, Context* context, Placement* placement, int32_t ramp) noexcept nogil
cdef int32_t controls_begin_piece(MixerVoice* voice, Context* context, int32_t most) noexcept nogil
cdef void controls_end_piece(MixerVoice* voice, Context* context, Stereo* piece, int32_t count) noexcept nogil
cdef int32_t controls_steady_speed(MixerVoice* voice, Context* context, int32_t most) noexcept nogil
cdef void _ramp_volume(MixerVoice* voice, int32_t frames) noexcept nogil
cdef void _ramp_pan(MixerVoice* voice, int32_t frames) noexcept nogil
cdef void _follow_pitch(MixerVoice* voice, Context* context) noexcept nogil
cdef void _update_active(MixerVoice* voice) noexcept nogil
