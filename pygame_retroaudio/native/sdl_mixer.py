"""The SDL_mixer calls that pygame does not wrap.

ctypes gives up the GIL for them. It must: they take the audio lock, whose holder may be waiting for the GIL.
"""

import ctypes
from ctypes import byref, c_int, c_uint16, c_void_p

from .libraries import pygame_library

POST_MIX = -2
_AUDIO_S32 = 0x8020
_BIG_ENDIAN = 0x1000


def library() -> ctypes.CDLL | None:
    return pygame_library("SDL2_mixer")


def register_effect(channel: int, function: int, when_removed: int, argument: int) -> bool:
    mixer = library()
    pointers = (c_void_p(address) for address in (function, when_removed, argument))
    return bool(mixer and mixer.Mix_RegisterEffect(c_int(channel), *pointers))


def is_paused(channel: int) -> bool:
    """This one takes no lock and keeps the GIL, so the game cannot start to close the mixer meanwhile."""
    mixer = library()
    return bool(mixer and ctypes.PYFUNCTYPE(c_int, c_int)(("Mix_Paused", mixer))(channel))


def unregister_effects(channel: int) -> None:
    """When this returns, the effects are not running and will not be called again."""
    if mixer := library():
        mixer.Mix_UnregisterAllEffects(c_int(channel))


def wait_for_callback() -> None:
    """Returns once a callback that was under way has finished. Removing no effect just takes the audio lock."""
    if mixer := library():
        mixer.Mix_UnregisterEffect(c_int(POST_MIX), None)


def sample_format() -> int | None:
    """SDL's number for the open mixer's samples."""
    mixer, rate, found, channels = library(), c_int(), c_uint16(), c_int()
    return found.value if mixer and mixer.Mix_QuerySpec(byref(rate), byref(found), byref(channels)) else None


def uses_integers() -> bool:
    """Whether a 32-bit mixer has integer samples. pygame reports those and floats alike."""
    return (sample_format() or 0) & ~_BIG_ENDIAN == _AUDIO_S32


def reopen(rate: int, samples: int, channels: int, buffer: int, device: str | None) -> bool:
    """Opens the mixer that pygame has just opened again, in exactly this format."""
    if (mixer := library()) is None:
        return False
    mixer.Mix_CloseAudio()
    frames = 1 << (buffer - 1).bit_length()
    name = None if device is None else device.encode()
    return not mixer.Mix_OpenAudioDevice(rate, c_uint16(samples), channels, frames, name, 0)
