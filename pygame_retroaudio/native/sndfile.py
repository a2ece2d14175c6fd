"""libsndfile, from the soundfile package, reading a Python file.

soundfile's own class loses the count of a read that met damage, and any exception in the file's methods.
"""

import io
import os
import threading
from collections.abc import Callable
from typing import Any

from numpy.typing import NDArray
from soundfile import _ffi as ffi
from soundfile import _snd as library

_READ = 0x10
_SUBTYPE = 0xFFFF
# 24 and 32-bit PCM, float, double, and ALAC of 20, 24 and 32 bits.
_DEEP_SUBTYPES = (0x3, 0x4, 0x6, 0x7, 0x71, 0x72, 0x73)


class SndfileError(Exception):
    """The library's own complaint."""


class _Failure(threading.local):
    """What a callback raised, until the library's call returns. It can be a KeyboardInterrupt."""

    error: BaseException | None = None

    def note(self, kind: object, error: BaseException, traceback: object) -> None:
        self.error = error

    def check(self) -> None:
        try:
            if self.error:
                raise self.error
        finally:
            self.error = None


def _length(handle: object) -> int:
    file = ffi.from_handle(handle)
    position, length = file.tell(), file.seek(0, os.SEEK_END)
    file.seek(position)
    return int(length)


_FAILURE = _Failure()
_METHODS: dict[str, Callable[..., int]] = {
    "get_filelen": _length,
    "seek": lambda offset, whence, handle: ffi.from_handle(handle).seek(offset, whence),
    "read": lambda address, count, handle: ffi.from_handle(handle).readinto(ffi.buffer(address, count)),
    "tell": lambda handle: ffi.from_handle(handle).tell(),
}
_CALLBACKS = {
    name: ffi.callback(f"sf_vio_{name}", method, onerror=_FAILURE.note) for name, method in _METHODS.items()
}
_VIRTUAL_IO = ffi.new("SF_VIRTUAL_IO*", _CALLBACKS)
# The reason for a failed opening is global, and so is some of the codecs' set-up.
_OPENING = threading.Lock()


class Sndfile:
    """One open stream."""

    _stream: Any = None

    def __init__(self, file: io.IOBase) -> None:
        self._handle = ffi.new_handle(file)
        info = ffi.new("SF_INFO*")
        with _OPENING:
            self._stream = library.sf_open_virtual(_VIRTUAL_IO, _READ, info, self._handle)
            reason = None if self._stream else self._reason()
        _FAILURE.check()
        if reason is not None:
            raise SndfileError(reason)
        self.sample_rate: int = info.samplerate
        self.channels: int = info.channels
        self.frames: int = info.frames
        self.is_deep = info.format & _SUBTYPE in _DEEP_SUBTYPES
        self.met_damage = False

    def read_into(self, frames: NDArray[Any]) -> int:
        """Fills a C-contiguous int16 or float32 array of shape (n, channels), and returns how far it got."""
        kind = "short" if frames.itemsize == 2 else "float"
        read = getattr(library, f"sf_readf_{kind}")
        count: int = read(self._stream, ffi.from_buffer(f"{kind}[]", frames), len(frames))
        _FAILURE.check()
        self.met_damage |= bool(library.sf_error(self._stream))
        return max(0, count)

    def seek(self, frame: int) -> bool:
        """Whether the encoding allows it."""
        reached: int = library.sf_seek(self._stream, frame, os.SEEK_SET)
        _FAILURE.check()
        return reached == frame

    def close(self) -> None:
        stream, self._stream = self._stream, ffi.NULL
        if stream:
            library.sf_close(stream)

    def __del__(self) -> None:
        if self._stream:
            self.close()

    def _reason(self) -> str:
        text: str = ffi.string(library.sf_strerror(ffi.NULL)).decode("ascii", "replace")
        return text.removeprefix("Error : ").rstrip(". ")
