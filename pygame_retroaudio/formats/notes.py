"""Note names and frequencies, in equal temperament with A4 at 440 Hz."""

import math
import re

from ..arguments import number, wrong_type
from ..errors import ArgumentError

_NAMES = ("C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B")
_ACCIDENTALS = {"": "", "#": "#", "♯": "#", "b": "b", "B": "b", "♭": "b"}
_SHIFTS = {"": 0, "#": 1, "b": -1}
_NOTE = re.compile(r"\s*([A-Ga-g])([#♯bB♭]?)(-1|[0-9])\s*")
_A4_HZ = 440.0
_A4_KEY = 69


def note_to_frequency(name: str) -> float:
    """Returns the frequency of a note in Hz. "A4" gives 440.0.

    Args:
        name: A letter from A to G, then # or b if needed, then an octave from -1 to 9: "C4" (middle C), "F#5"
            or "Bb3".

    Raises:
        ArgumentError: It is not a note's name.
    """
    letter, accidental, octave = _split(name)
    key = 12 * (int(octave) + 1) + _NAMES.index(letter) + _SHIFTS[accidental]
    return _A4_HZ * math.exp2((key - _A4_KEY) / 12)


def frequency_to_note(hz: float) -> str:
    """Returns the name of the note that is nearest to a frequency. 277 gives "C#4".

    Args:
        hz: The frequency in Hz. Names run from "C-1" to "B9", and are spelled with sharps.
    """
    hz = number("hz", hz, note_to_frequency("C-1"), note_to_frequency("B9"))
    octave, semitone = divmod(round(_A4_KEY + 12 * math.log2(hz / _A4_HZ)), 12)
    return f"{_NAMES[semitone]}{octave - 1}"


def spell_note(name: str) -> str:
    """`name` in its usual spelling: "bb3" becomes "Bb3"."""
    return "".join(_split(name))


def _split(name: str) -> tuple[str, str, str]:
    if not isinstance(name, str):
        raise wrong_type("a note", name, "a name such as 'C4'")
    match = _NOTE.fullmatch(name)
    if match is None:
        raise ArgumentError(f"{name[:40]!r} is not a note; {_advice(name.strip())}")
    return match[1].upper(), _ACCIDENTALS[match[2]], match[3]


def _advice(name: str) -> str:
    if re.fullmatch(r"[Hh][0-9]", name):
        return f"the German H is written 'B{name[1]}'"
    if re.fullmatch(r"[A-Ga-g]-[0-9]", name):
        return f"leave out the dash, as in '{name[0].upper()}{name[2]}'"
    if re.fullmatch(r"[A-Ga-g][#b]?", name):
        return f"add its octave, as in '{name.capitalize()}4'"
    return "write a letter from A to G, # or b if needed, and an octave up to 9, as in 'C4' or 'F#5'"
