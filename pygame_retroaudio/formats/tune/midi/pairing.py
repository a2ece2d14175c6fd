"""Gives every note exactly one end, later than its start and no later than the next note of its key."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from ..events import CHANNELS, Event, Kind

SHORTEST_NOTE = 0.01
"""Drum parts are often written with notes of no length, which are still meant to be heard."""

_LONGEST_OVERHANG = 4.0
_NOTE_ON, _NOTE_OFF = int(Kind.NOTE_ON), int(Kind.NOTE_OFF)


@dataclass(slots=True)
class _Note:
    """Places are indexes among the events, which settle the order of those at one time."""

    start: float
    place: int
    velocity: float
    end: tuple[float, float] | None = None
    """The time and the place of the first note-off after it."""


@dataclass(slots=True)
class _Key:
    notes: list[_Note] = field(default_factory=list)
    held: int = 0
    """How many more note-ons than note-offs it has had."""
    first_held: int = 0
    """The first of the notes that have overlapped since it was last let go."""

    def press(self, time: float, place: int, velocity: float) -> None:
        if not self.held:
            self.first_held = len(self.notes)
        self.held += 1
        self.notes.append(_Note(time, place, velocity))

    def release(self, time: float, place: int) -> None:
        """Overlapping notes sound until the last is let go. If one seems stuck, each ends at its first note-off."""
        if not self.held:
            return
        self.held -= 1
        if self.notes[-1].end is None:
            self.notes[-1].end = time, place
        overlapping = self.notes[self.first_held :] if not self.held else []
        if len(overlapping) > 1 and not _seems_stuck(overlapping, time):
            for note in overlapping:
                note.end = time, place


def _seems_stuck(notes: list[_Note], last_off: float) -> bool:
    """Sequencers make up for a lost note-off with one at the end of the track."""
    limits = [*(note.start for note in notes[1:]), last_off]
    return any(
        note.end and limit - note.end[0] > _LONGEST_OVERHANG
        for note, limit in zip(notes, limits, strict=True)
    )


def paired(events: list[Event], duration: float) -> list[Event]:
    """`events`, which are in order, with their notes mended. A note that is never let go lasts to `duration`."""
    keys: list[dict[int, _Key]] = [{} for _ in range(CHANNELS)]
    placed: list[tuple[float, float, Event]] = []
    for place, event in enumerate(events):
        time, kind, channel, number, value, _ = event
        if kind == _NOTE_ON:
            if number not in keys[channel]:
                keys[channel][number] = _Key()
            keys[channel][number].press(time, place, value)
        elif kind == _NOTE_OFF:
            if number in keys[channel]:
                keys[channel][number].release(time, place)
        else:
            placed.append((time, place, event))
            if kind == Kind.ALL_NOTES_OFF:
                for key in keys[channel].values():
                    key.release(time, place)
                    key.held = 0
    for channel, pressed in enumerate(keys):
        for number, key in pressed.items():
            placed += _events_of(_without_doubles(key.notes), channel, number, (duration, len(events)))
    placed.sort()
    return [event for _, _, event in placed]


def _without_doubles(notes: list[_Note]) -> list[_Note]:
    """Notes of one key that start together become one, as loud as the louder."""
    kept = notes[:1]
    for note in notes[1:]:
        if note.start == kept[-1].start:
            note.velocity = max(note.velocity, kept.pop().velocity)
        kept.append(note)
    return kept


def _events_of(
    notes: list[_Note], channel: int, key: int, last: tuple[float, float]
) -> Iterator[tuple[float, float, Event]]:
    just_before_next = [*((note.start, note.place - 0.5) for note in notes[1:]), last]
    for note, latest in zip(notes, just_before_next, strict=True):
        end, place = min(max(note.end or last, (note.start + SHORTEST_NOTE, -1)), latest)
        yield note.start, note.place, (note.start, _NOTE_ON, channel, key, note.velocity, 0.0)
        yield end, place, (end, _NOTE_OFF, channel, key, 0.0, 0.0)
