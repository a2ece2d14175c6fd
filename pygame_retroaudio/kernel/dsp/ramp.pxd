from libc.stdint cimport int32_t

# A value on a straight line to `target`. It is worked out from the frames that remain, never accumulated,
# so it does not depend on where blocks begin.
cdef struct Ramp:
    float target
    float step
    int remaining  # frames

# Two channels of sound that someone else owns. For mono they are the same.
cdef struct Stereo:
    float* left
    float* right

# Up to four sounds under steady gains, collected to be mixed in one pass. The gains go left, right, left...
cdef struct Stack:
    int size
    int layouts[4]
    void* sources[4]
    float gains[8]

cdef inline float ramp_value(Ramp* ramp) noexcept nogil:
    return ramp.target - ramp.step * <float>ramp.remaining

cdef inline float ramp_ahead(Ramp* ramp, int32_t frames) noexcept nogil:
    return ramp.target - ramp.step * <float>max(ramp.remaining - frames, 0)

cdef inline void ramp_skip(Ramp* ramp, int32_t count) noexcept nogil:
    ramp.remaining = ramp.remaining - count if ramp.remaining > count else 0

cdef inline void ramp_to(Ramp* ramp, float target, int32_t frames) noexcept nogil:
    ramp.step = (target - ramp_value(ramp)) / frames if frames else 0
    ramp.target = target
    ramp.remaining = frames

cdef inline bint ramp_closed(Ramp* ramp) noexcept nogil:
    return ramp.target == 0 and ramp.remaining == 0

cdef inline int32_t ramp_horizon(Ramp* ramp, int32_t count) noexcept nogil:
    return ramp.remaining if 0 < ramp.remaining < count else count

cdef inline bint stack_full(Stack* stack) noexcept nogil:
    return stack.size == 4

cdef void fill(float* out, float value, int32_t count) noexcept nogil
cdef void ramp_scale(Ramp* ramp, float* out, int32_t count) noexcept nogil
cdef void add_scaled(float* out, float* source, float* curve, int32_t count) noexcept nogil
cdef void ramp_add(Ramp* ramp, float* out, float* source, int32_t count) noexcept nogil
cdef void add_steady(Stereo out, Stereo source, float left, float right, int32_t count) noexcept nogil
cdef void add_stack(Stereo out, Stack* stack, int32_t count) noexcept nogil
cdef float peak_of(float* source, int32_t count) noexcept nogil
