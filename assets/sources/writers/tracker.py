"""Lays a score out as tracker patterns, in terms that MOD, XM and IT share."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum

import numpy as np
from numpy.typing import NDArray

from ..score import PATTERN_STEPS, Note, Part, Score
from ..synthesis import Wave

# At six ticks a row and four rows a beat, a tracker's tempo is the music's BPM.
ROW_TICKS = 6
VIBRATO_WAIT_ROWS = 2


class Effect(Enum):
    """Each effect's number in MOD and XM, and its letter in IT."""

    ARPEGGIO = 0x0, "J"
    GLIDE = 0x3, "G"
    VIBRATO = 0x4, "H"
    PAN = 0x8, "X"
    JUMP = 0xB, "B"
    EXTENDED = 0xE, "S"

    def __init__(self, number: int, letter: str) -> None:
        self.number = number
        self.letter = letter


@dataclass(frozen=True)
class Instrument:
    name: str
    wave: Wave
    volume: float
    envelope: tuple[tuple[int, int], ...] = ()  # (tick, level out of 64); MOD has none
    held: bool = False  # the envelope waits at its first point until the note ends
    vibrato: int = 0x82  # speed and depth, a hexadecimal digit each
    pan: float = 0.0

    def pcm16(self, gain: float) -> NDArray[np.int16]:
        if self.volume * gain > 1:
            raise ValueError(f"{self.name}: too loud for its sample")
        return np.round(self.wave.data * self.volume * gain * 32767).astype(np.int16)


@dataclass(frozen=True)
class Cell:
    pitch: int | None = None
    instrument: int = 0  # counted from 1
    level: float | None = None
    release: bool = False
    effect: Effect | None = None
    parameter: int = 0


Row = tuple[Cell, ...]
Pattern = tuple[Row, ...]


def arrange(
    score: Score, instruments: Sequence[Instrument], *, swing: int = 0, jump: bool = False
) -> tuple[list[Pattern], list[int]]:
    """The distinct patterns and their order.

    `swing` delays every second row by that many ticks. `jump` ends the tune with a jump to its loop
    point, for formats whose header cannot name one.
    """
    rows: list[Row] = []
    for section in score.sections:
        parts = [section.parts.get(channel, ()) for channel in score.channels]
        rows += zip(
            *(_column(part, section.changes.steps, instruments, swing) for part in parts), strict=True
        )
    if jump:
        last = list(rows[-1])
        free = next(index for index, cell in enumerate(last) if cell == Cell())
        last[free] = Cell(effect=Effect.JUMP, parameter=score.loop_point)
        rows[-1] = tuple(last)
    played = [tuple(rows[start : start + PATTERN_STEPS]) for start in range(0, len(rows), PATTERN_STEPS)]
    patterns = list(dict.fromkeys(played))
    return patterns, [patterns.index(pattern) for pattern in played]


def _column(part: Part, steps: int, instruments: Sequence[Instrument], swing: int) -> list[Cell]:
    numbers = {instrument.name: number for number, instrument in enumerate(instruments, start=1)}
    cells = [Cell()] * steps
    for previous, note in zip((None, *part), part, strict=False):
        instrument = instruments[numbers[note.instrument] - 1]
        cells[note.step : note.end] = _sustain(note, instrument)
        if note.glide:
            cells[note.step : note.step + 2] = _glide(previous, note)
        else:
            cells[note.step] = _strike(note, numbers[note.instrument], swing)
        # A section cannot know what follows it, so its last note ends inside it.
        end = min(note.end, steps - 1)
        if instrument.held and end > note.step:
            cells[end] = Cell(release=True)
    return cells


def _strike(note: Note, number: int, swing: int) -> Cell:
    cell = Cell(note.pitch, number, None if note.level == 1 else note.level)
    if note.arpeggio:
        return replace(cell, effect=Effect.ARPEGGIO, parameter=_arpeggio(note))
    if note.pan is not None:
        return replace(cell, effect=Effect.PAN, parameter=pan_byte(note.pan))
    if swing and note.step % 2:
        return replace(cell, effect=Effect.EXTENDED, parameter=0xD0 + swing)
    return cell


def _sustain(note: Note, instrument: Instrument) -> list[Cell]:
    if note.arpeggio:
        return [Cell(effect=Effect.ARPEGGIO, parameter=_arpeggio(note))] * note.length
    vibrato = Cell(effect=Effect.VIBRATO, parameter=instrument.vibrato)
    return [vibrato if note.vibrato and row >= VIBRATO_WAIT_ROWS else Cell() for row in range(note.length)]


def _glide(previous: Note | None, note: Note) -> list[Cell]:
    if previous is None or previous.end != note.step or note.length < 2:
        raise ValueError(f"step {note.step}: a glide takes two steps and starts from a sounding note")
    # Sixteenths of a semitone a tick, to arrive in one row. MOD slides by periods and may need the second.
    speed = math.ceil(abs(note.pitch - previous.pitch) * 16 / (ROW_TICKS - 1))
    sliding = Cell(effect=Effect.GLIDE, parameter=speed)
    return [replace(sliding, pitch=note.pitch), sliding]


def _arpeggio(note: Note) -> int:
    first, second = note.arpeggio
    return first << 4 | second


def pan_byte(pan: float) -> int:
    return min(255, round(128 + 128 * pan))
