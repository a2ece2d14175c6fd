from libc.stdint cimport int32_t, int64_t, uint8_t

from ..dsp.ramp cimport Stereo
from ..shared.context cimport Context
from ..synth.ensemble cimport NOTES, PARTS, Ensemble
from ..synth.part cimport Controls, TuneEvent
from ..synth.timeline cimport Timeline
from .deck cimport Deck, DeckBlock

# How things stand at one time in a tune: all that it takes to go on from there.
cdef struct Bookmark:
    double time
    int next_event
    int next_beat
    Controls controls[<int>PARTS]
    int held_count
    TuneEvent* held[<int>NOTES]

cdef struct TuneDeck:
    Deck deck
    TuneEvent* events
    int event_count
    int next_event
    double* beats
    uint8_t* downbeats  # for each beat, whether it begins a bar
    int beat_count
    int next_beat
    double duration
    Bookmark loop_start
    double loop_end
    bint loop_has_bar
    bint past_loop
    Timeline timeline
    Ensemble ensemble

cdef class TuneDeckBlock(DeckBlock):
    pass

cdef int64_t _record(Deck* deck, Context* context, float* out, int64_t wanted) noexcept nogil
cdef void _find_bookmark(TuneDeck* tune, Bookmark* place, double time) noexcept nogil
cdef void _go_to(TuneDeck* tune, Context* context, Bookmark* place) noexcept nogil
cdef double _frames_until_event(TuneDeck* tune, double time) noexcept nogil
cdef double _pass_end(TuneDeck* tune) noexcept nogil
cdef int32_t _perform(TuneDeck* tune, Context* context, int32_t most) noexcept nogil
cdef void _poll(Deck* deck, Context* context, bint may_loop) noexcept nogil
cdef int32_t _horizon(Deck* deck, Context* context, int32_t most) noexcept nogil
cdef int32_t _read(Deck* deck, Context* context, Stereo* out, int32_t most) noexcept nogil
cdef double _seconds(Deck* deck) noexcept nogil
cdef bint _ringing(Deck* deck, Context* context) noexcept nogil
cdef float _level(Deck* deck, int32_t channel) noexcept nogil
cdef void _set_speed(Deck* deck, Context* context) noexcept nogil
