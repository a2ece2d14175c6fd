"""Tells whether a MOD, S3M, XM or IT file was cut short. Both libraries would play what is left."""

import re
import struct
from collections.abc import Iterator

# Many old modules that play well lack the last few bytes of their last sample.
_TOLERANCE = 0.01
_S3M_ADPCM = 4
_XM_ADPCM = 0xAD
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
    if data.startswith(b"Extended Module: "):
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
    version, header, patterns, instruments = struct.unpack_from("<HI6xHH", data, 58)
    end = 60 + header
    yield end
    if version < 0x104:
        return
    for _ in range(patterns):
        header, packed = struct.unpack_from("<I3xH", data, end)
        end += header + packed
        yield end
    for instrument in range(instruments):
        # Some tools leave out empty instruments at the end, and still count them.
        if instrument and end <= len(data) < end + 29:
            return
        header, samples = struct.unpack_from("<I23xH", data, end)
        end += header or 263
        headers = [struct.unpack_from("<I13xB", data, end + 40 * sample) for sample in range(samples)]
        end += sum(40 + (16 + (size + 1) // 2 if packing == _XM_ADPCM else size) for size, packing in headers)
        yield end


def _it_ends(data: bytes) -> Iterator[int]:
    orders, instruments, samples, patterns = struct.unpack_from("<4H", data, 32)
    places = struct.unpack_from(f"<{samples + patterns}I", data, 192 + orders + 4 * instruments)
    for place in filter(None, places[:samples]):
        flags, coding, frames, start = struct.unpack_from("<18xB27xBxI20xI", data, place)
        # Codings above 7 are ModPlug's and OpenMPT's own: ADPCM, FM voices, samples in other files.
        if flags & 1 and frames and coding < 8:
            size = frames * (2 if flags & 2 else 1)
            # Compression leaves at least one bit for each frame.
            yield start + (frames // 8 if flags & 8 else size)
    for place in filter(None, places[samples:]):
        yield place + 8 + struct.unpack_from("<H", data, place)[0]
