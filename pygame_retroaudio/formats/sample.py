"""Recorded sound, decoded and held in memory."""

import sys
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..arguments import choice, integer, number, wrong_type
from ..errors import ArgumentError, ArgumentTypeError, DeviceError
from ..limits import Limits
from .loadable import Loadable
from .sampled.mixdown import MAX_CHANNELS, Floats, mix_down, wave_speakers
from .sampled.pcm import HIGHEST_RATE, LOWEST_RATE, PCM_FORMATS, to_floats, unpack
from .source import Readable, Source

if TYPE_CHECKING:
    import pygame

Pcm: TypeAlias = NDArray[np.int16] | NDArray[np.float32]
"""Interleaved frames: C-contiguous, of shape (frames, 1 or 2)."""


class Sample(Loadable):
    """Recorded sound that is held in memory, like a `pygame.mixer.Sound`. It never changes.

    Get one from `Sample.load()`, which reads WAV, Ogg, MP3, FLAC and more, or from the `from_` methods. Give
    it to `audio.play()` or `audio.music.play()`. For long music, a `Stream` takes far less memory. See
    docs/samples.md.

    A sample is a row of frames. Each frame is the wave's height at one instant, with one number for mono and
    two for stereo.
    """

    __slots__ = ("__weakref__", "_artist", "_data", "_loop", "_name", "_sample_rate", "_title")

    _data: Pcm
    """Read-only. Floats are finite and within +-16."""
    _loop: tuple[int, int] | None
    """The loop's first frame, and the frame after its last."""
    _name: str | None
    _sample_rate: int
    _title: str
    _artist: str

    def __init__(self, *arguments: object, **options: object) -> None:
        raise ArgumentTypeError(
            "a Sample is not made directly; use Sample.load(), from_array(), from_pcm() or from_sound()"
        )

    @classmethod
    def _adopt(
        cls, planes: Floats, sample_rate: int, loop: tuple[int, int] | None, name: str | None
    ) -> "Sample":
        """Pickles from the first release name this method, and hold an array of shape (channels, frames)."""
        return make_sample(np.ascontiguousarray(planes.T), sample_rate, loop, name)

    @classmethod
    def _load_sound(cls, sound: "pygame.mixer.Sound") -> "Sample":
        return cls.from_sound(sound)

    @classmethod
    def from_array(
        cls,
        array: ArrayLike,
        sample_rate: int,
        *,
        loop_start: float | None = None,
        loop_end: float | None = None,
    ) -> "Sample":
        """Makes a sample from numbers that you have worked out. They are copied.

        Args:
            array: A numpy array or a list, of shape `(frames,)` for mono or `(frames, channels)`. Floats are
                at full volume from -1 to 1, and integers over their type's whole range. Up to 64 channels are
                mixed down to stereo.
            sample_rate: How many frames play in a second, from 1000 to 768000.
            loop_start: The time in seconds that a loop goes back to. None means the start.
            loop_end: The time in seconds at which a loop turns back. None means the end.

        Raises:
            ArgumentError: The array is empty, holds NaN or has another shape; the rate is out of range; or
                the loop ends before it starts.

        Example:
            import numpy as np

            time = np.arange(22050) / 22050
            audio.play(ra.Sample.from_array(0.4 * np.sin(2 * np.pi * 440 * time), 22050))
        """
        rate = _checked_rate(sample_rate)
        frames = _checked_frames(array)
        return make_sample(_copy_as_pcm(frames), rate, _checked_loop(loop_start, loop_end, rate, len(frames)))

    @classmethod
    def from_pcm(cls, data: Readable, sample_rate: int, format: str = "s16le", channels: int = 1) -> "Sample":
        """Reads raw sound (PCM) that has no header to say how it is stored, such as a .raw file.

        Args:
            data: Bytes, a path or a file that is open in binary mode.
            sample_rate: How many frames play in a second, from 1000 to 768000.
            format: How each number is stored: "u8", "s8", or one of "s16", "u16", "s24", "s32", "f32" and
                "f64" followed by "le" or "be". The letter means unsigned, signed or float, the number counts
                bits, and the ending means little-endian or big-endian.
            channels: How many numbers each frame has, one after another: 1 for mono, 2 for stereo. Up to 64
                are mixed down to stereo.

        Raises:
            FormatError: The data is empty, or ends in the middle of a frame.
        """
        rate = _checked_rate(sample_rate)
        choice("format", format, PCM_FORMATS)
        channels = integer("channels", channels, 1, MAX_CHANNELS)
        most_bytes = Limits().sound_bytes
        source = Source.of(data, most_bytes)
        frames = unpack(source.read(most_bytes), format, channels, source.name)
        name = source.name if source.path else None
        return make_sample(_copy_as_pcm(frames), rate, name=name)

    @classmethod
    def from_sound(cls, sound: "pygame.mixer.Sound") -> "Sample":
        """Copies a pygame Sound, at the sample rate of pygame's mixer.

        Args:
            sound: The `pygame.mixer.Sound`. What its `set_volume()` was given is not applied.

        Raises:
            DeviceError: pygame's mixer is closed.
        """
        frames, rate = frames_of_sound(sound)
        return make_sample(_copy_as_pcm(frames), rate)

    @property
    def sample_rate(self) -> int:
        """How many frames play in a second, from 1000 to 768000."""
        return self._sample_rate

    @property
    def channels(self) -> int:
        """1 for mono, or 2 for stereo."""
        return int(self._data.shape[1])

    @property
    def frames(self) -> int:
        """The length in frames, which is `duration` times `sample_rate`."""
        return len(self._data)

    @property
    def duration(self) -> float:
        """The length in seconds."""
        return self.frames / self._sample_rate

    @property
    def loop_start(self) -> float | None:
        """The time in seconds that a loop goes back to, or None if the sample has no loop points."""
        return None if self._loop is None else self._loop[0] / self._sample_rate

    @property
    def loop_end(self) -> float | None:
        """The time in seconds at which a loop turns back, or None if the sample has no loop points."""
        return None if self._loop is None else self._loop[1] / self._sample_rate

    @property
    def title(self) -> str:
        """The title in its file's tags, or "". See docs/samples.md#titles."""
        return self._title

    @property
    def artist(self) -> str:
        """The artist in its file's tags, or ""."""
        return self._artist

    def to_array(self) -> Floats:
        """Copies the sound to a numpy array, to draw it or to change it.

        Returns:
            A float32 array of shape `(frames, channels)`, in which full volume is -1 to 1.
        """
        return to_floats(self._data)

    def __reduce__(self) -> tuple[object, ...]:
        return make_sample, (self._data, self._sample_rate, self._loop, self._name, self._title, self._artist)

    def __repr__(self) -> str:
        name = f"{self._name!r}: " if self._name else ""
        channels = "mono" if self.channels == 1 else "stereo"
        loop = f", loop {self.loop_start:g}..{self.loop_end:g} s" if self._loop else ""
        return f"<Sample {name}{self.duration:.3g} s, {channels}, {self._sample_rate} Hz{loop}>"


def make_sample(
    data: Pcm,
    sample_rate: int,
    loop: tuple[int, int] | None = None,
    name: str | None = None,
    title: str = "",
    artist: str = "",
) -> Sample:
    """Wraps `data` with no check and no copy. Pickles name this function."""
    sample = object.__new__(Sample)
    # Only a pickle from another kind of machine, or with its buffers out of band, makes this copy.
    if not (data.dtype.isnative and data.flags.aligned and data.flags.c_contiguous):
        data = np.require(data, data.dtype.newbyteorder("="), ["C_CONTIGUOUS", "ALIGNED"])
    data.setflags(write=False)
    sample._data, sample._sample_rate, sample._loop, sample._name = data, sample_rate, loop, name
    sample._title, sample._artist = title, artist
    return sample


def pcm_of(sample: Sample) -> Pcm:
    """The sample's own frames, read-only."""
    return sample._data


def loop_of(sample: Sample) -> tuple[int, int] | None:
    """The loop's first frame, and the frame after its last."""
    return sample._loop


def bytes_of(sample: Sample) -> int:
    """The memory that the sample's frames take."""
    return sample._data.nbytes


def frames_of_sound(sound: "pygame.mixer.Sound") -> tuple[NDArray[Any], int]:
    """The Sound's own memory, of shape (frames, channels), and the rate of the open mixer."""
    from ..native.pygame_mixer import mixer

    if not isinstance(sound, mixer.Sound):
        raise wrong_type("sound", sound, "a pygame.mixer.Sound")
    if not (shape := mixer.get_init()):
        raise DeviceError("pygame.mixer is closed, so the Sound has no format; convert it while it is open")
    # get_init() says -32 for floats and for 32-bit integers alike; the Sound's buffer tells them apart.
    exporter: Any = sound
    try:
        frames = np.asarray(memoryview(exporter))
    except RuntimeError:
        raise ArgumentError("the Sound has no samples; call Sound.__init__() on it first") from None
    return frames.reshape(len(frames), shape[2]), shape[0]


def _copy_as_pcm(frames: NDArray[Any]) -> Pcm:
    """Mono and stereo integers of up to 16 bits become int16, and all else float32."""
    channels = frames.shape[1]
    if frames.dtype.kind == "f" or frames.itemsize > 2 or channels > 2:
        return np.ascontiguousarray(mix_down(to_floats(frames), wave_speakers(channels)).T)
    pcm = frames.astype(np.int16, order="C")
    if frames.itemsize == 1:
        pcm <<= 8
    if frames.dtype.kind == "u":
        pcm ^= np.int16(-0x8000)
    return pcm


def _checked_rate(value: int) -> int:
    rate = round(number("sample_rate", value, -sys.maxsize, sys.maxsize))
    # Clamping a rate would play the sound at a wrong pitch and hide the mistake.
    if not LOWEST_RATE <= rate <= HIGHEST_RATE:
        raise ArgumentError(f"sample_rate cannot be {rate}; give {LOWEST_RATE} to {HIGHEST_RATE} Hz")
    return rate


def _checked_frames(array: ArrayLike) -> np.ndarray[Any, Any]:
    try:
        frames = np.asarray(array)
    except (TypeError, ValueError):
        raise wrong_type("array", array, "a rectangular array of numbers") from None
    if frames.ndim == 0:
        raise wrong_type("array", array, "an array of numbers")
    if frames.dtype.kind not in "fiu":
        raise ArgumentTypeError(f"array must hold floats or integers, not {frames.dtype}")
    if frames.size == 0:
        raise ArgumentError("array is empty; give at least one frame")
    if frames.ndim > 2 or frames.size > len(frames) * MAX_CHANNELS:
        raise ArgumentError(
            f"array has shape {frames.shape}; give (frames,) or (frames, channels), "
            f"with at most {MAX_CHANNELS} channels"
        )
    if frames.dtype.kind == "f" and np.isnan(frames).any():
        raise ArgumentError(f"array holds NaN at frame {np.argwhere(np.isnan(frames))[0, 0]}; give numbers")
    if frames.dtype.kind != "f" and frames.itemsize == 8 and frames.any() and np.abs(frames).max() < 2**32:
        raise ArgumentError(
            f"array holds small numbers as {frames.dtype}, whose full range would make them silent; "
            "give floats in -1..1, or convert with .astype('int16')"
        )
    return frames.reshape(len(frames), -1)


def _checked_loop(start: float | None, end: float | None, rate: int, frames: int) -> tuple[int, int] | None:
    if start is None and end is None:
        return None
    first = 0 if start is None else round(number("loop_start", start, 0, (frames - 1) / rate) * rate)
    last = frames if end is None else round(number("loop_end", end, 1 / rate, frames / rate) * rate)
    if last <= first:
        raise ArgumentError(f"loop_end ({end}) is not after loop_start ({start}); loop at least one frame")
    return first, last
