"""One face for the paths, bytes and open files that assets come from, and safe saving."""

import io
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any, NamedTuple, TypeAlias

from ..arguments import wrong_type
from ..errors import ArgumentError, ArgumentTypeError, FileError, LimitError, MissingFileError

StrPath: TypeAlias = str | os.PathLike[str]
Readable: TypeAlias = StrPath | bytes | bytearray | memoryview | IO[bytes]

_PIECE_BYTES = 1 << 20


def printable(text: str) -> str:
    """`text` with control characters replaced, so that it is safe to show in a terminal."""
    return "".join(letter if letter.isprintable() else " " if letter.isspace() else "?" for letter in text)


def as_path(name: str, value: Any) -> Path:
    """`value` as a path."""
    if not isinstance(value, str | os.PathLike):
        raise wrong_type(name, value, "a path")
    text = os.fsdecode(value)
    if "\0" in text:
        raise ArgumentError(f"{name} holds a NUL character; give a file's path")
    return Path(text)


@contextmanager
def file_errors(name: object, doing: str = "read") -> Iterator[None]:
    """Turns the operating system's errors about a file into ours."""
    try:
        yield
    except FileError:
        raise
    except FileNotFoundError:
        missing = "no such file" if doing == "read" else "no such folder"
        raise MissingFileError(f"{name}: {missing}; check the path and the working directory") from None
    except (OSError, UnicodeEncodeError) as error:
        reason = getattr(error, "strerror", None) or error
        raise FileError(
            f"{name}: cannot {doing} it ({reason}); check the path and its permissions"
        ) from error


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


class Source(NamedTuple):
    """Something to load. It can be opened any number of times, from any thread."""

    name: str
    """What messages call it."""
    path: Path | None = None
    """Absolute, so that it outlives a change of working directory."""
    data: bytes = b""
    """The content, if there is no path."""

    @classmethod
    def of(cls, source: Readable, most_bytes: int) -> "Source":
        """Wraps what a game gave. An open file is read to its end now, up to `most_bytes`."""
        if isinstance(source, str | os.PathLike):
            path = as_path("source", source)
            return cls(printable(str(path)), path.absolute())
        if isinstance(source, bytes | bytearray | memoryview):
            return cls("<bytes>", data=bytes(source))
        if not hasattr(source, "read"):
            raise wrong_type("source", source, "a path, bytes or a binary file")
        name = getattr(source, "name", None)
        name = printable(name) if isinstance(name, str) else "<file>"
        if isinstance(source, io.TextIOBase):
            raise ArgumentTypeError(f"{name}: the file is open as text; open it with mode 'rb'")
        if getattr(source, "closed", False):
            raise FileError(f"{name}: the file is closed; load it while it is open, or give its path")
        return cls(name, data=_read_all(source, name, most_bytes))

    @property
    def suffix(self) -> str:
        """The lower-case extension, with its dot."""
        return Path(self.name).suffix.lower()

    def open(self) -> IO[bytes]:
        """A new seekable file at the start of the content."""
        if self.path is None:
            return io.BytesIO(self.data)
        with file_errors(self.name):
            if self.path.exists() and not self.path.is_file():
                raise FileError(f"{self.name}: this is a folder or a device; give the path of a file")
            return self.path.open("rb")

    def head(self, size: int) -> bytes:
        """The first `size` bytes, or all if there are fewer."""
        with self.open() as file, file_errors(self.name):
            return file.read(size)

    def read(self, most_bytes: int, remedy: str = "use a smaller file") -> bytes:
        """The whole content. More than `most_bytes` is refused unread."""
        with self.open() as file, file_errors(self.name):
            size = file.seek(0, os.SEEK_END)
            if size > most_bytes:
                raise LimitError(f"{self.name}: {size:,} bytes is over the limit of {most_bytes:,}; {remedy}")
            file.seek(0)
            return file.read(size)


def _read_all(file: IO[bytes], name: str, most_bytes: int) -> bytes:
    data = bytearray()
    with file_errors(name):
        while piece := file.read(_PIECE_BYTES):
            data += piece
            if len(data) > most_bytes:
                raise LimitError(
                    f"{name}: it is over the limit of {most_bytes:,} bytes; give its path instead"
                )
    return bytes(data)
