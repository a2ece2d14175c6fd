"""What the readers of all chip formats share: telling the kind, the version, and messages with a JSON path."""

import re
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeAlias, TypeVar

from ...arguments import did_you_mean
from ...errors import ArgumentError, FormatError, LimitError
from ..source import Warn
from .bounds import VERSION
from .rules import Rule, instance_of

T = TypeVar("T")

Given: TypeAlias = dict[str, Any]
"""The fields that a JSON object gives, by their Python names. Each has passed its own rule."""

_KIND_OF_TYPE = {kind.lower(): kind for kind in ("Sfx", "Song", "Project", "Pattern", "Instrument")}
_KIND_OF_FIELD = {
    "songs": "Project",
    "sequence": "Song",
    "patterns": "Song",
    "instrument": "Sfx",
    "channels": "Pattern",
    "steps": "Pattern",
    "waveform": "Instrument",
    "envelope": "Instrument",
    "channel": "Instrument",
}


class JsonPlace(NamedTuple):
    """A JSON path in a file."""

    file: str
    path: str
    report: Warn

    def at(self, *steps: str | int) -> "JsonPlace":
        """The place that these keys and indexes lead to."""
        path = self.path
        for step in steps:
            path += f"[{step}]" if isinstance(step, int) else f".{step}"
        return JsonPlace(self.file, path, self.report)

    def make(self, make: Callable[..., T], /, *arguments: object, **fields: object) -> T:
        """Calls `make`, and turns its complaint about a field into one about the file."""
        try:
            return make(*arguments, **fields)
        except ArgumentError as error:
            raise FormatError(f"{self.file}: {self.path}.{error}") from None
        except LimitError as error:
            raise LimitError(f"{self.file}: {self.path}.{error}") from None

    def error(self, problem: str) -> FormatError:
        return FormatError(f"{self.file}: {self.path}: {problem}")

    def warn(self, problem: str) -> None:
        self.report(f"{self.file}: {self.path}: {problem}")


class ChipFile:
    """Parsed JSON that is meant to be in one of the chip formats."""

    def __init__(self, data: object, name: str, warn: Warn) -> None:
        self._data = data
        self._top = JsonPlace(name, "$", warn)
        if isinstance(data, Mapping):
            # First, since a newer format may differ in any way.
            check_version(data.get("version"), self._top)
        self._kind = _kind_of(data, self._top)

    def kind(self) -> str:
        """The name of the class that it describes."""
        if self._kind is None:
            raise self._top.error(
                "it is not a sound effect, song, project, pattern, instrument or theme; "
                'give it a "type", or for a theme, "sounds"'
            )
        return self._kind

    def read(self, kind: type[T], build: Callable[[Any, JsonPlace], T], rule: Rule | None = None) -> T:
        """Checks the values against `rule`, or else the declaration of `kind`, and hands them to `build`."""
        # Imported here so that a game that reads no JSON never waits for msgspec.
        from ..schema import limited
        from .layout import read_values

        if self._kind not in (None, kind.__name__):
            raise self._top.error(f"it is not for {kind.__name__}; use {self._kind}.from_dict")
        name, path, warn = self._top
        values = read_values(self._data, rule or instance_of(kind), name, warn)
        return build(values, JsonPlace(name, path, limited(warn, name)))


def check_version(version: object, owner: JsonPlace) -> None:
    """Refuses a format that this release cannot know."""
    if not isinstance(version, str | float | int) or (isinstance(version, int) and abs(version) > 1e9):
        return
    written = str(version).strip()
    match = re.fullmatch(r"[vV]?([0-9]{1,9})(?:\.([0-9]{1,9}))?(?:\.[0-9]+)?", written)
    if match is None:
        raise owner.at("version").error(f'{written[:40]!r} is not a version; write "1.0"')
    if (int(match[1]), int(match[2] or 0)) > (1, 0):
        raise owner.at("version").error(
            f"format {written[:40]} is newer than {VERSION}, which this release reads; "
            "upgrade pygame_retroaudio"
        )


def _kind_of(data: object, top: JsonPlace) -> str | None:
    if isinstance(data, list | tuple):
        return "InstrumentBank"
    if not isinstance(data, Mapping):
        return None
    fields = {str(key).strip().lower(): value for key, value in data.items()}
    if isinstance(written := fields.get("type"), str):
        word = written.strip().lower()
        if word not in _KIND_OF_TYPE:
            advice = f"use 'sfx', 'song' or 'project'{did_you_mean(word, _KIND_OF_TYPE)}"
            raise top.at("type").error(f"{written[:40]!r} is unknown; {advice}")
        return _KIND_OF_TYPE[word]
    return next((kind for field, kind in _KIND_OF_FIELD.items() if field in fields), None)
