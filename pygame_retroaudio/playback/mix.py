"""The game side's record of the buses: where each one leads, and what it is set to."""

from collections.abc import Callable
from typing import Any

from ..errors import ArgumentError, LimitError
from ..kernel.shared import commands
from ..kernel.shared.protocol import BusIndex, Size
from .bridge.bridge import Bridge
from .effects.effect import BusEffect

DEEPEST = 16
"""The most buses that a sound passes through before the master."""


class BusState:
    """Its arguments are already checked."""

    def __init__(self, bridge: Bridge, name: str, index: int, parent: "BusState | None") -> None:
        self.name = name
        self.index = index
        self.parent = parent
        self.volume = 1.0
        self.muted = False
        self.enabled = True
        """The player's switch, apart from the game's `muted`."""
        self.paused = False
        self.on_pause: Callable[[], object] | None = None
        """Called when `paused` has changed."""
        self.effect_settings: dict[int, Any] = {}
        self._effects: dict[int, BusEffect[Any]] = {}
        self.bridge = bridge

    def path(self) -> "list[BusState]":
        """The buses that its sound passes through, from itself to the master."""
        return [self] if self.parent is None else [self, *self.parent.path()]

    def set_level(
        self,
        *,
        volume: float | None = None,
        muted: bool | None = None,
        enabled: bool | None = None,
        seconds: float = 0.0,
    ) -> None:
        """The volume glides for `seconds`."""
        with self.bridge:
            if volume is not None:
                self.volume = volume
                self.bridge.send(commands.set_bus_volume(self.index, volume, seconds))
            if muted is not None or enabled is not None:
                self.muted = self.muted if muted is None else muted
                self.enabled = self.enabled if enabled is None else enabled
                self.bridge.send(commands.mute_bus(self.index, self.muted or not self.enabled))

    def set_paused(self, paused: bool) -> None:
        with self.bridge:
            changed, self.paused = paused != self.paused and not self.bridge.closed, paused
            self.bridge.send(commands.pause_bus(self.index, paused))
        if changed and self.on_pause is not None:
            self.on_pause()

    def set_effect(self, position: int, kind: type[BusEffect[Any]], settings: Any, seconds: float) -> None:
        with self.bridge:
            if settings is not None and position not in self._effects:
                effect = kind(self.index, position, self.bridge.core.rate)
                self.bridge.core.keep(effect)
                self._effects[position] = effect
            if position in self._effects:
                command = self._effects[position].glide(settings, seconds)
                self.effect_settings[position] = settings
                self.bridge.send(command)


class Mix:
    """The tree of buses. A bus lasts as long as the engine."""

    def __init__(self, bridge: Bridge) -> None:
        self._bridge = bridge
        self.master = BusState(bridge, "master", BusIndex.MASTER, None)
        self.buses = {"master": self.master}
        self.saved_volumes: dict[str, float] = {}
        """The player's, by name, for buses that the game may add."""
        for name in ("music", "ui", "cries", "effects"):  # in the order of BusIndex
            self.add(name, self.master)

    def add(self, name: str, parent: BusState) -> BusState:
        with self._bridge:
            self._bridge.check_open()
            if name in self.buses:
                raise ArgumentError(
                    f"there is already a bus called {name!r}; use audio.buses[{name!r}], or another name"
                )
            if len(self.buses) == Size.BUSES:
                raise LimitError(
                    f"bus {name!r}: the limit of {Size.BUSES:d} buses is reached; "
                    "add each bus once, and use it again"
                )
            if len(parent.path()) > DEEPEST:
                raise LimitError(
                    f"bus {name!r}: buses nest at most {DEEPEST} deep; choose a parent above {parent.name!r}"
                )
            bus = BusState(self._bridge, name, len(self.buses), parent)
            self._bridge.send(commands.add_bus(bus.index, parent=parent.index))
            if name in self.saved_volumes:
                bus.set_level(volume=self.saved_volumes[name])
            self.buses[name] = bus
        return bus

    def added(self) -> list[BusState]:
        """The game's own buses."""
        return list(self.buses.values())[len(BusIndex) :]
