"""The layout of a theme file, with times in milliseconds as it has them."""

from collections.abc import Mapping
from typing import Annotated, Any, TypeAlias

from msgspec import Meta, Struct, field, structs

from ...errors import LimitError
from ..schema import convert, fold_name
from ..source import Warn
from .steps import HIGHEST_HZ, LOWEST_HZ, FilterType, LfoTarget, Priority, Wave

VERSION = 1

MAX_SOUNDS = 4096
MAX_STEPS = 32768
"""In a whole theme, as written."""
SHORTEST_MS = 1.0
LONGEST_MS = 30000.0

Level: TypeAlias = Annotated[float, Meta(ge=0.0, le=1.0)]
Hertz: TypeAlias = Annotated[float, Meta(ge=LOWEST_HZ, le=HIGHEST_HZ)]
StageMs: TypeAlias = Annotated[float, Meta(ge=0.0, le=LONGEST_MS)]
Length: TypeAlias = Annotated[float, Meta(ge=SHORTEST_MS, le=LONGEST_MS)] | str


class EnvelopeEntry(Struct, frozen=True):
    a: StageMs = 5.0
    d: StageMs = 40.0
    s: Level = 0.6
    r: StageMs = 80.0


class LfoEntry(Struct):
    target: LfoTarget | None = None
    rate: Annotated[float, Meta(ge=0.0, le=1000.0)] = 0.0
    depth: Annotated[float, Meta(ge=-HIGHEST_HZ, le=HIGHEST_HZ)] = 0.0


class SweepEntry(Struct):
    target: str = "freq"
    end: Hertz | str | None = None


class FilterEntry(Struct):
    type: FilterType | None = None
    cutoff: Hertz | None = None
    sweep_to: Annotated[float, Meta(ge=0.0, le=HIGHEST_HZ)] = 0.0


class StepEntry(Struct):
    pause: Length | None = None
    file: str | None = None
    notes: list[Hertz | str] | None = None
    note: str | None = None
    freq: Hertz | None = None
    dur: Length | None = None
    wave: Wave | None = None
    vel: Level | None = None
    duty: Level | None = None
    env: EnvelopeEntry | None = None
    lfo: LfoEntry | None = None
    sweep: SweepEntry | None = None
    filter: FilterEntry | None = None


class SoundEntry(Struct):
    steps: list[StepEntry]
    description: str = ""
    bpm: Annotated[float, Meta(ge=1.0, le=6000.0)] | None = None
    repeat: Annotated[int, Meta(ge=1)] = 1
    priority: Priority | None = None


class Defaults(Struct, frozen=True):
    wave: Wave = "square"
    vel: Level = 0.8
    duty: Level = 0.5
    env: EnvelopeEntry = EnvelopeEntry()


class DefaultsEntry(Struct, frozen=True):
    wave: Wave | None = None
    vel: Level | None = None
    duty: Level | None = None
    env: EnvelopeEntry | None = None

    def over(self, inherited: Defaults) -> Defaults:
        """These, with the inherited ones in place of those that are left out."""
        given = {name: value for name, value in structs.asdict(self).items() if value is not None}
        return structs.replace(inherited, **given)


class ThemeEntry(Struct):
    sounds: dict[str, SoundEntry]
    name: str = ""
    description: str = ""
    version: float | str = VERSION
    extends: str = ""
    defaults: DefaultsEntry = DefaultsEntry()


class _ExtendingEntry(ThemeEntry):
    """A theme with a parent needs no sounds of its own."""

    sounds: dict[str, SoundEntry] = field(default_factory=dict)


def read_document(data: object, name: str, warn: Warn) -> ThemeEntry:
    """`data`, checked against the layout."""
    _check_size(data, name)
    document = convert(data, _ExtendingEntry if _has_parent(data) else ThemeEntry, name, warn)
    if document.version != VERSION:
        warn(f"{name}: $.version: this release knows version {VERSION} only, and reads the file as that")
    return document


def _has_parent(data: object) -> bool:
    members = data.items() if isinstance(data, Mapping) else ()
    return any(
        fold_name(str(key)) == "extends" and isinstance(value, str) and value.strip()
        for key, value in members
    )


def _check_size(data: object, name: str) -> None:
    """Counts before anything is converted, so that refusal is quick."""
    for sounds in _members(data, Mapping):
        if len(sounds) > MAX_SOUNDS:
            raise LimitError(f"{name}: $.sounds: there are over {MAX_SOUNDS:,}; split the theme")
        if (
            sum(len(steps) for sound in sounds.values() for steps in _members(sound, list | tuple))
            > MAX_STEPS
        ):
            raise LimitError(f"{name}: $.sounds: they have over {MAX_STEPS:,} steps in all; split the theme")


def _members(value: object, kind: Any) -> list[Any]:
    """The members of one type. They are not looked up by key, since a key can be spelled many ways."""
    return (
        [member for member in value.values() if isinstance(member, kind)]
        if isinstance(value, Mapping)
        else []
    )
