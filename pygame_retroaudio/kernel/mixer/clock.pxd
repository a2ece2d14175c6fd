# The device's clock as the game side reads it, in frames. Every tick does, so these are inline.
from libc.stdint cimport int64_t

from ..machine.foreign cimport ra_load, ra_now
from .device cimport Device
from .hook cimport Hook, hook_linked

# How long a device may take no sound before time passes without it. One that is waking up can be this slow.
cdef enum:
    STALL_SECONDS = 1

# The frames that the device takes at once, or 0 before it has taken any.
cdef inline int64_t device_buffer(Device* device) noexcept:
    return ra_load(&device.block)

# Whether SDL_mixer's callback renders this engine, and has not stopped doing so.
cdef inline bint device_running(Hook* hook) noexcept:
    cdef double idle = ra_now() - ra_load(&hook.device.last_active) / 1e9
    cdef double period = device_buffer(hook.device) / hook.device.mixer.context.rate
    return hook_linked(hook) and idle < max(<double>STALL_SECONDS, 4 * period)

# How many frames may have been rendered by now.
cdef inline int64_t device_due(Device* device) noexcept:
    if not device_buffer(device):
        return ra_load(&device.mixer.rendered)
    return ra_load(&device.origin) + <int64_t>(ra_now() * device.mixer.context.rate)

# The first frame that is sure not to be rendered yet: `device_due` can be half a buffer behind.
cdef inline int64_t device_stamp(Device* device) noexcept:
    cdef int64_t rendered = ra_load(&device.mixer.rendered), buffer = device_buffer(device)
    return max(rendered, min(device_due(device) + buffer // 2, rendered + 8 * buffer))

# The same, but never later than a steady device would make it. One that takes sound in bursts then spoils the
# spacing of sounds and not their delay, as in pygame.
cdef inline int64_t device_prompt_stamp(Device* device) noexcept:
    return min(device_stamp(device), ra_load(&device.mixer.rendered) + 3 * device_buffer(device) // 2)

# The frame that is leaving the speakers. One buffer is being filled and one is with the device.
cdef inline int64_t device_heard(Device* device) noexcept:
    return min(ra_load(&device.mixer.rendered), device_due(device) - 2 * device_buffer(device))
