"""The asset that MIDI files and MML both become."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias

from numpy.typing import NDArray

from ...arguments import choice, did_you_mean, flag, seconds, wrong_type
from ...errors import ArgumentError, ArgumentTypeError
from ..loadable import Loadable
from .events import Kind
from .timeline import Timeline

if TYPE_CHECKING:
    from ..chip import Instrument, Sfx

Voicing: TypeAlias = Literal["fm", "chip"]

_CHANGEABLE = ("title", "voicing", "instruments", "drums", "loop", "loop_start", "loop_end")


class TuneNote(NamedTuple):
    """One note of a tune, from `Tune.notes`."""

    time: float
    """When it starts, in seconds."""
    duration: float
    """The seconds for which its key is held."""
    channel: int
    key: int
    """Its pitch as MIDI counts: 60 is C4. On a drum channel, which drum."""
    velocity: float
    """How hard it is struck, from 0 to 1. Its amplitude is the square of this."""


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Tune(Loadable):
    """Timed notes on up to 16 channels, as music or as an effect: a MIDI file from `RetroAudio.load`, or MML."""

    title: str
    artist: str
    copyright: str
    format: str
    """Either "MIDI" or "MML"."""
    duration: float
    """The seconds in one pass, at its own tempo."""
    channel_names: tuple[str, ...]
    """For each channel, what the file calls it or else what it plays. A channel with no notes has ""."""
    programs: tuple[int | None, ...]
    """The General MIDI program, 0 to 127, of each channel's first note. None for drums, MML tones or no notes."""
    drum_channels: tuple[int, ...]
    """The channels on which each key is a drum."""
    loop: bool
    """Whether it repeats when `play` is not told."""
    loop_start: float | None
    """The time that a loop goes back to, or None for the start."""
    loop_end: float | None
    """The time at which a loop turns back, or None for the end."""
    voicing: Voicing
    """Which of the built-in banks plays it: "fm" or "chip"."""
    instruments: "Mapping[int, Instrument]"
    """The game's own instruments, by the program that each replaces."""
    drums: "Mapping[int, Instrument | Sfx]"
    """The game's own drums, by the key that each replaces."""
    _timeline: Timeline

    @staticmethod
    def from_mml(*channels: str) -> "Tune":
        """A tune written in Music Macro Language, with one string for each channel."""
        from .mml import compile_mml

        return compile_mml(channels)

    @property
    def channels(self) -> int:
        """How many channels it has, up to the last with notes. They count from 0, so MIDI's drums are on 9."""
        return len(self.channel_names)

    @property
    def bpm(self) -> float:
        """Its tempo at the first note, in quarter notes a minute."""
        events = self._timeline.events
        starts = events["time"][events["kind"] == Kind.NOTE_ON]
        bpm = self._timeline.bpm_at(starts[0] if len(starts) else 0.0)
        return round(bpm, 2)  # MIDI's whole microseconds make 190 into 190.0003

    def notes(self, start: float = 0.0, end: float | None = None) -> list[TuneNote]:
        """The notes that are held at some time from `start` until `end` seconds, in order. By default, all."""
        table = self._note_table
        start = seconds("start", start)
        wanted = (table["time"] + table["duration"] > start) | (table["time"] >= start)
        if end is not None:
            wanted &= table["time"] < seconds("end", end)
        return list(map(TuneNote._make, table[wanted].tolist()))

    def replace(self, **changes: Any) -> "Tune":
        """A copy with another `voicing`, `instruments`, `drums`, `title`, `loop`, `loop_start` or `loop_end`.

        `instruments` is a dict from program numbers (0 to 127) or General MIDI names, such as "Flute", to
        Instruments or their paths. `drums` is one from keys, such as 36 for the bass drum, to those or to Sfx.
        """
        tune = dataclasses.replace(self, **{name: _checked(name, value) for name, value in changes.items()})
        start = tune.loop_start or 0.0
        end = self.duration if tune.loop_end is None else min(tune.loop_end, self.duration)
        if start >= end and not changes.keys().isdisjoint(("loop_start", "loop_end")):
            raise ArgumentError(f"the loop would start at {start:g} s and end at {end:g} s; start it earlier")
        return tune if tune.loop_end is None else dataclasses.replace(tune, loop_end=end)

    @cached_property
    def _note_table(self) -> NDArray[Any]:
        from .held_notes import note_table

        return note_table(self._timeline.events, self.duration)

    def __repr__(self) -> str:
        return f"<Tune {self.title!r}: {self.format}, {self.channels} channels, {self.duration:.1f} s>"

    def __copy__(self) -> "Tune":
        return self

    def __deepcopy__(self, memo: dict[int, Any]) -> "Tune":
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        fields = {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}
        return _unpickle, (fields | {"instruments": dict(self.instruments), "drums": dict(self.drums)},)


def timeline_of(tune: Tune) -> Timeline:
    return tune._timeline


def _checked(name: str, value: Any) -> Any:
    if name in ("instruments", "drums"):
        from .replacements import checked_drums, checked_programs

        return MappingProxyType(checked_drums(value) if name == "drums" else checked_programs(value))
    if name in ("loop_start", "loop_end"):
        return None if value is None else seconds(name, value)
    if name == "voicing":
        return choice(name, value, ("fm", "chip"))
    if name == "loop":
        return flag(name, value)
    if name != "title":
        raise ArgumentTypeError(f"Tune has no field {name!r} to replace{did_you_mean(name, _CHANGEABLE)}")
    if not isinstance(value, str):
        raise wrong_type(name, value, "text")
    return value


def _unpickle(fields: dict[str, Any]) -> Tune:
    """Pickles refer to this by name."""
    for name in ("instruments", "drums"):
        fields[name] = MappingProxyType(fields[name])
    return Tune(**fields)
