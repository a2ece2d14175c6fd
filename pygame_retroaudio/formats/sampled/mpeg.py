"""MP3 framing. The file has no header, so its length is read from a tag frame or counted."""

import struct
from functools import lru_cache
from typing import NamedTuple

from .container import Container, Facts, Splice

_MPEG1_KILOBITS = {
    2: (0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384, 0),
    3: (0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 0),
}
_MPEG2_KILOBITS = (0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 0)
_RATES = (44100, 48000, 32000, 0)
_RATE_DIVISORS = (4, 0, 2, 1)
_LONGEST_GAP = 1 << 16
_HAS_COUNT, _HAS_SIZE = 1, 2


class _Frame(NamedTuple):
    size: int
    stream: tuple[int, int, bool]
    """Layer, rate and whether it is mono: the same all through a file."""
    tag_offset: int


def starts_like_mpeg(head: bytes) -> bool:
    """Whether `head` is a run of frames. One header is too weak a sign: eleven set bits start much else."""
    first = _frame(head[:4])
    if first is None:
        return False
    following = head[first.size : first.size + 4]
    second = _frame(following)
    return len(following) < 4 or (second is not None and second.stream == first.stream)


def inspect_mpeg(file: Container) -> Facts:
    """Finds the run of frames, and gives it a tag frame that states its length if it has none."""
    start = _next_run(file, file.after_id3())
    if start is None or (first := _frame(header := file.peek(start, 4))) is None:
        raise file.damaged(min(file.after_id3(), file.size), "there is no MP3 audio after the tags")
    tag = file.peek(start + first.tag_offset, 16).ljust(16, b"\0")
    name, flags, stated_count, stated_size = struct.unpack(">4sIII", tag)
    tagged = name in (b"Xing", b"Info") and flags & _HAS_COUNT and stated_count > 0
    if tagged and flags & _HAS_SIZE and _ends_at(file, start + stated_size):
        return Facts(splice=Splice(b"", start, start + stated_size))
    count, end = _count_frames(file, start, first)
    if tagged and count < stated_count:
        raise file.cut_short(f"with {count - 1:,} of its {stated_count:,} MP3 frames")
    if tagged and count <= stated_count + 1:
        lead = bytearray(file.peek(start, first.size))
        if flags & _HAS_SIZE:
            struct.pack_into(">I", lead, first.tag_offset + 12, end - start)
        return Facts(splice=Splice(bytes(lead), start + first.size, end))
    if name in (b"Xing", b"Info"):
        count, start = count - 1, start + first.size
    return Facts(splice=Splice(_tag_frame(header, count), start, end))


@lru_cache(maxsize=256)
def _frame(header: bytes) -> _Frame | None:
    """What a four-byte header says, if it is one of layer 2 or 3."""
    if len(header) < 4 or header[0] != 0xFF or header[1] < 0xE0:
        return None
    divisor, layer = _RATE_DIVISORS[header[1] >> 3 & 3], 4 - (header[1] >> 1 & 3)
    if not divisor or layer not in _MPEG1_KILOBITS:
        return None
    kilobits = (_MPEG1_KILOBITS[layer] if divisor == 1 else _MPEG2_KILOBITS)[header[2] >> 4]
    rate = _RATES[header[2] >> 2 & 3] // divisor
    if not kilobits or not rate:
        return None
    samples = 576 if layer == 3 and divisor > 1 else 1152
    mono = header[3] >> 6 == 3
    side_bytes = (17 if mono else 32) if divisor == 1 else (9 if mono else 17)
    return _Frame(
        samples * 125 * kilobits // rate + (header[2] >> 1 & 1), (layer, rate, mono), 4 + side_bytes
    )


def _next_run(file: Container, offset: int) -> int | None:
    """Where frames start, after any padding or junk."""
    gap = file.peek(offset, _LONGEST_GAP)
    found = -1
    while (found := gap.find(b"\xff", found + 1)) >= 0:
        if _frame(gap[found : found + 4]) and starts_like_mpeg(file.peek(offset + found, 4096)):
            return offset + found
    return None


def _ends_at(file: Container, offset: int) -> bool:
    """Whether only tags follow `offset`."""
    return offset == file.size or file.peek(offset, 8).startswith((b"TAG", b"APETAGEX", b"LYRICS"))


def _count_frames(file: Container, offset: int, first: _Frame) -> tuple[int, int]:
    """How many frames follow on from `offset`, and where they end."""
    count = 0
    while (frame := _frame(file.peek(offset, 4))) and frame.stream == first.stream:
        if offset + frame.size > file.size:
            raise file.cut_short("inside an MP3 frame")
        count += 1
        offset += frame.size
    return count, offset


def _tag_frame(header: bytes, count: int) -> bytes:
    """A frame that tells the decoder how many follow. Without one it guesses, and stops at its guess."""
    header = bytes([0xFF, header[1] | 1, header[2] & 0x0C | 0x90, header[3]])
    frame = _frame(header)
    assert frame is not None
    tag = struct.pack(">4sII", b"Xing", _HAS_COUNT, count)
    return (header.ljust(frame.tag_offset, b"\0") + tag).ljust(frame.size, b"\0")
