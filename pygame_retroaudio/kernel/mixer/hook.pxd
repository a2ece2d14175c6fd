from libc.stdint cimport int32_t, int64_t

from ..machine.foreign cimport ra_load
from .device cimport Device

cdef enum ChannelHold:
    UNUSED, HELD, LOST

cdef struct Hook:
    Device* device
    int64_t next  # the address of the next Hook in the list
    int64_t opening  # which opening of the mixer the device is set up for, or 0
    int64_t* openings  # counts the openings of the mixer; NULL until it is first linked
    int64_t channel  # a ChannelHold
    int64_t called  # whether SDL_mixer has called it since it was linked, paused or not
    # Only under SDL's audio lock.
    bint gated  # its channel has played, and has not been halted since
    bint channel_played  # in this callback

cdef inline bint hook_linked(Hook* hook) noexcept:
    return hook.opening != 0 and hook.opening == ra_load(hook.openings)

cdef inline bint hook_holds_channel(Hook* hook) noexcept:
    return ra_load(&hook.channel) == HELD

cdef void hook_link(Hook* hook) noexcept
cdef void hook_unlink(Hook* hook) noexcept
cdef void channel_played(int32_t channel, void* stream, int32_t size, void* data) noexcept nogil
cdef void channel_halted(int32_t channel, void* data) noexcept nogil
cdef void _post_mix(int32_t channel, void* stream, int32_t size, void* data) noexcept nogil
cdef void _mixer_closed(int32_t channel, void* data) noexcept nogil
