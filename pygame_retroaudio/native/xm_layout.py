"""Finds the instruments of an XM file, which has no table of offsets."""

import struct
from collections.abc import Iterator
from typing import NamedTuple

XM_SIGNATURE = b"Extended Module: "
USUAL_HEADER_BYTES = 263
_SHORTEST_HEADER_BYTES = 29
_SAMPLE_HEADER_BYTES = 40
_ADPCM = 0xAD


class XmInstrument(NamedTuple):
    header: bytes
    """Padded with zeros to its usual length."""
    header_bytes: int
    reserved_bytes: bytes
    """One for each sample. FastTracker keeps the length of the name there, and ModPlug Tracker zero."""
    end: int
    """Where its last sample ends."""


def has_early_layout(data: bytes) -> bool:
    """Before version 1.04 the parts came in another order, which the functions below cannot follow."""
    return int.from_bytes(data[58:60], "little") < 0x104


def patterns_end(data: bytes) -> int:
    """Where the last pattern ends. Raises `struct.error` if a header is missing."""
    header_bytes, patterns = struct.unpack_from("<I6xH", data, 60)
    end: int = 60 + header_bytes
    for _ in range(patterns):
        header_bytes, packed_bytes = struct.unpack_from("<I3xH", data, end)
        end += header_bytes + packed_bytes
    return end


def instruments(data: bytes) -> Iterator[XmInstrument]:
    """The instruments in order. Raises `struct.error` on reaching a header that is missing."""
    end = patterns_end(data)
    for number in range(struct.unpack_from("<H", data, 72)[0]):
        # Some tools leave out empty instruments at the end, and still count them.
        if number and end <= len(data) < end + _SHORTEST_HEADER_BYTES:
            return
        header_bytes, count = struct.unpack_from("<I23xH", data, end)
        header_bytes = header_bytes or USUAL_HEADER_BYTES
        header = data[end : end + min(header_bytes, USUAL_HEADER_BYTES)].ljust(USUAL_HEADER_BYTES, b"\0")
        end += header_bytes
        samples = [
            struct.unpack_from("<I13xB", data, end + _SAMPLE_HEADER_BYTES * sample) for sample in range(count)
        ]
        for size, reserved in samples:
            end += _SAMPLE_HEADER_BYTES + (16 + (size + 1) // 2 if reserved == _ADPCM else size)
        yield XmInstrument(header, header_bytes, bytes(reserved for _, reserved in samples), end)
