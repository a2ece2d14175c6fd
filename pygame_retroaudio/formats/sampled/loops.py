"""Loop points in tags: Vorbis comments, ID3v2 and APE."""

import re
from collections.abc import Iterable

from .codec import Loop

_TAG = re.compile(rb"LOOP[-_]?(START|LENGTH|END)=\s*(\d[\d:.]{0,30})\s*", re.IGNORECASE)
_TIME = re.compile(rb"(?:(?:(\d+):)?(\d+):)?(\d+(?:\.\d*)?)")


def loop_in(tags: Iterable[bytes], sample_rate: int) -> Loop | None:
    """The loop that tags of the form NAME=value state, in frames. A damaged tag states nothing."""
    points = {}
    for text in tags:
        if (tag := _TAG.fullmatch(text)) and (time := _TIME.fullmatch(tag[2])):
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
