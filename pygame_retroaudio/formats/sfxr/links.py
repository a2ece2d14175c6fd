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
# What may stand round a link that was copied from a sentence, a web page or a program.
_OPENERS = "\"'`<(\u201c\u2018\u00ab\ufeff\u200b"
_CLOSERS = re.compile("[\"'`<>)\\]\u201d\u2019\u00bb\u200b?&\0]|[.,;:!/]+$")
_REMEDY = "copy the whole link again from sfxr.me"
_ADDRESS = r"sfxr\.me/[^\s#]*(?:#|%23)"
_LONE_ADDRESS = re.compile(rf"[\s{_OPENERS}]*(?:https?://)?(?:\w+\.)?{_ADDRESS}[^\[\]{{}}]*")
# Windows makes one when a link is dragged to a folder.
_SHORTCUT = re.compile(r"(?:\[[^\n]*\n.*)?\[InternetShortcut\].*sfxr\.me/", re.DOTALL)
_SHORTCUT_TARGET = re.compile(r"^URL=(.*)", re.MULTILINE)


def is_link(text: str) -> bool:
    """Whether `text` is an sfxr.me address, sound or not, or else a code that decodes without a fault."""
    if _LONE_ADDRESS.fullmatch(text) or _SHORTCUT.match(text):
        return True
    try:
        read_link(text, "")
    except FormatError:
        return False
    return len(text.split()) == 1


def has_link(text: str) -> bool:
    """Whether an sfxr.me address is anywhere in `text`."""
    return re.search(_ADDRESS, text) is not None


def read_link(text: str, name: str) -> dict[str, Any]:
    """The arguments for an Sfxr."""
    if len(text) > MAX_CHARACTERS:
        raise FormatError(f"{name}: it has {len(text):,} characters, far more than a link; {_REMEDY}")
    if is_bfxr_text(text):
        raise bfxr_error(name)
    code = _code_in(text, name)
    data = _decode(code, name)
    if len(data) != _BYTES:
        problem = "is cut short" if len(data) < _BYTES else "goes on too long"
        raise FormatError(f"{name}: its code of {len(code)} characters {problem}; {_REMEDY}")
    try:
        return unpack(data, 0, _LAYOUT, name, _REMEDY) | {"volume": SITE_VOLUME, "dialect": "jsfxr"}
    except FormatError:  # one lost character changes every byte, so the faulty byte's place would mislead
        raise FormatError(f"{name}: its code has lost or changed a character; {_REMEDY}") from None


def write_link(effect: "Sfxr") -> str:
    """`effect` is in jsfxr's dialect."""
    sliders = b"".join(_truncated(getattr(effect, name)) for name in SHAPING)
    return SITE + _encode(bytes([WAVES.index(effect.wave)]) + sliders)


def _code_in(text: str, name: str) -> str:
    """What follows the #. White space is dropped, since mail and editors break a long link into lines."""
    target = _SHORTCUT_TARGET.search(text)
    address = "".join((target[1] if target else text).split()).replace("%23", "#")
    code = _CLOSERS.split(address.split("#", 1)[-1].lstrip(_OPENERS))[0]
    if not code or ("#" not in address and ("/" in address or "sfxr.me" in address)):
        raise FormatError(f"{name}: it holds no sound, which would follow a #; use the permalink on sfxr.me")
    if has_link(code):
        raise FormatError(f"{name}: it holds more than one link; give each by itself")
    return code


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
