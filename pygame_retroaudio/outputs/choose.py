"""Opens the output that `output=` names."""

import warnings

from ..errors import DeviceError, RetroAudioWarning
from ..native import sdl_mixer
from .fallback import HookOrQueue
from .opening import open_mixer
from .output import Output, SilentOutput
from .queue import QueueOutput

NAMES = ("auto", "mixer", "queue", "silent", "offline")


def open_output(name: str, rate: int, buffer: int, device: str | None) -> Output:
    if name in ("offline", "silent"):
        return Output(rate) if name == "offline" else SilentOutput(rate)
    hookable = name != "queue" and sdl_mixer.library() is not None
    if name == "mixer" and not hookable:
        raise DeviceError("this pygame's SDL_mixer is out of reach; use output='auto' or 'queue'")
    try:
        mixer_rate = open_mixer(rate, buffer, device)
    except DeviceError as error:
        if name != "auto":
            raise
        if device is not None and _default_device_works(rate, buffer):
            _warn(f"{error} (the default device is used)")
            return open_output(name, rate, buffer, None)
        _warn(f"{error} (the game runs on in silence)")
        return SilentOutput(rate)
    if name == "auto" and not hookable:
        _warn("this pygame's SDL_mixer is out of reach, so sound is queued from Python and a stall breaks it")
    return HookOrQueue(mixer_rate) if hookable else QueueOutput(mixer_rate)


def _default_device_works(rate: int, buffer: int) -> bool:
    try:
        open_mixer(rate, buffer, None)
    except DeviceError:
        return False
    return True


def _warn(message: str) -> None:
    warnings.warn(message, RetroAudioWarning, stacklevel=4)
