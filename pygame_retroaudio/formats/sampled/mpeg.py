"""MP3, and MPEG layers 1 and 2. Its frames are counted, since a tag that states its length can be wrong."""

from typing import TYPE_CHECKING, NamedTuple

from .chain import join
from .codec import Codec
from .container import Container, Part
from .id3 import after_id3
from .mpeg_frames import STRIDE, FrameIndex, MpegFrame, find_run, run_at, tag_offset
from .sndfile import SndfileCodec, open_sndfile
from .trailers import trailing_tags

if TYPE_CHECKING:
    from ...native.sndfile import Sndfile

_DECODER_DELAY = 529
_TAG_FIELD_BYTES = (4, 4, 100, 4)  # count, size, seek table and quality, each there if its flag is set
_VBRI_OFFSET, _VBRI_COUNT = 36, slice(50, 54)
_MAX_LINKS = 1000


class _TagFrame(NamedTuple):
    """What an encoder says in a silent first frame. 0 is for what it does not say."""

    frames: int = 0
    delay: int = 0
    """Decoded samples before the sound, in each channel."""
    padding: int = 0
    """Likewise after it."""


def open_mpeg(file: Container) -> Codec:
    """A link for each run of frames that agree in layer, rate and channels."""
    start = find_run(file, file.start)
    if start is None:
        raise file.damaged(min(file.start, file.size), "there is no MP3 audio after the tags")
    links: list[Codec] = []
    while start is not None:
        if len(links) == _MAX_LINKS:
            raise file.damaged(start, f"its format changes more than {_MAX_LINKS} times")
        link = _MpegCodec(file, start)
        if links:
            link.close()
        links.append(link)
        start = link.following
    codec = join(file, links)
    codec.tags = trailing_tags(file)
    return codec


class _MpegCodec(SndfileCodec):
    is_lossy = True

    def __init__(self, file: Container, start: int) -> None:
        data = file.peek(start, 1 << 12)
        lead = run_at(data, 0, 1)
        assert lead is not None
        tag = _read_tag(data[: lead.size], lead)
        self._index = index = FrameIndex(file, start + (lead.size if tag else 0), data)
        if not index.count:
            raise file.cut_short("before its first MP3 frame")
        self._first = first = index.frame_at(index.entries[0]) or lead
        tag = tag or _TagFrame()
        # Some encoders count the tag frame too.
        if index.count < tag.frames - 1:
            file.warn_cut_short(f"with {index.count:,} of its {tag.frames:,} MP3 frames")
        elif index.is_cut:
            file.warn_cut_short("inside an MP3 frame")
        elif junk := next((gap for gap in index.gaps if after_id3(file, gap.start) < gap.stop), None):
            file.warn(f"byte {junk.start}: there is damage or junk between its MP3 frames")
        is_whole = not index.is_cut and index.count in (tag.frames, tag.frames - 1)
        self._delay = tag.delay
        self.frames = index.count * first.samples - tag.delay - (tag.padding if is_whole else 0)
        self.following = index.following
        super().__init__(file)

    def open_before(self, frame: int) -> "tuple[int, Sndfile]":
        index, samples = self._index, self._first.samples
        entry = max(0, min((frame + self._delay) // samples // STRIDE - 1, len(index.entries) - 1))
        start = index.entries[entry]
        pre_roll = self._pre_roll(start) if self._first.layout.layer == 3 else b""
        parts: list[Part] = [pre_roll, *index.ranges(start + len(pre_roll))]
        # The library stops at a length that it guesses from the first frame's size and the file's.
        # Zeros, which it never gets to, make that guess too long instead of too short.
        parts.append((index.count + 2) * ((index.frame_at(start) or self._first).size + 4))
        return entry * STRIDE * samples - self._delay, open_sndfile(self._file, parts)

    def _pre_roll(self, offset: int) -> bytes:
        """The first frames from `offset`, with those made silent that draw on bytes before it.

        The decoder has not seen that part of the bit reservoir, and would complain on stderr.
        """
        frames, reservoir = bytearray(), 0
        pointer_bits = 9 if self._first.samples == 1152 else 8
        side_bytes = self._first.side_bytes
        while (
            reservoir < 1 << pointer_bits
            and offset < self._index.end
            and (frame := self._index.frame_at(offset))
        ):
            data = bytearray(self._file.peek(offset, frame.size))
            side = slice(start := 4 if data[1] & 1 else 6, start + side_bytes)
            if int.from_bytes(data[side]) >> 8 * side_bytes - pointer_bits > reservoir:
                data[side] = (reservoir << 8 * side_bytes - pointer_bits).to_bytes(side_bytes)
            # Where files were joined, the decoder would act on a second tag frame.
            if not frames and (tag := tag_offset(bytes(data), frame)):
                data[tag] = 0
            frames += data[: frame.size]
            reservoir += max(1, frame.size - side.stop)
            offset += frame.size
        return bytes(frames)


def _read_tag(data: bytes, frame: MpegFrame) -> _TagFrame | None:
    if data.startswith(b"VBRI", _VBRI_OFFSET):
        return _TagFrame(int.from_bytes(data[_VBRI_COUNT]))
    offset = tag_offset(data, frame)
    if not offset:
        return None
    flags = int.from_bytes(data[offset + 4 : offset + 8])
    frames = int.from_bytes(data[offset + 8 : offset + 12]) if flags & 1 else 0
    offset += 8 + sum(size for bit, size in enumerate(_TAG_FIELD_BYTES) if flags >> bit & 1)
    if not data[offset : offset + 4].isalnum():  # the encoder's name, which starts LAME's extension
        return _TagFrame(frames)
    delay, padding = divmod(int.from_bytes(data[offset + 21 : offset + 24]), 1 << 12)
    return _TagFrame(frames, delay + _DECODER_DELAY, max(0, padding - _DECODER_DELAY))
