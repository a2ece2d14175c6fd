"""Several songs in one file, with instruments and patterns that they can share."""

from collections.abc import Iterable, Sequence
from typing import Any

from ...arguments import choice
from ...errors import ArgumentError
from .bank import INSTRUMENTS, read_instruments
from .bounds import MAX_SONGS
from .document import ValueDocument
from .instrument import Instrument
from .reading import ChipFile, Given, JsonPlace, check_version
from .rules import TEXT, instance_of, list_of
from .song import (
    PATTERNS,
    Pattern,
    Shared,
    Song,
    check_instruments,
    instrument_ids,
    read_patterns,
    read_song,
    with_shared,
)
from .value import chip_type, declare, never, to_json


@chip_type("project")
class Project(ValueDocument):
    """Several chip songs in one file, with instruments and patterns that they can share.

    It cannot be played itself: play one of its `songs`. It never changes, and each argument is also an
    attribute. See docs/chip-format.md#projects.

    Args:
        name: Its title.
        author: Who wrote it.
        instruments: The shared instruments, as a list or an `InstrumentBank`. In the file, a song can use
            them without holding a copy.
        patterns: A list of the patterns that are shared in the same way.
        songs: Up to 256 songs, in a list. Each `Song` is complete in itself.
        created_at: When it was made, as ISO 8601 text such as "2025-01-31T12:00:00Z". It is kept as it was
            written.
        modified_at: When it was last changed, in the same form. Saving does not update it.
    """

    name: str = declare(TEXT, default="")
    author: str = declare(TEXT, default="", save_default=never)
    instruments: Sequence[Instrument] = declare(INSTRUMENTS, default=())
    patterns: Sequence[Pattern] = declare(PATTERNS, default=())
    songs: Sequence[Song] = declare(list_of(instance_of(Song), MAX_SONGS), default=(), required=True)
    created_at: str = declare(TEXT, default="", save_default=never)
    modified_at: str = declare(TEXT, default="", save_default=never)

    def __post_init__(self) -> None:
        super().__post_init__()
        in_songs = {each.id for song in self.songs for each in song.instruments}
        check_instruments(self.patterns, in_songs | {each.id for each in self.instruments})

    def song(self, name: str) -> Song:
        """Finds one of its songs by name, and returns it. If several have the name, it is the first.

        Args:
            name: The song's `name`.

        Raises:
            ArgumentError: No song has that name.
        """
        if not self.songs:
            raise ArgumentError(f"the project {self.name[:60]!r} has no songs; add one")
        by_name = {song.name: song for song in reversed(self.songs)}
        return by_name[choice("name", name, list(by_name)[::-1])]

    def to_dict(self) -> dict[str, Any]:
        """Returns the dict that `save()` writes as JSON. What the songs share is in it once."""
        songs = [
            to_json(
                song,
                instruments=_without_shared(
                    song.instruments, self.instruments, instrument_ids(song.patterns)
                ),
                patterns=_without_shared(song.patterns, self.patterns, song.sequence),
            )
            for song in self.songs
        ]
        # The dates go above the long lists.
        members = to_json(self, songs=songs).items()
        return dict(sorted(members, key=lambda member: isinstance(member[1], list)))

    @staticmethod
    def _read(file: ChipFile) -> "Project":
        return file.read(Project, _read_project)


def _read_project(given: Given, place: JsonPlace) -> Project:
    check_version(given.pop("version", None), place)
    instruments = given["instruments"] = read_instruments(given, place)
    # A shared pattern may leave it to each song to say what an instrument sounds like.
    known = {each.get("id", "") for song in given["songs"] for each in song.get("instruments", ())}
    patterns = given["patterns"] = read_patterns(given, place, known | {each.id for each in instruments})
    given["songs"] = [
        read_song(song, place.at("songs", index), instruments, patterns)
        for index, song in enumerate(given["songs"])
    ]
    return place.make(Project, **given)


def _without_shared(
    held: Sequence[Shared], shared: Sequence[Shared], wanted: Iterable[str]
) -> Sequence[Shared]:
    """Leaves out the project's very objects, provided that reading the file will give the same song."""
    shared_objects = set(map(id, shared))
    own = [item for item in held if id(item) not in shared_objects]
    return own if with_shared(own, shared, wanted) == held else held
