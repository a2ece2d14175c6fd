"""WAV and AIFF: containers made of named chunks."""

import struct
from typing import Literal, NamedTuple

from .container import Container, Facts, Splice

_MOST_CHUNKS = 10_000
_LONGEST_HEADER = 1 << 20
_ADPCM = (0x0002, 0x0011)
_EXTENSIBLE = 0xFFFE
# A writer to a pipe cannot go back to fill in the size, and leaves about one of these.
_PLACEHOLDERS = (0x7F000000, 1 << 31, 1 << 32)
_PLACEHOLDER_SLACK = 1 << 17


class _Chunk(NamedTuple):
    start: int
    size: int


def inspect_wav(file: Container) -> Facts:
    """Checks a RIFF, RIFX or RF64 file."""
    magic = file.peek(0, 4)
    order: Literal["big", "little"] = "big" if magic == b"RIFX" else "little"
    chunks = _find_chunks(file, order)
    if b"data" not in chunks:
        raise file.cut_short("before its sound data")

    def field(name: bytes, offset: int, size: int) -> int:
        chunk = chunks.get(name)
        if chunk is None or offset + size > chunk.size:
            return 0
        return int.from_bytes(file.peek(chunk.start + offset, size), order)

    data = chunks[b"data"]
    _check_whole(file, data)
    splice = None
    if data.size == 0 and data.start <= _LONGEST_HEADER and not _is_chunk(file, data.start, order):
        # libsndfile reads a large placeholder as "to the end of the file", but takes 0 at its word.
        unknown = b"\xff" * 4
        splice = Splice(magic + unknown + file.peek(8, data.start - 12) + unknown, data.start, file.size)

    encoding = field(b"fmt ", 0, 2)
    frames = None
    if encoding in _ADPCM and (block_bytes := field(b"fmt ", 12, 2)):
        block_frames = field(b"fmt ", 18, 2)
        blocks = -(-min(data.size, file.size - data.start) // block_bytes)
        stated = field(b"fact", 0, 4)
        # The count trims the last block's padding. One that points elsewhere is a writer's mistake,
        # and so is libsndfile's for stereo, which is half the padded length.
        if (blocks - 1) * block_frames < stated != blocks * block_frames // 2:
            frames = stated
    has_loop = field(b"smpl", 28, 4) and (last := field(b"smpl", 48, 4))
    return Facts(
        loop=(field(b"smpl", 44, 4), last + 1) if has_loop else None,
        frames=frames,
        channel_mask=field(b"fmt ", 20, 4) if encoding == _EXTENSIBLE else 0,
        splice=splice,
    )


def inspect_aiff(file: Container) -> Facts:
    """Checks an AIFF, AIFC or Amiga 8SVX file."""
    chunks = _find_chunks(file, "big")
    data = chunks.get(b"SSND") or chunks.get(b"BODY")
    if data is None:
        raise file.cut_short("before its sound data")
    _check_whole(file, data)
    return Facts()


def inspect_au(file: Container) -> Facts:
    """Checks a Sun AU file, which is one header and one chunk."""
    _check_whole(file, _Chunk(*struct.unpack(">II", file.take(4, 8, "its header"))))
    return Facts()


def _find_chunks(file: Container, order: Literal["big", "little"]) -> dict[bytes, _Chunk]:
    chunks: dict[bytes, _Chunk] = {}
    offset = 12
    for _ in range(_MOST_CHUNKS):
        header = file.peek(offset, 8)
        if len(header) < 8:
            break
        name, size = header[:4], int.from_bytes(header[4:], order)
        if name == b"data" and b"ds64" in chunks:
            size = int.from_bytes(file.peek(chunks[b"ds64"].start + 8, 8), order)
        chunks.setdefault(name, _Chunk(offset + 8, size))
        offset += 8 + size
        # An odd-sized chunk should be padded, and not every writer knows.
        if size % 2 and (file.peek(offset, 1) == b"\0" or not _is_chunk(file, offset, order)):
            offset += 1
    return chunks


def _is_chunk(file: Container, offset: int, order: Literal["big", "little"]) -> bool:
    header = file.peek(offset, 8)
    end = offset + 8 + int.from_bytes(header[4:], order)
    return header[:3].isalnum() and end <= file.size


def _check_whole(file: Container, data: _Chunk) -> None:
    present = max(0, file.size - data.start)
    if data.size > present and not any(abs(data.size - mark) <= _PLACEHOLDER_SLACK for mark in _PLACEHOLDERS):
        raise file.cut_short(f"with {present:,} of its {data.size:,} bytes of sound")
