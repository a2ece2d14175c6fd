from libc.stdint cimport int32_t

from ..dsp.filter cimport Filter, FilterState
from ..dsp.ramp cimport Ramp, Stereo
from ..shared.context cimport Context
from .effect cimport Effect, EffectBlock

cdef enum:
    SECTIONS = 3

cdef struct FilterSettings:
    Filter sections[<int>SECTIONS]

# A Filter whose numbers glide.
cdef struct Section:
    bint on
    Ramp tuning
    Ramp damping
    Ramp dry
    Ramp band
    Ramp low
    FilterState left
    FilterState right

cdef struct Filters:
    Effect effect
    Section sections[<int>SECTIONS]

cdef class FiltersBlock(EffectBlock):
    pass

cdef void _configure(Effect* effect, Context* context, void* given, int32_t glide) noexcept nogil
cdef void _process(Effect* effect, Context* context, Stereo data, int32_t count) noexcept nogil
cdef bint _passes_all(Filter* shape) noexcept nogil
cdef void _set_section(Section* section, Filter* shape, int32_t glide) noexcept nogil
cdef void _run_section(Section* section, Stereo data, int32_t count) noexcept nogil
