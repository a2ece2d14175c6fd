"""Notes on a grid of steps, in four channels."""

import sys
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ...arguments import flag, integer, number
from ...errors import ArgumentError, LimitError
from . import checks, ranges
from .bank import Instruments, checked_instruments
from .base import Document, Value, members

if TYPE_CHECKING:
    from .song import Song


@dataclass(frozen=True)
class Note(Value):
    """A note that starts on a step of a pattern or, if `note` is None, the release of the one before."""

    step: int
    note: str | None
    instrument_id: str = ""
    duration: float | None = None
    """In steps. With None it lasts until the channel's next note or the end of the pattern."""
    volume: float | None = None
    """Replaces the instrument's."""
    slide_to: str | None = None
    """A note to glide to."""
    vibrato: bool | None = None
    """Turns vibrato on or off for this note."""
    arpeggio: Sequence[float] | None = None
    """Replaces the instrument's; an empty one turns it off."""

    def __post_init__(self) -> None:
        self._settle(
            step=integer("step", self.step, -1, sys.maxsize),
            note=None if self.note is None else checks.note_name("note", self.note),
            instrument_id=checks.text("instrument_id", self.instrument_id),
            duration=None if self.duration is None else number("duration", self.duration, *ranges.NOTE_STEPS),
            volume=None if self.volume is None else number("volume", self.volume, *ranges.LEVEL),
            slide_to=None if self.slide_to is None else checks.note_name("slide_to", self.slide_to),
            vibrato=None if self.vibrato is None else flag("vibrato", self.vibrato),
            arpeggio=None if self.arpeggio is None else checks.arpeggio(self.arpeggio),
        )
        if self.step < 0:
            raise ArgumentError("step: it is negative; count steps from 0")

    def _to_json(self) -> dict[str, Any]:
        effects = members(slideToNote=self.slide_to, vibrato=self.vibrato, arpeggio=self.arpeggio)
        return {"step": self.step, "note": self.note} | members(
            instrumentId=self.instrument_id,
            duration=self.duration,
            volume=self.volume,
            effects=effects or None,
        )


@dataclass(frozen=True)
class Pattern(Value, Document):
    """A stretch of music. Each channel plays one note at a time, and keeps its notes in order of step."""

    id: str = ""
    """What a song's sequence calls it."""
    name: str = ""
    steps: int = 16
    steps_per_beat: int = 4
    pulse1: Sequence[Note] = ()
    pulse2: Sequence[Note] = ()
    wave: Sequence[Note] = ()
    noise: Sequence[Note] = ()

    def __post_init__(self) -> None:
        self._settle(
            id=checks.text("id", self.id),
            name=checks.text("name", self.name),
            steps=integer("steps", self.steps, 1, sys.maxsize),
            steps_per_beat=integer("steps_per_beat", self.steps_per_beat, *ranges.STEPS_PER_BEAT),
        )
        if self.steps > ranges.MAX_STEPS:
            raise LimitError(f"steps: it is over the limit of {ranges.MAX_STEPS:,}; shorten the pattern")
        self._settle(**{channel: self._in_order(channel, notes) for channel, notes in self._channels.items()})

    def song(self, instruments: Instruments, bpm: float = 120, loop: bool = True) -> "Song":
        """A song of this pattern alone, with the instruments that it plays from a list or a bank."""
        from .song import Song  # It holds patterns, so it has to be imported after this module.

        offered = checked_instruments(instruments)
        self._check_instruments({instrument.id for instrument in offered})
        played = [instrument for instrument in offered if instrument.id in self._instrument_ids]
        return Song(self.name or self.id, bpm=bpm, instruments=played, patterns=[self], loop=loop)

    def to_dict(self) -> dict[str, Any]:
        """The JSON values that `save` writes."""
        return members(
            id=self.id,
            name=self.name,
            steps=self.steps,
            stepsPerBeat=self.steps_per_beat,
            channels={
                channel: [note._to_json() for note in notes] for channel, notes in self._channels.items()
            },
        )

    @property
    def _channels(self) -> dict[str, Sequence[Note]]:
        return {channel: getattr(self, channel) for channel in ranges.CHANNELS}

    @cached_property
    def _instrument_ids(self) -> frozenset[str]:
        return frozenset(
            note.instrument_id for notes in self._channels.values() for note in notes if note.note
        )

    def _check_instruments(self, known: Collection[str]) -> None:
        if all(wanted in known for wanted in self._instrument_ids):
            return
        for channel, notes in self._channels.items():
            for note in notes:
                if note.note and note.instrument_id not in known:
                    problem = checks.unknown_id("instrument", note.instrument_id, known)
                    place = f"pattern {self.id[:60]!r}, {channel}, step {note.step}"
                    raise ArgumentError(f"instruments: {place}: {problem}")

    def _in_order(self, channel: str, notes: Sequence[Note]) -> tuple[Note, ...]:
        by_step: dict[int, Note] = {}
        for index, note in enumerate(checks.items(channel, notes, ranges.MAX_STEPS)):
            place = f"{channel}[{index}]"
            step = checks.instance(place, note, Note).step
            if step >= self.steps:
                raise ArgumentError(f"{place}: step {step} is past the last, {self.steps - 1}; raise `steps`")
            if step in by_step:
                raise ArgumentError(f"{place}: step {step} already has a note; put one in another channel")
            by_step[step] = note
        return tuple(by_step[step] for step in sorted(by_step))
