# The parts that a reverb is built from. Each works on a row of up to CHUNK frames, in loops that compilers vectorise.
from libc.stdint cimport int32_t
from libc.string cimport memcpy

from ..dsp.ramp cimport Ramp, ramp_skip, ramp_value

cdef enum:
    CHUNK = 256

# The latest frames of a signal.
cdef struct Ring:
    float* frames
    int size
    int head  # where the next frame goes

# A one-pole low-pass, with a gain.
cdef struct Lowpass:
    Ramp pole
    Ramp gain
    float last

cdef inline int32_t ring_index(Ring* ring, int32_t back) noexcept nogil:
    return ring.head - back + (ring.size if back > ring.head else 0)

cdef inline void ring_read(Ring* ring, int32_t back, float* row, int32_t count) noexcept nogil:
    cdef int32_t start = ring_index(ring, back)
    cdef int32_t first = min(count, ring.size - start)
    memcpy(row, ring.frames + start, first * sizeof(float))
    if first < count:
        memcpy(row + first, ring.frames, (count - first) * sizeof(float))

cdef inline void ring_write(Ring* ring, float* row, int32_t count) noexcept nogil:
    cdef int32_t first = min(count, ring.size - ring.head)
    memcpy(ring.frames + ring.head, row, first * sizeof(float))
    ring.head += count
    if ring.head >= ring.size:
        ring.head -= ring.size
        memcpy(ring.frames, row + first, ring.head * sizeof(float))

# Schroeder's all-pass, as long as the ring: it smears a sound in time and leaves its spectrum alone.
cdef inline void diffuse(Ring* ring, float* row, int32_t count) noexcept nogil:
    cdef float feedback = 0.6
    cdef float* held
    cdef float fed
    cdef Py_ssize_t i, piece
    while count:
        piece = min(count, ring.size - ring.head)
        held = ring.frames + ring.head
        for i in range(piece):
            fed = row[i] + feedback * held[i]
            row[i] = held[i] - feedback * fed
            held[i] = fed
        ring.head = (ring.head + piece) % ring.size
        row += piece
        count -= piece

# Four rows go through four filters together, since each frame of one filter must wait for the frame before.
cdef inline void filter_four(Lowpass* filters, float* rows, int32_t count) noexcept nogil:
    cdef float[4] poles, gains, last
    cdef Py_ssize_t i, k, moving = min(filters.gain.remaining, count)
    for k in range(4):
        poles[k], gains[k], last[k] = filters[k].pole.target, filters[k].gain.target, filters[k].last
    for i in range(moving):
        for k in range(4):
            last[k] = last[k] * ramp_value(&filters[k].pole) + rows[k * CHUNK + i] * ramp_value(&filters[k].gain)
            rows[k * CHUNK + i] = last[k]
            ramp_skip(&filters[k].pole, 1)
            ramp_skip(&filters[k].gain, 1)
    for i in range(moving, count):
        for k in range(4):
            last[k] = last[k] * poles[k] + rows[k * CHUNK + i] * gains[k]
            rows[k * CHUNK + i] = last[k]
    for k in range(4):
        filters[k].last = last[k]

# Multiplies four rows, `apart` floats from each other, by a Hadamard matrix. That doubles their level.
cdef inline void mix_four(float* rows, Py_ssize_t apart, int32_t count) noexcept nogil:
    cdef float a, b, c, d
    cdef Py_ssize_t i
    for i in range(count):
        a, b = rows[i] + rows[apart + i], rows[i] - rows[apart + i]
        c, d = rows[2 * apart + i] + rows[3 * apart + i], rows[2 * apart + i] - rows[3 * apart + i]
        rows[i], rows[apart + i], rows[2 * apart + i], rows[3 * apart + i] = a + c, b + d, a - c, b - d
