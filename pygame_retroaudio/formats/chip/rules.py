"""What a field of a chip object may hold. One rule serves the constructor's argument and the file's value.

A message that a file can cause starts with `field: `, so that the reader can put a JSON path before it.
"""

import math
import sys
from collections.abc import Callable, Iterable, Mapping, Set
from itertools import islice
from typing import Any, NamedTuple, get_args

from ... import arguments
from ...errors import ArgumentError, LimitError
from ..notes import spell_note
from .bounds import MAX_ARPEGGIO_NOTES


class Rule(NamedTuple):
    check: Callable[[str, Any], Any]
    """Takes a field's name and an argument, and returns what to keep, or raises."""
    holds: Any
    """What a file has: `str`, `bool`, `int`, `float`, a `Literal`, a chip class, or for a list its items' rule."""
    low: float = -math.inf
    high: float = math.inf
    """A number outside `low` and `high` is clamped."""
    max_items: int | None = None
    nullable: bool = False


def number(low: float, high: float) -> Rule:
    return Rule(lambda name, value: arguments.number(name, value, low, high), float, low, high)


def whole_number(low: float = -math.inf, high: float = math.inf) -> Rule:
    least, most = int(max(low, -sys.maxsize)), int(min(high, sys.maxsize))
    return Rule(lambda name, value: arguments.integer(name, value, least, most), int, low, high)


def one_of(words: Any) -> Rule:
    """One of the strings of a `Literal`."""
    options = get_args(words)
    return Rule(lambda name, value: arguments.choice(name, value, options), words)


def instance_of(kind: type) -> Rule:
    def check(name: str, value: object) -> object:
        if not isinstance(value, kind):
            raise arguments.wrong_type(name, value, f"of type {kind.__name__}")
        return value

    return Rule(check, kind)


def optional(rule: Rule, instead: object = None) -> Rule:
    """`rule`, or None, which is kept as `instead`."""
    check = rule.check
    return rule._replace(
        check=lambda name, value: instead if value is None else check(name, value), nullable=True
    )


def list_of(item: Rule, max_items: int, item_name: str = "{name}[{index}]") -> Rule:
    """Any iterable, kept as a tuple. `item_name` is what messages call one item."""

    def check(name: str, values: object) -> tuple[Any, ...]:
        return tuple(
            item.check(item_name.format(name=name, index=index), value)
            for index, value in enumerate(_take(name, values, max_items))
        )

    return Rule(check, item, max_items=max_items)


def list_with_ids(kind: type, max_items: int) -> Rule:
    """A list, or a mapping's values, in which each id stands for one thing."""
    rule = list_of(instance_of(kind), max_items)

    def check(name: str, values: object) -> tuple[Any, ...]:
        by_id: dict[str, object] = {}
        items = rule.check(name, values.values() if isinstance(values, Mapping) else values)
        for index, item in enumerate(items):
            if by_id.setdefault(item.id, item) != item:
                raise ArgumentError(
                    f"{name}[{index}].id: {item.id[:60]!r} is used twice; give each its own id"
                )
        return tuple(by_id.values())

    return rule._replace(check=check)


def unknown_id(kind: str, wanted: str, known: Iterable[str]) -> str:
    """What to say of a reference that leads nowhere."""
    hint = arguments.did_you_mean(wanted, known)
    return f"no {kind} has the id {wanted[:60]!r}; add one, or correct the id{hint}"


def _take(name: str, values: Any, max_items: int) -> tuple[Any, ...]:
    """An endless iterator is refused like any other that is too long."""
    try:
        if isinstance(values, str | Mapping | Set):
            raise TypeError
        iterator = iter(values)
    except TypeError:
        raise arguments.wrong_type(name, values, "a list") from None
    taken = tuple(islice(iterator, max_items + 1))
    if len(taken) > max_items:
        raise LimitError(f"{name}: it has over {max_items:,} items; give fewer")
    return taken


def _text(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise arguments.wrong_type(name, value, "a string")
    return str(value)


def _note_name(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise arguments.wrong_type(name, value, "a note name such as 'C4'")
    try:
        return spell_note(value)
    except ArgumentError as error:
        raise ArgumentError(f"{name}: {error}") from None


TEXT = Rule(_text, str)
FLAG = Rule(arguments.flag, bool)
NOTE_NAME = Rule(_note_name, str)
LEVEL = number(0.0, 1.0)
SEMITONES = number(-96.0, 96.0)
ARPEGGIO = list_of(SEMITONES, MAX_ARPEGGIO_NOTES, "{name}")
