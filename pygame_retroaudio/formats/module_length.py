"""Tells whether a MOD, S3M, XM or IT file was cut short. Both libraries play what is left, and say nothing."""

import re
import struct
from collections.abc import Iterator

from ..native import xm_layout

# Many old modules that play well lack the last few bytes of their last sample.
_TOLERANCE = 0.01
_S3M_ADPCM = 4
_IT_ADPCM = 0xFF
_IT_BLOCK_BYTES = 0x8000
_MOD_SIGNATURE = re.compile(rb"M\.K\.|M!K!|FLT4|([1-9])CHN|([1-9]\d)CH")


def has_signature(data: bytes) -> bool:
    """Whether the file says that it is in one of these four formats."""
    return _ends(data) is not None


def is_cut_short(data: bytes) -> bool:
    """Whether the file ends before the patterns and samples that its header lists."""
    try:
        return any(end * (1 - _TOLERANCE) > len(data) for end in _ends(data) or ())
    except struct.error:
        return True


def _ends(data: bytes) -> Iterator[int] | None:
    if data.startswith(xm_layout.XM_SIGNATURE):
        return _xm_ends(data)
    if data.startswith(b"IMPM"):
        return _it_ends(data)
    if data[44:48] == b"SCRM":
        return _s3m_ends(data)
    if signature := _MOD_SIGNATURE.fullmatch(data[1080:1084]):
        return _mod_ends(data, channels=int(signature[1] or signature[2] or 4))
    return None


def _mod_ends(data: bytes, channels: int) -> Iterator[int]:
    patterns = max(data[952 : 952 + min(data[950], 128)], default=0) + 1
    end = 1084 + patterns * 64 * channels * 4
    yield end
    if b"ADPCM" not in data:
        words = [struct.unpack_from(">H", data, 42 + 30 * sample)[0] for sample in range(31)]
        yield end + 2 * sum(length for length in words if length > 1)


def _s3m_ends(data: bytes) -> Iterator[int]:
    orders, samples, patterns = struct.unpack_from("<3H", data, 32)
    paragraphs = struct.unpack_from(f"<{samples + patterns}H", data, 96 + orders)
    for paragraph in filter(None, paragraphs[:samples]):
        kind, high, low, frames, packing, flags = struct.unpack_from("<B12xBHI10xBB", data, 16 * paragraph)
        if kind == 1 and frames:
            size = 16 + frames // 2 if packing == _S3M_ADPCM else frames * (2 if flags & 4 else 1)
            yield 16 * (high << 16 | low) + size
    for paragraph in filter(None, paragraphs[samples:]):
        yield 16 * paragraph + struct.unpack_from("<H", data, 16 * paragraph)[0]


def _xm_ends(data: bytes) -> Iterator[int]:
    yield 60 + struct.unpack_from("<I", data, 60)[0]
    if not xm_layout.has_early_layout(data):
        yield xm_layout.patterns_end(data)
        yield from (instrument.end for instrument in xm_layout.instruments(data))


def _it_ends(data: bytes) -> Iterator[int]:
    orders, instruments, samples, patterns = struct.unpack_from("<4H", data, 32)
    places = struct.unpack_from(f"<{samples + patterns}I", data, 192 + orders + 4 * instruments)
    for place in filter(None, places[:samples]):
        flags, coding, frames, start = struct.unpack_from("<18xB27xBxI20xI", data, place)
        if not (flags & 1 and frames):
            continue
        if coding == _IT_ADPCM:
            yield start + 16 + frames // 2
        # The other codings above 7 are OpenMPT's own: FM voices, and samples in other files.
        elif coding < 8:
            size = frames * (2 if flags & 2 else 1)
            yield _it_compressed_end(data, start, size) if flags & 8 else start + size
    for place in filter(None, places[samples:]):
        yield place + 8 + struct.unpack_from("<H", data, place)[0]


def _it_compressed_end(data: bytes, start: int, unpacked_bytes: int) -> int:
    """Each block starts with its packed length."""
    end = start
    for _ in range(0, unpacked_bytes, _IT_BLOCK_BYTES):
        if end > len(data):
            break
        packed_bytes = int.from_bytes(data[end : end + 2], "little")
        end += 2 + packed_bytes
        if not packed_bytes:
            break
    return end
