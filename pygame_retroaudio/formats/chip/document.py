"""The chip objects that are JSON files of their own."""

import json
import warnings
from abc import ABC, abstractmethod
from typing import Any, Self, TypeVar, cast

from ...errors import LimitError, RetroAudioWarning
from ..jsontext import MAX_BYTES, check_size
from ..loadable import Loadable
from ..source import StrPath, as_path, write_atomically
from .reading import ChipFile
from .value import Value, to_json

DocumentType = TypeVar("DocumentType", bound="Document")


class Document(Loadable, ABC):
    """Something that is a JSON file of its own."""

    @classmethod
    def from_dict(cls, data: object) -> Self:
        """Makes one from data that is laid out as its JSON file is. See docs/chip-format.md.

        A field that is unknown or out of range gives a `RetroAudioWarning`.

        Args:
            data: A dict, as from `to_dict()` or `json.load()`. For an `InstrumentBank` it is a list of them.

        Raises:
            FormatError: The data is wrong, or describes another kind of asset. The message says where.
        """
        remarks: list[str] = []
        document = read_document(cls, ChipFile(data, "<dict>", remarks.append))
        for remark in remarks:
            warnings.warn(remark, RetroAudioWarning, stacklevel=2)
        return document

    @abstractmethod
    def to_dict(self) -> Any:
        """The JSON values that `save` writes."""

    def save(self, path: StrPath) -> None:
        """Writes it to a JSON file, whole or not at all. `load()` reads it back.

        Args:
            path: Where to write. Any name will do.

        Raises:
            FileError: The file cannot be written.
            LimitError: The file would be too large to load.
        """
        target = as_path("path", path)
        text = json.dumps(self.to_dict(), indent=2, ensure_ascii=False) + "\n"
        data = text.encode("utf-8", "backslashreplace")
        if len(data) > MAX_BYTES:
            raise LimitError(
                f"{target}: {len(data):,} bytes is over the {MAX_BYTES:,} that can be loaded; split it up"
            )
        check_size(text, str(target))
        write_atomically(target, data)

    @staticmethod
    @abstractmethod
    def _read(file: ChipFile) -> "Document":
        """The object that `file` describes."""


class ValueDocument(Value, Document):
    """A document whose file follows from its declared fields."""

    def to_dict(self) -> dict[str, Any]:
        """Returns the dict that `save()` writes as JSON, and that `from_dict()` takes."""
        return to_json(self)


def read_document(kind: type[DocumentType], file: ChipFile) -> DocumentType:
    """The `kind` that `file` describes."""
    return cast(DocumentType, kind._read(file))
