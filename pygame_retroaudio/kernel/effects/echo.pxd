from libc.stdint cimport int32_t

from ..dsp.ramp cimport Ramp, Stereo
from ..shared.context cimport Context
from .effect cimport Effect, EffectBlock

cdef struct EchoSettings:
    bint on
    double delay
    double feedback
    double volume

cdef struct Echo:
    Effect effect
    float* line  # interleaved; it follows this struct in its block
    int frames
    int written  # how much of the line holds sound since the echo was turned on
    int quiet  # how much of the line holds nothing that could be heard
    int head
    int delay
    int old_delay  # a change of delay crossfades from the old one
    int next_delay
    Ramp old_share
    Ramp feedback
    Ramp volume

cdef class EchoBlock(EffectBlock):
    pass

cdef void _configure(Effect* effect, Context* context, void* new_settings, int32_t ramp) noexcept nogil
cdef void _process(Effect* effect, Context* context, Stereo data, int32_t count) noexcept nogil
cdef bint _settle(Effect* effect) noexcept nogil
cdef void _update_flags(Echo* echo) noexcept nogil
cdef float _tap(Echo* echo, int32_t delay, int32_t side) noexcept nogil
