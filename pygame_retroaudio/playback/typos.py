"""Warns when a game assigns a setting that does not exist."""

import difflib
import warnings
from collections.abc import Mapping
from typing import TYPE_CHECKING, ClassVar

from ..errors import RetroAudioWarning


class WarnsOfTypos:
    """The value is still stored, since a game may keep attributes of its own here. A game's subclass is left alone."""

    __slots__ = ()

    _instead: ClassVar[Mapping[str, str]] = {}
    """What to use, for likely guesses that no setting's spelling is close to."""

    # Hidden from type checkers, which would otherwise accept any name.
    if not TYPE_CHECKING:

        def __setattr__(self, name: str, value: object) -> None:
            kind = type(self)
            if not name.startswith("_") and _is_ours(kind) and name not in vars(self):
                _check(kind, name, value, self._instead)
            super().__setattr__(name, value)


def _is_ours(kind: type) -> bool:
    return kind.__module__.startswith(f"{__package__.partition('.')[0]}.")


def _check(kind: type, name: str, value: object, instead: Mapping[str, str]) -> None:
    member = getattr(kind, name, None)
    if isinstance(member, property) or (callable(member) and callable(value)):
        return
    if callable(member):
        message = f"{kind.__name__}.{name} is a method, so assigning to it does nothing; call {name}()"
    else:
        message = f"{kind.__name__} has no setting {name!r}, so the engine ignores it"
        if nearest := instead.get(name) or _nearest_setting(kind, name):
            message += f"; the nearest is {nearest}"
    warnings.warn(message, RetroAudioWarning, stacklevel=3)


def _nearest_setting(kind: type, name: str) -> str | None:
    settings = [each for each in dir(kind) if getattr(getattr(kind, each), "fset", None)]
    return next(iter(difflib.get_close_matches(name[:100], settings, n=1, cutoff=0)), None)
