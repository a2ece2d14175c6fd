"""Note names, chords and chord progressions."""

import math
import re
from dataclasses import dataclass

BAR_STEPS = 16

LETTERS = {"C": 0, "D": 2, "E": 4, "F": 5, "G": 7, "A": 9, "B": 11}
ACCIDENTALS = {"": 0, "#": 1, "b": -1}
NAMES = ("C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B")
QUALITIES = {
    "": (0, 4, 7),
    "m": (0, 3, 7),
    "sus4": (0, 5, 7),
    "7": (0, 4, 7, 10),
    "m6": (0, 3, 7, 9),
    "m7": (0, 3, 7, 10),
    "maj7": (0, 4, 7, 11),
}


def split_root(text: str) -> tuple[int, str]:
    """The semitone above C that `text` begins with, and the rest of it."""
    match = re.fullmatch(r"([A-G])([#b]?)(.*)", text)
    if match is None:
        raise ValueError(f"{text!r} does not begin with a note name")
    return LETTERS[match[1]] + ACCIDENTALS[match[2]], match[3]


def pitch_of(name: str) -> int:
    semitone, octave = split_root(name)
    return semitone + 12 * (int(octave) + 1)


def name_of(pitch: int) -> str:
    return f"{NAMES[pitch % 12]}{pitch // 12 - 1}"


def frequency_of(pitch: int) -> float:
    return 440.0 * math.exp2((pitch - 69) / 12)


def split_bars(text: str) -> list[str]:
    """Bars end at `|` or at the end of a line, and `%` repeats the bar before."""
    bars: list[str] = []
    for bar in map(str.strip, re.split(r"[|\n]", text)):
        if bar:
            bars.append(bars[-1] if bar == "%" else bar)
    return bars


@dataclass(frozen=True)
class Chord:
    root: int
    quality: str

    def root_from(self, floor: int) -> int:
        return floor + (self.root - floor) % 12

    def degree(self, number: int, floor: int) -> int:
        """1, 3, 5 or 7, or the same an octave up as 8, 10, 12 or 14. A triad's 7 is its octave."""
        octave, place = divmod(number - 1, 7)
        intervals = (*QUALITIES[self.quality], 12)
        return self.root_from(floor) + 12 * octave + intervals[(0, 2, 4, 6).index(place)]

    def tones_from(self, floor: int) -> list[int]:
        """Its notes from `floor` upwards, so that one chord leads to the next by small steps."""
        intervals = QUALITIES[self.quality]
        return [pitch for pitch in range(floor, floor + 36) if (pitch - self.root) % 12 in intervals]


class Changes:
    """A progression such as `"G | Em | Am D"`. The chords in a bar share it equally."""

    def __init__(self, text: str) -> None:
        self._bars = [[Chord(*split_root(name)) for name in bar.split()] for bar in split_bars(text)]
        self.bars = len(self._bars)
        self.steps = self.bars * BAR_STEPS

    def at(self, step: int) -> Chord:
        bar, within = divmod(step, BAR_STEPS)
        chords = self._bars[bar]
        return chords[within * len(chords) // BAR_STEPS]
