"""A theme's sounds, ready to play: every default is resolved and times are in seconds."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, TypeAlias

if TYPE_CHECKING:
    from ..chip import Sfx
    from ..sample import Sample

Wave: TypeAlias = Literal["square", "saw", "triangle", "sine"]
LfoTarget: TypeAlias = Literal["freq", "amplitude", "duty"]
FilterType: TypeAlias = Literal["lowpass", "highpass"]
Priority: TypeAlias = Literal["ui", "event", "alarm"]

LOWEST_HZ = 20.0
HIGHEST_HZ = 20000.0


@dataclass(frozen=True)
class Pause:
    """Silence."""

    duration: float


@dataclass(frozen=True)
class FileStep:
    """A sample or an sfx, cut off or followed by silence so that it lasts `duration`."""

    sound: "Sample | Sfx"
    volume: float
    duration: float


@dataclass(frozen=True, kw_only=True)
class ToneStep:
    """A note or a chord. Its release ends as the step does, and its sweeps are linear over the whole."""

    frequencies: tuple[float, ...]
    """One to four. The notes of a chord share `volume` equally."""
    duration: float
    """Never less than attack + decay + release."""
    wave: Wave
    volume: float
    duty: float
    attack: float
    decay: float
    sustain: float
    release: float
    sweep_to: float | None = None
    """Where the first note ends, in Hz. The others keep their ratio to it."""
    lfo_target: LfoTarget | None = None
    """What a sine that starts with the step is added to."""
    lfo_rate: float = 0.0
    lfo_depth: float = 0.0
    filter: FilterType | None = None
    cutoff: float = HIGHEST_HZ
    cutoff_to: float = HIGHEST_HZ
    """Equal to `cutoff` if the filter does not sweep."""


Step: TypeAlias = ToneStep | Pause | FileStep


@dataclass(frozen=True, eq=False)
class ThemeSound:
    """Steps in a row, played `repeat` times. It hashes by identity, which makes it a cheap cache key."""

    steps: tuple[Step, ...]
    repeat: int
    priority: Priority

    @property
    def duration(self) -> float:
        return self.repeat * sum(step.duration for step in self.steps)
