"""`audio.buses`: the buses that every engine has, and those that a game adds."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Final

from ..arguments import did_you_mean, wrong_type
from ..errors import ArgumentError
from .buses import Bus, state_of
from .mix import BusState, Mix

_LONGEST_NAME = 60


class _UnknownBusError(ArgumentError, KeyError):
    __str__ = ArgumentError.__str__  # KeyError would put the message in quotes


class Buses:
    """`audio.buses`. Music, effects, cries and UI sounds each have a bus that feeds the master.

    `audio.buses["name"]` gives any bus, and `in` and `for` see their names.
    """

    __slots__ = ("_by_name", "_mix", "cries", "effects", "master", "music", "ui")

    def __init__(self, mix: Mix) -> None:
        self._mix = mix
        self._by_name = {name: Bus(state) for name, state in mix.buses.items()}
        self.music: Final = self["music"]
        self.effects: Final = self["effects"]
        self.cries: Final = self["cries"]
        self.ui: Final = self["ui"]
        self.master: Final = self["master"]

    def add(self, name: str, parent: Bus | str = "master") -> Bus:
        """Makes a bus of the game's own, which lasts as long as the engine. Play on it with `bus=`.

        Args:
            name: A name that no other bus has. With `game=`, its volume is saved under this name.
            parent: The bus that it feeds, or that one's name. Its sound passes through the parent's effects
                and volume, and pauses when the parent does.
        """
        if not isinstance(name, str):
            raise wrong_type("name", name, "a name such as 'ambience'")
        if not (name.strip() and name.isprintable() and len(name) <= _LONGEST_NAME):
            raise ArgumentError(
                f"a bus cannot be called {name[:100]!r}; use up to {_LONGEST_NAME} letters, digits and signs"
            )
        name = str.__str__(name)  # the plain text of an enum's member
        bus = self._by_name[name] = Bus(self._mix.add(name, find_bus(self, parent, "parent")))
        return bus

    def __getitem__(self, name: str) -> Bus:
        if not isinstance(name, str):
            raise wrong_type("a bus's name", name, "a string")
        if name not in self._by_name:
            raise _UnknownBusError(
                f"there is no bus called {name[:100]!r}{did_you_mean(name, self)}; "
                f"use one of {', '.join(map(repr, self))}, or make it with audio.buses.add()"
            )
        return self._by_name[name]

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and name in self._by_name

    def __iter__(self) -> Iterator[str]:
        return iter(list(self._by_name))

    def __len__(self) -> int:
        return len(self._by_name)

    # Hidden from type checkers, which would otherwise accept any name.
    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> None:
            added = name not in self.__slots__ and name in self
            remedy = f"; use audio.buses[{name!r}]" if added else ""
            raise AttributeError(f"audio.buses has no attribute {name!r}{remedy}")

    def __setattr__(self, name: str, value: object) -> None:
        if name not in self.__slots__:
            raise AttributeError(
                f"audio.buses has no setting {name!r}; set a bus's, as in buses.master.volume"
            )
        if hasattr(self, name):
            raise AttributeError(f"a bus cannot be replaced; set audio.buses.{name}.volume and the like")
        super().__setattr__(name, value)

    def __repr__(self) -> str:
        return f"<Buses {', '.join(self)}>"


def find_bus(buses: Buses, given: object, argument: str = "bus") -> BusState:
    """The bus that a game means by a Bus or a name."""
    if isinstance(given, str):
        return state_of(buses[given])
    if not isinstance(given, Bus):
        raise wrong_type(argument, given, "a Bus or its name")
    if given.name not in buses or state_of(buses[given.name]) is not state_of(given):
        raise ArgumentError(f"{argument}: {given!r} belongs to another engine; use one from audio.buses")
    return state_of(given)
