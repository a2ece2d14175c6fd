"""A bus, as a game sees it: one volume, one pause switch and one chain of effects for a group of sounds."""

import itertools
from collections.abc import Callable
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
    """An effect's settings on a bus, or None while it is off."""

    def __init__(self, kind: type[BusEffect[EffectSettings]], doc: str | None) -> None:
        super().__init__(self._get, self._set)
        self.__doc__ = doc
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


def _effect(
    kind: type[BusEffect[EffectSettings]],
) -> Callable[[Callable[["Bus"], None]], _EffectProperty[EffectSettings]]:
    """Registers an effect on Bus. The method gives only its name and docstring, where an editor looks for them."""
    return lambda method: _EffectProperty(kind, method.__doc__)


class Bus(WarnsOfTypos):
    """A group of sounds that share one volume, one pause switch and one set of effects. Get one from `audio.buses`.

    Everything here can change while sound plays. Assign an effect to turn it on, and None to turn it off; all
    are None at first. Sound passes through them in the order `distortion`, `bitcrush`, `echo`, `highpass`,
    `lowpass`, `eq`, `compressor`, `reverb`, and then through the volume. See docs/mixing.md.

    Example:
        audio.buses.effects.volume = 0.8
        audio.buses.effects.reverb = ra.Reverb.preset("cave")
    """

    # Sound passes through the effects in this order.
    @_effect(DistortionEffect)
    def distortion(self) -> None:
        """A `Distortion`, which adds grit; or None."""

    @_effect(BitcrushEffect)
    def bitcrush(self) -> None:
        """A `Bitcrush`, which sounds like an old console; or None."""

    @_effect(EchoEffect)
    def echo(self) -> None:
        """An `Echo`, which repeats the sound; or None."""

    @_effect(HighpassEffect)
    def highpass(self) -> None:
        """Thins the sound, by turning down what is below this many Hz, from 20 to 20000; or None.

        500 sounds like a small radio. Each octave further down is a quarter as loud (12 dB an octave).
        """

    @_effect(LowpassEffect)
    def lowpass(self) -> None:
        """Muffles the sound, by turning down what is above this many Hz, from 20 to 20000; or None.

        400 sounds as if under water. Each octave further up is a quarter as loud (12 dB an octave).
        """

    @_effect(EqEffect)
    def eq(self) -> None:
        """An `EQ`, which turns bass, middle and treble up or down; or None."""

    @_effect(CompressorEffect)
    def compressor(self) -> None:
        """A `Compressor`, which evens out loud and quiet; or None."""

    @_effect(ReverbEffect)
    def reverb(self) -> None:
        """A `Reverb`, which puts the sound in a room; or None."""

    def __init__(self, state: BusState) -> None:
        self._state = state

    @property
    def name(self) -> str:
        """Its name, for `audio.buses[name]` and for `bus=`."""
        return self._state.name

    @property
    def volume(self) -> float:
        """From 0, silent, to 1, full. It is 1 at first. With `game=`, it is saved for the next run."""
        return self._state.volume

    @volume.setter
    def volume(self, value: float) -> None:
        self._state.set_level(volume=number("volume", value, 0.0, 1.0))

    @property
    def muted(self) -> bool:
        """Whether it is silenced. Its sounds run on and end as usual, and its `volume` is kept."""
        return self._state.muted

    @muted.setter
    def muted(self, value: bool) -> None:
        self._state.set_level(muted=flag("muted", value))

    @property
    def paused(self) -> bool:
        """Whether its own `pause()` is holding it."""
        return self._state.paused

    def pause(self) -> None:
        """Holds its sounds where they are until `resume()`. Those that are played meanwhile wait at their start."""
        self._state.set_paused(True)

    def resume(self) -> None:
        """Lets its sounds go on from where `pause()` held them."""
        self._state.set_paused(False)

    def glide(self, seconds: float, **targets: Unpack[BusTargets]) -> None:
        """Moves settings smoothly from where they are now. See docs/mixing.md#glides.

        Each property reads as its goal at once, and assigning to it ends its glide. A glide stands still while
        the bus is paused, and goes on while it is muted or silent.

        Args:
            seconds: How long it takes.
            **targets: The goal for any of the following. The others stay as they are.
            volume: From 0 to 1. With `game=`, the goal is saved as if it were assigned.
            lowpass: From 20 to 20000 Hz, or None for off. It moves evenly in octaves.
            highpass: From 20 to 20000 Hz, or None for off. It moves evenly in octaves.

        Example:
            audio.buses.effects.glide(0.5, lowpass=400)  # into the water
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
