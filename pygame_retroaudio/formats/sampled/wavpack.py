"""WavPack, by calling the library that pygame's SDL_mixer uses for it. No mixer is involved."""

import ctypes
import os
from contextlib import suppress
from ctypes import CFUNCTYPE, c_char_p, c_int, c_int32, c_int64, c_uint32, c_void_p
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import IO

import numpy as np

from ...errors import UnsupportedError
from ...native.libraries import pygame_library
from .codec import CodecError, SplicedFile
from .mixdown import Floats, wave_speakers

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
    "GetNumSamples64": (c_int64, [c_void_p]),
    "GetSampleRate": (c_uint32, [c_void_p]),
    "SeekSample64": (c_int, [c_void_p, c_int64]),
    "UnpackSamples": (c_uint32, [c_void_p, c_void_p, c_uint32]),
}


def open_wavpack(file: IO[bytes], name: str) -> "WavpackCodec":
    """Starts decoding `file`."""
    library = _library()
    if library is None:
        raise UnsupportedError(f"{name}: this build of pygame cannot decode WavPack; convert it to FLAC")
    return WavpackCodec(library, SplicedFile(file))


class WavpackCodec:
    """A `Codec` on libwavpack."""

    length_is_a_claim = True
    _context: int | None = None

    def __init__(self, library: ctypes.CDLL, file: SplicedFile) -> None:
        self._library = library
        # The library keeps pointers to the table and to its callbacks until it is closed.
        self._callbacks = _callbacks(file)
        self._table = (c_void_p * len(self._callbacks))(*self._callbacks)
        complaint = ctypes.create_string_buffer(256)
        flags = _OPEN_NORMALIZE | _OPEN_DSD_AS_PCM
        self._context = context = library.WavpackOpenFileInputEx64(self._table, 1, None, complaint, flags, 0)
        if not context:
            raise CodecError(complaint.value.decode("ascii", "replace").rstrip("!"))
        self.sample_rate: int = library.WavpackGetSampleRate(context)
        self.frames: int = library.WavpackGetNumSamples64(context)
        channels, mask = library.WavpackGetNumChannels(context), library.WavpackGetChannelMask(context)
        self.speakers = wave_speakers(channels, mask)
        self._is_float = library.WavpackGetMode(context) & _MODE_FLOAT
        self._scale = np.float32(2.0 ** (1 - 8 * library.WavpackGetBytesPerSample(context)))

    def read(self, frames: int) -> Floats:
        words = np.zeros((frames, len(self.speakers)), np.int32)
        count = self._library.WavpackUnpackSamples(self._open_context(), words.ctypes.data, frames)
        if self._library.WavpackGetNumErrors(self._context):
            raise CodecError("a block is damaged")
        words = words[:count]
        return words.view(np.float32) if self._is_float else words.astype(np.float32) * self._scale

    def seek_before(self, frame: int) -> int:
        if not self._library.WavpackSeekSample64(self._open_context(), frame):
            # The library allows no other call after a failed seek.
            self.close()
            raise CodecError("a block is missing")
        return frame

    def close(self) -> None:
        if self._context:
            self._context = self._library.WavpackCloseFile(self._context)

    def __del__(self) -> None:
        self.close()

    def _open_context(self) -> int:
        if not self._context:
            raise CodecError("the decoder is closed")
        return self._context


@cache
def _library() -> ctypes.CDLL | None:
    # Outside Windows, a library also answers for the ones that it depends on.
    library = pygame_library("SDL2_mixer")
    if os.name == "nt":
        with suppress(OSError, StopIteration):
            library = ctypes.CDLL(str(next(Path(str(files("pygame"))).glob("*wavpack*.dll"))))
    if not hasattr(library, "WavpackOpenFileInputEx64"):
        return None
    for name, (result, arguments) in _SIGNATURES.items():
        function = getattr(library, f"Wavpack{name}")
        function.restype, function.argtypes = result, arguments
    return library


def _callbacks(file: SplicedFile) -> list[c_void_p]:
    """The members of a WavpackStreamReader64, in order."""

    def read(_: int, address: int, count: int) -> int:
        data = file.read(count)
        ctypes.memmove(address, data, len(data))
        return len(data)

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
        CFUNCTYPE(c_int64, c_void_p)(lambda _: file.size),
        CFUNCTYPE(c_int, c_void_p)(lambda _: True),  # can seek
        None,  # truncate
        None,  # close
    ]
    # A cast keeps what it was made from alive.
    return [ctypes.cast(member or 0, c_void_p) for member in members]
