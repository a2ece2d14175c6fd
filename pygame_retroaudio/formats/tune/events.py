"""What happens in a tune, in a form that no longer depends on the notation that it came from.

Until an event says otherwise a channel has program 0, a gain of 1, and no pan, bend, modulation or pedal.
"""

from collections.abc import Iterable
from enum import IntEnum
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

CHANNELS = 16
DRUM_CHANNEL = 9
FIRST_OWN_PROGRAM = 128
"""Programs from here on are a tune's own instruments."""

WHEEL_SEMITONES = 0.5
"""The depth of vibrato with the modulation wheel at its top."""

MAX_EVENTS = 1_000_000
MAX_SECONDS = 6 * 3600.0


class Kind(IntEnum):
    NOTE_OFF = 0
    """`number` is the key. The pedal may hold the note on."""
    NOTE_ON = 1
    """`number` is the key, with middle C at 60. `value` is MIDI's velocity over 127, with no curve applied."""
    PROGRAM = 2
    """`number` is the program for the notes that follow. On a drum channel it names a kit."""
    GAIN = 3
    """`value` multiplies the amplitude. It is 1 at MIDI's default volume of 100, and at most 1.62."""
    PAN = 4
    """`value` is from -1 to 1."""
    BEND = 5
    """`value` is in semitones, tuning included."""
    MODULATION = 6
    """`value` is the depth of vibrato, from 0 to 1."""
    PEDAL = 7
    """`value` is 1 while the sustain pedal is down, or else 0."""
    ALL_NOTES_OFF = 8
    """A NOTE_OFF for every key. With a `value` of 1 the notes stop at once, whatever the pedal and their release."""
    LEVEL_RAMP = 9
    """A second gain, at first 1, goes in a straight line to `value` in `seconds`."""
    PITCH_RAMP = 10
    """A second bend, at first 0, goes in a straight line to `value` semitones in `seconds`."""
    LEGATO = 11
    """While `value` is 1, a note that starts as another ends carries on its phase and level."""


Event: TypeAlias = tuple[float, int, int, int, float, float]
"""Time in seconds, kind, channel, number, value, and the seconds that a ramp takes."""
Events: TypeAlias = NDArray[Any]

EVENT = np.dtype(
    [("time", "f8"), ("kind", "u1"), ("channel", "u1"), ("number", "u2"), ("value", "f4"), ("seconds", "f4")],
    align=True,
)


def event_array(events: Iterable[Event]) -> Events:
    """An array in order of time. Events at the same time keep their order."""
    array = np.array(list(events), EVENT)
    return array[np.argsort(array["time"], kind="stable")]


def key_frequency(key: Any) -> Any:
    """In Hz, for one key or an array of them."""
    return 440 * 2 ** ((key - 69.0) / 12)
