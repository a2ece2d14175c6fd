"""Small modules of sine tones, written in memory as MOD, S3M, XM or IT.

A pattern is a dict from (row, channel) to a `Cell`. `bar()` makes one that lasts 16 rows: 1.92 s.
"""

import math
import struct
from typing import NamedTuple

FORMATS = ("mod", "s3m", "xm", "it")
CHANNELS = 4
TICK = 0.02
ROW = 6 * TICK
BAR = 16 * ROW
_ROWS = 64
_WAVE = [round(100 * math.sin(2 * math.pi * frame / 32)) for frame in range(32)] * 2
SIGNED_WAVE = struct.pack("64b", *_WAVE)
_AMIGA_EFFECTS = {"pan": 8, "jump": 0xB, "break": 0xD, "extended": 0xE, "speed": 0xF, "tempo": 0xF}
_XM_EFFECTS = {**_AMIGA_EFFECTS, "global_volume": 0x10}
_LETTER_EFFECTS = {
    **{"speed": 1, "jump": 2, "break": 3, "channel_volume": 13, "extended": 19, "tempo": 20},
    **{"global_volume": 22, "pan": 24},
}


class Cell(NamedTuple):
    note: int | None = None
    """Semitones above middle C, from -12 to 23."""
    volume: int | None = None
    effect: str | None = None
    value: int = 0


def frequency(note):
    """The pitch of a note in Hz. A MOD follows the Amiga's clock, and is 1% lower."""
    return 8363 / 32 * 2 ** (note / 12)


def bar(*notes, jump=None):
    """Sixteen rows that hold one note on each of the first channels, then go on or jump to an order."""
    cells = {(0, channel): Cell(note) for channel, note in enumerate(notes) if note is not None}
    cells[15, CHANNELS - 1] = Cell(effect="break") if jump is None else Cell(effect="jump", value=jump)
    return cells


def tone(format="mod", note=0):
    """One bar of one note."""
    return build(format, [bar(note)])


def chord(format="mod"):
    """One bar with the notes 0, 4, 7 and 11, one on each channel."""
    return build(format, [bar(0, 4, 7, 11)])


def intro_and_loop(format="mod"):
    """Three bars, of the notes 0, 7 and 12. The last jumps back to the second."""
    return build(format, [bar(0), bar(7), bar(12, jump=1)])


def two_subsongs(format="mod"):
    """A one-bar song of note 0, and a two-bar song of the notes 7 and 12."""
    return build(format, [bar(0, jump=0), bar(7), bar(12, jump=1)])


def build(format, patterns, orders=None, title=b"Tiny", **options):
    """A whole file. The orders default to each pattern once."""
    orders = bytes(range(len(patterns)) if orders is None else orders)
    return {"mod": _mod, "s3m": _s3m, "xm": _xm, "it": _it}[format](patterns, orders, title, **options)


def patched(data, changes):
    """The file with a byte, or several, replaced at each offset in `changes`."""
    data = bytearray(data)
    for place, value in changes.items():
        new = bytes([value]) if isinstance(value, int) else value
        data[place : place + len(new)] = new
    return bytes(data)


def openmpt_extension(**fields):
    """What OpenMPT adds to an XM or IT: PMM is the mix mode, SPA the preamp and DGV the global volume."""
    codes = {name.ljust(4, ".")[::-1].encode(): value for name, value in fields.items()}
    return b"STPM" + b"".join(struct.pack("<4sHI", code, 4, value) for code, value in codes.items())


def composer_669():
    """One held note in a 669 file."""
    data = struct.pack("<2s108s3B", b"if", b"Tiny".ljust(108), 1, 1, 0)
    data += b"\0".ljust(128, b"\xff") + bytes([4] * 128) + bytes([15] * 128)
    data += struct.pack("<13s3I", b"sine", 64, 0, 64)
    data += bytes([24 << 2, 0x0F, 0xFF]) + b"\xff\0\xff" * (8 * _ROWS - 1)
    return data + bytes(level + 128 for level in _WAVE)


def farandole():
    """One held note in a FAR file, whose ticks libxmp times by a factor of the format's own."""
    data = struct.pack("<4s40s3sHB16s9x", b"FAR\xfe", b"Tiny", b"\r\n\x1a", 869, 0x10, bytes([1] * 16))
    data += struct.pack("<B16s4xH256x3BH510x", 4, bytes([8] * 16), 0, 1, 1, 0, 2 + 16 * 64)
    data += bytes([14, 4, 25, 0, 16, 0]).ljust(2 + 16 * 64, b"\0")
    return data + struct.pack("<Q32sIBB2IBB", 1, b"sine", 64, 0, 15, 0, 64, 0, 8) + SIGNED_WAVE


def _grid(pattern, channels, rows=_ROWS):
    return [[pattern.get((row, channel), Cell()) for channel in range(channels)] for row in range(rows)]


def _mod(patterns, orders, title, restart=127, channels=CHANNELS):
    data = struct.pack(">20s22sHBBHH", title, b"sine", 32, 0, 64, 0, 32)
    data += struct.pack(">22sHBBHH", b"", 0, 0, 0, 0, 1) * 30
    magic = b"M.K." if channels == 4 else b"%dCHN" % channels if channels < 10 else b"%dCH" % channels
    data += struct.pack("BB128s4s", len(orders), restart, orders, magic)
    for pattern in patterns:
        for row in _grid(pattern, channels):
            for note, volume, effect, value in row:
                period = 0 if note is None else round(428 / 2 ** (note / 12))
                code, value = (_AMIGA_EFFECTS.get(effect, 0), value) if volume is None else (0xC, volume)
                data += struct.pack(">HBB", period, bool(period) << 4 | code, value)
    return data + SIGNED_WAVE


def _xm(
    patterns,
    orders,
    title,
    restart=0,
    channels=CHANNELS,
    tracker=b"FastTracker v2.00   ",
    rows=_ROWS,
    name_length=0,
    empty_instruments=(),
):
    """`empty_instruments` gives the header size of each, and `name_length` a byte that only FastTracker sets."""
    counts = channels, len(patterns), 1 + len(empty_instruments)
    data = struct.pack("<17s20sB20sH", b"Extended Module: ", title, 0x1A, tracker, 0x104)
    data += struct.pack("<I8H256s", 276, len(orders), restart, *counts, 1, 6, 125, orders)
    for pattern in patterns:
        body = b""
        for row in _grid(pattern, channels, rows):
            for note, volume, effect, value in row:
                key = (0, 0) if note is None else (49 + note, 1)
                loudness = 0 if volume is None else 0x10 + volume
                body += bytes([*key, loudness, _XM_EFFECTS.get(effect, 0), value])
        data += struct.pack("<IBHH", 9, 0, rows, len(body)) + body
    data += struct.pack("<I22sBHI230x", 263, b"tone", 0, 1, 40)
    data += struct.pack("<3IBbBBbB22s", 64, 0, 64, 64, 0, 1, 128, 0, name_length, b"sine")
    data += bytes((now - before) & 255 for before, now in zip([0, *_WAVE], _WAVE, strict=False))
    return data + b"".join(struct.pack("<I", size).ljust(size, b"\0") for size in empty_instruments)


def _s3m(patterns, orders, title, mix_volume=48, channels=CHANNELS):
    orders += b"\xff" * (2 - len(orders) % 2)
    data = struct.pack("<28sBB2x6H4s", title, 0x1A, 16, len(orders), 1, len(patterns), 0, 0x1320, 2, b"SCRM")
    layout = bytes(channel // 2 + channel % 2 * 8 for channel in range(channels)).ljust(32, b"\xff")
    data += struct.pack("<6B10x32s", 64, 6, 125, 0x80 | mix_volume, 16, 0, layout) + orders
    first = (len(data) + 2 + 2 * len(patterns)) // 16 + 1
    sample = struct.pack("<B13xH3IBxxBI12x28s4s", 1, first + 5, 64, 0, 64, 64, 1, 8363, b"sine", b"SCRS")
    body, places = sample + bytes(level + 128 for level in _WAVE), [first]
    for pattern in patterns:
        packed = b""
        for row in _grid(pattern, channels):
            for channel, (note, volume, effect, value) in enumerate(row):
                key = (255, 0) if note is None else ((4 + note // 12) << 4 | note % 12, 1)
                mask, loudness = (0xA0, []) if volume is None else (0xE0, [volume])
                packed += bytes([mask | channel, *key, *loudness, _LETTER_EFFECTS.get(effect, 0), value])
            packed += b"\0"
        places.append(first + len(body) // 16)
        body += struct.pack("<H", len(packed) + 2) + packed + bytes(-(len(packed) + 2) % 16)
    return (data + struct.pack(f"<{len(places)}H", *places)).ljust(first * 16, b"\0") + body


def _it(patterns, orders, title, mix_volume=48, channels=CHANNELS, message=b"", version=0x214):
    orders += b"\xff"
    start = 192 + len(orders) + 4 + 4 * len(patterns)
    counts = len(orders), 0, 1, len(patterns)
    data = struct.pack("<4s26s2x8H", b"IMPM", title, *counts, version, 0x214, 9, bool(message))
    data += struct.pack("<6BHI4x", 128, mix_volume, 6, 125, 128, 0, len(message), start)
    data += bytes([32] * channels + [160] * (64 - channels) + [64] * 64) + orders
    places = [start + len(message)]
    body = message + struct.pack("<4s13x3B26sBB", b"IMPS", 64, 0x11, 64, b"sine", 1, 32)
    body += struct.pack("<7I4x", 64, 0, 64, 8363, 0, 0, places[0] + 80) + SIGNED_WAVE
    for pattern in patterns:
        packed = b""
        for row in _grid(pattern, channels):
            for channel, (note, volume, effect, value) in enumerate(row):
                fields = [] if note is None else [60 + note, 1]
                fields += [] if volume is None else [volume]
                mask = 8 | 3 * (note is not None) | 4 * (volume is not None)
                packed += bytes([0x81 + channel, mask, *fields, _LETTER_EFFECTS.get(effect, 0), value])
            packed += b"\0"
        places.append(start + len(body))
        body += struct.pack("<HH4x", len(packed), _ROWS) + packed
    return data + struct.pack(f"<{len(places)}I", *places) + body
