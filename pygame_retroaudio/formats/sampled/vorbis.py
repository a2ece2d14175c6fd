"""Ogg Vorbis.

libsndfile misplaces a bitstream whose clock does not start at 0, and seeks inexactly. So it is shown pages whose
clock is made up: it then trims nothing, and its idea of the length tells how long the first page is.
"""

from itertools import chain
from typing import TYPE_CHECKING

from ..tags import tags_in, vorbis_comments
from .container import Part
from .loops import loop_in
from .mixdown import vorbis_speakers
from .ogg_clock import one_page_length
from .ogg_pages import CONTINUED, FIRST, LAST, Bitstream, Page
from .sndfile import SndfileCodec, open_sndfile

if TYPE_CHECKING:
    from ...native.sndfile import Sndfile

_MADE_UP_GRANULE = 1 << 40
_NO_COMMENTS = b"\3vorbis" + bytes(8) + b"\1"
_SEGMENTS_A_PAGE = 255


class VorbisCodec(SndfileCodec):
    is_lossy = True

    def __init__(self, bitstream: Bitstream) -> None:
        self._bitstream, self._file = bitstream, bitstream.file
        identity, comments, setup = bitstream.headers(3)
        self._identity, self._setup = identity.data, setup.data
        self._start = setup.page.without_segments(setup.segments)
        self._last, previous = bitstream.ending()
        self._first, self._origin = self._start, 0  # until the first opening finds them
        super().__init__(bitstream.file)
        self.speakers = vorbis_speakers(len(self.speakers))
        fields = list(vorbis_comments(comments.data[7:]))
        self.loop, self.tags = loop_in(fields, self.sample_rate), tags_in(fields)
        decoded = self._stream.frames % _MADE_UP_GRANULE
        if self._first.offset == self._last.offset:
            long_block = 1 << (self._identity[28] >> 4)
            self.frames = one_page_length(self._last, decoded, long_block // 2)
        elif previous and not self._last.is_plausible_after(previous):
            self.frames = self._decode_to_the_end(previous)
        else:
            self.frames = self._last.granule - self._origin

    def open_before(self, frame: int) -> "tuple[int, Sndfile]":
        end = self._last.offset
        while frame > 0 and (page := self._bitstream.page_before(frame + self._origin, self._first.end, end)):
            if page.flags & CONTINUED:
                page = page.without_segments(len(page.lacing) - len(page.lacing.lstrip(b"\xff")) + 1)
            if page.packet_count:
                _, granule, stream = self._open_at(page)
                return granule - self._origin, stream
            end = page.offset
        self._first, start, stream = self._open_at(self._start)
        # A first page of just two packets, whose clock is short of them, is how Vorbis trims its start.
        # Any other early start is sound that a rough cut left in, and it plays, as in ffmpeg.
        is_trimmed = self._first.packet_count == 2 and start < 0 <= self._first.granule
        self._origin = 0 if is_trimmed and self._first.offset < self._last.offset else start
        return start - self._origin, stream

    def _open_at(self, start: Page) -> "tuple[Page, int, Sndfile]":
        """The first page from `start` that ends a packet, the clock before its sound, and the stream."""
        pages = []
        for page in chain([start] if start.lacing else [], self._bitstream.pages(start.end)):
            if page.packet_count:
                break
            pages.append(page)
        else:
            raise self._file.cut_short("before its first page of sound")
        pages.append(page._replace(flags=page.flags & ~LAST, granule=_MADE_UP_GRANULE))
        parts: list[Part] = [each.packed() for each in (*self._header_pages(pages[0]), *pages)]
        if page.offset < (last := self._last).offset:
            ending = last._replace(flags=last.flags & ~LAST, granule=2 * _MADE_UP_GRANULE)
            parts += [range(page.end, last.offset), ending.packed()]
        stream = open_sndfile(self._file, parts)
        return page, page.granule - stream.frames % _MADE_UP_GRANULE, stream

    def _header_pages(self, following: Page) -> list[Page]:
        """The headers without their tags, numbered so that the library sees no gap before `following`."""
        contents = [(FIRST, _lacing(self._identity), self._identity)]
        lacing, body, flags = _lacing(_NO_COMMENTS) + _lacing(self._setup), _NO_COMMENTS + self._setup, 0
        while lacing:
            size = sum(lacing[:_SEGMENTS_A_PAGE])
            contents.append((flags, lacing[:_SEGMENTS_A_PAGE], body[:size]))
            lacing, body, flags = lacing[_SEGMENTS_A_PAGE:], body[size:], CONTINUED
        return [
            Page(flags, 0, following.serial, number % (1 << 32), lacing[:_SEGMENTS_A_PAGE], body)
            for number, (flags, lacing, body) in enumerate(contents, following.sequence - len(contents))
        ]

    def _decode_to_the_end(self, previous: Page) -> int:
        self._restart(*self.open_before(previous.granule - self._origin))
        self._wanted = self._position
        self.skip(_MADE_UP_GRANULE)
        frames = self._position
        self.seek(0)
        return frames


def _lacing(packet: bytes) -> bytes:
    full, rest = divmod(len(packet), 255)
    return b"\xff" * full + bytes([rest])
