"""Pairs the events that start and end each note."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .events import Events, Kind

_NOTE = np.dtype([("time", "f8"), ("duration", "f8"), ("channel", "u1"), ("key", "u2"), ("velocity", "f8")])


def note_table(events: Events, duration: float) -> NDArray[Any]:
    """A row for each note, with the fields of a TuneNote."""
    struck = events[events["kind"] == Kind.NOTE_ON]
    ends: list[float] = []
    held: dict[tuple[int, int], int] = {}
    for time, kind, channel, key, *_ in events.tolist():
        if kind in (Kind.NOTE_ON, Kind.NOTE_OFF) and (channel, key) in held:
            ends[held.pop((channel, key))] = time
        if kind == Kind.NOTE_ON:
            held[channel, key] = len(ends)
            ends.append(max(time, duration))
        elif kind == Kind.ALL_NOTES_OFF:
            for place in [place for place in held if place[0] == channel]:
                ends[held.pop(place)] = time
    table = np.empty(len(struck), _NOTE)
    table["time"], table["duration"] = struck["time"], ends - struck["time"]
    table["channel"], table["key"], table["velocity"] = struck["channel"], struck["number"], struck["value"]
    return table
