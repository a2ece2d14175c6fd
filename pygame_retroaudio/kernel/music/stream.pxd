from libc.stdint cimport int32_t, int64_t

from ..dsp.ramp cimport Stereo
from ..shared.context cimport Context
from .deck cimport Deck, DeckBlock, Joint
from .sampled cimport SampledDeck

cdef struct StreamDeck:
    SampledDeck sampled  # its clip is the ring
    int64_t written  # the game side writes this and the next
    int64_t final  # how many frames there will be in all, or -1 while that is unknown
    int64_t consumed  # the game side reads this

cdef class StreamDeckBlock(DeckBlock):
    pass

cdef void _poll(Deck* deck, Context* context, bint may_loop) noexcept nogil
cdef int32_t _horizon(Deck* deck, Context* context, int32_t most) noexcept nogil
cdef int32_t _read(Deck* deck, Context* context, Stereo* out, int32_t most) noexcept nogil
cdef void _follow(Deck* deck, Deck* old) noexcept nogil
cdef Joint _joint(Deck* deck, Context* context) noexcept nogil
cdef int64_t _available(StreamDeck* stream) noexcept nogil
