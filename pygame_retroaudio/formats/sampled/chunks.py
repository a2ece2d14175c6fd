"""The named chunks that WAV, AIFF and 8SVX files are made of."""

from collections.abc import Iterator
from itertools import islice

from ..tags import NO_TAGS, Tags, info_fields, padded_field, tags_in
from .container import ByteOrder, Container
from .id3 import id3_fields

_MAX_CHUNKS = 10_000
_MIN_PLAYABLE_BYTES = 16
# A writer to a pipe cannot go back to fill in the size, and leaves 0 or about one of these.
_PLACEHOLDERS = (0x7F000000, 1 << 31, 1 << 32, 1 << 63, 1 << 64)
_PLACEHOLDER_SLACK = 1 << 17
_TEXT_CHUNKS = {b"NAME": b"TITLE", b"AUTH": b"ARTIST", b"(c) ": b"COPYRIGHT"}


class Chunks:
    """The first chunk of each name. A LIST of tags goes by the name INFO."""

    def __init__(self, file: Container, order: ByteOrder) -> None:
        self._file = file
        self._order = order
        self._bodies: dict[bytes, range] = {}
        is_wave64 = file.peek(file.start, 4) == b"riff"
        for name, start, size in islice(self._wave64_chunks() if is_wave64 else self._chunks(), _MAX_CHUNKS):
            if name == b"LIST" and file.peek(start, 4) == b"INFO":
                name = b"INFO"
            self._bodies.setdefault(name, range(start, start + size))

    def body(self, name: bytes, max_bytes: int = 1 << 16) -> bytes:
        """The start of a chunk; empty if there is none."""
        body = self._bodies.get(name)
        return self._file.peek(body.start, min(body.stop - body.start, max_bytes)) if body else b""

    def number(self, name: bytes, offset: int, size: int) -> int:
        """An unsigned field; 0 if there is none."""
        field = self.body(name, offset + size)[offset:]
        return int.from_bytes(field, self._order) if len(field) == size else 0

    def format(self, name: bytes, min_bytes: int) -> bytes:
        """The chunk that says how the sound is stored."""
        if len(body := self.body(name)) < min_bytes:
            raise self._file.damaged(self._file.start + 12, "its format chunk is missing or too short")
        return body

    def tags(self) -> Tags:
        """An ID3 chunk comes first, since it alone says how its text is encoded."""
        tags = NO_TAGS
        if id3 := self._bodies.get(b"id3 ") or self._bodies.get(b"ID3 "):
            tags = tags_in(id3_fields(self._file, id3.start))
        fields = [
            padded_field(key, self.body(name)) for name, key in _TEXT_CHUNKS.items() if name in self._bodies
        ]
        fields += info_fields(self.body(b"INFO"), self._order)
        return tags.filled_from(tags_in(fields)) if fields else tags

    def sound(self, name: bytes) -> range:
        """As much of the chunk with the sound in it as the file holds."""
        if name not in self._bodies:
            raise self._file.cut_short("before its sound data")
        body = self._bodies[name]
        size = body.stop - body.start
        if size == 0 and self._starts_at(body.start):
            return body
        return present_part(self._file, body.start, size)

    def _chunks(self) -> Iterator[tuple[bytes, int, int]]:
        offset = self._file.start + 12
        while len(header := self._file.peek(offset, 8)) == 8:
            name, size = header[:4], int.from_bytes(header[4:], self._order)
            if name == b"data" and b"ds64" in self._bodies:
                size = self.number(b"ds64", 8, 8)
            yield name, offset + 8, size
            offset += 8 + size
            # An odd-sized chunk should be padded, and not every writer knows.
            if size % 2 and (self._file.peek(offset, 1) == b"\0" or not self._starts_at(offset)):
                offset += 1

    def _wave64_chunks(self) -> Iterator[tuple[bytes, int, int]]:
        """A name is a GUID that starts with WAV's four letters, and a size counts the header too."""
        offset = self._file.start + 40
        while len(header := self._file.peek(offset, 24)) == 24:
            size = max(0, int.from_bytes(header[16:], "little") - 24)
            yield header[:4], offset + 24, size
            offset += 24 + size + -size % 8

    def _starts_at(self, offset: int) -> bool:
        header = self._file.peek(offset, 8)
        end = offset + 8 + int.from_bytes(header[4:], self._order)
        return header[:3].isalnum() and end <= self._file.size


def present_part(file: Container, start: int, size: int) -> range:
    """Where the sound is that a header gives `size` bytes, with a warning if some are missing."""
    present = max(0, file.size - start)
    if 0 < size <= present:
        return range(start, start + size)
    if size and not any(abs(size - mark) <= _PLACEHOLDER_SLACK for mark in _PLACEHOLDERS):
        if present < _MIN_PLAYABLE_BYTES:
            raise file.cut_short("before its sound data")
        file.warn_cut_short(f"with {present:,} of its {size:,} bytes of sound")
    return range(start, start + present)
