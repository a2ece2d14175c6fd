"""The file that holds a player's audio settings for one game."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any

from msgspec import Meta, Struct, to_builtins

from ..errors import FormatError
from .jsontext import parse
from .schema import convert, fold_name
from .source import Source, Warn, file_errors, write_atomically

VERSION = 1
BUSES = ("master", "music", "effects", "cries", "ui")

_Volume = Annotated[float, Meta(ge=0.0, le=1.0)]


class Volumes(Struct, frozen=True):
    master: _Volume = 1.0
    music: _Volume = 1.0
    effects: _Volume = 1.0
    cries: _Volume = 1.0
    ui: _Volume = 1.0


class Settings(Struct, frozen=True):
    sounds_on: bool = True
    ui_sounds_on: bool = True
    theme: str = "default"
    """A name, or an absolute path."""
    volumes: Volumes = Volumes()
    bus_volumes: dict[str, _Volume] = {}
    """Those of the game's own buses, by name."""


class _VersionOnly(Struct):
    version: float = VERSION


@dataclass(frozen=True)
class SettingsFile:
    """Settings as they were found."""

    settings: Settings = field(default_factory=Settings)
    newer: bool = False
    """Whether a later release wrote them. Such a file is not ours to rewrite."""
    extras: dict[str, Any] = field(default_factory=dict)
    """Members that this release does not know, laid out as in the file. Saving keeps them."""


def read_settings(source: Source, warn: Warn) -> SettingsFile:
    """Raises FormatError or LimitError if the file is damaged, and FileError if it cannot be read."""
    data = parse(source, warn)
    newer = convert(data, _VersionOnly, source.name, lambda _: None).version > VERSION
    assert isinstance(data, dict)
    members = {key: value for key, value in data.items() if fold_name(key) != "version"}
    try:
        settings = convert(members, Settings, source.name, warn)
    except FormatError:
        if not newer:
            raise
        return SettingsFile(newer=True)
    extras = _unknown(members, Settings)
    for key, value in members.items():
        if fold_name(key) == "volumes" and isinstance(value, dict):
            extras["volumes"] = _unknown(value, Volumes)
    return SettingsFile(settings, newer, extras)


def write_settings(path: Path, settings: Settings, extras: dict[str, Any]) -> None:
    """Replaces the file whole, and makes its folder if need be."""
    known = to_builtins(settings)
    if not settings.bus_volumes:
        del known["bus_volumes"]
    volumes = known["volumes"] | extras.get("volumes", {})
    data = {"version": VERSION, **known, **extras, "volumes": volumes}
    with file_errors(path, "write"):
        path.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(path, json.dumps(data, indent=2).encode() + b"\n")


def _unknown(members: dict[str, Any], struct: type[Struct]) -> dict[str, Any]:
    known = set(map(fold_name, struct.__struct_fields__))
    return {key: value for key, value in members.items() if fold_name(key) not in known}
