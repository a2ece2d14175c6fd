from libc.stdint cimport int64_t

from .protocol cimport Command, CommandType

cdef class PendingCommand:
    cdef Command command
    cdef object key
    cdef int64_t serial
    cdef readonly size_t deck

cdef PendingCommand new_command(CommandType type, int64_t target, int64_t detail)
cdef PendingCommand _deck_command(CommandType type, size_t deck, int64_t target)
