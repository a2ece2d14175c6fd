"""The `Cry` asset."""

import numpy as np
from numpy.typing import NDArray

from ...arguments import choice, integer, number, wrong_type
from ..loadable import Loadable
from ..source import Source, StrPath, write_atomically
from .calls import compose
from .curves import CryChannel, channel_bytes
from .dice import seed_of
from .layout import FILE_BYTES, HEADER_BYTES, LARGEST_DIVISOR, MAX_STEPS, STEP_SECONDS, check
from .styles import MOODS

_SILENT = CryChannel(pitch=0, bass=0, volume=0)


class Cry(Loadable):
    """An immutable creature cry, for `audio.play_cry()`. Two with the same bytes are equal."""

    __slots__ = ("__weakref__", "_bytes")

    def __init__(self, data: bytes | bytearray | memoryview) -> None:
        if not isinstance(data, bytes | bytearray | memoryview):
            raise wrong_type("data", data, "bytes")
        self._bytes = bytes(data)
        check(self._bytes, len(self._bytes), "<bytes>")

    @classmethod
    def from_bytes(cls, data: bytes | bytearray | memoryview) -> "Cry":
        """Reads the content of a `.wcryseq` file."""
        return cls(data)

    @classmethod
    def from_curves(
        cls,
        duration: float,
        *,
        tone: CryChannel | None = None,
        square: CryChannel | None = None,
        noise: CryChannel | None = None,
        bass: CryChannel | None = None,
        divisor: int = 2,
    ) -> "Cry":
        """Builds a cry of up to 3 s, rounded to steps of 3/64 s. A channel that is left out is silent."""
        steps = round(number("duration", duration, STEP_SECONDS, MAX_STEPS * STEP_SECONDS) / STEP_SECONDS)
        data = bytes([steps, integer("divisor", divisor, 1, LARGEST_DIVISOR)])
        for name, channel in {"tone": tone, "square": square, "noise": noise, "bass": bass}.items():
            if channel is not None and not isinstance(channel, CryChannel):
                raise wrong_type(name, channel, "a CryChannel or None")
            data += channel_bytes(channel or _SILENT, steps)
        return cls(data)

    @classmethod
    def generate(
        cls, name_or_seed: str | int, *, size: float | None = None, mood: str | None = None
    ) -> "Cry":
        """A creature's call. The same arguments give the same bytes on every machine and in every release.

        `size` runs from 0 (tiny) to 1 (huge). `mood` is "calm", "happy", "angry", "sad" or "scared".
        The name picks whichever is left out, and keeps its voice when they change.
        """
        seed = seed_of("name_or_seed", name_or_seed)
        percent = None if size is None else round(100 * number("size", size, 0, 1))
        return cls(compose(seed, percent, None if mood is None else choice("mood", mood, MOODS)))

    @property
    def steps(self) -> int:
        """How many steps of 3/64 s it plays, 1 to 64."""
        return self._bytes[0]

    @property
    def divisor(self) -> int:
        """The grain of the sound, from 1 (clean) to 8 (coarse). It changes neither pitch nor length."""
        return self._bytes[1]

    @property
    def duration(self) -> float:
        """The length in seconds."""
        return self.steps * STEP_SECONDS

    def to_bytes(self) -> bytes:
        """The content of its `.wcryseq` file."""
        return self._bytes

    def save(self, path: StrPath) -> None:
        """Writes a `.wcryseq` file."""
        write_atomically(path, self._bytes)

    def __eq__(self, other: object) -> bool:
        return self._bytes == other._bytes if isinstance(other, Cry) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._bytes)

    def __getstate__(self) -> object:
        """Pickle protocols 0 and 1 refuse a class with slots unless it defines this."""
        return super().__getstate__()

    def __repr__(self) -> str:
        return f"<Cry {self.duration:.3g} s, {self.steps} steps, divisor {self.divisor}>"


def grain_rate_of(cry: Cry) -> float:
    """The rate in Hz that its divisor coarsens the sound to."""
    return 16000.0 if cry.divisor == 3 else 44100 / cry.divisor


def tracks_of(cry: Cry) -> NDArray[np.uint8]:
    """Read-only, indexed by channel, then pitch, speed, bass or volume, then step."""
    return np.frombuffer(cry._bytes, np.uint8, offset=HEADER_BYTES).reshape(4, 4, MAX_STEPS)


def is_cry(head: bytes, suffix: str) -> bool:
    """Whether a file is a cry, or is named as one. There is no magic number, only a size and two ranges."""
    fits = len(head) == FILE_BYTES and 1 <= head[0] <= MAX_STEPS and 1 <= head[1] <= LARGEST_DIVISOR
    return fits or suffix == ".wcryseq"


def read_cry(source: Source) -> Cry:
    """Loads a `.wcryseq` file."""
    with source.open() as file:
        data = file.head[:FILE_BYTES]
        check(data, file.size, source.name)
    return Cry(data)
