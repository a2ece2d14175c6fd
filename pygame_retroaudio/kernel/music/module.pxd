from libc.stdint cimport int32_t, int64_t

from ..dsp.ramp cimport Stereo
from ..dsp.reader cimport Reader
from ..shared.context cimport Context
from .deck cimport Deck, DeckBlock
from .tracker cimport Tracker

cdef struct ModuleDeck:
    Deck deck
    Tracker tracker
    Reader reader  # of the tracker's ring
    double seconds
    double loop_seconds
    int rows_per_beat
    int order_count
    int64_t* first_beats  # for each order
    int begun_row  # the row that a seek landed inside, whose beat has passed; or -1

cdef class ModuleDeckBlock(DeckBlock):
    pass

cdef void _poll(Deck* deck, Context* context, bint may_loop) noexcept nogil
cdef int32_t _horizon(Deck* deck, Context* context, int32_t most) noexcept nogil
cdef int32_t _read(Deck* deck, Context* context, Stereo* out, int32_t most) noexcept nogil
cdef double _seconds(Deck* deck) noexcept nogil
cdef bint _ringing(Deck* deck, Context* context) noexcept nogil
cdef float _level(Deck* deck, int32_t channel) noexcept nogil
cdef void _set_speed(Deck* deck, Context* context) noexcept nogil
cdef int64_t _available(ModuleDeck* module) noexcept nogil
