"""Loop points in Vorbis comments, the tags of Vorbis, Opus and FLAC."""

import re

_TAG = re.compile(rb"LOOP[-_]?(START|LENGTH|END)=\s*(\d[\d:.]{0,30})\s*", re.IGNORECASE)
_TIME = re.compile(rb"(?:(?:(\d+):)?(\d+):)?(\d+(?:\.\d*)?)")
_MOST_TAGS = 10_000


def loop_in_comments(block: bytes, sample_rate: int) -> tuple[int, int | None] | None:
    """The loop that a comment block states, in frames. A damaged block or tag states none."""
    offset = 4 + int.from_bytes(block[:4], "little")
    count = int.from_bytes(block[offset : offset + 4], "little")
    offset += 4
    points = {}
    for _ in range(min(count, _MOST_TAGS)):
        start = offset + 4
        offset = start + int.from_bytes(block[offset:start], "little")
        if offset > len(block):
            break
        if (tag := _TAG.fullmatch(block, start, offset)) and (time := _TIME.fullmatch(tag[2])):
            points[tag[1].upper()] = _frames(time, sample_rate)
    if not points:
        return None
    first = points.get(b"START", 0)
    if length := points.get(b"LENGTH"):
        return first, first + length
    return first, points.get(b"END") or None


def _frames(time: re.Match[bytes], sample_rate: int) -> int:
    """A whole number counts frames; anything else is [[hours:]minutes:]seconds."""
    if time[0].isdigit():
        return int(time[0])
    hours, minutes, seconds = (float(part or 0) for part in time.groups())
    return round((3600 * hours + 60 * minutes + seconds) * sample_rate)
