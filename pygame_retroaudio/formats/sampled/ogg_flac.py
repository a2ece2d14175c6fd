"""FLAC in Ogg. libsndfile reads only the plain kind, which is the same frames without the pages."""

import io
import os
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from .flac import COMMENTS, FlacCodec, StreamInfo
from .ogg_clock import PacketClock
from .ogg_pages import Bitstream
from .sndfile import open_sndfile

if TYPE_CHECKING:
    from ...native.sndfile import Sndfile

_INFO = slice(17, 51)
_ENDLESS = 1 << 62


class OggFlacCodec(FlacCodec):
    def __init__(self, bitstream: Bitstream) -> None:
        packets = bitstream.packets(bitstream.first)
        (header,) = bitstream.headers(1)
        if len(header.data) < _INFO.stop:
            raise bitstream.file.damaged(bitstream.first.offset, "its FLAC header is too short")
        info = StreamInfo(header.data[_INFO])
        for packet in packets:
            if packet.data.startswith(b"\xff"):
                break
            if packet.data[:1] in (bytes([COMMENTS]), bytes([COMMENTS | 0x80])):
                self._read_comments(packet.data[4:], info.sample_rate)
            header = packet

        def duration(packet: bytes) -> int:
            frame = info.frame_header(packet)
            return frame.frames if frame else 0

        self._clock = PacketClock(bitstream, header, duration)
        self.frames = self._clock.length
        super().__init__(bitstream.file, info)

    def open_before(self, frame: int) -> "tuple[int, Sndfile]":
        position, packets = self._clock.packets_before(frame)
        return position, open_sndfile(self._file, _Pipe(self.info.endless_header(), packets))


class _Pipe(io.RawIOBase):
    """A header that can be read again, then packets that cannot."""

    def __init__(self, header: bytes, packets: Iterator[bytes]) -> None:
        self._header = header
        self._packets = filter(None, packets)
        self._pending = b""
        self._position = 0

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        self._position = offset + (0, self._position, _ENDLESS)[whence]
        return self._position

    def readinto(self, buffer: Any) -> int:
        data = self._header[self._position :][: len(buffer)]
        if not data:
            pending = self._pending or next(self._packets, b"")
            data, self._pending = pending[: len(buffer)], pending[len(buffer) :]
        buffer[: len(data)] = data
        self._position += len(data)
        return len(data)
