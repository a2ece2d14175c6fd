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

DocumentType = TypeVar("DocumentType", bound="Document")


class Document(Loadable, ABC):
    """Something that is a JSON file of its own."""

    @classmethod
    def from_dict(cls, data: object) -> Self:
        """Reads JSON values as a file's would be read. What is ignored or clamped gives a warning."""
        remarks: list[str] = []
        document = read_document(cls, ChipFile(data, "<dict>", remarks.append))
        for remark in remarks:
            warnings.warn(remark, RetroAudioWarning, stacklevel=2)
        return document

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

    @staticmethod
    @abstractmethod
    def _read(file: ChipFile) -> "Document":
        """The object that `file` describes."""


def read_document(kind: type[DocumentType], file: ChipFile) -> DocumentType:
    """The `kind` that `file` describes."""
    return cast(DocumentType, kind._read(file))
