"""The functions that SDL_mixer calls.

An engine's sound is added after the channels are mixed, so no channel's volume or pan can touch it. Its own
channel carries silence, and only tells it when the game has paused the mixer. One function serves every engine in
the process, since SDL_mixer can remove such a function but not one use of it.
"""

import cython
from cython import NULL, address, bint, cast, p_void, pointer, size_t, void
from cython.cimports.libc.stdint import int32_t, int64_t
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import ra_increment, ra_load, ra_store
from cython.cimports.pygame_retroaudio.kernel.mixer.device import device_add

# The list of hooks. The game side changes it under the GIL, with single stores that the audio side can follow.
_first = cython.declare(int64_t, 0)
# Counts the openings of the mixer, and says which of them has `_post_mix`.
_opening = cython.declare(int64_t, 1)
_registered = cython.declare(int64_t, 0)


def post_mix_functions() -> tuple | None:
    """The functions to register on MIX_CHANNEL_POST, or None if this opening of the mixer has them."""
    if _registered == ra_load(address(_opening)):
        return None
    return cast(size_t, cast(p_void, _post_mix)), cast(size_t, cast(p_void, _mixer_closed))


def mark_registered() -> None:
    global _registered
    _registered = ra_load(address(_opening))


def hook_link(hook: pointer[Hook]) -> void:
    """For the game side, once the device has the open mixer's format."""
    hook.openings = address(_opening)
    ra_store(address(hook.called), False)
    if not hook.opening:
        ra_store(address(hook.next), _first)
        ra_store(address(_first), cast(size_t, hook))
    ra_store(address(hook.opening), _registered)


def hook_unlink(hook: pointer[Hook]) -> void:
    """For the game side. A callback that is under way may still use the hook."""
    link: pointer[int64_t] = address(_first)
    while link[0] and link[0] != cast(int64_t, cast(size_t, hook)):
        link = address(cast(pointer[Hook], cast(size_t, link[0])).next)
    if link[0]:
        ra_store(link, hook.next)
    ra_store(address(hook.opening), 0)


def channel_played(channel: int32_t, stream: p_void, size: int32_t, data: p_void) -> void:
    """A Mix_EffectFunc_t."""
    hook: pointer[Hook] = cast(pointer[Hook], data)
    hook.gated = hook.channel_played = True


def channel_halted(channel: int32_t, data: p_void) -> void:
    """A Mix_EffectDone_t. The engine plays on without a channel."""
    hook: pointer[Hook] = cast(pointer[Hook], data)
    hook.gated = False
    ra_store(address(hook.channel), LOST)


def _post_mix(channel: int32_t, stream: p_void, size: int32_t, data: p_void) -> void:
    hook: pointer[Hook] = cast(pointer[Hook], cast(size_t, ra_load(address(_first))))
    while hook != NULL:
        paused: bint = hook.gated and not hook.channel_played
        hook.channel_played = False
        ra_store(address(hook.called), True)
        if ra_load(address(hook.opening)) == ra_load(address(_opening)) and not paused:
            device_add(hook.device, stream, size)
        hook = cast(pointer[Hook], cast(size_t, ra_load(address(hook.next))))


def _mixer_closed(channel: int32_t, data: p_void) -> void:
    ra_increment(address(_opening))
