"""Small modules in the rarer formats. Each holds one middle C of the tiny modules' sine wave."""

import struct

from tiny_modules import SIGNED_WAVE, Cell, build

_PROTRACKER_NOTE = struct.pack(">HBB", 428, 0x10, 0)
_ONE_ORDER = b"\1\x7f" + bytes(128)
_UNSIGNED_WAVE = bytes(level ^ 128 for level in SIGNED_WAVE)


def protracker():
    return build("mod", [{(0, 0): Cell(0)}])


def soundtracker():
    """A MOD from before the signature, with 15 samples."""
    data = protracker()
    return data[:470] + b"\1\x78" + bytes(128) + data[1084:]


def unic():
    """A MOD's header and signature, with cells of three bytes."""
    return protracker()[:1084] + bytes([13, 0x10, 0]).ljust(768, b"\0") + SIGNED_WAVE


def prorunner():
    """A MOD with another signature, and note numbers for its periods."""
    return protracker()[:1080] + b"SNT." + bytes([1, 13, 0, 0]).ljust(1024, b"\0") + SIGNED_WAVE


def noiserunner():
    """A MOD's signature, with memory addresses where a MOD has its samples' names and lengths."""
    start = 0x6C4A0
    samples = struct.pack(">HIHIH2x", 64, start, 32, start, 32)
    samples += struct.pack(">HIHIH2x", 0, start + 64, 0, start + 64, 1) * 30
    pattern = bytes([12, 0, 26, 8]) + bytes([12, 0, 0, 0]) * 255
    return samples.ljust(950, b"\0") + _ONE_ORDER + b"M.K." + pattern + SIGNED_WAVE


def liquid(bits=16, samples=2):
    """A Liquid Tracker file of 16 rows, which plays its last sample."""
    data = struct.pack("<14s50sB20s", b"Liquid Module:", b"Tiny", 0x1A, b"")
    data += struct.pack("<6HI4H3B", 0x100, 6, 125, 0, 0, 1, 0, 1, samples, 1, 112, 32, 32, 0)
    data += struct.pack("<4s30xHI4x4B", b"LP", 16, 4, 0xC3, 36, samples - 1, 0xC0)
    wave = SIGNED_WAVE if bits == 8 else b"".join(bytes([0, level]) for level in SIGNED_WAVE)
    header = struct.pack("<6s71x4I", b"LDSS\1\1", len(wave), 0, len(wave), 8363)
    header += struct.pack("<6BH", 64, 4 | (bits == 16), 32, 0, 32, 0, 144)
    return data + samples * (header.ljust(144, b"\0") + wave)


def digibooster(channels=8):
    data = struct.pack(">20s4s3B19x2B128x", b"DIGI Booster module", b"V1.6", 0x16, channels, 1, 0, 0)
    data += struct.pack(">I120x124xI120xB30x31x32s930x", 64, 64, 64, b"Tiny")
    return data + struct.pack(">HB63x", 68, 0x80) + _PROTRACKER_NOTE + SIGNED_WAVE


def oktalyzer(paired=False, both=False):
    """`paired` splits each of the Amiga's channels in two. Those play 7-bit samples, and never loop them.

    A sample that is marked for `both` kinds of channel has 7 bits too.
    """
    wave = 150 * (bytes(level >> 1 | level & 128 for level in SIGNED_WAVE) if paired or both else SIGNED_WAVE)
    sample = struct.pack(">20sI4x2H", b"sine", len(wave), 64, 2 if both else not paired)
    chunks = {
        b"CMOD": struct.pack(">4H", *[paired] * 4),
        b"SAMP": sample.ljust(36 * 32, b"\0"),
        b"SPEE": b"\0\6",
        b"SLEN": b"\0\1",
        b"PLEN": b"\0\1",
        b"PATT": bytes(128),
        b"PBOD": b"\0\x40" + b"\x0d".ljust(64 * 16 * (1 + paired), b"\0"),
        b"SBOD": wave,
    }
    return b"OKTASONG" + b"".join(name + struct.pack(">I", len(body)) + body for name, body in chunks.items())


def octamed(version=1, channels=4, master_volume=64, track_volume=64, percent=100, free_panning=False):
    """An MMD1, MMD2 or MMD3. Only the last two have `percent` and `free_panning`."""
    tables, block = 840, 1024
    cells = struct.pack(">HHI4B", channels, 63, 0, 13, 1, 0, 0).ljust(8 + 256 * channels, b"\0")
    sample = block + len(cells)
    data = struct.pack(">4s2I4xI4xI24x", b"MMD%d" % version, sample + 70, 52, tables, tables + 4)
    data += struct.pack(">2H2xBx", 0, 32, 64).ljust(504, b"\0") + struct.pack(">2H", 1, 1)
    lists = tables + 8, tables + 12, tables + 64
    mixing = struct.pack(">3I2H2IH", *lists, channels, 1, tables + 128, 1 | 2 * free_panning, percent)
    data += (mixing if version > 1 else b"").ljust(256, b"\0")
    data += struct.pack(">H4B16s2B", 33, 0, 0, 0, 6, bytes([track_volume] * 16), master_volume, 1)
    data += struct.pack(">3I4x40xH6x", block, sample, tables + 16, 1) + bytes([track_volume] * 64)
    return data.ljust(block, b"\0") + cells + struct.pack(">IH", 64, 0) + SIGNED_WAVE


def soundfx():
    data = struct.pack(">I56x4sH14x", 64, b"SONG", 14565)
    data += struct.pack(">22s4H", b"sine", 32, 64, 0, 32) + struct.pack(">22s4H", b"", 1, 0, 0, 1) * 14
    return data + b"\1\0" + bytes(128) + _PROTRACKER_NOTE.ljust(1024, b"\0") + SIGNED_WAVE


def multitracker(channels=4):
    data = struct.pack("<4s20sH2BH4B32s", b"MTM\x10", b"Tiny", 1, 0, 0, 0, 1, 0, 64, channels, b"\3" * 32)
    data += struct.pack("<22s3I3B128x", b"sine", 64, 0, 64, 0, 64, 0)
    return data + bytes([24 << 2, 0x10]).ljust(192, b"\0") + b"\1".ljust(64, b"\0") + _UNSIGNED_WAVE


def scream_tracker_2(global_volume=64):
    data = struct.pack("<20s8s7B13x", b"Tiny", b"!Scream!", 0x1A, 2, 2, 21, 0x60, 1, global_volume)
    data += struct.pack("<14s4HBxH6x", b"sine", 137, 64, 0, 64, 64, 8448)
    data += struct.pack("<20xH2xH6x", 0xFFFF, 8448) * 30 + b"\0".ljust(128, b"\x63")
    return data + bytes([0x20, 9, 0x80, 0]) + bytes([0xFF, 1, 0x80, 0]) * 255 + SIGNED_WAVE
