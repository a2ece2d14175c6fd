cimport cython
from libc.stdint cimport int64_t

from ...kernel.mixer.core cimport Core
from ...kernel.mixer.hook cimport Hook
from .bridge cimport Bridge
from .voice_table cimport VoiceTable

@cython.final
cdef class Dispatcher:
    cdef Bridge bridge
    cdef Core core
    cdef Hook* hook
    cdef VoiceTable voices
    cdef object music
    cdef object output
    cdef object worker
    cdef object clock
    cdef bint offline
    cdef long game_thread  # the one that ticks, or else the one that made the engine
    cdef bint reminder_due  # to an offline game that renders and has never ticked
    cdef bint paced  # the last tick had a frame rate
    cdef double last_tick
    cdef bint has_ticked
    cdef int counted_frames
    cdef double counted_seconds
    cdef readonly double fps
    cdef int64_t call_stamp
    cdef int64_t latest_time
    cdef int64_t latest_heard
    cdef readonly int64_t commands
    cdef object __weakref__

    cdef int64_t tick(self, double rate) except -1
    cdef void _count_frame(self, double seconds) noexcept
    cdef void _hand_over(self, double rate) except *
    cdef void _catch_up(self) except *
    cdef int64_t _now(self) except -1
    cdef int64_t _frame_stamp(self) except -1
    cdef int64_t _heard(self) except -1
    cdef int64_t _submit(self, int64_t stamp) except -1
    cpdef void take_reports(self) except *
    cdef void _collect(self, int64_t until) except *
    cdef void _render(self, float* out, int64_t frames) except *
