from .channels cimport ChannelState

cdef class Channel:
    cdef ChannelState state
    cdef object __weakref__

    cdef ChannelState opened(self)
