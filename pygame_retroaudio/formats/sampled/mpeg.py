"""MP3 framing. The file has no header, so its length is read from a tag frame or counted."""

import struct
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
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
_SMALLEST_FRAME = 24
_HAS_COUNT, _HAS_SIZE = 1, 2
# Frames between entry points: enough to refill the bit reservoir, and a whole turn of the filter bank's ring.
_STRIDE = 32


class _Frame(NamedTuple):
    size: int
    samples: int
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
    name, flags, count, size = struct.unpack(">4sIII", tag)
    lead = file.peek(start, first.size) if name in (b"Xing", b"Info") else b""
    is_counted = lead and flags & _HAS_COUNT and count > 0 and first.size >= first.tag_offset + 16
    end = start + size
    start += len(lead)
    if not (is_counted and flags & _HAS_SIZE and _ends_at(file, end) and count <= size // _SMALLEST_FRAME):
        stated, count, end = count, 0, start
        for end in _frame_ends(file, start, first):  # noqa: B007
            count += 1
        # Some encoders count the tag frame too.
        if is_counted and count < stated - 1:
            raise file.cut_short(f"with {count:,} of its {stated:,} MP3 frames")
        if count == 0:
            raise file.cut_short("before its first MP3 frame")
        if not is_counted or count > stated:
            lead = _tag_frame(header)
    run = _Run(file, first, lead, start, end, count)
    return Facts(splice=run.splice_before(0)[1], splice_before=run.splice_before)


class _Run:
    """The audio frames of a file. libsndfile's own seek rereads them all, and complains on stderr."""

    def __init__(self, file: Container, first: _Frame, lead: bytes, start: int, end: int, count: int) -> None:
        self._file, self._first, self._lead, self._end, self._count = file, first, lead, end, count
        self._entries = [start]
        self._ends = _frame_ends(file, start, first)

    def splice_before(self, frame: int) -> tuple[int, Splice]:
        """A stream that starts at least one stride before the decoded `frame`, and the frame it starts at."""
        entry = max(0, frame // self._first.samples // _STRIDE - 1)
        while len(self._entries) <= entry and (end := next(islice(self._ends, _STRIDE - 1, None), None)):
            self._entries.append(end)
        entry = min(entry, len(self._entries) - 1)
        start, skipped = self._entries[entry], entry * _STRIDE
        # Under the same tag frame the decoder trims the same delay and padding, so positions carry over.
        lead, counts = bytearray(self._lead), self._first.tag_offset + 8
        struct.pack_into(">I", lead, counts, max(0, self._count - skipped))
        if lead[counts - 1] & _HAS_SIZE:
            struct.pack_into(">I", lead, counts + 4, (len(lead) + self._end - start) & 0xFFFFFFFF)
        run_up = self._silenced(start) if entry and self._first.stream[0] == 3 else b""
        return skipped * self._first.samples, Splice(bytes(lead) + run_up, start + len(run_up), self._end)

    def _silenced(self, offset: int) -> bytes:
        """The first frames from `offset`, changed to carry their data forward without playing it.

        As they are, they draw on a reservoir of earlier bytes that the decoder has not seen.
        """
        frames, reservoir = b"", 0
        pointer_bits = 9 if self._first.samples == 1152 else 8
        side_bytes = self._first.tag_offset - 4
        while reservoir < 1 << pointer_bits and (frame := _frame(self._file.peek(offset, 4))):
            data = self._file.peek(offset, frame.size)
            side_start = 4 if data[1] & 1 else 6
            side = (reservoir << 8 * side_bytes - pointer_bits).to_bytes(side_bytes, "big")
            frames += (data[:side_start] + side + data[side_start + side_bytes :])[: frame.size]
            reservoir += max(1, frame.size - side_start - side_bytes)
            offset += frame.size
        return frames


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
    size = samples * 125 * kilobits // rate + (header[2] >> 1 & 1)
    return _Frame(size, samples, (layer, rate, mono), 4 + side_bytes)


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


def _frame_ends(file: Container, offset: int, first: _Frame) -> Iterator[int]:
    """The end of each frame from `offset` on, stepping over junk as the decoder does."""
    while True:
        frame = _frame(file.peek(offset, 4))
        if frame is None and not _ends_at(file, offset) and (found := _next_run(file, offset)):
            offset, frame = found, _frame(file.peek(found, 4))
        if frame is None or frame.stream != first.stream:
            return
        offset += frame.size
        if offset > file.size:
            raise file.cut_short("inside an MP3 frame")
        yield offset


def _tag_frame(header: bytes) -> bytes:
    """A frame with room to say how many follow. Without one the decoder guesses, and stops at its guess."""
    header = bytes([0xFF, header[1] | 1, header[2] & 0x0C | 0x90, header[3]])
    frame = _frame(header)
    assert frame is not None
    tag = struct.pack(">4sI", b"Xing", _HAS_COUNT)
    return (header.ljust(frame.tag_offset, b"\0") + tag).ljust(frame.size, b"\0")
