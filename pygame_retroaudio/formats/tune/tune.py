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
from ..common import NeverCopied
from ..loadable import Loadable
from .events import Kind
from .timeline import Timeline

if TYPE_CHECKING:
    from ..chip import Instrument, Sfx

Voicing: TypeAlias = Literal["fm", "chip"]

_CHANGEABLE = ("title", "voicing", "instruments", "drums", "loop", "loop_start", "loop_end")


class TuneNote(NamedTuple):
    """One note of a tune, from `Tune.notes()`."""

    time: float
    """When it starts, in seconds from the start of the tune."""
    duration: float
    """The seconds for which its key is held."""
    channel: int
    """The channel that plays it, from 0 to 15."""
    key: int
    """Its pitch as a MIDI number: 60 is C4, and 61 a semitone higher. On a drum channel, which drum."""
    velocity: float
    """How hard it is struck, from 0 to 1. Its volume is the square of this."""


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Tune(Loadable, NeverCopied):
    """Music as timed notes on up to 16 channels, which the engine plays with its own instruments.

    `Tune.load()` reads a MIDI or an MML file, and `Tune.from_mml()` takes music that you type. Give the tune
    to `audio.music.play()`, or to `audio.play()` as an effect. It never changes, but `replace()` makes a
    changed copy. See docs/midi.md.
    """

    title: str
    """The title in its file, or ""."""
    artist: str
    """The artist in its file, or "". Most MIDI files name none."""
    copyright: str
    """The copyright notice in its file, or ""."""
    format: str
    """What it was read from: "MIDI" or "MML"."""
    duration: float
    """The seconds in one pass, at its own tempo."""
    channel_names: tuple[str, ...]
    """For each channel, what the file calls it or else what it plays. A channel with no notes has ""."""
    programs: tuple[int | None, ...]
    """Each channel's first instrument, as a General MIDI program number from 0 to 127.

    It is None for a channel of drums, of MML tones or with no notes.
    """
    drum_channels: tuple[int, ...]
    """The channels that play drums, counted from 0. On those, each key is a different drum."""
    loop: bool
    """Whether it repeats when `audio.music.play()` is given neither `loop` nor `times`."""
    loop_start: float | None
    """The time in seconds that a loop goes back to, or None for the start."""
    loop_end: float | None
    """The time in seconds at which a loop turns back, or None for the end."""
    voicing: Voicing
    """Which built-in instruments play it: "fm", like an old sound card, or "chip", like an 8-bit console."""
    instruments: "Mapping[int, Instrument]"
    """Your own instruments from `replace()`, by the number of the program that each replaces."""
    drums: "Mapping[int, Instrument | Sfx]"
    """Your own drums from `replace()`, by the key that each replaces."""
    _timeline: Timeline

    @staticmethod
    def from_mml(*channels: str) -> "Tune":
        """Makes a tune from Music Macro Language (MML), which is music written as text.

        The letters C to B are notes, and R is a rest. `O` sets the octave, `L` the length of notes and `T`
        the tempo. See docs/mml.md.

        Args:
            *channels: 1 to 16 strings of MML, which play together. Each has its own settings, even its tempo.

        Raises:
            FormatError: The MML has a mistake. The message says where.

        Example:
            audio.music.play(ra.Tune.from_mml("T140 L8 CDEF G4 E4", "T140 O3 C2 G2"))
        """
        from .mml import compile_mml

        return compile_mml(channels)

    @property
    def channels(self) -> int:
        """How many channels it has, up to the last with notes. They count from 0, so MIDI's drums are on 9."""
        return len(self.channel_names)

    @property
    def bpm(self) -> float:
        """Its tempo at the first note, in beats (quarter notes) a minute."""
        events = self._timeline.events
        starts = events["time"][events["kind"] == Kind.NOTE_ON]
        bpm = self._timeline.bpm_at(starts[0] if len(starts) else 0.0)
        return round(bpm, 2)  # MIDI's whole microseconds make 190 into 190.0003

    def notes(self, start: float = 0.0, end: float | None = None) -> list[TuneNote]:
        """Returns the notes that are held at any moment between two times, in the order that they start.

        It is quick enough to call on every frame, for a rhythm game or a display.

        Args:
            start: Seconds from the start of the tune.
            end: Seconds from the start of the tune, or None for its end. A note that starts exactly then is
                left out.

        Returns:
            A list of notes, each with a `time`, a `duration`, a `channel`, a `key` and a `velocity`.

        Example:
            for note in ra.Tune.from_mml("CDEFG").notes(0.0, 1.0):
                print(note.time, note.key)
        """
        table = self._note_table
        start = seconds("start", start)
        wanted = (table["time"] + table["duration"] > start) | (table["time"] >= start)
        if end is not None:
            wanted &= table["time"] < seconds("end", end)
        return list(map(TuneNote._make, table[wanted].tolist()))

    def replace(self, **changes: Any) -> "Tune":
        """Returns a copy with other instruments, another loop or another title.

        An MML tune has its own tones, which `voicing` and `instruments` do not change. See
        docs/midi.md#choosing-the-instruments.

        Args:
            **changes: Any of these. `voicing` is "fm" or "chip". `instruments` is a dict from General MIDI
                programs (0 to 127, or names such as "Flute") to an `Instrument` or its path. `drums` is a
                dict from keys (0 to 127; 36 is the bass drum) to an `Instrument`, an `Sfx` or a path. A new
                dict takes the place of the old one. `loop` is True or False. `loop_start` and `loop_end` are
                seconds, or None for the tune's start and end. `title` is text.

        Raises:
            ArgumentError: There is no such program or key, or the loop ends before it starts.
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
