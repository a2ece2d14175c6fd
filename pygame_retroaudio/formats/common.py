"""What the asset classes have in common, apart from loading."""

import dataclasses
from collections.abc import Mapping
from typing import Any, Self, TypeVar

from ..arguments import did_you_mean
from ..errors import ArgumentTypeError

T = TypeVar("T")


class NeverCopied:
    """An immutable asset that is large or holds a file, so a copy of it is the asset itself."""

    __slots__ = ()

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self


def class_name_of(value: object) -> str | None:
    """The name of our class that `value` is an instance of, such as "Sfxr", or None if it is not from a format.

    Unlike `isinstance`, this needs no import, so a game never waits for a format that it does not use.
    """
    ours = (kind for kind in type(value).__mro__ if kind.__module__.startswith(f"{__package__}."))
    return next((kind.__name__ for kind in ours), None)


def with_changes(record: T, changes: Mapping[str, Any]) -> T:
    """`dataclasses.replace`, with our own error for a field that does not exist."""
    instance: Any = record
    names = [field.name for field in dataclasses.fields(instance) if field.init]
    for name in changes:
        if name not in names:
            raise ArgumentTypeError(
                f"{type(record).__name__} has no field {name!r}{did_you_mean(name, names)}"
            )
    changed: T = dataclasses.replace(instance, **changes)
    return changed
