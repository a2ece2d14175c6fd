"""What all chip objects share: copying with changes, and the way to and from JSON."""

import dataclasses
import json
import warnings
from abc import ABC, abstractmethod
from typing import Any, Self, cast

from ...arguments import did_you_mean
from ...errors import ArgumentTypeError, LimitError, RetroAudioWarning
from ..jsontext import MAX_BYTES, check_size
from ..source import StrPath, as_path, write_atomically


class Value:
    """A frozen dataclass that checks its fields as it is made."""

    def replace(self, **changes: Any) -> Self:
        """A copy with some fields changed."""
        record: Any = self
        names = [field.name for field in dataclasses.fields(record) if field.init]
        for name in changes:
            if name not in names:
                hint = did_you_mean(name, names)
                raise ArgumentTypeError(f"{type(self).__name__} has no field {name!r}{hint}")
        return cast(Self, dataclasses.replace(record, **changes))

    def _settle(self, **checked: object) -> None:
        vars(self).update(checked)


class Document(ABC):
    """Something that is a JSON file of its own."""

    @classmethod
    def from_dict(cls, data: object) -> Self:
        """Reads JSON values as a file's would be read. What is ignored or clamped gives a warning."""
        from .reading import read  # It builds the subclasses, so it has to be imported after them.

        remarks: list[str] = []
        document = read(data, "<dict>", remarks.append, cls)
        for remark in remarks:
            warnings.warn(remark, RetroAudioWarning, stacklevel=2)
        return cast(Self, document)

    @abstractmethod
    def to_dict(self) -> Any:
        """The JSON values that `save` writes."""

    def save(self, path: StrPath) -> None:
        """Writes a UTF-8 JSON file, whole or not at all."""
        target = as_path("path", path)
        text = json.dumps(self.to_dict(), indent=2, ensure_ascii=False) + "\n"
        data = text.encode("utf-8", "backslashreplace")
        if len(data) > MAX_BYTES:
            raise LimitError(
                f"{target}: {len(data):,} bytes is over the {MAX_BYTES:,} that can be loaded; split it up"
            )
        check_size(text, str(target))
        write_atomically(target, data)


def members(**values: object) -> dict[str, Any]:
    """A JSON object without the values that are None, and with 1 for 1.0."""
    return {key: _plain(value) for key, value in values.items() if value is not None}


def unless(value: object, default: object) -> object:
    """`value`, or None if a reader would assume it anyway."""
    return None if value == default else value


def _plain(value: object) -> object:
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value
