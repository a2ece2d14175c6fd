from libc.stdint cimport int32_t

from ..dsp.ramp cimport Ramp, Stereo
from ..shared.context cimport Context
from .effect cimport Effect, EffectBlock
from .network cimport CHUNK, Lowpass, Ring

cdef enum:
    LINES = 16
    DIFFUSERS = 4  # for each side

cdef struct ReverbSettings:
    double decay
    double damping
    double volume  # 0 turns it off
    double predelay

# A place on a ring where sound is taken out.
cdef struct Tap:
    int delay
    Ramp gain

cdef struct Reverb:
    Effect effect
    double decay
    double damping
    Ramp input_gain  # sound that is already playing is faded in, or its start would click in the tail
    Ramp volume
    Ring inputs[2]
    Tap predelay[2]
    Tap old_predelay[2]  # a change of pre-delay crossfades from the old one
    int next_predelay
    int crossfade
    Lowpass band[4]  # for left and right, what damping lets in; then for each, the rumble to subtract
    Ring diffusers[2 * <int>DIFFUSERS]
    Ring lines[<int>LINES]  # each has CHUNK frames more than its delay
    Lowpass losses[<int>LINES]
    Tap taps[2][<int>LINES]
    float signs[2][<int>LINES]
    int stored  # the frames of all the rings, which follow this struct in its block
    float sides[4 * <int>CHUNK]  # scratch, in rows of CHUNK
    float rows[<int>LINES * <int>CHUNK]

cdef class ReverbBlock(EffectBlock):
    pass

cdef void _place_rings(Reverb* reverb, Ring* rings, list sizes)
cdef void _configure(Effect* effect, Context* context, void* new_settings, int32_t ramp) noexcept nogil
cdef void _tune(Reverb* reverb, double rate, int32_t ramp) noexcept nogil
cdef void _tune_lowpass(Lowpass* lowpass, double gain, double rolloff, int32_t ramp) noexcept nogil
cdef bint _settle(Effect* effect) noexcept nogil
cdef void _clear(Reverb* reverb) noexcept nogil
cdef void _process(Effect* effect, Context* context, Stereo data, int32_t count) noexcept nogil
cdef void _move_predelay(Reverb* reverb, int32_t ramp) noexcept nogil
cdef void _read_input(Reverb* reverb, Stereo data, int32_t count) noexcept nogil
cdef void _circulate(Reverb* reverb, int32_t count) noexcept nogil
cdef void _add_output(Reverb* reverb, Stereo data, int32_t count) noexcept nogil
cdef void _add_tap(Tap* tap, Ring* ring, float* row, int32_t count) noexcept nogil
