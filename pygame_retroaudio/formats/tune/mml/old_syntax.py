"""The syntax that Pyxel had before version 2.4, which it still reads when a channel has an X or a ~.

A note is a row of steps, each a thirty-second note long, with a volume from 0 to 7.
"""

import re
from dataclasses import dataclass
from fractions import Fraction

from ....errors import LimitError
from .notes import ACCIDENTALS, MAX_COMMANDS, NOISE, SEMITONES, WHOLE_NOTE, Curve, Note, Part, Vibrato
from .text import ChannelText, Cursor

_SIGN = re.compile("[xX~]")
_STEPS = 32
_STEP_TICKS = WHOLE_NOTE // _STEPS
_CLOCK_HERTZ = 120
_LOWEST_C = 36
_NOISE_RAISED_BY = 24
_VIBRATO_HERTZ, _VIBRATO_SEMITONES = 6, 0.25
_SETTINGS = {
    "T": ("the tempo", 1, 10_000),
    "@": ("the tone", 0, 3),
    "O": ("the octave", 0, 4),
    "Q": ("the number of eighths after Q", 1, 8),
}


@dataclass
class _Written:
    key: int
    """Below 0 for a rest."""
    steps: int
    tone: int
    eighths_held: int
    volumes: tuple[int, ...]
    """For each step. The last holds."""
    vibrato: bool = False
    tied: bool = False


def is_old_syntax(channel: ChannelText) -> bool:
    return _SIGN.search(channel.text) is not None


def read_old_syntax(channel: ChannelText, room: int) -> Part:
    cursor = Cursor(channel, " (an X or a ~ puts this channel in Pyxel's old syntax)")
    settings = {"T": 100, "@": 0, "O": 2, "Q": 7}
    steps, sets_tempo = 4, False
    volumes: tuple[int, ...] = (7,)
    envelopes: dict[int, tuple[int, ...]] = {}
    written: list[_Written] = []
    size = 0
    while letter := cursor.next:
        start = cursor.index
        cursor.skip()
        if letter in _SETTINGS:
            settings[letter] = cursor.number(*_SETTINGS[letter])
            sets_tempo |= letter == "T"
        elif letter in "<>":
            settings["O"] += 1 if letter == ">" else -1
            if not 0 <= settings["O"] <= 4:
                raise cursor.error(f"there is no octave {settings['O']}; stay from O0 to O4", start)
        elif letter == "L":
            steps = cursor.length(_STEPS, steps)
        elif letter == "V":
            volumes = (cursor.number("the volume", 0, 7),)
        elif letter == "X":
            volumes = _read_envelope(cursor, envelopes)
        elif letter in SEMITONES or letter == "R":
            key = -1 if letter == "R" else 12 * settings["O"] + SEMITONES[letter] + _read_accidental(cursor)
            written.append(_Written(key, cursor.length(_STEPS, steps), settings["@"], settings["Q"], volumes))
            size += min(written[-1].steps, len(volumes))
            if size > room:
                problem = f"the tune passes {MAX_COMMANDS:,} commands here; make it shorter"
                raise LimitError(channel.pointed_message(start, problem))
        elif letter not in "~&":
            remedy = "use the notes A to G, R, or one of T @ O Q V X L < > ~ &"
            raise cursor.error(f"{channel.text[start]!r} means nothing here; {remedy}", start)
        elif written:
            written[-1].vibrato |= letter == "~"
            written[-1].tied |= letter == "&"
    # The last T holds for the whole channel, and a step lasts a whole number of the clock's periods.
    step_seconds = Fraction(max(900 // settings["T"], 1), _CLOCK_HERTZ)
    return Part(_notes(written, step_seconds / _STEP_TICKS), [], size, sets_tempo)


def _read_accidental(cursor: Cursor) -> int:
    return next((shift for sign, shift in ACCIDENTALS.items() if cursor.take(sign)), 0)


def _read_envelope(cursor: Cursor, envelopes: dict[int, tuple[int, ...]]) -> tuple[int, ...]:
    slot = cursor.number("the number after X", 0, 7)
    if cursor.take(":"):
        volumes = []
        while "0" <= cursor.next <= "7":
            volumes.append(int(cursor.next))
            cursor.skip()
        if not volumes or cursor.at_digit:
            raise cursor.error("an envelope needs volumes from 0 to 7; write them as in X0:7531")
        envelopes[slot] = tuple(volumes)
    return envelopes.get(slot, (7,))


def _notes(written: list[_Written], tick_seconds: Fraction) -> list[Note]:
    vibrato = Vibrato(0, float(1 / (_VIBRATO_HERTZ * tick_seconds)), _VIBRATO_SEMITONES)
    notes = []
    before, first_step = None, 0
    for each in written:
        goes_on = before is not None and before.tied and before.key == each.key
        first_step = first_step + before.steps if before is not None and goes_on else 0
        before = each
        if each.key < 0:
            notes.append(Note(tick_seconds, each.steps * _STEP_TICKS))
            continue
        envelope = _envelope(each, first_step)
        notes.append(
            Note(
                tick_seconds,
                each.steps * _STEP_TICKS,
                held_ticks=envelope[-1][0],
                pitch=_LOWEST_C + each.key + (_NOISE_RAISED_BY if each.tone == NOISE else 0),
                tone=each.tone,
                volume=1.0,
                envelope=envelope,
                vibrato=vibrato if each.vibrato else None,
            )
        )
    return notes


def _envelope(note: _Written, first_step: int) -> Curve:
    """A staircase, which ends where the sound does. A note that is cut short fades over one more step."""
    eighths = note.steps * (8 if note.tied else note.eighths_held)
    whole_steps = eighths // 8
    corners: list[tuple[float, float]] = []
    for step in range(min(whole_steps + 1, note.steps)):
        level = note.volumes[min(first_step + step, len(note.volumes) - 1)] / 7
        if not corners or level != corners[-1][1]:
            corners += [(step * _STEP_TICKS, corners[-1][1])] if corners else []
            corners.append((step * _STEP_TICKS, level))
    level = corners[-1][1]
    if whole_steps == note.steps:
        return (*corners, (whole_steps * _STEP_TICKS, level))
    # A note of less than one step keeps some of it before the fade.
    kept = 0.0 if whole_steps or eighths < 4 else 0.5 if eighths < 6 else 0.75
    return (*corners, ((whole_steps + kept) * _STEP_TICKS, level), ((whole_steps + 1) * _STEP_TICKS, 0.0))
