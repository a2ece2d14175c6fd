"""Several songs in one file, with instruments and patterns that they can share."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from ...arguments import choice
from ...errors import ArgumentError
from . import checks, ranges
from .bank import checked_instruments
from .base import Document, Value, members
from .checks import HasId
from .instrument import Instrument
from .pattern import Pattern
from .song import Song, checked_patterns


@dataclass(frozen=True)
class Project(Value, Document):
    """A composer's file. It cannot be played itself: play one of its `songs`."""

    name: str = ""
    author: str = ""
    instruments: Sequence[Instrument] = ()
    patterns: Sequence[Pattern] = ()
    songs: Sequence[Song] = ()
    created_at: str = ""
    """An ISO 8601 time, kept as it was written."""
    modified_at: str = ""

    def __post_init__(self) -> None:
        songs = checks.items("songs", self.songs, ranges.MAX_SONGS)
        self._settle(
            name=checks.text("name", self.name),
            author=checks.text("author", self.author),
            instruments=checked_instruments(self.instruments),
            patterns=checked_patterns(self.patterns),
            songs=tuple(checks.instance(f"songs[{index}]", song, Song) for index, song in enumerate(songs)),
            created_at=checks.text("created_at", self.created_at),
            modified_at=checks.text("modified_at", self.modified_at),
        )
        known = {each.id for owner in (self, *songs) for each in owner.instruments}
        for pattern in self.patterns:
            pattern._check_instruments(known)

    def song(self, name: str) -> Song:
        """The first song that has this name."""
        if not self.songs:
            raise ArgumentError(f"the project {self.name[:60]!r} has no songs; add one")
        by_name = {song.name: song for song in reversed(self.songs)}
        return by_name[choice("name", name, list(by_name)[::-1])]

    def to_dict(self) -> dict[str, Any]:
        """The JSON values that `save` writes."""
        return members(
            version=ranges.VERSION,
            type="project",
            name=self.name,
            author=self.author or None,
            createdAt=self.created_at or None,
            modifiedAt=self.modified_at or None,
            instruments=[instrument.to_dict() for instrument in self.instruments],
            patterns=[pattern.to_dict() for pattern in self.patterns],
            songs=[
                song._to_json(
                    _without_shared(song.instruments, self.instruments, instrument_ids(song.patterns)),
                    _without_shared(song.patterns, self.patterns, song.sequence),
                )
                for song in self.songs
            ],
        )


def instrument_ids(patterns: Iterable[Pattern]) -> set[str]:
    """The ids of the instruments that `patterns` play."""
    return {wanted for pattern in patterns for wanted in pattern._instrument_ids}


def with_shared(own: Sequence[HasId], shared: Sequence[HasId], wanted: Iterable[str]) -> tuple[HasId, ...]:
    """A song's own patterns or instruments, then those of the project that it wants and lacks."""
    lacking = set(wanted) - {item.id for item in own}
    return (*own, *(item for item in shared if item.id in lacking))


def _without_shared(held: Sequence[HasId], shared: Sequence[HasId], wanted: Iterable[str]) -> Sequence[HasId]:
    """Leaves out the project's very objects, provided that reading the file will give the same song."""
    shared_objects = set(map(id, shared))
    own = [item for item in held if id(item) not in shared_objects]
    return own if with_shared(own, shared, wanted) == held else held
