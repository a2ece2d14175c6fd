from libc.stdint cimport int32_t

from ..shared.context cimport Context
from ..shared.protocol cimport MusicChange
from .deck cimport Deck
from .transport cimport Transport

cdef enum:
    # Frames between changes of speed. Each ends a span for the whole mixer, so it is longer than a voice's.
    MUSIC_CONTROL_PERIOD = 64

cdef inline bint music_level_gliding(Transport* transport) noexcept nogil:
    return transport.pan.remaining or transport.attenuation.remaining

cdef inline bint music_gliding(Transport* transport) noexcept nogil:
    return music_level_gliding(transport) or transport.tempo.remaining or transport.pitch.remaining

cdef void music_control(Transport* transport, Context* context, MusicChange* change) noexcept nogil
cdef int32_t music_glide_horizon(Transport* transport, int32_t most) noexcept nogil
cdef void music_advance_glides(Transport* transport, Context* context, int32_t count) noexcept nogil
cdef void update_deck_gains(Transport* transport, Context* context) noexcept nogil
cdef void init_deck_gains(Transport* transport, Deck* deck) noexcept nogil
cdef void update_deck_speed(Transport* transport, Context* context, Deck* deck) noexcept nogil
cdef void _update_deck_speeds(Transport* transport, Context* context) noexcept nogil
cdef void _start_segment(Transport* transport, int32_t frames) noexcept nogil
cdef void _ramp_deck_gains(Transport* transport, Deck* deck, int32_t ahead, int32_t frames) noexcept nogil
