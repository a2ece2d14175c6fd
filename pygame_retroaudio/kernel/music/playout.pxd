from libc.stdint cimport int32_t

from ..dsp.ramp cimport Stereo
from ..shared.context cimport Context
from .deck cimport Deck
from .transport cimport Transport

cdef void playout_poll(Transport* transport, Context* context) noexcept nogil
cdef int32_t playout_marks(Transport* transport) noexcept nogil
cdef void playout_report_marks(Transport* transport, Context* context) noexcept nogil
cdef int32_t playout_horizon(Transport* transport, Context* context, int32_t most) noexcept nogil
cdef void playout_add(Transport* transport, Context* context, Stereo out, int32_t count) noexcept nogil
cdef bint _advance(Transport* transport, Context* context) noexcept nogil
cdef void _add_deck(Transport* transport, Context* context, Deck* deck, Stereo out, int32_t count) noexcept nogil
cdef Deck* _successor(Transport* transport, Deck* deck) noexcept nogil
cdef void _ramp_out_of_loop(Context* context, Deck* deck) noexcept nogil
cdef void _cross_to_queued(Transport* transport, Context* context, Deck* deck) noexcept nogil
cdef void _add_joined(Transport* transport, Context* context, Deck* deck, Stereo out, int32_t count) noexcept nogil
