"""jsfxr's JSON and sfxr-qt's .sfxj."""

import json
from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated, Any

import msgspec

from ...errors import FormatError
from ..schema import convert
from ..source import Warn
from .keys import JSFXR_KEYS, QT_KEYS
from .links import SITE_VOLUME
from .sliders import FULL_RATE, LARGEST, LOWEST_RATE, WAVES, Wave

if TYPE_CHECKING:
    from .effect import Sfxr

_QT_VERSION = 1
_Slider = Annotated[float, msgspec.Meta(ge=-LARGEST, le=LARGEST)]


def _struct(name: str, keys: Mapping[str, str], **kinds: Any) -> Any:
    """Every field may be left out. A field is a slider unless `kinds` has another type for it."""
    fields = [(field, kinds.get(field, _Slider), None) for field in keys]
    return msgspec.defstruct(name, fields, rename=dict(keys))


# jsfxr writes these two, and nothing reads them.
_UNUSED = {"old_params": "oldParams", "vibrato_delay": "p_vib_delay"}
_JsfxrFile = _struct(
    "JsfxrFile",
    JSFXR_KEYS | _UNUSED,
    wave=int | Wave,
    sample_rate=Annotated[int, msgspec.Meta(ge=LOWEST_RATE, le=FULL_RATE)],
    sample_size=Annotated[int, msgspec.Meta(ge=8, le=16)],
    **dict.fromkeys(_UNUSED, Any),
)
_QtFile = msgspec.defstruct(
    "QtFile",
    [("properties", _struct("QtProperties", QT_KEYS, wave=int | Wave)), ("version", int, _QT_VERSION)],
)


def read_jsfxr(data: object, name: str, warn: Warn) -> dict[str, Any]:
    """The arguments for an Sfxr."""
    given = _given(convert(data, _JsfxrFile, name, warn), JSFXR_KEYS, f"{name}: $")
    return {"volume": SITE_VOLUME, "dialect": "jsfxr"} | given


def read_qt(data: object, name: str, warn: Warn) -> dict[str, Any]:
    """The arguments for an Sfxr."""
    file: Any = convert(data, _QtFile, name, warn)
    if file.version > _QT_VERSION:
        raise FormatError(
            f"{name}: $.version: {file.version} is newer than {_QT_VERSION}, the last that we read; "
            "export a WAV file from sfxr-qt"
        )
    return _given(file.properties, QT_KEYS, f"{name}: $.properties") | {"dialect": "sfxr-qt"}


def write_jsfxr(effect: "Sfxr") -> bytes:
    members = {key: getattr(effect, field) for field, key in JSFXR_KEYS.items()}
    return _dump({"oldParams": True, **members, "wave_type": WAVES.index(effect.wave)})


def write_qt(effect: "Sfxr") -> bytes:
    members = {key: getattr(effect, field) for field, key in QT_KEYS.items()}
    return _dump({"properties": members | {"waveForm": effect.wave.title()}, "version": _QT_VERSION})


def _given(struct: object, keys: Mapping[str, str], place: str) -> dict[str, Any]:
    given = {field: value for field in keys if (value := getattr(struct, field)) is not None}
    if isinstance(wave := given.get("wave"), int):
        if not 0 <= wave < len(WAVES):
            raise FormatError(
                f"{place}.{keys['wave']}: there is no wave number {wave}; "
                "use 0 for square, 1 for sawtooth, 2 for sine or 3 for noise"
            )
        given["wave"] = WAVES[wave]
    return given


def _dump(data: object) -> bytes:
    return (json.dumps(data, indent=2) + "\n").encode()
