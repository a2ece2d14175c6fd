"""How a chip type is declared. Its argument checks, its file layout and what it saves all follow from that."""

import dataclasses
import re
from collections.abc import Callable, Mapping
from typing import Any, ClassVar, NamedTuple, Self, TypeVar, dataclass_transform

from ..common import with_changes
from .bounds import VERSION
from .rules import Rule

ValueType = TypeVar("ValueType", bound="type[Value]")


class Field(NamedTuple):
    """One field of a chip type, and its place in a file."""

    rule: Rule
    default: Any
    required: bool
    save_default: Callable[[Any], object] | None
    key: str
    group: str = ""
    """The key of the object that it is nested in, if any."""


class Declaration(NamedTuple):
    fields: Mapping[str, Field]
    file_type: str | None
    """What a file gives as its "type", beside a "version". None for the types that have neither."""


class Value:
    """A frozen dataclass that checks its fields as it is made."""

    _declaration: ClassVar[Declaration]

    def __post_init__(self) -> None:
        for name, field in self._declaration.fields.items():
            given = getattr(self, name)
            if given is not field.default:
                self._set(name, field.rule.check(name, given))

    def replace(self, **changes: Any) -> Self:
        """Returns a copy with some fields changed. The original stays as it is.

        Args:
            **changes: Any of the arguments that this class is made with, each with its new value.
        """
        return with_changes(self, changes)

    def _set(self, name: str, value: object) -> None:
        object.__setattr__(self, name, value)


def never(value: object) -> bool:
    """For `save_default`: the field is left out of a file whenever it holds its default."""
    return False


def declare(
    rule: Rule,
    *,
    default: object = dataclasses.MISSING,
    key: str = "",
    required: bool = False,
    save_default: Callable[[Any], object] | None = None,
) -> Any:
    """A field of a `chip_type`.

    `key` is its name in a file, if that is not its own in camel case; "effects.vibrato" is nested.
    `required` means that a file must give it, although Python has a default.
    `save_default` says of an object whether to write the field though it holds its default. Usually it is.
    """
    group, _, key = key.rpartition(".")
    field = Field(rule, default, required or default is dataclasses.MISSING, save_default, key, group)
    return dataclasses.field(default=default, metadata={Field: field})


@dataclass_transform(frozen_default=True, field_specifiers=(declare, dataclasses.field))
def chip_type(file_type: str | None = None) -> Callable[[ValueType], ValueType]:
    """Makes a subclass of `Value` a frozen dataclass, and gathers what its fields declare."""

    def decorate(kind: Any) -> Any:
        fields = {}
        for each in dataclasses.fields(dataclasses.dataclass(frozen=True)(kind)):
            if field := each.metadata.get(Field):
                camel_case = re.sub("_(.)", lambda match: match[1].upper(), each.name)
                fields[each.name] = field._replace(key=field.key or camel_case)
        kind._declaration = Declaration(fields, file_type)
        return kind

    return decorate


def declaration_of(kind: type[Value]) -> Declaration:
    return kind._declaration


def to_json(value: Value, **replaced: object) -> dict[str, Any]:
    """The JSON object for `value`, or for what it would be with some fields `replaced`."""
    fields, file_type = value._declaration
    data: dict[str, Any] = {"version": VERSION, "type": file_type} if file_type else {}
    for name, field in fields.items():
        held = replaced[name] if name in replaced else getattr(value, name)
        if held is None and not field.required:
            continue
        written = _plain(held)
        if field.save_default is None or field.save_default(value) or written != _plain(field.default):
            (data.setdefault(field.group, {}) if field.group else data)[field.key] = written
    return data


def _plain(held: Any) -> Any:
    if isinstance(held, float):
        return int(held) if held.is_integer() else held
    if isinstance(held, tuple | list):
        return [_plain(item) for item in held]
    if isinstance(held, Value):
        return held.to_dict() if hasattr(held, "to_dict") else to_json(held)
    return held
