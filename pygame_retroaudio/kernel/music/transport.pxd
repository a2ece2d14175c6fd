from libc.stdint cimport int32_t, int64_t

from ..buses.bus cimport Bus
from ..dsp.glide cimport Glide
from ..dsp.ramp cimport Ramp, ramp_closed
from ..shared.context cimport Context
from ..shared.protocol cimport MusicStart
from .deck cimport LEAVING, PENDING, QUEUED, Deck, DeckState, Fade, Role

cdef enum:
    MOST_FADING_DECKS = 4

cdef struct Transport:
    Deck* decks  # oldest first
    bint paused
    bint cry_playing  # an exclusive one, which pauses the music
    Bus* bus
    Ramp gate
    Glide pan
    Glide attenuation  # 1 less the music's gain
    int segment_remaining  # while either glides: the frames until the decks' gains get their next ramp
    Glide tempo
    Glide pitch
    int pan_law
    int64_t underruns  # read by the game side

# Whether a pause or a cry has taken effect.
cdef inline bint transport_frozen(Transport* transport) noexcept nogil:
    return transport.bus.frozen or ramp_closed(&transport.gate)

cdef inline bint deck_moving(Deck* deck) noexcept nogil:
    cdef DeckState* state = &deck.state
    return state.role != PENDING and state.role != QUEUED and state.wait == 0 and not ramp_closed(&state.gate)

# Whether it has ended or been cut short, so that commands no longer reach it.
cdef inline bint deck_cut(Deck* deck) noexcept nogil:
    return deck.state.role == LEAVING and (deck.over or deck.state.gate.target == 0)

cdef void transport_start(Transport* transport, Context* context, MusicStart* start) noexcept nogil
cdef void transport_queue(Transport* transport, Context* context, MusicStart* start) noexcept nogil
cdef void transport_jingle(Transport* transport, Context* context, MusicStart* start) noexcept nogil
cdef void transport_seek(Transport* transport, Context* context, Deck* deck, bint follow) noexcept nogil
cdef void transport_stop(Transport* transport, Context* context, double fade) noexcept nogil
cdef void transport_pause(Transport* transport, Context* context, bint paused) noexcept nogil
cdef void transport_drop(Transport* transport, Context* context, int64_t track) noexcept nogil
cdef void transport_set_cry(Transport* transport, Context* context, bint playing) noexcept nogil
cdef bint transport_sounding(Transport* transport) noexcept nogil
cdef bint deck_heard(Transport* transport, Deck* deck) noexcept nogil
cdef Deck* find_role(Transport* transport, Role role) noexcept nogil
cdef Deck* find_track(Transport* transport, int64_t track) noexcept nogil
cdef void release_deck(Transport* transport, Context* context, Deck* deck) noexcept nogil
cdef void begin_pending(Transport* transport, Context* context, Deck* deck) noexcept nogil
cdef void make_current(Context* context, Deck* deck) noexcept nogil
cdef float fade_gain(Fade* fade) noexcept nogil
cdef Fade _fade_in(int32_t frames) noexcept nogil
cdef void _fade_to(Fade* fade, float end, int32_t frames) noexcept nogil
cdef void _append_deck(Transport* transport, Context* context, Deck* deck, Role role) noexcept nogil
cdef void _ramp_in(Context* context, Deck* deck) noexcept nogil
cdef void _move_gate(Transport* transport, int32_t frames) noexcept nogil
cdef void _fade_out_all(Transport* transport, Context* context, Deck* spared, int32_t frames, bint stopping) noexcept nogil
cdef void _cut(Transport* transport, Context* context, Deck* deck) noexcept nogil
cdef void _release_stopped(Transport* transport, Context* context) noexcept nogil
