"""sfxr's .sfs and .sfxr files, and rFXGen's .rfx. Both are little-endian."""

import struct
from typing import TYPE_CHECKING, Any

from ...errors import FormatError
from .sliders import LARGEST, SHAPING, WAVES

if TYPE_CHECKING:
    from .effect import Sfxr

Layout = dict[str, str]
"""Each field's name and `struct` code. A name that starts with _ is of a field that no program uses."""

RFX_MAGIC = b"rFX "
_REMEDY = "save it again from the program that made it"


def _floats(names: str) -> Layout:
    return dict.fromkeys(names.split(), "f")


def _without(layout: Layout, names: str) -> Layout:
    return {name: code for name, code in layout.items() if name not in names.split()}


_SFS_102 = {
    "wave": "i",
    **_floats("volume frequency min_frequency slide delta_slide duty duty_sweep vibrato_depth vibrato_speed"),
    "_vibrato_delay": "4x",
    **_floats("attack sustain decay punch"),
    "_filter_on": "x",
    **_floats("resonance lowpass lowpass_sweep highpass highpass_sweep phaser_offset phaser_sweep"),
    **_floats("repeat_speed change_speed change_amount"),
}
_SFS = {
    100: _without(_SFS_102, "volume delta_slide change_speed change_amount"),
    101: _without(_SFS_102, "volume"),
    102: _SFS_102,
}
_SFS_FROM_QT = _SFS_102 | {"_filter_on": "4x"}
_SFS_START = 4

_RFX = {"noise_seed": "I", "wave": "i", **dict.fromkeys(SHAPING, "f")}
_RFX_HEADER = RFX_MAGIC + struct.pack("<HH", 200, 96)
_OLD_RFX_HEADER = RFX_MAGIC + struct.pack("<i", 120)


def is_binary(data: bytes) -> bool:
    """Whether `data` is the whole of such a file. sfxr's has no magic number: its version and size must agree."""
    if data.startswith(RFX_MAGIC):
        return len(data) == len(_RFX_HEADER) + _size(_RFX)
    layout = _sfs_layout(data)
    return layout is not None and len(data) == _SFS_START + _size(layout)


def starts_like_binary(head: bytes) -> bool:
    """Whether a file may be a damaged one."""
    return head.startswith(RFX_MAGIC) or _sfs_layout(head) is not None


def read_binary(data: bytes, name: str) -> dict[str, Any]:
    """The arguments for an Sfxr."""
    if data.startswith(RFX_MAGIC):
        if len(data) >= len(_RFX_HEADER) and not data.startswith((_RFX_HEADER, _OLD_RFX_HEADER)):
            raise FormatError(
                f"{name}: byte 4: this is not version 120 or 200 of rFXGen's format; "
                "export a WAV file from the program that made it"
            )
        return unpack(data, len(_RFX_HEADER), _RFX, name, _REMEDY) | {"dialect": "rfxgen"}
    if (layout := _sfs_layout(data)) is None:
        raise FormatError(
            f"{name}: byte 0: this is neither an sfxr file of version 100 to 102 nor an rFXGen file; {_REMEDY}"
        )
    return unpack(data, _SFS_START, layout, name, _REMEDY)


def write_sfs(effect: "Sfxr") -> bytes:
    return struct.pack("<i", 102) + _pack(effect, _SFS_102)


def write_rfx(effect: "Sfxr") -> bytes:
    return _RFX_HEADER + _pack(effect, _RFX)


def unpack(data: bytes, start: int, layout: Layout, name: str, remedy: str) -> dict[str, Any]:
    """The checked fields, which must fill `data` from `start` to its end."""
    if len(data) != (size := start + _size(layout)):
        problem = "it is cut short" if len(data) < size else "it goes on too long"
        raise FormatError(
            f"{name}: byte {min(len(data), size)}: {problem}, and should have {size} bytes; {remedy}"
        )
    fields: dict[str, Any] = {}
    for field, code in layout.items():
        for value in struct.unpack_from(f"<{code}", data, start):
            if field == "wave" and not 0 <= value < len(WAVES):
                raise FormatError(f"{name}: byte {start}: there is no wave number {value}; {remedy}")
            if code == "f" and not abs(value) <= LARGEST:
                raise FormatError(
                    f"{name}: byte {start}: {field} is {value:g}, which is no slider's; {remedy}"
                )
            fields[field] = WAVES[value] if field == "wave" else value
        start += struct.calcsize(f"<{code}")
    return fields


def _pack(effect: "Sfxr", layout: Layout) -> bytes:
    used = (field for field in layout if not field.startswith("_"))
    values = (WAVES.index(effect.wave) if field == "wave" else getattr(effect, field) for field in used)
    return struct.pack("<" + "".join(layout.values()), *values)


def _sfs_layout(data: bytes) -> Layout | None:
    layout = _SFS.get(int.from_bytes(data[:_SFS_START], "little")) if len(data) >= _SFS_START else None
    return _SFS_FROM_QT if layout is _SFS_102 and len(data) == _SFS_START + _size(_SFS_FROM_QT) else layout


def _size(layout: Layout) -> int:
    return struct.calcsize("<" + "".join(layout.values()))
