from libc.stdint cimport int32_t, int64_t

from ..buses.bus cimport Bus, BusTree
from ..buses.dynamics cimport Ducker, Limiter
from ..music.transport cimport Transport
from ..shared.context cimport Context
from ..voices.pool cimport Pool

cdef struct Mixer:
    Context context
    BusTree tree
    Transport transport
    Ducker ducker
    Limiter limiter
    float* history  # the latest output, interleaved, for scopes and recording; the game side owns it
    int64_t history_frames
    # The game side reads these.
    int64_t busy  # claimed by the thread that is rendering
    int64_t rendered
    int64_t voice_count
    int64_t last_nanoseconds
    int64_t last_frames
    Pool pool

cdef void mixer_open(Mixer* mixer, double rate) noexcept nogil
cdef Bus* mixer_bus(Mixer* mixer, int32_t index) noexcept nogil
cdef bint mixer_sounding(Mixer* mixer, Bus* bus) noexcept nogil
cdef void mixer_update_gates(Mixer* mixer) noexcept nogil
cdef void _mute_effects_for_cry(Mixer* mixer) noexcept nogil
