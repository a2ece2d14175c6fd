"""sfxr.me links. What follows the # is 89 bytes in base 58: the wave's number, then 22 sliders."""

import re
import struct
from typing import TYPE_CHECKING, Any

from ...errors import FormatError
from .bfxr import bfxr_error, is_bfxr_text
from .binary import Layout, unpack
from .sliders import SHAPING, WAVES

if TYPE_CHECKING:
    from .effect import Sfxr

SITE = "https://sfxr.me/#"
SITE_VOLUME = 0.25
"""What the site plays a link at."""
MAX_CHARACTERS = 2048

_DIGITS = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz"
_LAYOUT: Layout = {"wave": "B", **dict.fromkeys(SHAPING, "f")}
_BYTES = 1 + 4 * len(SHAPING)
_WRAPPING = "\"'`<>\ufeff\0"
_REMEDY = "copy the whole link again from sfxr.me"
# Windows makes the second form when a link is dragged to a folder.
_ADDRESS = re.compile(
    r"""[\s"'`<]*(?:(?:https?://)?(?:\w+\.)?sfxr\.me/[^\s#]*#[^\[\]{}]*)"""
    r"|(?s:(?:\[[^\n]*\n.*)?\[InternetShortcut\].*sfxr\.me/.*)"
)
_SHORTCUT_TARGET = re.compile(r"^URL=(.*)", re.MULTILINE)


def is_link(text: str) -> bool:
    """Whether `text` is an sfxr.me address, sound or not, or else a code that decodes without a fault."""
    if _ADDRESS.fullmatch(text):
        return True
    try:
        read_link(text, "")
    except FormatError:
        return False
    return len(text.split()) == 1


def read_link(text: str, name: str) -> dict[str, Any]:
    """The arguments for an Sfxr."""
    if len(text) > MAX_CHARACTERS:
        raise FormatError(f"{name}: it has {len(text):,} characters, far more than a link; {_REMEDY}")
    if is_bfxr_text(text):
        raise bfxr_error(name)
    target = _SHORTCUT_TARGET.search(text)
    address = "".join((target[1] if target else text).split()).strip(_WRAPPING)
    code = address.split("#", 1)[-1]
    if not code or ("#" not in address and "/" in address):
        raise FormatError(f"{name}: it holds no sound, which would follow a #; use the permalink on sfxr.me")
    data = _decode(code, name)
    if len(data) != _BYTES:
        problem = "is cut short" if len(data) < _BYTES else "goes on too long"
        raise FormatError(f"{name}: its code of {len(code)} characters {problem}; {_REMEDY}")
    return unpack(data, 0, _LAYOUT, name, _REMEDY) | {"volume": SITE_VOLUME, "dialect": "jsfxr"}


def write_link(effect: "Sfxr") -> str:
    """`effect` is in jsfxr's dialect."""
    sliders = b"".join(_truncated(getattr(effect, name)) for name in SHAPING)
    return SITE + _encode(bytes([WAVES.index(effect.wave)]) + sliders)


def _truncated(value: float) -> bytes:
    """In single precision, rounded towards zero as jsfxr does, so that one sound has one link."""
    data = struct.pack("<f", value + 0.0)
    too_far: bool = abs(struct.unpack("<f", data)[0]) > abs(value)
    return (int.from_bytes(data, "little") - too_far).to_bytes(4, "little")


def _decode(code: str, name: str) -> bytes:
    """Each leading 1 is a zero byte, which a number alone would lose."""
    number = 0
    for place, digit in enumerate(code, 1):
        if digit not in _DIGITS:
            raise FormatError(f"{name}: character {place} of its code: {digit!r} does not belong; {_REMEDY}")
        number = number * len(_DIGITS) + _DIGITS.index(digit)
    return bytes(len(code) - len(code.lstrip("1"))) + number.to_bytes((number.bit_length() + 7) // 8)


def _encode(data: bytes) -> str:
    number, code = int.from_bytes(data), ""
    while number:
        number, digit = divmod(number, len(_DIGITS))
        code = _DIGITS[digit] + code
    return "1" * (len(data) - len(data.lstrip(b"\0"))) + code
