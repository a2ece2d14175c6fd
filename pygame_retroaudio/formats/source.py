"""Reads the paths, bytes and open files that assets come from, all in one way; and saves files safely."""

import io
import os
import stat
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, TypeAlias, cast

from ..arguments import wrong_type
from ..errors import (
    ArgumentError,
    ArgumentTypeError,
    FileError,
    LimitError,
    MissingFileError,
    RetroAudioError,
    log,
)
from ..text import printable as printable

Warn: TypeAlias = Callable[[str], None]
"""Takes the message about a flaw that a reader has worked around."""
StrPath: TypeAlias = str | os.PathLike[str]
if TYPE_CHECKING:
    from importlib.resources.abc import Traversable

    Readable: TypeAlias = StrPath | bytes | bytearray | memoryview | IO[bytes] | Traversable
else:  # importing importlib.resources would slow the engine's start
    Readable = StrPath | bytes | bytearray | memoryview | IO[bytes]

HEAD_BYTES = 8192
_PATHS_AND_BYTES = (str, os.PathLike, bytes, bytearray, memoryview)
_PIECE_BYTES = 1 << 20


def as_path(name: str, value: Any) -> Path:
    """`value` as a path."""
    if not isinstance(value, str | os.PathLike):
        raise wrong_type(name, value, "a path")
    return Path(_path_text(name, value))


def _path_text(name: str, path: StrPath) -> str:
    text = os.fsdecode(path)
    if "\0" in text:
        raise ArgumentError(f"{name} holds a NUL character; give a file's path")
    return text or os.curdir


@contextmanager
def file_errors(name: object, doing: str = "read") -> Iterator[None]:
    """Turns the operating system's errors about a file into ours."""
    try:
        yield
    except FileError:
        raise
    except (OSError, UnicodeEncodeError) as error:
        raise _file_error(name, doing, error) from None


@contextmanager
def error_prefix(prefix: str) -> Iterator[None]:
    """Puts `prefix` before the message of any of our errors."""
    try:
        yield
    except RetroAudioError as error:
        if not prefix:
            raise
        raise type(error)(f"{prefix}{error}") from None


def _file_error(name: object, doing: str, error: Exception) -> FileError:
    if isinstance(error, FileNotFoundError):
        missing = "no such file" if doing == "read" else "no such folder"
        return MissingFileError(f"{name}: {missing}; check the path and the working directory")
    reason = getattr(error, "strerror", None) or error
    return FileError(f"{name}: cannot {doing} it ({reason}); check the path and its permissions")


def write_atomically(path: StrPath, data: bytes) -> None:
    """Replaces the file whole, or leaves it as it was."""
    target = as_path("path", path)
    with file_errors(target, "write"):
        real = Path(os.path.realpath(target))
        draft = real.parent / f".{real.name}.{os.urandom(4).hex()}.tmp"
        try:
            with draft.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(real)
        finally:
            with suppress(OSError):
                draft.unlink()


def is_readable(value: object) -> bool:
    """Whether `value` is a `Readable`."""
    return isinstance(value, _PATHS_AND_BYTES) or hasattr(value, "read") or hasattr(value, "read_bytes")


class SharedFile:
    """An open file that any thread may read by offset. It closes when nothing refers to it."""

    def __init__(self, file: IO[bytes], name: str) -> None:
        self._file: Any = file
        self.name = name
        self._lock = threading.Lock()
        try:
            self.head = file.read(HEAD_BYTES)
            """The start of the file, which tells its kind."""
            self.size = file.seek(0, os.SEEK_END)
        except OSError as error:
            raise _file_error(name, "read", error) from None

    def read(self, offset: int, count: int) -> bytes:
        """A part of the file that lies within `size`."""
        try:
            with self._lock:
                self._file.seek(offset)
                data: bytes = self._file.read(count)
        except OSError as error:
            raise _file_error(self.name, "read", error) from None
        if len(data) < count:
            self.read_into(offset + len(data), memoryview(rest := bytearray(count - len(data))))
            data += rest
        return data

    def read_into(self, offset: int, buffer: memoryview) -> None:
        """Fills a view of bytes from a part of the file that lies within `size`."""
        try:
            with self._lock:
                self._file.seek(offset)
                while buffer and (count := self._file.readinto(buffer)):
                    buffer = buffer[count:]
        except OSError as error:
            raise _file_error(self.name, "read", error) from None
        if buffer:
            raise FileError(f"{self.name}: the file was cut short while it was open; play it again")

    def close(self) -> None:
        self._file.close()

    __del__ = close

    def __enter__(self) -> "SharedFile":
        return self

    def __exit__(self, *exception: object) -> None:
        self._file.close()


class Source:
    """Something to load. It can be opened any number of times, from any thread."""

    def __init__(self, name: str, path: StrPath | None = None, data: bytes = b"") -> None:
        self.name = name
        """What messages call it."""
        self.data = data
        """The content, if there is no path."""
        self._path = path
        self._kept: SharedFile | None = None
        self._warnings: set[str] = set()

    @classmethod
    def of(cls, source: Readable, max_bytes: int) -> "Source":
        """Wraps what a game gave. An open file or a resource is read to its end now, up to `max_bytes`."""
        if isinstance(source, str | os.PathLike):
            path = _path_text("source", source)
            return cls(printable(path), path if os.path.isabs(path) else os.path.join(os.getcwd(), path))
        if isinstance(source, bytes | bytearray | memoryview):
            return cls("<bytes>", data=bytes(source))
        if not is_readable(source):
            raise wrong_type("source", source, "a path, bytes or a binary file")
        if not hasattr(source, "read"):
            name = printable(source.name)
            with file_errors(name), source.open("rb") as file:
                return cls(name, data=_read_all(file, name, max_bytes))
        given_name = getattr(source, "name", None)
        name = printable(given_name) if isinstance(given_name, str) else "<file>"
        if isinstance(source, io.TextIOBase):
            raise ArgumentTypeError(f"{name}: the file is open as text; open it with mode 'rb'")
        if getattr(source, "closed", False):
            raise FileError(f"{name}: the file is closed; load it while it is open, or give its path")
        return cls(name, data=_read_all(cast("IO[bytes]", source), name, max_bytes))

    @cached_property
    def path(self) -> Path | None:
        """Absolute, so that it outlives a change of working directory."""
        return None if self._path is None else Path(self._path)

    @property
    def suffix(self) -> str:
        """The lower-case extension, with its dot."""
        return Path(self.name).suffix.lower()

    def open(self) -> SharedFile:
        """A newly opened file, for the caller to close."""
        if self._path is None:
            return SharedFile(io.BytesIO(self.data), self.name)
        try:
            # Opening a named pipe would wait for a writer.
            file = io.FileIO(self._path) if stat.S_ISREG(os.stat(self._path).st_mode) else None
        except (OSError, UnicodeEncodeError) as error:
            raise _file_error(self.name, "read", error) from None
        if file is None:
            raise FileError(f"{self.name}: this is a folder or a device; give the path of a file")
        return SharedFile(file, self.name)

    def open_for_streaming(self) -> SharedFile:
        """The same open file for as long as this Source lives, so that a seek works after it is deleted."""
        file = self._kept or self.open()
        # Windows cannot delete an open file, so keeping it there would only get in the game's way.
        if os.name != "nt":
            self._kept = file
        return file

    def release(self, file: SharedFile) -> None:
        """Ends one use of what `open_for_streaming` gave."""
        if file is not self._kept:
            file.close()

    def warn_once(self, message: str) -> None:
        """Logs a warning, unless an earlier opening gave the same one."""
        if message not in self._warnings:
            self._warnings.add(message)
            log.warning(message)

    def head(self, size: int) -> bytes:
        """The first `size` bytes, or all if there are fewer."""
        with self.open() as file:
            return file.read(0, min(size, file.size))

    def read(self, max_bytes: int, remedy: str = "use a smaller file") -> bytes:
        """The whole content. More than `max_bytes` is refused unread."""
        with self.open() as file:
            if file.size > max_bytes:
                raise LimitError(
                    f"{self.name}: {file.size:,} bytes is over the limit of {max_bytes:,}; {remedy}"
                )
            return file.read(0, file.size)

    def __reduce__(self) -> tuple[object, ...]:
        return Source, (self.name, self.path, self.data)


def _read_all(file: IO[bytes], name: str, max_bytes: int) -> bytes:
    data = bytearray()
    with file_errors(name):
        size = _bytes_left(file)
        while size <= max_bytes and (piece := file.read(_PIECE_BYTES)):
            data += piece
            size = len(data)
    if size > max_bytes:
        raise LimitError(f"{name}: it is over the limit of {max_bytes:,} bytes; give its path instead")
    return bytes(data)


def _bytes_left(file: IO[bytes]) -> int:
    """0 for a file that cannot tell."""
    try:
        position = file.tell()
        file.seek(0, os.SEEK_END)
    except (AttributeError, OSError, TypeError, ValueError):
        return 0
    end = file.tell()
    file.seek(position)
    return end - position
