"""OpenAL Soft as a peer, through its loopback device."""

import atexit
import ctypes
import math
from collections.abc import Callable
from ctypes import byref, c_float, c_int, c_uint, c_void_p

import numpy as np

from .measure import BLOCK, RATE, MissingPeerError, voices

_FREQUENCY, _CHANNELS, _TYPE, _HRTF, _LIMITER = 0x1007, 0x1990, 0x1991, 0x1992, 0x199A
_STEREO, _FLOAT, _MONO_FLOAT = 0x1501, 0x1406, 0x10010
_PITCH, _POSITION, _LOOPING, _BUFFER, _RESAMPLER = 0x1003, 0x1004, 0x1007, 0x1009, 0x1212
_LINEAR = 1


def openal_mixer(pitched: bool) -> Callable[[], object]:
    """A function that mixes one block of 32 voices. Its limiter and HRTF are off, which favours it."""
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
    for sound, pan, pitch in voices():
        buffer, source = c_uint(), c_uint()
        al.alGenBuffers(1, byref(buffer))
        al.alBufferData(buffer, _MONO_FLOAT, c_void_p(sound.ctypes.data), sound.nbytes, RATE)
        al.alGenSources(1, byref(source))
        for setting, value in ((_BUFFER, buffer.value), (_LOOPING, 1), (_RESAMPLER, _LINEAR)):
            al.alSourcei(source, setting, value)
        al.alSourcef(source, _PITCH, c_float(pitch if pitched else 1))
        al.alSource3f(source, _POSITION, c_float(pan), c_float(0), c_float(-math.sqrt(1 - pan**2)))
        al.alSourcePlay(source)
    out = np.zeros((BLOCK, 2), np.float32)
    address = out.ctypes.data_as(c_void_p)
    al.alcRenderSamplesSOFT(device, address, BLOCK)
    if al.alGetError() or not out.any():
        raise RuntimeError("OpenAL Soft is not playing")
    return lambda: al.alcRenderSamplesSOFT(device, address, BLOCK)
