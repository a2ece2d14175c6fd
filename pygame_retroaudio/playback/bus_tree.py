"""`audio.buses`: the buses that every engine has, and those that a game adds."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ..arguments import did_you_mean, wrong_type
from ..errors import ArgumentError
from .buses import Bus, state_of
from .mix import BusState, Mix

_LONGEST_NAME = 60


class _UnknownBusError(ArgumentError, KeyError):
    __str__ = ArgumentError.__str__  # KeyError would put the message in quotes


class Buses:
    """`audio.buses`: every `Bus` of the engine. There are five at first, and you can add your own.

    `audio.buses["name"]` gives the bus of that name. `in`, `for` and `len` see the names, as with a dict.
    """

    __slots__ = ("_by_name", "_mix")

    def __init__(self, mix: Mix) -> None:
        self._mix = mix
        self._by_name = {name: Bus(state) for name, state in mix.buses.items()}

    @property
    def music(self) -> Bus:
        """The bus of `audio.music`."""
        return self._by_name["music"]

    @property
    def effects(self) -> Bus:
        """The bus of `audio.play()`, synths and dialogue."""
        return self._by_name["effects"]

    @property
    def cries(self) -> Bus:
        """The bus of `audio.play_cry()`."""
        return self._by_name["cries"]

    @property
    def ui(self) -> Bus:
        """The bus of `audio.ui`."""
        return self._by_name["ui"]

    @property
    def master(self) -> Bus:
        """The bus that all the others feed. Its volume and effects apply to everything."""
        return self._by_name["master"]

    def add(self, name: str, parent: Bus | str = "master") -> Bus:
        """Makes a bus of your own, for sounds that need their own volume, pause or effects.

        It lasts as long as the engine. Play on it with `bus=`. See docs/mixing.md#your-own-buses.

        Args:
            name: Up to 60 characters, which no other bus has. With `game=`, its volume is saved under this
                name.
            parent: The `Bus` that it feeds, or that one's name. Its sound passes through the parent's effects
                and volume, and pauses when the parent does.

        Returns:
            The new `Bus`.

        Raises:
            ArgumentError: The name is taken, or there is no such parent.
            LimitError: There are 64 buses already, or they would nest more than 16 deep.

        Example:
            weather = audio.buses.add("weather", parent="effects")
            weather.volume = 0.5
            audio.play(ra.Sfx.preset("explosion"), bus=weather)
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
        if isinstance(getattr(Buses, name, None), property):
            raise AttributeError(f"a bus cannot be replaced; set audio.buses.{name}.volume and the like")
        if name not in self.__slots__:
            raise AttributeError(
                f"audio.buses has no setting {name!r}; set a bus's, as in buses.master.volume"
            )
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
