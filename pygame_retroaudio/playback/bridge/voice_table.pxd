cimport cython
from libc.stdint cimport int32_t, int64_t

from ...kernel.shared.blocks cimport Block
from ...kernel.shared.protocol cimport HANDLES, CommandType, Placement, Play, VoiceChange
from .bridge cimport Bridge

cdef class VoiceTable

@cython.final
cdef class VoiceHandle:
    cdef VoiceTable table  # None for one that was unpickled
    cdef Play play
    cdef double cutoff  # its own low-pass, or 0
    cdef readonly bint playing
    cdef readonly bint paused
    cdef bint over  # it was refused, or the kernel has released it
    cdef double quickest_stop
    cdef double last_place  # in seconds, once it is over
    cdef VoiceHandle leader  # until it is started
    cdef readonly object position
    cdef readonly object on_end
    cdef public object on_release
    cdef public object origin
    cdef public object given
    cdef object asset
    cdef Block block

    cdef void set_up(self, VoiceTable table, volume, pan, pitch, position, on_end) except *
    cdef void schedule(self, at, delay) except *
    cpdef void loop(self, int64_t start, int64_t end) noexcept
    cpdef void stop(self, fade) except *
    cdef bint is_playing(self) except -1
    cpdef void set_control(self, int32_t control, double value, double seconds) except *
    cdef void send(self, CommandType type, VoiceChange change, int32_t detail) except *
    cdef void send_placement(self) except *
    cdef void finish(self) except *

@cython.final
cdef class VoiceTable:
    cdef readonly Bridge bridge
    cdef list handles  # by index; None where the voice is free
    cdef int used  # no index from here on has ever been in use
    cdef readonly int64_t drops
    cdef public bint refusing
    cdef double x, y, near_distance, far_distance, width, far_lowpass  # the listener
    cdef int spare_count
    cdef int spare[<int>HANDLES]

    cpdef VoiceHandle start(self, VoiceHandle voice, int32_t sound_type, Block block, object asset)
    cpdef VoiceHandle refuse(self, VoiceHandle voice)
    cpdef list live(self)
    cdef int64_t* place_of(self, int32_t index) noexcept
    cdef void spatialise(self, VoiceHandle voice, Placement* placement) except *
    cdef void cut(self, int32_t index) except *
    cdef void release(self, int32_t index) except *

cdef double checked_number(str name, object value, double low, double high) except? -2
cdef int32_t checked_integer(str name, object value, int32_t low, int32_t high) except? -2
