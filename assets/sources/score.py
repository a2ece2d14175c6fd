"""What a tune is, whatever file it ends up in. Time is counted in steps, four to a beat."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from .harmony import Changes

PATTERN_STEPS = 64


@dataclass(frozen=True)
class Note:
    step: int
    length: int
    pitch: int  # MIDI numbering: 60 is middle C
    instrument: str
    level: float = 1.0  # a share of the instrument's volume
    vibrato: bool = False
    glide: bool = False
    arpeggio: tuple[int, ...] = ()
    pan: float | None = None

    @property
    def end(self) -> int:
        return self.step + self.length


Part = tuple[Note, ...]


class Section:
    """Some bars of music, with a part for each channel that plays in them."""

    def __init__(self, name: str, changes: Changes, **parts: Part) -> None:
        if changes.steps % PATTERN_STEPS:
            raise ValueError(f"{name}: a section is made of whole four-bar patterns")
        if any(note.end > changes.steps for part in parts.values() for note in part):
            raise ValueError(f"{name}: a part is longer than its chords")
        self.name = name
        self.changes = changes
        self.parts: Mapping[str, Part] = parts

    @property
    def starts(self) -> range:
        """The first step of each of its patterns."""
        return range(0, self.changes.steps, PATTERN_STEPS)


@dataclass(frozen=True)
class Score:
    title: str
    bpm: int
    channels: tuple[str, ...]
    intro: Section  # plays once
    body: tuple[Section, ...]  # repeats
    gain: float  # brings the tune to the loudness of the others

    def __post_init__(self) -> None:
        for section in self.sections:
            if unknown := section.parts.keys() - self.channels:
                raise ValueError(f"{self.title}: {section.name}: no such channel: {sorted(unknown)}")

    @property
    def sections(self) -> tuple[Section, ...]:
        return (self.intro, *self.body)

    @property
    def loop_point(self) -> int:
        return len(self.intro.starts)


def scaled(part: Part, first: float, last: float | None = None) -> Part:
    """The part at another level, or moving from one level to another."""
    rise = 0.0 if last is None else (last - first) / part[-1].step
    return tuple(replace(note, level=note.level * (first + rise * note.step)) for note in part)


def panned(part: Part, *places: float) -> Part:
    """The part with its notes placed at each of `places` in turn."""
    return tuple(replace(note, pan=places[index % len(places)]) for index, note in enumerate(part))


def echo(part: Part, changes: Changes, delay: int, level: float) -> Part:
    """A later, quieter copy for a second channel, cut off at the end of the section."""
    late = (replace(note, step=note.step + delay) for note in scaled(part, level))
    return tuple(
        replace(note, length=min(note.length, changes.steps - note.step))
        for note in late
        if note.step < changes.steps
    )
