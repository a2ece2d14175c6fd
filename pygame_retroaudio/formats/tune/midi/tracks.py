"""Splits tracks into messages.

mido's own file reader gives up a whole file for one odd byte, and loses the time of a meta event that it does not
know. So the bytes are divided here, and mido decodes the meta events that matter to us.
"""

from typing import Any, NamedTuple, TypeAlias

import mido

from ....errors import LimitError
from .chunks import Layout

MAX_MESSAGES = 500_000
SYSEX = 0xF0

_ESCAPE, _META = 0xF7, 0xFF
_END_OF_TRACK, _TEMPO, _TIME_SIGNATURE = 0x2F, 0x51, 0x58
_TEXTS = range(1, 8)
_LONGEST_TEXT = 127
_PROGRAM_AND_PRESSURE = range(0xC0, 0xE0)
# These belong on a cable, and some recorders leave them in. The others of their kind have no data.
_SYSTEM_DATA_BYTES = {0xF1: 1, 0xF2: 2, 0xF3: 1}

Message: TypeAlias = tuple[int, int, int, int]
"""Tick, status and two data bytes."""


class Track(NamedTuple):
    messages: list[Message]
    sysex: list[tuple[int, bytes]]
    """Each with its tick, and without its first and last byte."""
    meta: list[tuple[int, Any]]
    """mido's MetaMessages, each with its tick."""
    end: int
    """Its last tick."""
    damage: int | None
    """The byte at which it stops making sense, if it does."""


def read_tracks(name: str, data: bytes, layout: Layout) -> list[Track]:
    tracks: list[Track] = []
    room = MAX_MESSAGES
    for span in layout.tracks:
        first_tick = tracks[-1].end if tracks and layout.in_sequence else 0
        track = _read_track(data[span.start : span.stop], span.start, first_tick, room)
        room -= len(track.messages) + len(track.sysex) + len(track.meta)
        if room < 0:
            raise LimitError(
                f"{name}: it is over the limit of {MAX_MESSAGES:,} MIDI messages; split the tune"
            )
        tracks.append(track)
    return tracks


def _read_track(data: bytes, base: int, tick: int, room: int) -> Track:
    """It stops once it has read more than there is `room` for."""
    messages: list[Message] = []
    sysex: list[tuple[int, bytes]] = []
    meta: list[tuple[int, Any]] = []
    offset = start = running = 0
    try:
        while offset < len(data) and len(messages) + len(sysex) + len(meta) <= room:
            start = offset
            delta, offset = _variable_number(data, offset)
            status = data[offset]
            if status > 0x7F:
                offset += 1
            elif running:  # against the standard, files rely on it across meta events and sysex
                status = running
            else:
                raise ValueError("data with no status")
            if status < SYSEX:
                running, size = status, 1 if status in _PROGRAM_AND_PRESSURE else 2
                first, second = data[offset], data[offset + 1] if size == 2 else 0
                if first | second > 0x7F:
                    first, second = min(first, 0x7F), min(second, 0x7F)
                messages.append((tick + delta, status, first, second))
                offset += size
            elif status == _META:
                kind = data[offset]
                if kind == _END_OF_TRACK:
                    return Track(messages, sysex, meta, tick + delta, None)
                body, offset = _counted_bytes(data, offset + 1)
                if (decoded := _decode_meta(kind, body)) is not None:
                    meta.append((tick + delta, decoded))
            elif status in (SYSEX, _ESCAPE):
                body, offset = _counted_bytes(data, offset)
                if status == SYSEX or body.startswith(b"\xf0"):
                    sysex.append((tick + delta, body.removeprefix(b"\xf0").removesuffix(b"\xf7")))
            else:
                offset += _SYSTEM_DATA_BYTES.get(status, 0)
            tick += delta
    except (IndexError, ValueError):
        return Track(messages, sysex, meta, tick, base + start)
    return Track(messages, sysex, meta, tick, None)


def _variable_number(data: bytes, offset: int) -> tuple[int, int]:
    """A number of up to four bytes, seven bits in each, and the offset after it."""
    if data[offset] < 0x80:
        return data[offset], offset + 1
    number = 0
    for index in range(offset, offset + 4):
        number = number << 7 | data[index] & 0x7F
        if data[index] < 0x80:
            return number, index + 1
    raise ValueError("the number is too long")


def _counted_bytes(data: bytes, offset: int) -> tuple[bytes, int]:
    count, start = _variable_number(data, offset)
    if start + count > len(data):
        raise ValueError("the bytes run past the track")
    return data[start : start + count], start + count


def _decode_meta(kind: int, body: bytes) -> Any:
    """None for one that we have no use for, or that is too damaged to mean anything."""
    if kind == _TIME_SIGNATURE and len(body) >= 2:
        body = body[:2] + bytes(2)  # early files leave out the metronome's two bytes
    elif not (kind in _TEXTS or (kind == _TEMPO and len(body) >= 3)):
        return None
    body = body[:_LONGEST_TEXT]
    try:
        return mido.MetaMessage.from_bytes([_META, kind, len(body), *body])
    except ValueError:
        return None
