from libc.stdint cimport int64_t

from ..shared.blocks cimport Block
from .tracker cimport Tracker

cdef class TrackerRecorder(Block):
    cdef Tracker* tracker
    cdef int64_t taken
    cdef bint over

cdef bint _fetch_until_loop(Tracker* tracker) noexcept nogil
