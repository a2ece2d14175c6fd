"""What a file holds: its bytes, and the sounds in them that can be edited."""

from __future__ import annotations

import io
import json
import logging
from logging.handlers import BufferingHandler
from pathlib import Path
from typing import Any, NamedTuple

import pygame_retroaudio as ra

from . import disk, json_patch
from .creature import Creature
from .json_patch import JsonPath
from .sounds import Sound

_OTHER_KINDS = {
    ra.Sample: "a recording",
    ra.Module: "a tracker module",
    ra.Tune: "a MIDI or MML tune",
    ra.Theme: "a theme",
    ra.Pattern: "a pattern, which has no instruments of its own",
}
_EDITABLE = (
    "the editor opens effects, sfxr sounds, cries and instruments, also those in banks, songs and projects"
)


class Part(NamedTuple):
    """One sound in a file."""

    sound: Sound
    label: str = ""
    paths: tuple[JsonPath, ...] = ((),)
    """Where it is in the JSON. A list may hold the same instrument twice."""


class Contents(NamedTuple):
    data: bytes
    asset: Any
    parts: list[Part]
    remarks: list[str]
    """What the engine ignored or clamped."""

    @property
    def sounds(self) -> tuple[Sound, ...]:
        return tuple(part.sound for part in self.parts)

    @property
    def is_collection(self) -> bool:
        return isinstance(self.asset, ra.InstrumentBank | ra.Song | ra.Project)


def read(path: Path) -> Contents:
    """Raises the library's errors if the file is bad, or is of a kind that is not edited."""
    return _load(path, disk.read(path), path.name)  # by its path, since a theme may name files beside it


def parse(data: bytes, name: str) -> Contents:
    """As `read`, for what is about to be written."""
    file = io.BytesIO(data)
    file.name = name
    return _load(file, data, name)


def _load(file: Path | io.BytesIO, data: bytes, name: str) -> Contents:
    log, remarks = logging.getLogger("pygame_retroaudio"), BufferingHandler(capacity=1000)
    log.addHandler(remarks)
    try:
        with ra.RetroAudio("offline") as studio:
            asset = studio.load(file)
    except ra.FormatError as error:
        problem, _, remedy = str(error).rpartition("; ")
        if "convert" not in remedy:
            raise
        # The library would have it converted to a recording, which cannot be edited either.
        raise ra.FormatError(f"{problem}; {_EDITABLE}") from error
    finally:
        log.removeHandler(remarks)
    for kind, what in _OTHER_KINDS.items():
        if isinstance(asset, kind):
            raise ra.UnsupportedError(f"{name}: this is {what}; {_EDITABLE}")
    if not (parts := _parts(asset, data)):
        raise ra.UnsupportedError(f"{name}: it has no instruments; {_EDITABLE}")
    messages = [record.getMessage().replace(str(file), name) for record in remarks.buffer]
    return Contents(data, asset, parts, messages)


def _parts(asset: Any, data: bytes) -> list[Part]:
    if isinstance(asset, ra.Cry):
        return [Part(Creature.of(asset))]
    if isinstance(asset, ra.Sfx | ra.Instrument | ra.Sfxr):
        return [Part(asset)]
    text = data.decode(json_patch.encoding_of(data), "surrogateescape")
    if isinstance(asset, ra.InstrumentBank):
        return _instruments(text, (), asset.values())
    top = json_patch.children(text)
    parts = _instruments(top.get("instruments", ""), ("instruments",), asset.instruments)
    if isinstance(asset, ra.Project):
        songs = json_patch.children(top["songs"])
        for index, song in enumerate(asset.songs):
            own = json_patch.children(songs[index]).get("instruments", "")
            parts += _instruments(own, ("songs", index, "instruments"), song.instruments, song.name)
    return parts


def _instruments(text: str, path: JsonPath, instruments: Any, song: str = "") -> list[Part]:
    """Those that the list in `text` holds. They are loaded in its order, before any that a song borrows."""
    places: dict[str, list[JsonPath]] = {}
    for index, item in json_patch.children(text).items():
        id = json.loads(json_patch.children(item).get("id", "null"), strict=False)
        places.setdefault(str(id), []).append((*path, index))
    return [
        Part(instrument, f"{instrument.id} in {song}" if song else instrument.id, tuple(paths))
        for instrument, paths in zip(instruments, places.values(), strict=False)
    ]
