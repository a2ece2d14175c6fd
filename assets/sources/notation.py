"""The text that the tunes are written in. A bar is 16 steps, and every bar must add up.

    C#5:3     a note and its length in steps; a note with no length is as long as the one before
    r:2       a rest
    @bell     the instrument from here on; an underscore stands for a space in its name
    /A5       glide from the note before (modules only)
    G4^47     an arpeggio, here 4 and 7 semitones up
    A5~ A5?   vibrato (modules only); a softer note

A figure follows the chords, starting from a lowest note called its floor:

    1 3 5 8   degrees of the chord; a comma, as in `5,`, is an octave down
    a b c d   the chord's notes counted up from the floor, in whatever inversion that gives
    x         the whole chord, from the instrument named "<instrument> <quality>"
"""

import re
from collections.abc import Callable, Iterator, Mapping
from itertools import cycle, islice

from .harmony import BAR_STEPS, Changes, pitch_of, split_bars
from .score import Note, Part

TOKEN = re.compile(
    r"(?P<glide>/)?(?P<name>[\w#,]+)(?:\^(?P<arpeggio>[0-9a-f]{2}))?(?::(?P<length>\d+))?(?P<marks>[~?]*)"
)
SOFT = 0.55

# From a token's name, its step and the current instrument to a pitch and the instrument that plays it.
Resolver = Callable[[str, int, str], tuple[int, str]]


def melody(instrument: str, text: str) -> Part:
    return tuple(_read(split_bars(text), instrument, lambda name, _, current: (pitch_of(name), current)))


def figure(instrument: str, changes: Changes, floor: str, text: str) -> Part:
    """An accompaniment, repeated for as long as the chords last."""
    lowest = pitch_of(floor)

    def resolve(name: str, step: int, current: str) -> tuple[int, str]:
        chord = changes.at(step)
        if name == "x":
            return chord.root_from(lowest), f"{current} {chord.quality or 'major'}"
        if name[0].isdigit():
            return chord.degree(int(name.rstrip(",")), lowest) - 12 * name.count(","), current
        if name.islower():
            return chord.tones_from(lowest)["abcdefgh".index(name)], current
        return pitch_of(name), current

    return tuple(_read(list(islice(cycle(split_bars(text)), changes.bars)), instrument, resolve))


def drums(kit: Mapping[str, tuple[str, str]], *bars: str) -> Part:
    """A letter a step: a capital is a full hit, a small letter a soft one and a dot is nothing.

    `kit` gives each capital's instrument and note. Spaces are only for the eye.
    """
    rows = [bar.replace(" ", "") for bar in split_bars("|".join(bars))]
    if any(len(row) != BAR_STEPS for row in rows):
        raise ValueError(f"a bar of drums is not {BAR_STEPS} steps long: {rows}")
    notes = []
    for step, letter in enumerate("".join(rows)):
        if letter != ".":
            instrument, name = kit[letter.upper()]
            notes.append(Note(step, 1, pitch_of(name), instrument, 1.0 if letter.isupper() else SOFT))
    return tuple(notes)


def _read(bars: list[str], instrument: str, resolve: Resolver) -> Iterator[Note]:
    step, length = 0, 4
    for number, bar in enumerate(bars, start=1):
        for word in bar.split():
            if word.startswith("@"):
                instrument = word[1:].replace("_", " ")
                continue
            token = TOKEN.fullmatch(word)
            if token is None:
                raise ValueError(f"bar {number}: cannot read {word!r}")
            length = int(token["length"] or length)
            if token["name"] != "r":
                yield Note(
                    step,
                    length,
                    *resolve(token["name"], step, instrument),
                    level=SOFT if "?" in token["marks"] else 1.0,
                    vibrato="~" in token["marks"],
                    glide=bool(token["glide"]),
                    arpeggio=tuple(int(digit, 16) for digit in token["arpeggio"] or ""),
                )
            step += length
        if step != number * BAR_STEPS:
            raise ValueError(f"bar {number} is not {BAR_STEPS} steps long: {bar}")
