"""Plain JSON values to msgspec structs, forgiving what has only one possible meaning.

A pass over the data, guided by the struct's annotations, unquotes numbers, corrects the case of names, clamps
to `Meta(ge=, le=)` and drops unknown fields. msgspec then validates and builds what is left.
`Meta(max_length=)` is a limit, so passing it raises LimitError.
"""

import itertools
import math
import numbers
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin

import msgspec
import numpy as np

from ..arguments import did_you_mean
from ..errors import FormatError, LimitError
from ..text import printable
from .jsontext import child_path, is_remark
from .source import Warn

T = TypeVar("T")

MAX_WARNINGS = 100

_NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_KINDS = {
    "int": "a whole number",
    "float": "a number",
    "str": "text",
    "bool": "true or false",
    "array": "a list",
    "object": "an object",
}


def convert(data: object, kind: type[T], name: str, warn: Warn) -> T:
    """`data` as an instance of `kind`. Messages start with `name` and a JSON path."""
    built: T = _Converter(name, warn).build(data, kind, "$")
    return built


def limited(warn: Warn, name: str) -> Warn:
    """`warn`, falling silent once a file has given more warnings than anyone would read."""
    numbering = itertools.count()

    def report(message: str) -> None:
        earlier = next(numbering)
        if earlier <= MAX_WARNINGS:
            warn(message if earlier < MAX_WARNINGS else f"{name}: there are more warnings; mend these first")

    return report


@dataclass
class _Shape:
    """What one annotation accepts, with the members of a union side by side."""

    plain: set[type] = field(default_factory=set)
    names: dict[str, str] = field(default_factory=dict)
    low: float = -math.inf
    high: float = math.inf
    longest: float = math.inf
    struct: type[msgspec.Struct] | None = None
    item: Any = None
    member: Any = None

    def add(self, kind: Any) -> None:
        origin, parts = get_origin(kind), get_args(kind)
        if origin is Annotated:
            self.add(parts[0])
            for meta in parts[1:]:
                self.low = self.low if meta.ge is None else meta.ge
                self.high = self.high if meta.le is None else meta.le
                self.longest = self.longest if meta.max_length is None else meta.max_length
        elif origin in (Union, UnionType):
            for part in parts:
                self.add(part)
        elif origin is Literal:
            self.names |= {fold_name(part): part for part in parts if isinstance(part, str)}
            self.plain |= {type(part) for part in parts} - {str}
        elif origin in (list, tuple):
            self.item = parts[0]
        elif origin is dict:
            self.member = parts[1]
        elif isinstance(kind, type) and issubclass(kind, msgspec.Struct):
            self.struct = kind
        else:
            self.plain.add(kind)


@cache
def _shape(kind: Any) -> _Shape:
    shape = _Shape()
    shape.add(kind)
    return shape


@cache
def _fields(struct: type[msgspec.Struct]) -> dict[str, tuple[_Shape, bool]]:
    return {each.encode_name: (_shape(each.type), each.required) for each in msgspec.structs.fields(struct)}


def fold_name(name: str) -> str:
    return re.sub(r"[\s_-]", "", unicodedata.normalize("NFKC", name[:100])).lower()


class _Converter:
    def __init__(self, name: str, warn: Warn) -> None:
        self._name = name
        self._report = limited(warn, name)
        self._warnings = 0

    def build(self, value: object, kind: Any, path: str) -> Any:
        normalised = self._normalise(value, _shape(kind), path)
        try:
            return msgspec.convert(normalised, kind)
        except msgspec.ValidationError as error:
            problem, _, place = str(error).partition(" - at `$")
            raise self._error(path + place.rstrip("`"), _reword(problem)) from None
        except UnicodeEncodeError:
            raise self._error(path, "some text holds half of a Unicode pair; retype it") from None

    def _error(self, path: str, problem: str) -> FormatError:
        return FormatError(printable(f"{self._name}: {path}: {problem}"))

    def _warn(self, path: str, problem: str) -> None:
        self._warnings += 1
        self._report(f"{self._name}: {path}: {problem}")

    def _normalise(self, value: Any, shape: _Shape, path: str) -> object:
        if isinstance(value, str):
            return self._text(str(value), shape, path)
        if isinstance(value, bool) or value is None:
            return value
        if isinstance(value, int | float | numbers.Real):
            return self._number(value, shape, path)
        if isinstance(value, list | tuple) and shape.item is not None:
            self._check_length(len(value), "items", shape, path)
            item_shape = _shape(shape.item)
            return [self._normalise(item, item_shape, f"{path}[{index}]") for index, item in enumerate(value)]
        if isinstance(value, Mapping) and shape.struct is not None:
            return self._struct(value, _fields(shape.struct), path)
        if isinstance(value, Mapping) and shape.member is not None:
            self._check_length(len(value), "members", shape, path)
            # Built one by one, because msgspec's own paths leave a dict's keys out.
            return {key: self.build(value[key], shape.member, child_path(path, str(key))) for key in value}
        return value

    def _check_length(self, count: int, things: str, shape: _Shape, path: str) -> None:
        if count > shape.longest:
            problem = f"it has {count:,} {things}; give at most {shape.longest:,}"
            raise LimitError(printable(f"{self._name}: {path}: {problem}"))

    def _struct(self, value: Mapping[Any, Any], fields: dict[str, tuple[_Shape, bool]], path: str) -> object:
        members = {}
        for written, member in value.items():
            key = written if written in fields else self._match_field(str(written), fields, path)
            if key is None:
                continue
            if key in members:
                raise self._error(f"{path}.{key}", "it is given twice, spelled two ways; keep one")
            shape, required = fields[key]
            if member is not None or required or NoneType in shape.plain:
                members[key] = self._normalise(member, shape, f"{path}.{key}")
        if len(members) < len(value):
            self._check_for_misspelt_field(value, fields, members, path)
        return members

    def _match_field(self, written: str, fields: dict[str, tuple[_Shape, bool]], path: str) -> str | None:
        if is_remark(written):
            return None
        folded = fold_name(written)
        key = next((key for key in fields if _fold_known(key) == folded), None)
        if key is not None:
            self._warn(child_path(path, written), f"read as {key!r}; spell it that way")
        else:
            hint = _hint(written, fields) if self._warnings < MAX_WARNINGS else ""
            self._warn(child_path(path, written), f"unknown field, ignored{hint}")
        return key

    def _check_for_misspelt_field(
        self, value: Mapping[Any, Any], fields: dict[str, tuple[_Shape, bool]], members: Any, path: str
    ) -> None:
        for key, (_, required) in fields.items():
            if required and key not in members:
                unknown = [str(written)[:60] for written in value if written not in fields][:MAX_WARNINGS]
                for written in unknown:
                    if hint := did_you_mean(written, [key]):
                        raise self._error(child_path(path, written), f"unknown field{hint}; rename it")
                raise self._error(path, f"{key!r} is missing; add it")

    def _text(self, text: str, shape: _Shape, path: str) -> object:
        if shape.names and (name := shape.names.get(fold_name(text))):
            return name
        if int in shape.plain or float in shape.plain:
            figure = text.strip().replace("\N{MINUS SIGN}", "-")
            if _NUMBER.fullmatch(figure):
                return self._number(float(figure), shape, path)
            if _NUMBER.fullmatch(figure.replace(",", ".", 1)):
                raise self._error(path, f"{text[:40]!r} may have a decimal comma; write it as in 0.5 or 1500")
            if str not in shape.plain and not shape.names:
                raise self._error(path, f"{text[:40]!r} is not a number; write digits alone, as in 5 or 0.5")
        if bool in shape.plain and str not in shape.plain:
            return _FLAGS.get(text.strip().lower(), text)
        if shape.names and str not in shape.plain:
            names = shape.names.values()
            advice = f"use one of {', '.join(map(repr, names))}{did_you_mean(text.lower(), names)}"
            raise self._error(path, f"{text[:40]!r} is unknown; {advice}")
        return text

    def _number(self, value: Any, shape: _Shape, path: str) -> object:
        if isinstance(value, np.generic):
            value = value.item()
        if not -1e300 < value < 1e300:
            raise self._error(path, "it is not a finite number; write an ordinary one")
        if int not in shape.plain and float not in shape.plain:
            if bool in shape.plain and value in (0, 1):
                return bool(value)
            return str(value) if str in shape.plain else value
        if not shape.low <= value <= shape.high:
            nearest = min(max(value, shape.low), shape.high)
            self._warn(
                path, f"{float(value):g} is outside {shape.low:g} to {shape.high:g}; {nearest:g} is used"
            )
            value = nearest
        return int(value) if int in shape.plain and value == int(value) else float(value)


_fold_known = cache(fold_name)


def _hint(written: str, fields: dict[str, tuple[_Shape, bool]]) -> str:
    """For an unknown field: where it belongs, if it is an object one level further in, or else a like name."""
    for key, (shape, _) in fields.items():
        inner = _fields(shape.struct) if shape.struct else {}
        if written in inner and inner[written][0].struct:
            return f"; to use it, put it inside {key!r}"
    return did_you_mean(written, fields)


def _reword(problem: str) -> str:
    """One of msgspec's messages, in the words of someone who edits JSON."""
    if match := re.fullmatch(r"Object missing required field `(.*)`", problem):
        return f"{match[1]!r} is missing; add it"
    if match := re.fullmatch(r"Expected `(.*)`, got `(.*)`", problem):
        wanted = " or ".join(_KINDS.get(kind, kind) for kind in match[1].split(" | ") if kind != "null")
        found = (
            "a fraction" if (match[1][:3], match[2]) == ("int", "float") else _KINDS.get(match[2], match[2])
        )
        return f"it cannot be {found}; give {wanted}"
    problem = re.sub(r"`(\w+)`", lambda kind: _KINDS.get(kind[1], kind[1]), problem)
    return f"{problem[:1].lower()}{problem[1:200]}; correct it"
