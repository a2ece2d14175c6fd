"""Patterns in an order, with the instruments that they play."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from ...arguments import flag, integer, number
from ...errors import ArgumentError, LimitError
from . import checks, ranges
from .bank import checked_instruments
from .base import Document, Value, members
from .instrument import Instrument
from .pattern import Pattern


def checked_patterns(patterns: Iterable[Pattern]) -> tuple[Pattern, ...]:
    """`patterns` as a tuple, with no id that means two things."""
    return checks.identified("patterns", patterns, Pattern, ranges.MAX_PATTERNS)


@dataclass(frozen=True)
class Song(Value, Document):
    """A chip tune, for `audio.music.play`. It holds every pattern and instrument that it needs."""

    name: str = ""
    author: str = ""
    bpm: float = 120.0
    instruments: Sequence[Instrument] = ()
    patterns: Sequence[Pattern] = ()
    sequence: Sequence[str] = ()
    """Pattern ids in playing order. Left out, it is each pattern once."""
    loop: bool = False
    loop_point: int = 0
    """The index in `sequence` that a loop goes back to."""

    def __post_init__(self) -> None:
        patterns = checked_patterns(self.patterns)
        sequence = checks.items("sequence", self.sequence, ranges.MAX_STEPS) or [each.id for each in patterns]
        if not sequence:
            raise ArgumentError("patterns: there are none, so there is nothing to play; add one")
        self._settle(
            name=checks.text("name", self.name),
            author=checks.text("author", "" if self.author is None else self.author),
            bpm=number("bpm", self.bpm, *ranges.BPM),
            instruments=checked_instruments(self.instruments),
            patterns=patterns,
            sequence=tuple(checks.text("an id in sequence", wanted) for wanted in sequence),
            loop=flag("loop", self.loop),
            loop_point=integer("loop_point", self.loop_point, 0, len(sequence) - 1),
        )
        known = {instrument.id for instrument in self.instruments}
        for pattern in patterns:
            pattern._check_instruments(known)
        self._check_length()

    @property
    def duration(self) -> float:
        """Seconds for one pass through the sequence, at the song's own tempo."""
        return math.fsum(each.steps / each.steps_per_beat for each in self._played()) * 60 / self.bpm

    def to_dict(self) -> dict[str, Any]:
        """The JSON values that `save` writes."""
        return self._to_json(self.instruments, self.patterns)

    def _to_json(self, instruments: Iterable[Instrument], patterns: Iterable[Pattern]) -> dict[str, Any]:
        return members(
            version=ranges.VERSION,
            type="song",
            name=self.name,
            author=self.author or None,
            bpm=self.bpm,
            instruments=[instrument.to_dict() for instrument in instruments],
            patterns=[pattern.to_dict() for pattern in patterns],
            sequence=self.sequence,
            loop=self.loop,
            loopPoint=self.loop_point or None,
        )

    def _played(self) -> list[Pattern]:
        by_id = {pattern.id: pattern for pattern in self.patterns}
        for index, wanted in enumerate(self.sequence):
            if wanted not in by_id:
                raise ArgumentError(f"sequence[{index}]: {checks.unknown_id('pattern', wanted, by_id)}")
        return [by_id[wanted] for wanted in self.sequence]

    def _check_length(self) -> None:
        """A song is written out in full for playing, so a small file can stand for a huge one."""
        played = self._played()
        notes_in = {pattern.id: sum(map(len, pattern._channels.values())) for pattern in self.patterns}
        for things, count, most in (
            ("steps", sum(pattern.steps for pattern in played), ranges.MAX_STEPS),
            ("notes", sum(notes_in[pattern.id] for pattern in played), ranges.MAX_NOTES),
        ):
            if count > most:
                raise LimitError(
                    f"sequence: it plays {count:,} {things}, over the limit of {most:,}; shorten it"
                )
