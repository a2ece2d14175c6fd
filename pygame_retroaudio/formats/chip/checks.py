"""Checks for the fields of chip objects.

A message that a file can cause starts with `field: `, so that the reader can put a JSON path before it.
"""

from collections.abc import Iterable, Mapping, Set
from itertools import islice
from typing import Any, Protocol, TypeVar

from ...arguments import did_you_mean, number, wrong_type
from ...errors import ArgumentError, LimitError
from ..notes import spell_note
from . import ranges


class Identified(Protocol):
    @property
    def id(self) -> str: ...


T = TypeVar("T")
HasId = TypeVar("HasId", bound=Identified)


def text(name: str, value: object) -> str:
    """`value`, if it is a string."""
    if not isinstance(value, str):
        raise wrong_type(name, value, "a string")
    return str(value)


def instance(name: str, value: object, kind: type[T]) -> T:
    """`value`, if it is a `kind`."""
    if not isinstance(value, kind):
        raise wrong_type(name, value, f"of type {kind.__name__}")
    return value


def items(name: str, values: Any, most: int) -> tuple[Any, ...]:
    """`values` as a tuple. An endless iterator is refused like any other that is too long."""
    try:
        if isinstance(values, str | Mapping | Set):
            raise TypeError
        iterator = iter(values)
    except TypeError:
        raise wrong_type(name, values, "a list") from None
    taken = tuple(islice(iterator, most + 1))
    if len(taken) > most:
        raise LimitError(f"{name}: it has over {most:,} items; give fewer")
    return taken


def identified(
    name: str, values: Iterable[HasId] | Mapping[str, HasId], kind: type[HasId], most: int
) -> tuple[HasId, ...]:
    """`values` as a tuple in which each id stands for one thing."""
    by_id: dict[str, HasId] = {}
    for index, value in enumerate(
        items(name, values.values() if isinstance(values, Mapping) else values, most)
    ):
        item = instance(f"{name}[{index}]", value, kind)
        if by_id.setdefault(item.id, item) != item:
            raise ArgumentError(f"{name}[{index}].id: {item.id[:60]!r} is used twice; give each its own id")
    return tuple(by_id.values())


def note_name(name: str, value: Any) -> str:
    """`value` in its usual spelling, if it is a note."""
    if not isinstance(value, str):
        raise wrong_type(name, value, "a note name such as 'C4'")
    try:
        return spell_note(value)
    except ArgumentError as error:
        raise ArgumentError(f"{name}: {error}") from None


def arpeggio(values: Any) -> tuple[float, ...]:
    """Semitone offsets, clamped."""
    offsets = items("arpeggio", values, ranges.MAX_ARPEGGIO_NOTES)
    return tuple(number("arpeggio", offset, *ranges.SEMITONES) for offset in offsets)


def unknown_id(kind: str, wanted: str, known: Iterable[str]) -> str:
    """What to say of a reference that leads nowhere."""
    return f"no {kind} has the id {wanted[:60]!r}; add one, or correct the id{did_you_mean(wanted, known)}"
