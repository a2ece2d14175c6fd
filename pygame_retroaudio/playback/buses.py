"""A bus, as a game sees it: one volume, one pause switch and one chain of effects for a group of sounds."""

import itertools
from typing import TYPE_CHECKING, Any, Generic, Unpack

from .. import arguments
from ..arguments import flag, number
from .effects.bitcrush import BitcrushEffect
from .effects.compressor import CompressorEffect
from .effects.distortion import DistortionEffect
from .effects.echo import EchoEffect
from .effects.effect import BusEffect, EffectSettings
from .effects.filters import EqEffect, HighpassEffect, LowpassEffect
from .effects.reverb import ReverbEffect
from .glides import BusTargets, checked_targets
from .mix import BusState
from .typos import WarnsOfTypos

_positions = itertools.count()


class _EffectProperty(property, Generic[EffectSettings]):
    """Registers an effect on Bus."""

    def __init__(self, kind: type[BusEffect[EffectSettings]]) -> None:
        super().__init__(self._get, self._set)
        self.__doc__ = kind.__doc__
        self._kind = kind
        self._position = next(_positions)

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def _get(self, bus: "Bus") -> Any:
        return state_of(bus).effect_settings.get(self._position)

    def _set(self, bus: "Bus", value: object) -> None:
        self.glide(bus, value, 0.0)

    def glide(self, bus: "Bus", value: object, seconds: float) -> None:
        settings = None if value is None else self._kind.check(self._name, value)
        state_of(bus).set_effect(self._position, self._kind, settings, seconds)

    if TYPE_CHECKING:

        def __get__(self, bus: "Bus", owner: object = None) -> EffectSettings | None: ...  # type: ignore[override]
        def __set__(self, bus: "Bus", value: EffectSettings | None) -> None: ...


class Bus(WarnsOfTypos):
    """Everything here can change while sound plays. An effect is off, and free, while it is None."""

    # Sound passes through the effects in this order.
    distortion = _EffectProperty(DistortionEffect)
    bitcrush = _EffectProperty(BitcrushEffect)
    echo = _EffectProperty(EchoEffect)
    highpass = _EffectProperty(HighpassEffect)
    lowpass = _EffectProperty(LowpassEffect)
    eq = _EffectProperty(EqEffect)
    compressor = _EffectProperty(CompressorEffect)
    reverb = _EffectProperty(ReverbEffect)

    def __init__(self, state: BusState) -> None:
        self._state = state

    @property
    def name(self) -> str:
        """What `audio.buses[name]` and `bus=` know it by."""
        return self._state.name

    @property
    def volume(self) -> float:
        return self._state.volume

    @volume.setter
    def volume(self, value: float) -> None:
        self._state.set_level(volume=number("volume", value, 0.0, 1.0))

    @property
    def muted(self) -> bool:
        """A muted bus is silent, and its sounds keep time."""
        return self._state.muted

    @muted.setter
    def muted(self, value: bool) -> None:
        self._state.set_level(muted=flag("muted", value))

    @property
    def paused(self) -> bool:
        return self._state.paused

    def pause(self) -> None:
        """Holds its sounds where they are, and those that are played meanwhile at their start."""
        self._state.set_paused(True)

    def resume(self) -> None:
        self._state.set_paused(False)

    def glide(self, seconds: float, **targets: Unpack[BusTargets]) -> None:
        """Moves settings smoothly from where they are now, as in `bus.glide(0.5, volume=0.2, lowpass=400)`.

        Each property reads as its goal at once, and assigning to it ends its glide. A glide stands still while
        the bus is paused, and goes on while it is muted or silent.

        Args:
            seconds: How long it takes.
            targets: The goal for any of `volume`, `lowpass` and `highpass`. The cutoffs move evenly in octaves,
                and can glide from and to None. With `game=`, the volume's goal is saved as if it were assigned.
        """
        seconds = arguments.seconds("seconds", seconds)
        goals = checked_targets("a bus", BusTargets, targets)
        with self._state.bridge:
            for name, goal in goals.items():
                if name == "volume":
                    self._state.set_level(volume=goal, seconds=seconds)
                else:
                    getattr(Bus, name).glide(self, goal, seconds)

    def __repr__(self) -> str:
        return f"<Bus {self._state.name}>"


EFFECT_NAMES = tuple(name for name, member in vars(Bus).items() if isinstance(member, _EffectProperty))


def state_of(bus: Bus) -> BusState:
    return bus._state
