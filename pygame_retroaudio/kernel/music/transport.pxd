from libc.stdint cimport int32_t, int64_t

from ..shared.context cimport Context
from .deck cimport Deck, Fade
from ..shared.protocol cimport Command
from ..dsp.ramp cimport Ramp, Stereo

# At most one deck is CURRENT, one PENDING and one HELD.
cdef enum Role:
    CURRENT  # the music
    PENDING  # waits for a beat, a bar or a cry's end
    QUEUED
    HELD  # stands still under a jingle
    LEAVING  # fades or rings out

cdef struct Transport:
    Deck* decks  # oldest first
    bint paused
    bint yielding  # to a cry
    bint frozen  # its bus is paused; the mixer keeps this up to date
    Ramp gate
    int64_t underruns  # read by the game side

cdef void transport_obey(Transport* transport, Context* context, Command* command) noexcept nogil
cdef void transport_yield(Transport* transport, Context* context, bint yielding) noexcept nogil
cdef bint transport_sounding(Transport* transport) noexcept nogil
cdef bint transport_still(Transport* transport) noexcept nogil
cdef bint deck_moving(Deck* deck) noexcept nogil
cdef Deck* find_role(Transport* transport, int32_t role) noexcept nogil
cdef void drop_deck(Transport* transport, Context* context, Deck* deck) noexcept nogil
cdef void begin_pending(Transport* transport, Context* context, Deck* deck) noexcept nogil
cdef void make_current(Context* context, Deck* deck) noexcept nogil
cdef float fade_gain(Fade* fade) noexcept nogil
cdef void _fade_to(Fade* fade, float end, int32_t frames) noexcept nogil
cdef void _add_deck(Transport* transport, Context* context, Deck* deck, int32_t role) noexcept nogil
cdef void _ramp_in(Context* context, Deck* deck) noexcept nogil
cdef Deck* _find_piece(Transport* transport, int64_t piece) noexcept nogil
cdef void _move_gate(Transport* transport, int32_t frames) noexcept nogil
cdef void _send_off(Transport* transport, Context* context, Deck* spared, int32_t frames, bint stopping) noexcept nogil
cdef void _start(Transport* transport, Context* context, Deck* deck, double* values) noexcept nogil
cdef void _interrupt(Transport* transport, Context* context, Deck* jingle) noexcept nogil
cdef void _retire(Transport* transport, Context* context, Deck* deck) noexcept nogil
cdef void _drop_stopped(Transport* transport, Context* context) noexcept nogil
cdef void _drop_piece(Transport* transport, Context* context, int64_t piece) noexcept nogil
cdef void _replace(Transport* transport, Context* context, Deck* old, Deck* deck, bint follow) noexcept nogil
