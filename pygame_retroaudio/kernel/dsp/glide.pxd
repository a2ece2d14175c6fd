from libc.math cimport exp2, log2
from libc.stdint cimport int32_t

# A setting on its way to `target`. What is heard follows it: a gain or a cutoff in segments, each a short Ramp
# that ends on the glide's path, and a speed in control periods, through each of which it is constant.
cdef struct Glide:
    double target
    double step
    int remaining  # frames
    bint in_octaves  # it moves by equal ratios, and `step` is in octaves

# Where it will be after `frames` more.
cdef inline double glide_ahead(Glide* glide, int32_t frames) noexcept nogil:
    if frames >= glide.remaining:
        return glide.target
    if glide.in_octaves:
        return glide.target * exp2(glide.step * (frames - glide.remaining))
    return glide.target + glide.step * (frames - glide.remaining)

cdef inline void glide_jump(Glide* glide, double target) noexcept nogil:
    glide.target = target
    glide.remaining = 0

cdef inline void glide_to(Glide* glide, double target, int32_t frames, bint in_octaves) noexcept nogil:
    cdef double start = glide_ahead(glide, 0)
    if frames:
        glide.step = (log2(target / start) if in_octaves else target - start) / frames
    glide.target = target
    glide.remaining = frames
    glide.in_octaves = in_octaves

cdef inline void glide_skip(Glide* glide, int32_t count) noexcept nogil:
    glide.remaining = glide.remaining - count if glide.remaining > count else 0

# The nearest length that is made of whole control periods. A glide that is followed in them must have such a length.
cdef inline int32_t whole_periods(int32_t frames, int32_t period) noexcept nogil:
    return max((frames + period // 2) // period, 1) * period if frames else 0

# The frames, up to `most`, that are left of this control period.
cdef inline int32_t period_horizon(Glide* glide, int32_t period, int32_t most) noexcept nogil:
    return min((glide.remaining - 1) % period + 1, most) if glide.remaining else most

# Its value in the middle of this control period, so that a sound gets as far as a smooth glide would take it.
cdef inline double period_value(Glide* glide, int32_t period) noexcept nogil:
    return glide_ahead(glide, period_horizon(glide, period, period) - period // 2)
