"""MPEG audio frames: their headers, and finding and counting them."""

import re
from bisect import bisect_right
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from .container import Container
from .id3 import after_id3

# Frames between entry points: enough to refill the bit reservoir, and a whole turn of the filter bank's ring.
STRIDE = 32

_MPEG1_KILOBITS = {
    1: (0, 32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448),
    2: (0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384),
    3: (0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320),
}
_MPEG2_KILOBITS = {
    1: (0, 32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256),
    2: (0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160),
    3: (0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160),
}
_RATES = (44100, 48000, 32000, 0)
_RATE_DIVISORS = (4, 0, 2, 1)
_MAX_FRAME_BYTES = 3456
_SYNC = re.compile(rb"\xff(?=[\xe2-\xff][\0-\xef])")
_RUN_FRAMES = 5
_RUN_BYTES = _RUN_FRAMES * _MAX_FRAME_BYTES + 4
_SEARCH_BYTES = 1 << 14
_SCAN_BYTES = 1 << 18


class MpegLayout(NamedTuple):
    """What the frames of one stream have in common."""

    layer: int
    rate: int
    is_mono: bool


class MpegFrame(NamedTuple):
    layout: MpegLayout
    size: int
    samples: int
    side_bytes: int
    """The size of layer 3's side information, which follows the header and its checksum."""


@lru_cache(maxsize=256)
def parse_header(header: bytes, free_size: int = 0) -> MpegFrame | None:
    """What a four-byte header says. A free-format one states no size, and takes `free_size`."""
    if len(header) < 4 or header[0] != 0xFF or header[1] < 0xE0 or header[2] >= 0xF0:
        return None
    divisor, layer = _RATE_DIVISORS[header[1] >> 3 & 3], 4 - (header[1] >> 1 & 3)
    rate = divisor and _RATES[header[2] >> 2 & 3] // divisor
    if not rate or layer == 4:
        return None
    kilobits = (_MPEG1_KILOBITS if divisor == 1 else _MPEG2_KILOBITS)[layer][header[2] >> 4]
    if not (kilobits or free_size):
        return None
    samples = 384 if layer == 1 else 576 if layer == 3 and divisor > 1 else 1152
    slot = 4 if layer == 1 else 1
    size = samples * 125 * kilobits // rate // slot * slot if kilobits else free_size
    is_mono = header[3] >> 6 == 3
    side_bytes = (17 if is_mono else 32) if divisor == 1 else (9 if is_mono else 17)
    return MpegFrame(
        MpegLayout(layer, rate, is_mono), size + slot * (header[2] >> 1 & 1), samples, side_bytes
    )


def tag_offset(data: bytes, frame: MpegFrame) -> int:
    """Where the Xing tag is in a frame's `data`, or 0. Encoders disagree on whether a checksum moves it."""
    places = (4 + frame.side_bytes, 6 + frame.side_bytes) if frame.layout.layer == 3 else ()
    return next((at for at in places if data.startswith((b"Xing", b"Info"), at)), 0)


def run_at(data: bytes, offset: int, frames: int) -> MpegFrame | None:
    """The frame at `offset`, if `frames` of one layout follow each other there, or two up to the end."""
    free_size = _free_size(data, offset)
    first = parse_header(data[offset : offset + 4], free_size)
    for count in range(frames):
        if count >= 2 and offset == len(data):
            break
        frame = parse_header(data[offset : offset + 4], free_size)
        if first is None or frame is None or frame.layout != first.layout:
            return None
        offset += frame.size
    return first


def starts_like_mpeg(head: bytes) -> bool:
    """One header is too weak a sign, since eleven set bits start much else; unless it is all that there is."""
    first = parse_header(head[:4])
    # A short UTF-16 text starts with a mark that is also a header of layer 1.
    is_alone = first and len(head) < first.size + 4 and not head.startswith(b"\xff\xfe")
    if is_alone or (first and head.startswith((b"TAG", b"ID3", b"APETAGEX"), first.size)):
        return True
    return run_at(head, 0, 2 if first else _RUN_FRAMES) is not None


def first_run(data: bytes, end: int) -> int | None:
    """Where frames start before `end`, by signs that are too many for junk to show by chance."""
    syncs = (sync.start() for sync in _SYNC.finditer(data, 0, end + 2))
    return next(
        (at for at in syncs if (first := run_at(data, at, _RUN_FRAMES)) and _varies(data, at, first)), None
    )


def find_run(file: Container, offset: int) -> int | None:
    """Where frames next start, past any tags and junk."""
    offset = after_id3(file, offset)
    if starts_like_mpeg(file.peek(offset, _RUN_BYTES)):
        return offset
    for start in range(offset, file.size, _SEARCH_BYTES):
        if (found := first_run(file.peek(start, _SEARCH_BYTES + _RUN_BYTES), _SEARCH_BYTES)) is not None:
            return start + found
    return None


class FrameIndex:
    """Counts the frames of one stream, and notes where every `STRIDE`th starts."""

    def __init__(self, file: Container, start: int, head: bytes) -> None:
        """`head` is the beginning of the stream, which has a tag frame before `start` or none."""
        self._file = file
        self._free_size = _free_size(head, 0)
        # A tag frame does not always have the sound's layout.
        following = file.peek(start, 4)
        self._header = following if parse_header(following, self._free_size) else head[:4]
        self.entries: list[int] = []
        self.count = 0
        self.end = start
        """The end of the last frame."""
        self.gaps: list[range] = []
        """Junk and tags between them."""
        self.following: int | None = None
        """Where another stream starts: one with another layout, or a file that was joined on."""
        self.is_cut = False
        self._count_frames()

    def frame_at(self, offset: int) -> MpegFrame | None:
        return parse_header(self._file.peek(offset, 4), self._free_size)

    def ranges(self, start: int) -> list[range]:
        """The frames from `start` on: the file less the gaps."""
        gaps = self.gaps[bisect_right(self.gaps, start, key=lambda gap: gap.stop) :]
        starts, stops = [start, *(gap.stop for gap in gaps)], [*(gap.start for gap in gaps), self.end]
        return [range(*bounds) for bounds in zip(starts, stops, strict=True)]

    def _count_frames(self) -> None:
        _, second, third, fourth = self._header
        stride = _stride_pattern(second | 1, third & 0x0C, fourth >= 0xC0, self._free_size)
        while True:
            if self.count % STRIDE == 0:
                start, data, position = self.end, self._file.peek(self.end, _SCAN_BYTES), 0
                while match := stride.match(data, position):
                    self.entries.append(start + position)
                    position = match.end()
                self.count, self.end = STRIDE * len(self.entries), start + position
                if position and start + len(data) < self._file.size:
                    continue
            if not self._count_one():
                return

    def _count_one(self) -> bool:
        """Whether there was one more frame."""
        first = parse_header(self._header, self._free_size)
        start: int | None = self.end
        frame = self.frame_at(self.end)
        if not (first and frame and frame.layout == first.layout):
            start = find_run(self._file, self.end)
            frame = None if start is None else self.frame_at(start)
            if start and frame and tag_offset(self._file.peek(start, 64), frame):
                frame = None
        if start is None or not (first and frame and frame.layout == first.layout):
            self.following = start
            return False
        if start + frame.size > self._file.size:
            self.is_cut = True
            return False
        if start > self.end:
            self.gaps.append(range(self.end, start))
        if self.count % STRIDE == 0:
            self.entries.append(start)
        self.count, self.end = self.count + 1, start + frame.size
        return True


def _varies(data: bytes, offset: int, first: MpegFrame) -> bool:
    """False where a header's bytes recur inside its own frame, as they do in quiet PCM and not in MPEG."""
    return data.count(data[offset : offset + 3], offset, offset + first.size) == 1


def _free_size(data: bytes, offset: int) -> int:
    """The size of an unpadded frame, if a free-format one starts here: it lasts until the next like header."""
    header = data[offset : offset + 4]
    if len(header) < 4 or header[2] >> 4 or not (bare := parse_header(header, 1)) or bare.layout.layer == 1:
        return 0
    following = re.escape(header[:2]) + _any_of(header[2] & 0x0C | flags for flags in range(4))
    match = re.compile(following).search(data, offset + 48, offset + _MAX_FRAME_BYTES + 3)
    return match.start() - offset - (bare.size - 1) if match else 0


@lru_cache(maxsize=16)
def _stride_pattern(second: int, rate_bits: int, is_mono: bool, free_size: int) -> re.Pattern[bytes]:
    """Matches `STRIDE` whole frames of one layout, twenty times as fast as a loop in Python."""
    mode = 0xC0 if is_mono else 0
    bodies = [
        _any_of((third, third | 1)) + b".{%d}" % (frame.size - 3)
        for third in range(256)
        if third & 0x0D == rate_bits
        and (frame := parse_header(bytes([0xFF, second, third, mode]), free_size))
    ]
    modes = rb"(?=.[\xc0-\xff])" if is_mono else rb"(?=.[\0-\xbf])"
    start = rb"\xff" + _any_of((second - 1, second)) + modes
    return re.compile(b"(?:%s(?:%s)){%d}" % (start, b"|".join(bodies), STRIDE), re.DOTALL)


def _any_of(values: Iterable[int]) -> bytes:
    return b"[" + re.escape(bytes(values)) + b"]"
