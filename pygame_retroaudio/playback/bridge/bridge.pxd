cimport cython
from libc.stdint cimport int64_t

from ...kernel.mixer.core cimport Core
from ...kernel.shared.commands cimport PendingCommand
from ...kernel.shared.protocol cimport HANDLES, Command, Play

cdef enum:
    UNKEYED = <int>HANDLES + 1

cdef struct WaitingCommand:
    int64_t serial
    Command command

@cython.final
cdef class Bridge:
    cdef readonly Core core
    cdef readonly object callbacks
    cdef readonly bint closed
    cdef dict pollers
    cdef readonly bint immediate  # calls go out at once
    cdef object after_call
    cdef object take_reports

    # The lock. The GIL guards these, so it costs nothing unless another thread has it.
    cdef long owner
    cdef int depth
    cdef int waiters
    cdef object unlocked

    # The batch. Serial numbers keep its two parts in the order of the calls.
    cdef dict commands  # by key
    cdef int first_unkeyed
    cdef int unkeyed_count
    cdef int64_t serial
    cdef double waiting_since
    cdef bint has_sent
    # A ring. Each play holds one of the kernel's voices, and only an empty batch takes anything else, so all fit.
    cdef WaitingCommand unkeyed[<int>UNKEYED]

    cdef void lock(self) except *
    cdef void unlock(self) except *
    cdef void end_call(self) except *
    cpdef void refresh(self) except *
    cpdef void check_open(self) except *
    cpdef int64_t waiting(self) except -1
    cdef int64_t _next_serial(self) except -1
    cpdef PendingCommand send(self, PendingCommand pending)
    cdef void send_play(self, Play* play) except *
    cdef void send_change(self, Command* command, int64_t target, int64_t detail) except *
    cdef Command* _add_unkeyed(self) except NULL
    cdef void discard(self) except *
    cdef int64_t submit(self, int64_t time) except -1
    cdef void run_callbacks(self) except *
