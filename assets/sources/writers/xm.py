"""Writes a score as a FastTracker 2 module."""

import math
import struct
from collections.abc import Sequence

import numpy as np

from ..score import Score
from .tracker import ROW_TICKS, Cell, Instrument, Pattern, arrange, pan_byte

BASE_RATE = 8363  # of the note C-4; a sample's rate is a whole number of semitones from it
KEY_OFF = 97
LINEAR_SLIDES = 1
ENVELOPE_ON, ENVELOPE_SUSTAIN = 1, 2
FORWARD_LOOP, SIXTEEN_BITS = 0x01, 0x10
INSTRUMENT_BYTES, SAMPLE_HEADER_BYTES = 263, 40


def write_xm(score: Score, instruments: Sequence[Instrument], swing: int = 0) -> bytes:
    patterns, order = arrange(score, instruments, swing=swing)
    title = score.title.encode("ascii").ljust(20)
    header = struct.pack("<17s20sB20sH", b"Extended Module: ", title, 0x1A, b"pygame_retroaudio   ", 0x104)
    counts = (len(order), score.loop_point, len(score.channels), len(patterns), len(instruments))
    header += struct.pack("<I8H256s", 276, *counts, LINEAR_SLIDES, ROW_TICKS, score.bpm, bytes(order))
    return b"".join(
        [header, *map(_pattern, patterns), *(_instrument(one, score.gain) for one in instruments)]
    )


def _pattern(pattern: Pattern) -> bytes:
    cells = b"".join(_cell(cell) for row in pattern for cell in row)
    return struct.pack("<IBHH", 9, 0, len(pattern), len(cells)) + cells


def _cell(cell: Cell) -> bytes:
    note = 0 if cell.pitch is None else cell.pitch - 11
    fields = (
        KEY_OFF if cell.release else note,
        cell.instrument,
        0 if cell.level is None else 0x10 + round(64 * cell.level),
        0 if cell.effect is None else cell.effect.number,
        cell.parameter,
    )
    present = sum(1 << index for index, value in enumerate(fields) if value)
    return bytes([0x80 | present, *filter(None, fields)])


def _instrument(instrument: Instrument, gain: float) -> bytes:
    points = b"".join(struct.pack("<HH", *point) for point in instrument.envelope)
    flags = ENVELOPE_ON * bool(points) | ENVELOPE_SUSTAIN * instrument.held
    name = instrument.name.encode("ascii")
    header = struct.pack("<I22sxHI96x", INSTRUMENT_BYTES, name, 1, SAMPLE_HEADER_BYTES)
    header += struct.pack("<48s48xB7xB", points, len(instrument.envelope), flags)
    return header.ljust(INSTRUMENT_BYTES, b"\0") + _sample(instrument, gain)


def _sample(instrument: Instrument, gain: float) -> bytes:
    wave = instrument.wave
    size = 2 * len(wave.data)
    loop = (0, 0) if wave.loop_start is None else (2 * wave.loop_start, size - 2 * wave.loop_start)
    kind = SIXTEEN_BITS | FORWARD_LOOP * (wave.loop_start is not None)
    transpose = round(12 * math.log2(wave.rate / BASE_RATE)) + 60 - wave.root
    name = instrument.name.encode("ascii")
    header = struct.pack("<3IBxBBbx22s", size, *loop, 64, kind, pan_byte(instrument.pan), transpose, name)
    return header + np.diff(instrument.pcm16(gain), prepend=0).astype("<i2").tobytes()
