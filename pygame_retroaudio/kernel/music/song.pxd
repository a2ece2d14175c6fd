from libc.stdint cimport int32_t

from ..dsp.ramp cimport Stereo
from ..shared.context cimport Context
from ..synth.sequencer cimport Sequencer
from .deck cimport Deck, DeckBlock

cdef struct SongDeck:
    Deck deck
    Sequencer sequencer

cdef class SongDeckBlock(DeckBlock):
    pass

cdef Sequencer* _sequencer(Deck* deck) noexcept nogil
cdef void _poll(Deck* deck, Context* context, bint may_loop) noexcept nogil
cdef int32_t _horizon(Deck* deck, Context* context, int32_t most) noexcept nogil
cdef int32_t _read(Deck* deck, Context* context, Stereo* out, int32_t most) noexcept nogil
cdef double _seconds(Deck* deck) noexcept nogil
cdef bint _ringing(Deck* deck, Context* context) noexcept nogil
cdef float _level(Deck* deck, int32_t channel) noexcept nogil
cdef void _set_speed(Deck* deck, Context* context) noexcept nogil
