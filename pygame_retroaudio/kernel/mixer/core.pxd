from .device cimport Device
from .mixer cimport Mixer

cdef class Core:
    cdef Mixer* mixer
    cdef Device* device
    cdef list owned
    cdef object __weakref__
