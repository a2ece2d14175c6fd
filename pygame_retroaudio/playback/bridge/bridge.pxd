from libc.stdint cimport int64_t

from ...kernel.mixer.core cimport Core
from ...kernel.shared.commands cimport PendingCommand

cdef class Bridge:
    cdef readonly Core core
    cdef readonly dict batch
    cdef readonly object callbacks
    cdef readonly bint closed
    cdef dict pollers
    cdef double waiting_since
    cdef bint immediate
    cdef bint has_sent
    cdef object after_call
    cdef int depth
    cdef object acquire_lock
    cdef object release_lock

    cdef void lock(self) except *
    cdef void unlock(self) except *
    cdef void end_call(self) except *
    cpdef void check_open(self) except *
    cpdef PendingCommand send(self, PendingCommand pending)
    cdef int64_t submit(self, int64_t time) except -1
    cdef void run_callbacks(self) except *
