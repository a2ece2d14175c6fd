from libc.math cimport M_PI, sin
from libc.stdint cimport int32_t

from .protocol cimport CONSTANT_POWER, HALVED

# The gain of the right side under a PanLaw. The left side's is that of `-pan`.
cdef inline double pan_gain(double pan, int32_t law) noexcept nogil:
    if law == HALVED:
        return (1 + pan) / 2
    if law == CONSTANT_POWER:
        return sin((1 + pan) * M_PI / 4)
    return min(1 + pan, 1)
