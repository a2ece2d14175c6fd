"""The `Sfxr` asset. What reads, writes and renders one is imported when it is first needed."""

import dataclasses
import warnings
from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, ClassVar, Self

from ...arguments import choice, integer, number, wrong_type
from ...errors import RetroAudioWarning
from ..common import with_changes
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
    """A sound effect from sfxr or one of its relatives: jsfxr, rFXGen and sfxr-qt.

    It plays wherever a `Sample` does. Read one with `Sfxr.load()` or `Sfxr.from_link()`, get a new one from
    `Sfxr.preset()`, or give the numbers yourself. It never changes, and each argument is also an attribute.
    See docs/sfxr.md.

    The arguments from `attack` to `volume` are positions of those programs' sliders, not seconds or hertz.
    They run from 0 to 1 unless they say otherwise. Real files go beyond the sliders' ends, so such values are
    kept.

    Args:
        wave: The basic tone: "square", "sawtooth", "sine", "noise" or "triangle".
        attack: How long it takes to reach its volume. 0.5 is about 0.6 s, and 1 about 2.3 s.
        sustain: How long it holds that volume, on the same scale.
        punch: Extra volume at the start of the sustain.
        decay: How long it takes to die away, on the same scale as `attack`.
        frequency: The pitch at the start. 0.3 is about 320 Hz, and 1 about 3500 Hz.
        min_frequency: The sound ends when its pitch falls to this, on the same scale. 0 is off.
        slide: How fast the pitch falls or rises, from -1 to 1.
        delta_slide: How fast the slide itself changes, from -1 to 1.
        vibrato_depth: How far the pitch wavers.
        vibrato_speed: How fast it wavers. 0.3 is about 6 times a second.
        change_amount: How far the pitch jumps, once, from -1 to 1. 0.745 is an octave up, and -0.316 an
            octave down.
        change_speed: How soon it jumps. 0 is after 0.45 s, and more is sooner, but at 1 it never does.
        duty: How thin a square wave sounds. In the "jsfxr" dialect it also turns the sawtooth from a
            triangle, at 0, to a saw, at 1.
        duty_sweep: How fast the duty changes, from -1 to 1.
        repeat_speed: How often the pitch and the duty start again. At 0 they never do.
        phaser_offset: The delay of a copy that is mixed in for a hollow sound, from -1 to 1.
        phaser_sweep: How fast that delay changes, from -1 to 1. It makes a whoosh.
        lowpass: Lower values muffle the sound, by removing its high tones. 1 is off.
        lowpass_sweep: How fast `lowpass` changes, from -1 to 1.
        resonance: How much the `lowpass` filter rings.
        highpass: Higher values thin the sound, by removing its low tones. 0 is off.
        highpass_sweep: How fast `highpass` changes, from -1 to 1.
        volume: How loud it is. The scale depends on `dialect`.
        noise_seed: A whole number that picks which noise the "noise" wave plays.
        sample_rate: The rate that its sound is made at, from 4000 to 44100 Hz. A lower one sounds duller and
            rougher.
        sample_size: The bits of a WAV file that it is saved as, 8 or 16. It always plays with 16.
        dialect: Which program it sounds like: "sfxr", "jsfxr", "rfxgen" or "sfxr-qt". They play the same
            sliders a little differently.

    Example:
        audio.play(ra.Sfxr(wave="sawtooth", frequency=0.7, slide=-0.3, sustain=0.15, decay=0.25))
    """

    SLIDERS: ClassVar[Mapping[str, tuple[float, float]]] = MappingProxyType(RANGES)
    """Each slider's name and its two ends, `(low, high)`, in the order that sfxr shows them in."""

    wave: Wave = "square"
    attack: float = 0.0
    sustain: float = 0.3
    punch: float = 0.0
    decay: float = 0.4
    frequency: float = 0.3
    min_frequency: float = 0.0
    slide: float = 0.0
    delta_slide: float = 0.0
    vibrato_depth: float = 0.0
    vibrato_speed: float = 0.0
    change_amount: float = 0.0
    change_speed: float = 0.0
    duty: float = 0.0
    duty_sweep: float = 0.0
    repeat_speed: float = 0.0
    phaser_offset: float = 0.0
    phaser_sweep: float = 0.0
    lowpass: float = 1.0
    lowpass_sweep: float = 0.0
    resonance: float = 0.0
    highpass: float = 0.0
    highpass_sweep: float = 0.0
    volume: float = 0.5
    noise_seed: int = 0
    sample_rate: int = FULL_RATE
    sample_size: int = 16
    dialect: Dialect = "sfxr"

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
        """Reads an effect from an sfxr.me link. The sound is in the link itself, so nothing is fetched.

        Args:
            link: The whole address, or only the code after its #. Quotes, brackets and line breaks that were
                copied with it do no harm.

        Raises:
            FormatError: It is not such a link, or is cut short.
        """
        from .links import read_link

        if not isinstance(link, str):
            raise wrong_type("link", link, "a string")
        return cls(**read_link(link, "the link"))

    @classmethod
    def preset(cls, name: str, seed: int | None = None) -> Self:
        """Makes a random effect of a common kind, as the buttons in sfxr do.

        Args:
            name: "coin", "laser", "explosion", "powerup", "hit", "jump" or "blip".
            seed: A whole number, which gives the same effect on every machine and in every release. None
                gives a new effect each time; print one that you like to get the code that rebuilds it.

        Example:
            audio.play(ra.Sfxr.preset("coin", seed=1))
        """
        from .chance import roll_preset

        return cls(**roll_preset(name, seed))

    @property
    def duration(self) -> float:
        """The length in seconds, at most 30. Reading it makes the sound, as `to_sample()` does."""
        return self.to_sample().duration

    def replace(self, **changes: Any) -> Self:
        """Returns a copy with some fields changed.

        Args:
            **changes: Any of the arguments of `Sfxr`, such as `frequency=0.5`.
        """
        return with_changes(self, changes)

    def mutate(self, seed: int | None = None, *, amount: float = 0.1) -> Self:
        """Returns a variation, with each slider moved a little at random.

        The wave and the volume stay, and what is switched off stays off.

        Args:
            seed: A whole number, which gives the same variation on every machine and in every release. None
                gives a new one each time.
            amount: The most that a slider moves, as a share of its own value, from 0 to 1.

        Example:
            hit = ra.Sfxr.preset("hit", seed=4)
            audio.play(hit.mutate())
        """
        from .chance import mutations

        return self.replace(**mutations(self, seed, number("amount", amount, 0, 1)))

    def to_sample(self) -> Sample:
        """Returns its sound as a mono `Sample`.

        The sound is made once, and kept with the effect. Call this while your game loads, and the first play
        will not have to wait for it.
        """
        if "_sample" not in vars(self):
            from .sound import render

            vars(self).setdefault("_sample", render(self))  # of two threads, the first wins
        sample: Sample = vars(self)["_sample"]
        return sample

    def to_link(self) -> str:
        """Returns an sfxr.me link that opens the effect on that site, for editing.

        It holds the nearest sound that the site can make, and no volume.
        """
        from .dialects import translate
        from .links import write_link

        return write_link(translate(self, "jsfxr").effect)

    def save(self, path: StrPath) -> None:
        """Writes the effect to a file, whole or not at all.

        If the format cannot hold this sound, it gets the nearest one, and a `RetroAudioWarning` says what
        differs. See docs/sfxr.md#saving.

        Args:
            path: Where to write. Its suffix picks the format: .sfs or .sfxr for sfxr, .json for jsfxr, .rfx
                for rFXGen, .sfxj for sfxr-qt, .txt for a link, or .wav for the sound itself.

        Raises:
            ArgumentError: The suffix is none of those.
            FileError: The file cannot be written.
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
