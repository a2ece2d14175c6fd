from libc.math cimport exp2, log2
from libc.stdint cimport int32_t

# A setting on its way to `target`. What is heard follows it: a gain or a cutoff in legs, each a short Ramp that
# ends on the glide's path, and a speed in grains, through each of which it stands still.
cdef struct Glide:
    double target
    double step
    int left
    bint in_octaves  # it moves by equal ratios, and `step` is in octaves

# Where it will be after `frames` more.
cdef inline double glide_ahead(Glide* glide, int32_t frames) noexcept nogil:
    if frames >= glide.left:
        return glide.target
    if glide.in_octaves:
        return glide.target * exp2(glide.step * (frames - glide.left))
    return glide.target + glide.step * (frames - glide.left)

cdef inline void glide_jump(Glide* glide, double target) noexcept nogil:
    glide.target = target
    glide.left = 0

cdef inline void glide_to(Glide* glide, double target, int32_t frames, bint in_octaves) noexcept nogil:
    cdef double start = glide_ahead(glide, 0)
    if frames:
        glide.step = (log2(target / start) if in_octaves else target - start) / frames
    glide.target = target
    glide.left = frames
    glide.in_octaves = in_octaves

cdef inline void glide_skip(Glide* glide, int32_t count) noexcept nogil:
    glide.left = glide.left - count if glide.left > count else 0

# The nearest length that is made of whole grains. A glide that is followed in grains must have such a length.
cdef inline int32_t whole_grains(int32_t frames, int32_t grain) noexcept nogil:
    return max((frames + grain // 2) // grain, 1) * grain if frames else 0

# The frames, up to `most`, that are left of this grain.
cdef inline int32_t grain_horizon(Glide* glide, int32_t grain, int32_t most) noexcept nogil:
    return min((glide.left - 1) % grain + 1, most) if glide.left else most

# Its value in the middle of this grain, so that a sound gets as far as a smooth glide would take it.
cdef inline double grain_value(Glide* glide, int32_t grain) noexcept nogil:
    return glide_ahead(glide, grain_horizon(glide, grain, grain) - grain // 2)
