from libc.math cimport M_PI, sqrt, tan
from libc.stdint cimport int32_t

from ..shared.context cimport Context
from .glide cimport Glide
from .ramp cimport Ramp, Stereo

# A state-variable filter, which stays stable while it is swept. Its response is that of the bilinear biquad.
cdef struct Filter:
    float tuning  # tan(pi * frequency / rate)
    float damping  # 1 / Q
    float dry  # how much of the input, the band-pass and the low-pass make up the output
    float band
    float low

cdef struct FilterState:
    float band
    float low

# A Filter for two channels, whose numbers are ramped.
cdef struct Section:
    bint on
    Ramp tuning
    Ramp damping
    Ramp dry
    Ramp band
    Ramp low
    FilterState left
    FilterState right

# A Butterworth low-pass or high-pass whose cutoff can glide. All zeros is a low-pass that is off.
cdef struct Cutoff:
    bint high
    bint wanted  # if not, it goes off once it has glided open
    double limit  # in Hz: a low-pass is never above this, wanted or not; or 0
    Glide hertz
    Section section

# A low-pass or a high-pass. `cutoff` is in cycles a frame, and is kept just under the Nyquist frequency.
cdef inline Filter butterworth(double cutoff, bint high) noexcept nogil:
    cdef float tuning = tan(M_PI * min(cutoff, 0.49))
    if high:
        return Filter(tuning=tuning, damping=sqrt(2), dry=1, band=-sqrt(2), low=-1)
    return Filter(tuning=tuning, damping=sqrt(2), dry=0, band=0, low=1)

cdef inline void cutoff_clear(Cutoff* cutoff) noexcept nogil:
    cutoff.wanted = cutoff.section.on = False
    cutoff.limit = cutoff.hertz.remaining = 0

cdef void filter_run(Filter* shape, FilterState* state, float* data, int32_t count) noexcept nogil
cdef void section_set(Section* section, Filter* shape, int32_t frames) noexcept nogil
cdef void section_run(Section* section, Stereo data, int32_t count) noexcept nogil
cdef void cutoff_set(Cutoff* cutoff, Context* context, double hertz, double seconds, int32_t ramp) noexcept nogil
cdef void cutoff_limit(Cutoff* cutoff, Context* context, double hertz, int32_t ramp) noexcept nogil
cdef void cutoff_run(Cutoff* cutoff, Context* context, Stereo data, int32_t count) noexcept nogil
cdef int32_t cutoff_tail(Cutoff* cutoff) noexcept nogil
cdef bint _passes_all(Filter* shape) noexcept nogil
cdef double _open_hertz(Cutoff* cutoff, Context* context) noexcept nogil
cdef void _ramp_section(Cutoff* cutoff, Context* context, int32_t frames) noexcept nogil
