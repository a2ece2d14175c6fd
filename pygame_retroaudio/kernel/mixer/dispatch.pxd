from libc.stdint cimport int32_t, int64_t

from ..buses.bus cimport Bus
from ..shared.protocol cimport BusChange, Command, EffectChange, Play
from .mixer cimport Mixer

cdef void apply_commands(Mixer* mixer, int64_t until) noexcept nogil
cdef void _apply(Mixer* mixer, Command* command) noexcept nogil
cdef void _play(Mixer* mixer, Play* play) noexcept nogil
cdef void _change_track(Mixer* mixer, int64_t track, Command* command) noexcept nogil
cdef int32_t _bus_ramp(Mixer* mixer, Bus* bus, bint hidden) noexcept nogil
cdef void _set_bus_volume(Mixer* mixer, BusChange* change) noexcept nogil
cdef void _mute_bus(Mixer* mixer, BusChange* change) noexcept nogil
cdef void _pause_bus(Mixer* mixer, BusChange* change) noexcept nogil
cdef void _set_effect(Mixer* mixer, EffectChange* change) noexcept nogil
