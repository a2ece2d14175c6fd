from libc.stdint cimport int32_t

from ..dsp.ramp cimport Ramp, Stereo
from ..shared.context cimport Context
from .effect cimport Effect, EffectBlock

cdef enum:
    CHUNK = 256  # the most frames that are worked on at once
    MOST_PHASES = 16
    UP_TAPS = 16  # for each phase
    DOWN_TAPS = 32

# Each row begins with the frames before the chunk, as many as its filter has taps.
cdef struct Side:
    float dry[<int>UP_TAPS + <int>CHUNK]
    float shaped[<int>MOST_PHASES][<int>DOWN_TAPS + <int>CHUNK]

cdef struct Distortion:
    Effect effect
    Ramp drive
    Ramp wet
    int filling  # frames until the filters have filled, and `wet` may move
    int phases  # how many times it oversamples
    float up[<int>MOST_PHASES + 1][<int>UP_TAPS]  # the last phase is the next frame's first
    float down[<int>MOST_PHASES][<int>DOWN_TAPS]
    Side sides[2]
    # Scratch.
    float steepness[<int>CHUNK]
    float gain[<int>CHUNK]
    float values[2][<int>CHUNK]
    float roots[2][<int>CHUNK]
    float out[<int>CHUNK]

cdef class DistortionBlock(EffectBlock):
    pass

cdef double _sinc(double time, double cutoff, double taps) noexcept
cdef void _configure(Effect* effect, Context* context, void* new_settings, int32_t ramp) noexcept nogil
cdef void _process(Effect* effect, Context* context, Stereo data, int32_t count) noexcept nogil
cdef bint _settle(Effect* effect) noexcept nogil
cdef void _update_curve(Distortion* distortion, int32_t count) noexcept nogil
cdef void _shape(Distortion* distortion, Side* side, float* data, int32_t count) noexcept nogil
cdef void _add_filtered(float* out, float* row, float* taps, int32_t size, int32_t count) noexcept nogil
