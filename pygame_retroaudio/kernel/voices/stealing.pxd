from libc.stdint cimport int32_t

from .pool cimport Pool
from .voice cimport MixerVoice

cdef struct Room:
    bint found
    MixerVoice* victim  # it must be stopped first; or NULL
    bint stolen  # the victim goes because the pool is full, not because the game replaced it

cdef Room find_room(Pool* pool, MixerVoice* voice) noexcept nogil
cdef MixerVoice* _surplus_note(Pool* pool, MixerVoice* voice) noexcept nogil
cdef bint _is_stolen_before(MixerVoice* voice, MixerVoice* older, int32_t stealing) noexcept nogil
