"""Finds the header and the tracks of a MIDI file, whatever is round them and whatever lengths they claim."""

import struct
from collections.abc import Iterator
from typing import NamedTuple

from ....errors import FormatError
from ...tags import NO_TAGS, Tags, info_fields, tags_in

HEADER_BYTES = 14
_TRACK = b"MTrk"
_END_OF_TRACK = b"\xff\x2f\0"


class Layout(NamedTuple):
    in_sequence: bool
    """Format 2, whose tracks play one after another."""
    division: int
    """Ticks in a quarter note; or if negative, SMPTE's frame rate and ticks in a frame."""
    tracks: list[range]
    """Where each track's events lie in the file."""
    is_cut_short: bool
    """Whether tracks, or the end of the last one, are missing."""
    tags: Tags
    """Those of a RIFF wrapper."""


def read_layout(name: str, data: bytes, start: int) -> Layout:
    """The layout of a file whose header is at `start`."""
    if len(data) < start + HEADER_BYTES:
        raise FormatError(f"{name}: the MIDI file is cut short in its header; get a whole copy of the file")
    format, count, division = struct.unpack_from(">HHh", data, start + 8)
    if division == 0 or (division < 0 and division & 0xFF == 0):
        raise FormatError(
            f"{name}: byte {start + 12}: the MIDI header gives a tick no length; export the file again"
        )
    found = _tracks(data, start + HEADER_BYTES)
    # What follows the last track that the header counts is left over from something else.
    tracks = [track for _, track in zip(range(count or 0xFFFF), found, strict=False)]
    if not tracks:
        raise FormatError(f"{name}: the MIDI file has no tracks; get a whole copy of the file")
    is_cut_short = len(tracks) < count or _lacks_its_end(data, tracks[-1])
    return Layout(format == 2, division, tracks, is_cut_short, _riff_tags(data))


def _lacks_its_end(data: bytes, track: range) -> bool:
    claimed = int.from_bytes(data[track.start - 4 : track.start], "big")
    return claimed > len(track) and _END_OF_TRACK[:2] not in data[track.stop - 3 : track.stop]


def _tracks(data: bytes, offset: int) -> Iterator[range]:
    while (found := data.find(_TRACK, offset)) >= 0 and found + 8 <= len(data):
        start = found + 8
        offset = _track_end(data, start, start + int.from_bytes(data[found + 4 : start], "big"))
        yield range(start, offset)


def _track_end(data: bytes, start: int, claimed: int) -> int:
    """The claimed end is used if an end-of-track event comes before it, or another track after it."""
    if claimed <= len(data) and (
        data.startswith(_TRACK, claimed) or data.endswith(_END_OF_TRACK, start, claimed)
    ):
        return claimed
    following = data.find(_TRACK, start)
    limit = len(data) if following < 0 else following
    mark = data.rfind(_END_OF_TRACK, start, limit)
    return min(claimed, limit) if mark < 0 else mark + len(_END_OF_TRACK)


def _riff_tags(data: bytes) -> Tags:
    info = data.rfind(b"LIST") if data.startswith(b"RIFF") else -1
    return NO_TAGS if info < 0 else tags_in(info_fields(data[info + 8 :], "little"))
