from libc.stdint cimport int32_t

from ..dsp.ramp cimport Ramp, Stereo
from ..shared.context cimport Context
from .effect cimport Effect, EffectBlock

cdef enum:
    SLICES = 16

cdef struct CompressorSettings:
    bint on
    double threshold
    double ratio
    double attack
    double release
    double makeup

# The highest peak of the latest SLICES slices of time, and of the slice that is being filled.
cdef struct PeakHold:
    float peak
    float filling
    float slices[<int>SLICES]
    int oldest
    int slice_frames
    int filled

# Levels and gains are in doublings, of about 6 dB each.
cdef struct Compressor:
    Effect effect
    PeakHold hold
    Ramp depth  # 0 while it is off, and 1 while it is on
    Ramp threshold
    Ramp slope  # the share of the excess that is taken off
    Ramp makeup
    Ramp attack  # the share of the way that the reduction goes each frame
    Ramp release
    double reduction

cdef class CompressorBlock(EffectBlock):
    pass

cdef void _configure(Effect* effect, Context* context, void* new_settings, int32_t ramp) noexcept nogil
cdef void _process(Effect* effect, Context* context, Stereo data, int32_t count) noexcept nogil
cdef bint _settle(Effect* effect) noexcept nogil
cdef double _share(double frames) noexcept nogil
cdef float _hold(PeakHold* hold, float size) noexcept nogil
