"""The game side's record of the buses: where each one leads, and what it is set to."""

from collections.abc import Callable
from typing import Any

from ..kernel.shared import commands
from ..kernel.shared.protocol import BusIndex
from .bridge.bridge import Bridge
from .effects.effect import BusEffect


class BusState:
    """Its arguments are already checked."""

    def __init__(self, bridge: Bridge, name: str, index: int) -> None:
        self.name = name
        self.index = index
        self.volume = 1.0
        self.muted = False
        self.enabled = True
        """The player's switch, apart from the game's `muted`."""
        self.paused = False
        self.on_pause: Callable[[], object] | None = None
        """Called when `paused` has changed."""
        self.effect_settings: dict[int, Any] = {}
        self._effects: dict[int, BusEffect[Any]] = {}
        self._bridge = bridge

    def set_level(
        self, *, volume: float | None = None, muted: bool | None = None, enabled: bool | None = None
    ) -> None:
        with self._bridge:
            self.volume = self.volume if volume is None else volume
            self.muted = self.muted if muted is None else muted
            self.enabled = self.enabled if enabled is None else enabled
            level = self.volume if self.enabled and not self.muted else 0.0
            self._bridge.send(commands.set_bus_volume(self.index, level))

    def set_paused(self, paused: bool) -> None:
        with self._bridge:
            changed, self.paused = paused != self.paused and not self._bridge.closed, paused
            self._bridge.send(commands.pause_bus(self.index, paused))
        if changed and self.on_pause is not None:
            self.on_pause()

    def set_effect(self, position: int, kind: type[BusEffect[Any]], settings: object) -> None:
        with self._bridge:
            if settings is not None and position not in self._effects:
                effect = kind(self.index, position, self._bridge.core.rate)
                self._bridge.core.keep(effect)
                self._effects[position] = effect
            if position in self._effects:
                command = self._effects[position].command(settings)
                self.effect_settings[position] = settings
                self._bridge.send(command)


class Mix:
    """The tree of buses. Where a bus leads is apart from how it treats its voices."""

    def __init__(self, bridge: Bridge) -> None:
        self._bridge = bridge
        self.master = BusState(bridge, "master", BusIndex.MASTER)
        self._buses = [self.master]
        # In the order of BusIndex.
        self.music = self.add("music", self.master)
        self.ui = self.add("ui", self.master)
        self.cries = self.add("cries", self.master)
        self.effects = self.add("effects", self.master, pooled=True, muted_by_cry=True)

    def add(
        self, name: str, parent: BusState, *, pooled: bool = False, muted_by_cry: bool = False
    ) -> BusState:
        """The kernel has room for Size.BUSES. Voices on a `pooled` bus count against `voices=`, and can be stolen."""
        with self._bridge:
            bus = BusState(self._bridge, name, len(self._buses))
            self._bridge.send(
                commands.add_bus(bus.index, parent=parent.index, pooled=pooled, muted_by_cry=muted_by_cry)
            )
            self._buses.append(bus)
        return bus
