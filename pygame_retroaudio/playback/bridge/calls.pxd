from .dispatcher cimport Dispatcher
from .voice_table cimport VoiceHandle, VoiceTable

cdef class VoiceBase:
    cdef readonly VoiceHandle _handle
    cdef object __weakref__

    cdef VoiceHandle handle(self)

cdef class FrameCalls:
    cdef Dispatcher dispatcher
    cdef VoiceTable table
    cdef int slots
    cdef type voice_type
    cdef dict clips
    cdef dict scores
    cdef dict sounds
    cdef object bus_index
    cdef object resolve_and_start

    cdef VoiceHandle _start(self, VoiceHandle voice, sound, loop_start, loop_end)
