from libc.stdint cimport int32_t

from ..dsp.ramp cimport Ramp, Stereo
from ..shared.context cimport Context
from .effect cimport Effect, EffectBlock

cdef struct BitcrushSettings:
    bint on
    double quantum  # the step between output values
    double rate

cdef struct Bitcrush:
    Effect effect
    Ramp wet
    float quantum
    double step
    double phase
    float left
    float right

cdef class BitcrushBlock(EffectBlock):
    pass

cdef void _configure(Effect* effect, Context* context, void* new_settings, int32_t ramp) noexcept nogil
cdef void _process(Effect* effect, Context* context, Stereo data, int32_t count) noexcept nogil
cdef bint _settle(Effect* effect) noexcept nogil
