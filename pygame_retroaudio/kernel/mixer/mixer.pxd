from libc.stdint cimport int32_t, int64_t

from ..buses.bus cimport Bus
from ..shared.context cimport Context
from ..buses.dynamics cimport Ducker, Limiter
from ..voices.pool cimport Pool
from ..shared.protocol cimport BUS_COUNT, SPAN, Command
from ..music.transport cimport Transport

cdef struct Mixer:
    float bus_buffers[<int>BUS_COUNT * 2 * <int>SPAN]
    Context context
    Bus buses[<int>BUS_COUNT]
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
cdef void mixer_settle(Mixer* mixer, int64_t until) noexcept nogil
cdef void mixer_render(Mixer* mixer, float* out, int64_t frames) noexcept nogil
cdef bint _sounding(Mixer* mixer, int32_t bus) noexcept nogil
cdef void _obey(Mixer* mixer, Command* command) noexcept nogil
cdef void _follow_focus(Mixer* mixer) noexcept nogil
cdef int32_t _horizon(Mixer* mixer, int32_t most) noexcept nogil
cdef void _mix(Mixer* mixer, int32_t count) noexcept nogil
cdef void _pour(Bus* bus, Bus* master, int32_t count) noexcept nogil
cdef void _put_out(Mixer* mixer, float* out, int32_t count) noexcept nogil
