"""A tune's events in the kernel's form. Each note is given its end, so that none can stick."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..formats.tune.events import WHEEL_SEMITONES, Events, Kind, key_frequency
from ..kernel.synth.part import Change

Rows: TypeAlias = NDArray[np.intp]

TUNE_EVENT = np.dtype(
    [
        *[("time", "f8"), ("end", "f8"), ("value", "f4"), ("frequency", "f4")],
        *[("tone", "u2"), ("key", "u2"), ("change", "u1"), ("part", "u1"), ("family", "u1")],
    ],
    align=True,
)
"""The kernel's TuneEvent."""

_CONTROLS = {
    Kind.GAIN: Change.PART_GAIN,
    Kind.PAN: Change.PART_PAN,
    Kind.BEND: Change.PART_BEND,
    Kind.MODULATION: Change.PART_MODULATION,
    Kind.LEVEL_RAMP: Change.LEVEL_LINE,
    Kind.PITCH_RAMP: Change.PITCH_LINE,
    Kind.ALL_NOTES_OFF: Change.SILENCE,
}
_SHORTEST_NOTE = 0.002
_MOMENT = 0.01
_NOTES_A_MOMENT = 48
_CONTROL_MOMENT = 0.002


def note_events(events: Events, duration: float) -> NDArray[Any]:
    """Every note as a held one, with its program for a `tone`."""
    kinds, values = events["kind"], events["value"]
    channels = events["channel"].astype(np.int64)
    keys = channels << 16 | events["number"]
    is_note_on = (kinds == Kind.NOTE_ON) & (values > 0)
    rows = np.flatnonzero(is_note_on)
    rows = rows[_loudest_of_each_moment(events["time"][rows], values[rows])]

    def latest(kind: Kind, field: str, before: Rows) -> NDArray[Any]:
        return np.append(events[field], 0)[_last(kinds == kind, channels, channels[rows], before)]

    all_off, pedal_up = kinds == Kind.ALL_NOTES_OFF, (kinds == Kind.PEDAL) & (values == 0)
    ends = np.minimum(
        _next(kinds == Kind.NOTE_OFF, keys, keys[rows], rows), _next(all_off, channels, channels[rows], rows)
    )
    ends = np.where(latest(Kind.PEDAL, "value", ends), _next(pedal_up, channels, channels[rows], ends), ends)
    ends = np.minimum(ends, _next(is_note_on, keys, keys[rows], rows))
    ends = np.minimum(ends, _next(all_off & (values > 0), channels, channels[rows], rows))

    notes = np.zeros(len(rows), TUNE_EVENT)
    notes["time"], notes["part"], notes["key"] = events["time"][rows], channels[rows], events["number"][rows]
    notes["end"] = np.maximum(np.append(events["time"], duration)[ends], notes["time"] + _SHORTEST_NOTE)
    notes["value"] = np.maximum(values[rows] ** 2, 1e-6)  # General MIDI's curve for velocity
    notes["frequency"] = key_frequency(notes["key"])
    notes["tone"] = latest(Kind.PROGRAM, "number", rows)
    notes["change"] = np.where(latest(Kind.LEGATO, "value", rows), Change.SLURRED_NOTE, Change.HELD_NOTE)
    return notes


def control_events(events: Events) -> NDArray[Any]:
    changes = np.zeros(256, np.uint8)
    changes[list(_CONTROLS)] = list(_CONTROLS.values())
    kinds = events["kind"]
    events = events[(changes[kinds] > 0) & ((kinds != Kind.ALL_NOTES_OFF) | (events["value"] > 0))]
    events = events[_last_of_each_moment(events)]
    controls = np.zeros(len(events), TUNE_EVENT)
    controls["time"], controls["end"] = events["time"], events["time"] + events["seconds"]
    controls["change"], controls["part"] = changes[events["kind"]], events["channel"]
    controls["value"] = events["value"] * np.where(events["kind"] == Kind.MODULATION, WHEEL_SEMITONES, 1)
    return controls


def _next(wanted: NDArray[np.bool_], groups: NDArray[Any], group: NDArray[Any], after: Rows) -> Rows:
    """For each `group`, its first wanted row after that one; or else the count of rows."""
    places, base = _places(wanted, groups), group << 32
    found = places[np.searchsorted(places, base + after, "right")] - base
    return np.minimum(found, len(wanted))  # type: ignore[no-any-return]


def _last(wanted: NDArray[np.bool_], groups: NDArray[Any], group: NDArray[Any], before: Rows) -> Rows:
    """For each `group`, its last wanted row before that one; or else -1."""
    places, base = _places(wanted, groups), group << 32
    return np.maximum(places[np.searchsorted(places, base + before) - 1] - base, -1)  # type: ignore[no-any-return]


def _places(wanted: NDArray[np.bool_], groups: NDArray[Any]) -> NDArray[np.int64]:
    """The wanted rows in order of group, each with its group in the upper bits, between two that are of none."""
    rows = np.flatnonzero(wanted)
    return np.concatenate([[-1], np.sort((groups[rows] << 32) + rows), [1 << 62]])


def _loudest_of_each_moment(times: NDArray[Any], velocities: NDArray[Any]) -> Rows:
    """This and `_last_of_each_moment` bound the kernel's work, however many events a file has at one time."""
    moments = (times / _MOMENT).astype(np.int64)
    ranks = np.arange(len(times)) - np.searchsorted(moments, moments)
    if not (ranks >= _NOTES_A_MOMENT).any():
        return np.arange(len(times))
    return np.sort(np.lexsort((-velocities, moments))[ranks < _NOTES_A_MOMENT])


def _last_of_each_moment(events: Events) -> NDArray[np.bool_]:
    """Keeps the last two of a kind, since a ramp may start with a jump."""
    moments = (events["time"] / _CONTROL_MOMENT).astype(np.int64) << 16
    groups = moments | events["channel"].astype(np.int64) << 8 | events["kind"]
    order = np.argsort(groups, kind="stable")
    kept = np.ones(len(events), bool)
    kept[order[:-2]] = groups[order[:-2]] != groups[order[2:]]
    return kept
