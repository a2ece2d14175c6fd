from libc.stdint cimport int32_t

from ..dsp.filter cimport Cutoff, Filter, Section
from ..dsp.ramp cimport Stereo
from ..shared.context cimport Context
from .effect cimport Effect, EffectBlock

cdef enum:
    SECTIONS = 3

cdef struct FilterSettings:
    Filter sections[<int>SECTIONS]

cdef struct Filters:
    Effect effect
    Section sections[<int>SECTIONS]

cdef struct CutoffSettings:
    double hertz  # 0 is off
    double seconds  # of a glide, or 0

cdef struct CutoffFilter:
    Effect effect
    Cutoff cutoff

cdef class FiltersBlock(EffectBlock):
    pass

cdef class CutoffBlock(EffectBlock):
    pass

cdef void _configure(Effect* effect, Context* context, void* new_settings, int32_t ramp) noexcept nogil
cdef void _process(Effect* effect, Context* context, Stereo data, int32_t count) noexcept nogil
cdef void _configure_cutoff(Effect* effect, Context* context, void* new_settings, int32_t ramp) noexcept nogil
cdef void _process_cutoff(Effect* effect, Context* context, Stereo data, int32_t count) noexcept nogil
cdef bint _settle(Effect* effect) noexcept nogil
cdef bint _settle_cutoff(Effect* effect) noexcept nogil
cdef bint _settle_section(Section* section) noexcept nogil
cdef bint _rings(Section* section) noexcept nogil
cdef double _remains(Section* section) noexcept nogil
