"""OpenAL Soft as a peer, through its loopback device."""

import atexit
import ctypes
import math
from collections.abc import Callable
from ctypes import byref, c_char_p, c_float, c_int, c_uint, c_void_p

import numpy as np

from .measure import BLOCK, RATE, MissingPeerError, Scene

_FREQUENCY, _CHANNELS, _TYPE, _HRTF, _LIMITER = 0x1007, 0x1990, 0x1991, 0x1992, 0x199A
_STEREO, _FLOAT = 0x1501, 0x1406
_FORMATS = {("int16", 1): 0x1101, ("int16", 2): 0x1103, ("float32", 1): 0x10010, ("float32", 2): 0x10011}
_PITCH, _POSITION, _LOOPING, _BUFFER, _RESAMPLER = 0x1003, 0x1004, 0x1007, 0x1009, 0x1212
_RESAMPLER_COUNT, _RESAMPLER_NAME = 0x1210, 0x1213
_EFFECT_TYPE, _STANDARD_REVERB, _SLOT_EFFECT, _SEND = 0x8001, 0x0001, 0x0001, 0x20006


def openal_mixer(scene: Scene, resampler: str, *, reverb: bool = False) -> Callable[[], object]:
    """A function that mixes one block of the scene. Its limiter and HRTF are off, which favours it."""
    try:
        al = ctypes.CDLL("libopenal.so.1")
    except OSError:
        raise MissingPeerError("OpenAL Soft (Debian: libopenal1)") from None
    al.alcLoopbackOpenDeviceSOFT.restype = al.alcCreateContext.restype = c_void_p
    device = c_void_p(al.alcLoopbackOpenDeviceSOFT(None))
    settings = (c_int * 11)(_FREQUENCY, RATE, _CHANNELS, _STEREO, _TYPE, _FLOAT, _HRTF, 0, _LIMITER, 0, 0)
    context = c_void_p(al.alcCreateContext(device, settings))
    al.alcMakeContextCurrent(context)
    atexit.register(al.alcCloseDevice, device)
    atexit.register(al.alcDestroyContext, context)
    al.alGetStringiSOFT.restype = c_char_p
    names = [
        al.alGetStringiSOFT(_RESAMPLER_NAME, i).decode() for i in range(al.alGetInteger(_RESAMPLER_COUNT))
    ]
    slot = _reverb_slot(al) if reverb else 0
    for sound, pan, pitch in scene.voices():
        buffer, source = c_uint(), c_uint()
        al.alGenBuffers(1, byref(buffer))
        layout = _FORMATS[scene.dtype, scene.channels]
        al.alBufferData(buffer, layout, c_void_p(sound.ctypes.data), sound.nbytes, scene.rate)
        al.alGenSources(1, byref(source))
        for setting, value in ((_BUFFER, buffer.value), (_LOOPING, 1), (_RESAMPLER, names.index(resampler))):
            al.alSourcei(source, setting, value)
        al.alSourcef(source, _PITCH, c_float(pitch))
        al.alSource3f(source, _POSITION, c_float(pan), c_float(0), c_float(-math.sqrt(1 - pan**2)))
        al.alSource3i(source, _SEND, slot, 0, 0)
        al.alSourcePlay(source)
    out = np.zeros((BLOCK, 2), np.float32)
    address = out.ctypes.data_as(c_void_p)
    al.alcRenderSamplesSOFT(device, address, BLOCK)
    if al.alGetError() or not out.any():
        raise RuntimeError("OpenAL Soft is not playing")
    return lambda: al.alcRenderSamplesSOFT(device, address, BLOCK)


def _reverb_slot(al: ctypes.CDLL) -> int:
    """A slot that holds the standard reverb, at its default settings."""
    effect, slot = c_uint(), c_uint()
    al.alGenEffects(1, byref(effect))
    al.alEffecti(effect, _EFFECT_TYPE, _STANDARD_REVERB)
    al.alGenAuxiliaryEffectSlots(1, byref(slot))
    al.alAuxiliaryEffectSloti(slot, _SLOT_EFFECT, effect)
    return slot.value
