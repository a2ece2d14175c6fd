from libc.stdint cimport int32_t

from ..shared.context cimport Context
from ..shared.protocol cimport MusicChange
from .deck cimport Deck
from .transport cimport Transport

cdef enum:
    # Frames between changes of speed. Each ends a span for the whole mixer, so it is longer than a voice's.
    MUSIC_GRAIN = 64

cdef inline bint music_level_gliding(Transport* transport) noexcept nogil:
    return transport.pan.left or transport.attenuation.left

cdef inline bint music_gliding(Transport* transport) noexcept nogil:
    return music_level_gliding(transport) or transport.tempo.left or transport.pitch.left

cdef void music_control(Transport* transport, Context* context, MusicChange* change) noexcept nogil
cdef int32_t music_glide_horizon(Transport* transport, int32_t most) noexcept nogil
cdef void music_glide_on(Transport* transport, Context* context, int32_t count) noexcept nogil
cdef void level_decks(Transport* transport, Context* context) noexcept nogil
cdef void level_new_deck(Transport* transport, Deck* deck) noexcept nogil
cdef void pace_deck(Transport* transport, Context* context, Deck* deck) noexcept nogil
cdef void _pace_decks(Transport* transport, Context* context) noexcept nogil
cdef void _start_leg(Transport* transport, int32_t frames) noexcept nogil
cdef void _level_deck(Transport* transport, Deck* deck, int32_t ahead, int32_t frames) noexcept nogil
