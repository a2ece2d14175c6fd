"""libwavpack, which pygame brings for its own mixer. No mixer is involved."""

import ctypes
import io
import os
from ctypes import CFUNCTYPE, c_char_p, c_int, c_int32, c_int64, c_uint32, c_void_p
from functools import cache

import numpy as np
from numpy.typing import NDArray

from .libraries import pygame_library

_OPEN_NORMALIZE, _OPEN_DSD_AS_PCM = 0x10, 0x200
_MODE_FLOAT = 0x8
_SIGNATURES = {
    "OpenFileInputEx64": (c_void_p, [c_void_p, c_void_p, c_void_p, c_char_p, c_int, c_int]),
    "CloseFile": (c_void_p, [c_void_p]),
    "GetBytesPerSample": (c_int, [c_void_p]),
    "GetChannelMask": (c_int, [c_void_p]),
    "GetMode": (c_int, [c_void_p]),
    "GetNumChannels": (c_int, [c_void_p]),
    "GetNumErrors": (c_int, [c_void_p]),
    "GetSampleRate": (c_uint32, [c_void_p]),
    "SeekSample64": (c_int, [c_void_p, c_int64]),
    "UnpackSamples": (c_uint32, [c_void_p, c_void_p, c_uint32]),
}


@cache
def library() -> ctypes.CDLL | None:
    wavpack = pygame_library("wavpack")
    for name, (result, arguments) in _SIGNATURES.items() if wavpack else ():
        function = getattr(wavpack, f"Wavpack{name}")
        function.restype, function.argtypes = result, arguments
    return wavpack


class WavpackStream:
    """One open stream. Raises ValueError with the library's complaint."""

    _context: int | None = None

    def __init__(self, wavpack: ctypes.CDLL, file: io.RawIOBase) -> None:
        self._library = wavpack
        self._errors: list[BaseException] = []
        # The library keeps pointers to the table and to its callbacks until it is closed.
        self._callbacks = _callbacks(file, self._errors)
        self._table = (c_void_p * len(self._callbacks))(*self._callbacks)
        complaint = ctypes.create_string_buffer(256)
        flags = _OPEN_NORMALIZE | _OPEN_DSD_AS_PCM
        self._context = context = wavpack.WavpackOpenFileInputEx64(self._table, 1, None, complaint, flags, 0)
        self._raise_any_error()
        if not context:
            raise ValueError(complaint.value.decode("ascii", "replace").rstrip("!"))
        self.sample_rate: int = wavpack.WavpackGetSampleRate(context)
        self.channels: int = wavpack.WavpackGetNumChannels(context)
        self.channel_mask: int = wavpack.WavpackGetChannelMask(context)
        self.sample_bytes: int = wavpack.WavpackGetBytesPerSample(context)
        self.is_float = bool(wavpack.WavpackGetMode(context) & _MODE_FLOAT)
        self.met_damage = False

    def read(self, frames: int) -> NDArray[np.int32]:
        """Up to `frames` more, of shape (n, channels). Floats come as their bits."""
        words = np.zeros((frames, self.channels), np.int32)
        if not self._context:
            return words[:0]
        count = self._library.WavpackUnpackSamples(self._context, words.ctypes.data, frames)
        self._raise_any_error()
        self.met_damage = bool(self._library.WavpackGetNumErrors(self._context))
        return words[:count]

    def seek(self, frame: int) -> bool:
        """Whether it worked. If not, the stream is closed, since the library allows no other call."""
        if not self._library.WavpackSeekSample64(self._context, frame):
            self.close()
        self._raise_any_error()
        return bool(self._context)

    def close(self) -> None:
        if self._context:
            self._context = self._library.WavpackCloseFile(self._context)

    __del__ = close

    def _raise_any_error(self) -> None:
        if self._errors:
            del self._errors[1:]
            raise self._errors.pop()


def _callbacks(file: io.RawIOBase, errors: list[BaseException]) -> list[c_void_p]:
    """The members of a WavpackStreamReader64, in order. A failed read adds to `errors`."""
    size = file.seek(0, os.SEEK_END)
    file.seek(0)

    def read(_: int, address: int, count: int) -> int:
        try:
            return file.readinto((ctypes.c_ubyte * count).from_address(address)) or 0
        except BaseException as error:
            errors.append(error)
            return 0

    def seek(_: int, offset: int, whence: int = os.SEEK_SET) -> int:
        file.seek(offset, whence)
        return 0

    def push_back(_: int, byte: int) -> int:
        file.seek(-1, os.SEEK_CUR)
        return byte

    members = [
        CFUNCTYPE(c_int32, c_void_p, c_void_p, c_int32)(read),
        None,  # write
        CFUNCTYPE(c_int64, c_void_p)(lambda _: file.tell()),
        CFUNCTYPE(c_int, c_void_p, c_int64)(seek),
        CFUNCTYPE(c_int, c_void_p, c_int64, c_int)(seek),
        CFUNCTYPE(c_int, c_void_p, c_int)(push_back),
        CFUNCTYPE(c_int64, c_void_p)(lambda _: size),
        CFUNCTYPE(c_int, c_void_p)(lambda _: True),  # can seek
        None,  # truncate
        None,  # close
    ]
    # A cast keeps what it was made from alive.
    return [ctypes.cast(member or 0, c_void_p) for member in members]
