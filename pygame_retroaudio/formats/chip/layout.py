"""Checks JSON values against a rule, by way of msgspec types that are made from the declarations."""

import math
from functools import cache
from typing import Annotated, Any, Literal

from msgspec import Meta, Struct, defstruct, field
from msgspec.structs import asdict

from ..schema import convert
from ..source import Warn
from .rules import TEXT, Rule
from .value import Value, declaration_of

_FILE_TYPE = "file_type"


def read_values(data: object, rule: Rule, name: str, warn: Warn) -> Any:
    """`data`, checked and clamped. Each object becomes a dict of the fields it gives, by their Python names."""
    return _unpacked(convert(data, _annotation(rule), name, warn))


def _annotation(rule: Rule) -> Any:
    kind = rule.holds
    if isinstance(kind, Rule):
        kind = Annotated[list[_annotation(kind)], Meta(max_length=rule.max_items)]  # type: ignore[misc]
    elif isinstance(kind, type) and issubclass(kind, Value):
        kind = _struct(rule.holds)
    elif math.isfinite(rule.low):
        kind = Annotated[kind, Meta(ge=rule.low, le=rule.high if math.isfinite(rule.high) else None)]
    return kind | None if rule.nullable else kind


@cache
def _struct(kind: Any) -> type[Struct]:
    fields, file_type = declaration_of(kind)
    groups: dict[str, list[Any]] = {"": []}
    for name, each in fields.items():
        groups.setdefault(each.group, []).append(
            _member(name, each.key, _annotation(each.rule), each.required)
        )
    members = groups.pop("")
    members += [_member(key, key, _define(key, nested, _Group)) for key, nested in groups.items()]
    if file_type:
        members.append(_member("version", "version", _annotation(TEXT)))
        members.append(_member(_FILE_TYPE, "type", Literal[file_type]))
    return _define(kind.__name__, members, Struct)


class _Group(Struct, gc=False):
    """Fields that are nested in a file, and not in Python."""


def _define(name: str, members: list[Any], base: type[Struct]) -> type[Struct]:
    return defstruct(name, members, bases=(base,), kw_only=True, gc=False)


def _member(name: str, key: str, annotation: Any, required: bool = False) -> tuple[str, Any, Any]:
    if required:
        return name, annotation, field(name=key)
    return name, annotation | None, field(name=key, default=None)


def _unpacked(value: Struct | list[Any]) -> Any:
    if isinstance(value, list):
        return [_unpacked(item) if isinstance(item, Struct) else item for item in value]
    given: dict[str, Any] = {}
    for name, member in asdict(value).items():
        if member is None or name == _FILE_TYPE:
            continue
        if isinstance(member, _Group):
            given |= _unpacked(member)
        else:
            given[name] = _unpacked(member) if isinstance(member, (Struct, list)) else member
    return given
