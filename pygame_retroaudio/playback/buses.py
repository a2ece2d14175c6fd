"""The mixing desk: a bus each for music, effects, cries and UI sounds, and the master."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Final, TypeVar

from ..arguments import flag, number, wrong_type
from ..kernel.shared.blocks import Block
from ..kernel.shared.protocol import BusIndex, Order
from .link import Link

# The effects are imported by their setters, so that a game without any starts sooner.
if TYPE_CHECKING:
    from .effects import EQ, Bitcrush, Echo, FilterShape

Settings = TypeVar("Settings")

_HIGHPASS, _LOWPASS, _FIRST_BAND = range(3)


class Bus:
    """Everything here can change while sound plays. An effect is off, and free, while it is None."""

    def __init__(self, link: Link, index: BusIndex) -> None:
        self._link = link
        self._index = index
        self._volume = 1.0
        self._muted = False
        self._enabled = True
        self._paused = False
        self._on_pause: Callable[[], object] | None = None
        self._lowpass: float | None = None
        self._highpass: float | None = None
        self._eq: EQ | None = None
        self._echo: Echo | None = None
        self._bitcrush: Bitcrush | None = None

    @property
    def volume(self) -> float:
        return self._volume

    @volume.setter
    def volume(self, value: float) -> None:
        self._volume = number("volume", value, 0.0, 1.0)
        self._send_volume()

    @property
    def muted(self) -> bool:
        """A muted bus is silent, and its sounds keep time."""
        return self._muted

    @muted.setter
    def muted(self, value: bool) -> None:
        self._muted = flag("muted", value)
        self._send_volume()

    @property
    def paused(self) -> bool:
        return self._paused

    def pause(self) -> None:
        """Holds its sounds where they are, and those that are played meanwhile at their start."""
        self._set_paused(True)

    def resume(self) -> None:
        self._set_paused(False)

    @property
    def lowpass(self) -> float | None:
        """The cutoff in Hz of a 12 dB an octave Butterworth filter."""
        return self._lowpass

    @lowpass.setter
    def lowpass(self, value: float | None) -> None:
        from .effects import lowpass_shape

        self._lowpass = _cutoff("lowpass", value)
        self._send_filter(_LOWPASS, lowpass_shape(self._lowpass, self._link.rate))

    @property
    def highpass(self) -> float | None:
        """The cutoff in Hz of a 12 dB an octave Butterworth filter."""
        return self._highpass

    @highpass.setter
    def highpass(self, value: float | None) -> None:
        from .effects import highpass_shape

        self._highpass = _cutoff("highpass", value)
        self._send_filter(_HIGHPASS, highpass_shape(self._highpass, self._link.rate))

    @property
    def eq(self) -> EQ | None:
        return self._eq

    @eq.setter
    def eq(self, value: EQ | None) -> None:
        from .effects import EQ, eq_shapes

        self._eq = _settings("eq", value, EQ)
        for index, shape in enumerate(eq_shapes(value or EQ(), self._link.rate), _FIRST_BAND):
            self._send_filter(index, shape)

    @property
    def echo(self) -> Echo | None:
        return self._echo

    @echo.setter
    def echo(self, value: Echo | None) -> None:
        from .effects import LONGEST_ECHO, Echo

        value = _settings("echo", value, Echo)
        frames = int(LONGEST_ECHO * self._link.rate)
        with self._link.lock:
            echo = value or (self._echo and replace(self._echo, volume=0.0))
            self._echo = value
            if echo is not None:
                lines = self._link.echo_lines
                line = lines[self._index] = lines.get(self._index) or Block(frames * 2 * 4, None)
                self._send(
                    Order.SET_ECHO, frames, echo.delay, echo.feedback, echo.volume, pointer=line.address
                )

    @property
    def bitcrush(self) -> Bitcrush | None:
        return self._bitcrush

    @bitcrush.setter
    def bitcrush(self, value: Bitcrush | None) -> None:
        from .effects import Bitcrush

        self._bitcrush = _settings("bitcrush", value, Bitcrush)
        crush = value or Bitcrush()
        self._send(Order.SET_CRUSH, value is not None, 2.0 ** (1 - crush.bits), crush.rate or self._link.rate)

    def __repr__(self) -> str:
        return f"<Bus {self._index.name.lower()}>"

    def _enable(self, enabled: bool) -> None:
        self._enabled = enabled
        self._send_volume()

    def _set_paused(self, paused: bool) -> None:
        with self._link.lock:
            changed, self._paused = paused != self._paused and not self._link.closed, paused
            self._send(Order.PAUSE_BUS, paused)
        if changed and self._on_pause is not None:
            self._on_pause()

    def _send_volume(self) -> None:
        with self._link.lock:
            self._send(Order.SET_BUS_VOLUME, self._volume if self._enabled and not self._muted else 0.0)

    def _send_filter(self, index: int, shape: FilterShape) -> None:
        self._link.send(
            (Order.SET_FILTER, self._index, index), Order.SET_FILTER, self._index, 0, index, *shape
        )

    def _send(self, order: Order, *values: float, pointer: int = 0) -> None:
        self._link.send((order, self._index), order, self._index, pointer, *values)


class Buses:
    """`audio.buses`. The first four feed the master."""

    __slots__ = ("cries", "effects", "master", "music", "ui")

    def __init__(self, link: Link) -> None:
        self.music: Final = Bus(link, BusIndex.MUSIC)
        self.effects: Final = Bus(link, BusIndex.EFFECTS)
        self.cries: Final = Bus(link, BusIndex.CRIES)
        self.ui: Final = Bus(link, BusIndex.UI)
        self.master: Final = Bus(link, BusIndex.MASTER)

    def __setattr__(self, name: str, value: object) -> None:
        if hasattr(self, name):
            raise AttributeError(f"a bus cannot be replaced; set audio.buses.{name}.volume and the like")
        super().__setattr__(name, value)


def _cutoff(name: str, value: float | None) -> float | None:
    return None if value is None else number(name, value, 20.0, 20000.0)


def _settings(name: str, value: Settings | None, kind: type[Settings]) -> Settings | None:
    if value is not None and not isinstance(value, kind):
        raise wrong_type(name, value, f"{kind.__name__}(...) or None")
    return value
