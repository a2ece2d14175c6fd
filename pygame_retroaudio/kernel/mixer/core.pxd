cimport cython
from libc.stdint cimport int64_t

from .device cimport Device
from .hook cimport Hook
from .mixer cimport Mixer

@cython.final
cdef class Core:
    cdef Mixer* mixer
    cdef Device* device
    cdef Hook hook
    cdef readonly int rate
    cdef list owned
    cdef object __weakref__
    cpdef void apply(self, int64_t until) noexcept
    cdef void render(self, float* out, int64_t frames) noexcept
    cpdef int64_t rendered(self) noexcept
