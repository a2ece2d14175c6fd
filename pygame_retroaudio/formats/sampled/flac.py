"""FLAC. Its header's length is wrong in a file that was trimmed, piped or cut, so the frames' own numbers count."""

import re
from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..tags import tags_in, vorbis_comments
from .chain import join
from .codec import Codec, Frames
from .container import Container, Part, last_before
from .loops import loop_in
from .sndfile import SndfileCodec, open_sndfile

if TYPE_CHECKING:
    from ...native.sndfile import Sndfile

COMMENTS = 4
_MAX_BLOCKS = 10_000
_MAX_HEADER_BYTES = 16
_MAX_LENGTH = (1 << 36) - 1
_SEARCH_BYTES = 1 << 14
_MAX_ALWAYS_SEARCHED_BYTES = 8 << 20
# Each is half as far again as the last, so a file that was joined on is met while its numbers are still lower.
_PROBED_SHARES = (0.06, 0.09, 0.13, 0.2, 0.3, 0.44, 0.66, 0.98)
_SYNC = re.compile(rb"\xff[\xf8\xf9]")
_STREAM_START = re.compile(rb"fLaC[\0\x80]\0\0\x22")
_BLOCK_SIZES = (0, 192, 576, 1152, 2304, 4608, 0, 0, *(256 << power for power in range(8)))
_RATE_BYTES = {12: 1, 13: 2, 14: 2}


class FrameHeader(NamedTuple):
    offset: int
    position: int
    frames: int


class StreamInfo:
    """The first metadata block, and the frame headers that agree with it."""

    def __init__(self, block: bytes) -> None:
        self._block = block
        self.frames_a_number = int.from_bytes(block[2:4])
        """What a frame's number counts in, unless its header says that block sizes vary."""
        fields = int.from_bytes(block[10:18])
        self.sample_rate, self._channels = fields >> 44, (fields >> 41 & 7) + 1
        self.frames = fields & _MAX_LENGTH

    def endless_header(self) -> bytes:
        """A whole file header, with the greatest length, since libsndfile stops at the stated one."""
        fields = int.from_bytes(self._block[10:18]) | _MAX_LENGTH
        return b"fLaC\x80\0\0\x22" + self._block[:10] + fields.to_bytes(8) + bytes(16)

    def frame_header(self, data: bytes, offset: int = 0) -> FrameHeader | None:
        """What `data` says, if it starts with a frame header. `offset` is its place in the file."""
        if len(data) < 6 or not _SYNC.match(data):
            return None
        size_code, rate_code, mode = data[2] >> 4, data[2] & 15, data[3] >> 4
        if not size_code or rate_code == 15 or (mode + 1 if mode < 8 else 2) != self._channels or data[3] & 1:
            return None
        # The number is coded as in UTF-8.
        ones = 8 - (data[4] ^ 0xFF).bit_length()
        end, number = 4 + max(ones, 1), data[4] & 0x7F >> ones
        for byte in data[5:end]:
            number = number << 6 | byte & 0x3F
        size_bytes = {6: 1, 7: 2}.get(size_code, 0)
        frames = _BLOCK_SIZES[size_code] or int.from_bytes(data[end : end + size_bytes]) + 1
        end += size_bytes + _RATE_BYTES.get(rate_code, 0)
        if end >= len(data) or _crc8(data[:end]) != data[end]:
            return None
        return FrameHeader(offset, number if data[1] & 1 else number * self.frames_a_number, frames)


def open_flac(file: Container) -> Codec:
    whole = _FileCodec(file, file.start, file.size)
    if file.size > _MAX_ALWAYS_SEARCHED_BYTES and whole.is_one_stream():
        return whole
    starts = [file.start, *_stream_starts(file)]
    links = [whole]
    if len(starts) > 1:
        whole.close()
        links = []
        for start, end in zip(starts, [*starts[1:], file.size], strict=True):
            links.append(_FileCodec(file, start, end))
            links[-1].close()
        links[0].seek(0)
    for link in links:
        if link.frames < link.info.frames:
            file.warn(f"it holds {link.frames:,} of the {link.info.frames:,} frames that its header states")
    return join(file, links)


class FlacCodec(SndfileCodec):
    """Plays silence in place of a damaged frame, at which the library gives up."""

    def __init__(self, file: Container, info: StreamInfo) -> None:
        self.info = info
        super().__init__(file)
        self._silent_frames = 0

    def seek(self, frame: int) -> None:
        self._silent_frames = 0
        super().seek(frame)

    def _read_comments(self, block: bytes, sample_rate: int) -> None:
        fields = list(vorbis_comments(block))
        self.loop, self.tags = loop_in(fields, sample_rate), self.tags.filled_from(tags_in(fields))

    def _fill(self, block: Frames) -> int:
        filled = 0
        while filled < len(block):
            silent = min(self._silent_frames, len(block) - filled)
            block[filled : filled + silent] = 0
            self._silent_frames -= silent
            filled += silent
            filled += self._stream.read_into(block[filled:])
            if self._stream.met_damage and self._position + filled < self.frames:
                self._file.warn("some of its FLAC frames are damaged")
            if filled < len(block) and not self._resume(self._position + filled):
                break
        return filled

    def _resume(self, frame: int) -> bool:
        step = 1024
        while frame + step < 2 * self.frames:
            position, stream = self.open_before(min(frame + step, self.frames - 1))
            if position > frame:
                self._restart(self._position, stream)
                self._silent_frames = position - frame
                self._file.warn("some of its FLAC frames are damaged")
                return True
            stream.close()
            step *= 2
        return False


class _FileCodec(FlacCodec):
    def __init__(self, file: Container, start: int, end: int) -> None:
        self._file, self._end = file, end
        self.info = StreamInfo(file.take(start + 8, 34, "its header"))
        offset = start + 4
        for _ in range(_MAX_BLOCKS):
            header = file.take(offset, 4, "its header")
            size = int.from_bytes(header[1:])
            if header[0] & 0x7F == COMMENTS and self.loop is None:
                self._read_comments(file.peek(offset + 4, size), self.info.sample_rate)
            offset += 4 + size
            if header[0] & 0x80:
                break
        self._first = first = self._first_frame(offset)
        last = self._last_frame()
        self.frames = last.position + last.frames - first.position
        super().__init__(file, self.info)

    def open_before(self, frame: int) -> "tuple[int, Sndfile]":
        first = self._first
        offsets = range(first.offset, self._end if frame else 0)
        entry = last_before(
            first, offsets, self._frame_after, lambda at: 0 <= at.position - first.position <= frame
        )
        parts: list[Part] = [self.info.endless_header(), range(entry.offset, self._end)]
        return entry.position - first.position, open_sndfile(self._file, parts)

    def is_one_stream(self) -> bool:
        """Whether the last frame has the number that the header states, and numbers rise all the way to it."""
        size, position = self._end - self._first.offset, -1
        for share in _PROBED_SHARES:
            header = self._frame_after(self._first.offset + int(share * size))
            if header is None or header.position <= position:
                return False
            position = header.position
        return self.frames == self.info.frames

    def _headers(self, start: int, end: int) -> Iterator[FrameHeader]:
        """All that look like frame headers. Some are only sound that looks so."""
        for offset in range(start, end, _SEARCH_BYTES):
            data = self._file.peek(offset, _SEARCH_BYTES + _MAX_HEADER_BYTES)
            for sync in _SYNC.finditer(data, 0, min(_SEARCH_BYTES, end - offset) + 1):
                at = sync.start()
                if header := self.info.frame_header(data[at : at + _MAX_HEADER_BYTES], offset + at):
                    yield header

    def _pairs(self, start: int) -> Iterator[tuple[FrameHeader, FrameHeader]]:
        """Headers that follow each other in number, which chance does not bring about."""
        by_end: dict[int, FrameHeader] = {}
        for header in self._headers(start, self._end):
            if earlier := by_end.get(header.position):
                yield earlier, header
            by_end[header.position + header.frames] = header

    def _frame_after(self, offset: int) -> FrameHeader | None:
        return next((earlier for earlier, _ in self._pairs(offset)), None)

    def _first_frame(self, offset: int) -> FrameHeader:
        """Old encoders vary the block size without saying so, and number their frames by the sample."""
        head = self._file.peek(offset, _MAX_HEADER_BYTES)
        for unit in (self.info.frames_a_number, 1):
            self.info.frames_a_number = unit
            if following := self._frame_after(offset):
                return self.info.frame_header(head, offset) or following
        if only := self.info.frame_header(head, offset):
            return only
        raise self._file.cut_short("before its first frame of sound")

    def _last_frame(self) -> FrameHeader:
        start, size = self._end, _SEARCH_BYTES
        while start > self._first.offset:
            start, size = max(self._first.offset, self._end - size), 2 * size
            if pairs := list(self._pairs(start)):
                return pairs[-1][1]
        return self._first


def _stream_starts(file: Container) -> Iterator[int]:
    """Where further files were joined on."""
    piece = 1 << 17
    for offset in range(file.start + 1, file.size, piece):
        data = file.peek(offset, piece + 7)
        # Several times as fast as `bytes.find`, which would add a tenth to the cost of loading.
        letters = np.frombuffer(data, np.uint8)
        for found in np.flatnonzero((letters[:-1] == ord("f")) & (letters[1:] == ord("L"))).tolist():
            if _STREAM_START.match(data, found):
                yield offset + found


def _crc8(data: bytes) -> int:
    crc = 0
    for byte in data:
        crc = _crc8_step(crc ^ byte)
    return crc


@cache
def _crc8_step(crc: int) -> int:
    for _ in range(8):
        crc = crc << 1 ^ (0x107 if crc & 0x80 else 0)
    return crc
