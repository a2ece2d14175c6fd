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
    """A creature's call of up to 3 seconds, for `audio.play_cry()`.

    It holds no recording, only curves that steer four simple sounds. Get one from `Cry.generate()`,
    `Cry.from_curves()` or `Cry.load()`. It never changes, and two with the same bytes are equal. See
    docs/cries.md.
    """

    __slots__ = ("__weakref__", "_bytes")

    def __init__(self, data: bytes | bytearray | memoryview) -> None:
        if not isinstance(data, bytes | bytearray | memoryview):
            raise wrong_type("data", data, "bytes")
        self._bytes = bytes(data)
        check(self._bytes, len(self._bytes), "<bytes>")

    @classmethod
    def from_bytes(cls, data: bytes | bytearray | memoryview) -> "Cry":
        """Reads a cry from the content of a .wcryseq file.

        Args:
            data: Its 1026 bytes, as from `to_bytes()`.

        Raises:
            FormatError: They are not a cry.
        """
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
        """Builds a cry from your own curves of pitch and volume.

        A cry mixes four channels. Give a `CryChannel` for each one that should sound; the rest are silent.

        Args:
            duration: The length in seconds, up to 3. It is rounded to steps of 3/64 s.
            tone: A pure tone. Its `speed` slides the pitch up.
            square: A buzzy tone. Its `speed` makes the pitch waver.
            noise: A hiss. Its `speed` makes the volume tremble.
            bass: A pure tone that can be up to an octave lower, as its `bass` curve says.
            divisor: How gritty it sounds, from 1 (clean) to 8 (coarse). It changes neither pitch nor length.

        Example:
            yelp = ra.CryChannel(pitch=[0.2, 0.6, 0.1], volume=[0.6, 1, 0])
            audio.play_cry(ra.Cry.from_curves(0.6, tone=yelp))
        """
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
        """Makes a creature's call from its name.

        The same arguments give the same cry on every machine and in every release, so a game need only store
        the name. A creature keeps its voice and rhythm when its size or mood changes.

        Args:
            name_or_seed: Any string or whole number. Its meaning plays no part, and its case does.
            size: From 0 (tiny) to 1 (huge), in hundredths. Larger is lower and slower. With None the name
                picks it.
            mood: "calm", "happy", "angry", "sad" or "scared". With None the name picks it.

        Example:
            audio.play_cry(ra.Cry.generate("drake", size=0.9, mood="angry"))
        """
        seed = seed_of("name_or_seed", name_or_seed)
        percent = None if size is None else round(100 * number("size", size, 0, 1))
        return cls(compose(seed, percent, None if mood is None else choice("mood", mood, MOODS)))

    @property
    def steps(self) -> int:
        """How many points each of its curves has, from 1 to 64. A step lasts 3/64 s."""
        return self._bytes[0]

    @property
    def divisor(self) -> int:
        """How gritty it sounds, from 1 (clean) to 8 (coarse). It changes neither pitch nor length."""
        return self._bytes[1]

    @property
    def duration(self) -> float:
        """The length in seconds."""
        return self.steps * STEP_SECONDS

    def to_bytes(self) -> bytes:
        """Returns the 1026 bytes of its .wcryseq file. See docs/cries.md#files."""
        return self._bytes

    def save(self, path: StrPath) -> None:
        """Writes the cry to a file, whole or not at all.

        Args:
            path: Where to write. The usual suffix is .wcryseq.

        Raises:
            FileError: The file cannot be written.
        """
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


def downsample_rate_of(cry: Cry) -> float:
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
