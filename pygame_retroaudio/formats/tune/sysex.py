"""The system exclusive messages that change how a tune sounds, from General MIDI, Roland's GS and Yamaha's XG."""

import re
from typing import Literal, NamedTuple, TypeAlias

Standard: TypeAlias = Literal["GM", "GM2", "GS", "XG"]


class Reset(NamedTuple):
    standard: Standard


class DrumPart(NamedTuple):
    channel: int
    is_drums: bool


class MasterVolume(NamedTuple):
    volume: int
    """From 0 to 127."""


class Transpose(NamedTuple):
    semitones: int


_GS, _XG = rb"\x41.\x42\x12", rb"\x43[\x10-\x1f]\x4c"
_RESETS: dict[Standard, bytes] = {
    "GM": rb"\x7e.\x09[\x01\x02]",
    "GM2": rb"\x7e.\x09\x03",
    "GS": _GS + rb"[\x00\x40]\x00\x7f",
    "XG": _XG + rb"\x00\x00[\x7e\x7f]",
}
_VOLUME = rb"(?:\x7f.\x04\x01.|%s\x40\x00\x04|%s\x00\x00\x04)([\x00-\x7f])" % (_GS, _XG)
_TRANSPOSE = rb"(?:\x7f.\x04\x04.|%s\x40\x00\x05|%s\x00\x00\x06)([\x28-\x58])" % (_GS, _XG)
_GS_DRUMS = _GS + rb"\x40([\x10-\x1f])\x15(.)"
_XG_DRUMS = _XG + rb"\x08([\x00-\x0f])\x07(.)"
# GS counts its parts from the drums.
_GS_CHANNELS = (9, *range(9), *range(10, 16))


def read_sysex(data: bytes) -> Reset | DrumPart | MasterVolume | Transpose | None:
    """What the bytes after 0xF0 ask for, if it is something that we follow."""
    for standard, pattern in _RESETS.items():
        if re.match(pattern, data, re.DOTALL):
            return Reset(standard)
    if found := re.match(_GS_DRUMS, data, re.DOTALL):
        return DrumPart(_GS_CHANNELS[ord(found[1]) & 0x0F], found[2] != b"\0")
    if found := re.match(_XG_DRUMS, data, re.DOTALL):
        return DrumPart(ord(found[1]), found[2] != b"\0")
    if found := re.match(_VOLUME, data, re.DOTALL):
        return MasterVolume(ord(found[1]))
    if found := re.match(_TRANSPOSE, data, re.DOTALL):
        return Transpose(ord(found[1]) - 64)
    return None
