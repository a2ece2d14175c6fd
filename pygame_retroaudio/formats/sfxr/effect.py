"""The `Sfxr` asset. What reads, writes and renders one is imported when it is first needed."""

import dataclasses
import warnings
from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, ClassVar, Self

from ...arguments import choice, did_you_mean, integer, number, wrong_type
from ...errors import ArgumentTypeError, RetroAudioWarning
from ..loadable import Loadable
from ..sample import Sample
from ..source import StrPath, as_path, write_atomically
from .sliders import (
    DIALECTS,
    FULL_RATE,
    LARGEST,
    LOWEST_RATE,
    RANGES,
    SINGLE_PRECISION,
    WAVES,
    Dialect,
    Wave,
    shortest_single,
)


@dataclasses.dataclass(frozen=True, kw_only=True, repr=False)
class Sfxr(Loadable):
    """An immutable sound effect, as sfxr and its relatives make them. It plays wherever a Sample does.

    The numbers from `attack` to `volume` are positions of those programs' sliders, not seconds or hertz.
    Real files go beyond the sliders' ends, so such values are kept.
    """

    SLIDERS: ClassVar[Mapping[str, tuple[float, float]]] = MappingProxyType(RANGES)
    """Each slider's name and its two ends, in the order that sfxr shows them in."""

    wave: Wave = "square"
    """One of "square", "sawtooth", "sine", "noise" or "triangle"."""
    attack: float = 0.0
    """How long it takes to reach its level."""
    sustain: float = 0.3
    """How long it holds that level."""
    punch: float = 0.0
    """Extra level at the start of the sustain."""
    decay: float = 0.4
    """How long it takes to die away."""
    frequency: float = 0.3
    """The pitch at the start."""
    min_frequency: float = 0.0
    """Above 0, the sound ends when its pitch falls to this."""
    slide: float = 0.0
    """How fast the pitch rises, or falls if negative."""
    delta_slide: float = 0.0
    """How fast the slide itself changes."""
    vibrato_depth: float = 0.0
    """How far the pitch wavers."""
    vibrato_speed: float = 0.0
    """How fast it wavers."""
    change_amount: float = 0.0
    """How far the pitch jumps up, or down if negative."""
    change_speed: float = 0.0
    """How soon it jumps. At 1 it never does."""
    duty: float = 0.0
    """How thin a square wave is. In jsfxr it also turns the sawtooth from a triangle, at 0, to a saw, at 1."""
    duty_sweep: float = 0.0
    """How fast the duty changes."""
    repeat_speed: float = 0.0
    """How often the pitch and the duty start again. At 0 they never do."""
    phaser_offset: float = 0.0
    """The delay of a copy that is mixed in."""
    phaser_sweep: float = 0.0
    """How fast that delay changes."""
    lowpass: float = 1.0
    """The low-pass filter's cutoff. At 1 it is off."""
    lowpass_sweep: float = 0.0
    """How fast that cutoff moves."""
    resonance: float = 0.0
    """How much the low-pass filter rings."""
    highpass: float = 0.0
    """The high-pass filter's cutoff."""
    highpass_sweep: float = 0.0
    """How fast that cutoff moves."""
    volume: float = 0.5
    """The level, on the scale of its dialect."""
    noise_seed: int = 0
    """Which noise the "noise" wave plays."""
    sample_rate: int = FULL_RATE
    """The rate that it is rendered at, from 4000 to 44100 Hz. A lower one sounds duller and rougher."""
    sample_size: int = 16
    """The bits of a WAV file that it is saved as, 8 or 16. It always plays with 16."""
    dialect: Dialect = "sfxr"
    """Whose gain and quirks it is played with: "sfxr", "jsfxr", "rfxgen" or "sfxr-qt"."""

    def __post_init__(self) -> None:
        choice("wave", self.wave, WAVES)
        choice("dialect", self.dialect, DIALECTS)
        for name in RANGES:
            value = number(name, getattr(self, name), -LARGEST, LARGEST)
            vars(self)[name] = shortest_single(value) if self.dialect in SINGLE_PRECISION else value
        vars(self).update(
            noise_seed=integer("noise_seed", self.noise_seed, 0, 2**32 - 1),
            sample_rate=integer("sample_rate", self.sample_rate, LOWEST_RATE, FULL_RATE),
            sample_size=8 if integer("sample_size", self.sample_size, 8, 16) == 8 else 16,
        )

    @classmethod
    def from_link(cls, link: str) -> Self:
        """Decodes `link`, an sfxr.me address or only the code after its #. Nothing is fetched."""
        from .links import read_link

        if not isinstance(link, str):
            raise wrong_type("link", link, "a string")
        return cls(**read_link(link, "the link"))

    @classmethod
    def preset(cls, name: str, seed: int | None = None) -> Self:
        """A new effect of the kind `name`: "coin", "laser", "explosion", "powerup", "hit", "jump" or "blip".

        The same `seed` gives the same effect on every machine and in every release. None picks one at random.
        """
        from .chance import roll_preset

        return cls(**roll_preset(name, seed))

    @property
    def duration(self) -> float:
        """The length in seconds."""
        return self.to_sample().duration

    def replace(self, **changes: Any) -> Self:
        """A copy with the fields that are named in `changes` set to new values."""
        names = [field.name for field in dataclasses.fields(self)]
        for name in changes:
            if name not in names:
                raise ArgumentTypeError(f"Sfxr has no field {name!r}{did_you_mean(name, names)}")
        return dataclasses.replace(self, **changes)

    def mutate(self, seed: int | None = None, *, amount: float = 0.1) -> Self:
        """A variation, in which each slider moves by up to `amount`, from 0 to 1, of its own value.

        The wave and the volume stay, and what is switched off stays off. The same `seed` gives the same
        variation on every machine and in every release. None picks one at random.
        """
        from .chance import mutations

        return self.replace(**mutations(self, seed, number("amount", amount, 0, 1)))

    def to_sample(self) -> Sample:
        """Its sound, in mono. It is rendered once, and kept for as long as the effect is."""
        if "_sample" not in vars(self):
            from .sound import render

            vars(self).setdefault("_sample", render(self))  # of two threads, the first wins
        sample: Sample = vars(self)["_sample"]
        return sample

    def to_link(self) -> str:
        """The sfxr.me address of the nearest sound that jsfxr can make. A link holds no volume."""
        from .dialects import translate
        from .links import write_link

        return write_link(translate(self, "jsfxr").effect)

    def save(self, path: StrPath) -> None:
        """Writes the format that the suffix of `path` names: .sfs, .sfxr, .json, .rfx, .sfxj, .txt or .wav.

        If the format cannot hold this sound, it gets the nearest, and a RetroAudioWarning says what differs.
        """
        from .saving import encode

        target = as_path("path", path)
        data, losses = encode(self, target)
        # Before the file is touched, so that where warnings are errors, the old one is still there.
        if losses:
            message = f"{target}: {'; '.join(losses)}; save a .wav file to keep the exact sound"
            warnings.warn(message, RetroAudioWarning, stacklevel=2)
        write_atomically(target, data)

    def __getstate__(self) -> dict[str, Any]:
        """Leaves the rendered sound out of a pickle."""
        return {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}

    def __repr__(self) -> str:
        changed = [
            field.name for field in dataclasses.fields(self) if getattr(self, field.name) != field.default
        ]
        return f"Sfxr({', '.join(f'{name}={getattr(self, name)!r}' for name in changed)})"
