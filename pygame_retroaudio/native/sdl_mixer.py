"""The SDL_mixer calls that pygame does not wrap.

ctypes gives up the GIL for them. It must: they take the audio lock, whose holder may be waiting for the GIL.
"""

import ctypes
from ctypes import byref, c_int, c_uint16, c_void_p

from .libraries import pygame_library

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


def uses_integers() -> bool:
    """Whether a 32-bit mixer has integer samples. pygame reports those and floats alike."""
    mixer, rate, sample_format, channels = library(), c_int(), c_uint16(), c_int()
    if mixer is None or not mixer.Mix_QuerySpec(byref(rate), byref(sample_format), byref(channels)):
        return False
    return sample_format.value & ~_BIG_ENDIAN == _AUDIO_S32
