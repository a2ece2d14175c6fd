"""Writes a score as a four-channel ProTracker module."""

import struct
from collections.abc import Sequence

import numpy as np

from ..score import Score
from .tracker import Cell, Instrument, arrange

# fmt: off
PERIODS = (
    856, 808, 762, 720, 678, 640, 604, 570, 538, 508, 480, 453,
    428, 404, 381, 360, 339, 320, 302, 285, 269, 254, 240, 226,
    214, 202, 190, 180, 170, 160, 151, 143, 135, 127, 120, 113,
)
# fmt: on

# A sample's root is played as C-3, so its notes reach from two octaves below to a seventh above.
ROOT_INDEX = 24
PAL_CLOCK = 3546895
# The periods are whole numbers and two cents sharp on average, which the samples make up for.
RATE = PAL_CLOCK / PERIODS[ROOT_INDEX] * 2 ** (2 / 1200)

SAMPLE_SLOTS = 31
VOLUME_SLIDE, SET_VOLUME = 0xA, 0xC


def write_mod(score: Score, instruments: Sequence[Instrument]) -> bytes:
    if score.bpm != 125 or len(score.channels) != 4:
        raise ValueError(f"{score.title}: a MOD has four channels and starts at 125 BPM")
    patterns, order = arrange(score, instruments, jump=True)
    file = bytearray(struct.pack("20s", score.title.encode("ascii")))
    for instrument in instruments:
        file += _sample_header(instrument, score.gain)
    file += struct.pack(">28xH", 1) * (SAMPLE_SLOTS - len(instruments))
    file += struct.pack("BB128s4s", len(order), 127, bytes(order), b"M.K.")

    # A glide names no instrument, so each channel remembers its last.
    playing = [instruments[0]] * len(score.channels)
    for row in (row for pattern in patterns for row in pattern):
        for channel, cell in enumerate(row):
            if cell.instrument:
                playing[channel] = instruments[cell.instrument - 1]
            file += _cell(cell, playing[channel], score.gain)
    for instrument in instruments:
        # An Amiga repeats a finished sample's first two bytes, so they must be silent.
        file += bytes(2) + np.round(instrument.wave.data[2:] * 127).astype(np.int8).tobytes()
    return bytes(file)


def _volume(share: float) -> int:
    if share > 1:
        raise ValueError("a MOD's volumes end at 64")
    return round(64 * share)


def _sample_header(instrument: Instrument, gain: float) -> bytes:
    words, loop_start = len(instrument.wave.data) // 2, instrument.wave.loop_start
    loop = (0, 1) if loop_start is None else (loop_start // 2, words - loop_start // 2)
    name = instrument.name.encode("ascii")
    return struct.pack(">22sHBBHH", name, words, 0, _volume(instrument.volume * gain), *loop)


def _cell(cell: Cell, instrument: Instrument, gain: float) -> bytes:
    period = 0
    if cell.pitch is not None:
        index = ROOT_INDEX + cell.pitch - instrument.wave.root
        if index not in range(len(PERIODS)):
            raise ValueError(f"{instrument.name}: pitch {cell.pitch} is outside ProTracker's three octaves")
        period = PERIODS[index]

    effect, parameter = 0, 0
    if cell.effect is not None:
        effect, parameter = cell.effect.number, cell.parameter
    elif cell.release:
        effect, parameter = VOLUME_SLIDE, 0x0D
    elif cell.level is not None:
        effect, parameter = SET_VOLUME, _volume(instrument.volume * gain * cell.level)
    high, low = divmod(cell.instrument, 16)
    return struct.pack(">HBB", high << 12 | period, low << 4 | effect, parameter)
