"""Writes a score as an Impulse Tracker module."""

import struct
from collections.abc import Sequence
from itertools import accumulate

from ..score import Score
from .tracker import ROW_TICKS, Cell, Instrument, Pattern, arrange

VERSION = 0x214
STEREO, USES_INSTRUMENTS, LINEAR_SLIDES = 1, 4, 8
HAS_MESSAGE, HAS_HIGHLIGHTS = 1, 4
ENVELOPE_ON, ENVELOPE_SUSTAIN = 1, 4
HAS_DATA, SIXTEEN_BITS, LOOPS = 0x01, 0x02, 0x10
NOTE_OFF, END_OF_ORDER, CHANNEL_OFF = 255, 255, 128
HEADER_BYTES, INSTRUMENT_BYTES, SAMPLE_HEADER_BYTES = 192, 554, 80
MIX_VOLUME = 48


def write_it(score: Score, instruments: Sequence[Instrument], message: str) -> bytes:
    patterns, order = arrange(score, instruments, jump=True)
    orders = bytes([*order, END_OF_ORDER])
    text = message.replace("\n", "\r").encode("ascii") + b"\0"
    described = [_instrument(one, number) for number, one in enumerate(instruments, start=1)]
    packed = [_pattern(pattern) for pattern in patterns]
    sounds = [one.pcm16(score.gain).astype("<i2").tobytes() for one in instruments]

    # After the header come the orders, a table of offsets, the message, what the table points to, the sounds.
    sizes = [*map(len, described), *[SAMPLE_HEADER_BYTES] * len(instruments), *map(len, packed)]
    text_at = HEADER_BYTES + len(orders) + 4 * len(sizes)
    *offsets, sounds_at = accumulate(sizes, initial=text_at + len(text))
    samples = map(_sample_header, instruments, accumulate(map(len, sounds), initial=sounds_at))

    header = struct.pack("<4s26sBB", b"IMPM", score.title.encode("ascii"), 4, 16)
    header += struct.pack("<4H", len(orders), len(instruments), len(instruments), len(patterns))
    flags = STEREO | USES_INSTRUMENTS | LINEAR_SLIDES
    header += struct.pack("<4H", VERSION, VERSION, flags, HAS_MESSAGE | HAS_HIGHLIGHTS)
    header += struct.pack("<5BxHI4x", 128, MIX_VOLUME, ROW_TICKS, score.bpm, 128, len(text), text_at)
    header += bytes([32] * len(score.channels)).ljust(64, bytes([32 | CHANNEL_OFF])) + bytes([64] * 64)
    table = struct.pack(f"<{len(offsets)}I", *offsets)
    return b"".join([header, orders, table, text, *described, *samples, *packed, *sounds])


def _instrument(instrument: Instrument, number: int) -> bytes:
    pan = round(32 + 32 * instrument.pan)
    header = struct.pack("<4s19xBBB4xBx26s6x", b"IMPI", 60, 128, pan, 1, instrument.name.encode("ascii"))
    keyboard = b"".join(bytes([note, number]) for note in range(120))
    points = b"".join(struct.pack("<BH", level, tick) for tick, level in instrument.envelope)
    flags = ENVELOPE_ON * bool(points) | ENVELOPE_SUSTAIN * instrument.held
    envelope = struct.pack("<BB4x76s", flags, len(instrument.envelope), points)
    return (header + keyboard + envelope).ljust(INSTRUMENT_BYTES, b"\0")


def _sample_header(instrument: Instrument, offset: int) -> bytes:
    wave = instrument.wave
    flags = HAS_DATA | SIXTEEN_BITS | LOOPS * (wave.loop_start is not None)
    loop = (0, 0) if wave.loop_start is None else (wave.loop_start, len(wave.data))
    middle_rate = round(wave.rate * 2 ** ((60 - wave.root) / 12))
    signed = 1
    header = struct.pack("<4s13x3B26sBB", b"IMPS", 64, flags, 64, instrument.name.encode("ascii"), signed, 32)
    return header + struct.pack("<4I8xI4x", len(wave.data), *loop, middle_rate, offset)


def _pattern(pattern: Pattern) -> bytes:
    rows = b"".join(b"".join(map(_cell, range(len(row)), row)) + b"\0" for row in pattern)
    return struct.pack("<HH4x", len(rows), len(pattern)) + rows


def _cell(channel: int, cell: Cell) -> bytes:
    note = NOTE_OFF if cell.release else cell.pitch
    fields = (
        [] if note is None else [note],
        [cell.instrument] if cell.instrument else [],
        [] if cell.level is None else [round(64 * cell.level)],
        [] if cell.effect is None else [ord(cell.effect.letter) - ord("A") + 1, cell.parameter],
    )
    present = sum(1 << index for index, values in enumerate(fields) if values)
    if not present:
        return b""
    return bytes([0x80 | channel + 1, present, *(value for values in fields for value in values)])
