"""A cry's channels as curves of 0..1, for building one in Python."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...arguments import number, wrong_type
from ...errors import ArgumentError
from .layout import MAX_STEPS

Curve: TypeAlias = float | Sequence[float] | NDArray[Any]


@dataclass(frozen=True, kw_only=True)
class CryChannel:
    """The curves that steer one of a cry's four channels, for `Cry.from_curves()`.

    Each curve is one number from 0 to 1, which holds throughout, or a list of such numbers, which are spread
    evenly over the cry. Each argument is also an attribute. See docs/cries.md#building-from-curves.

    Args:
        pitch: How high it is. 0 is 220 Hz, 1 is 2093 Hz, and 0.5 is halfway between in hertz.
        speed: The strength of the channel's own effect: the tone slides up, the square wavers and the noise
            trembles. 0 is off.
        bass: For the bass channel only. Below 1 it is quieter and lower, until at 0 it is silent and an
            octave down.
        volume: How loud it is. 0 is silent.
    """

    pitch: Curve = 0.25
    speed: Curve = 0.0
    bass: Curve = 1.0
    volume: Curve = 1.0

    def __post_init__(self) -> None:
        for field in fields(CryChannel):
            object.__setattr__(self, field.name, _checked(field.name, getattr(self, field.name)))


def channel_bytes(channel: CryChannel, steps: int) -> bytes:
    """The channel's four tracks, as the file holds them."""
    tracks = np.zeros((4, MAX_STEPS), np.uint8)
    for track, field in zip(tracks, fields(CryChannel), strict=True):
        points = np.atleast_1d(getattr(channel, field.name))
        places = np.linspace(0, len(points) - 1, steps)
        track[:steps] = np.floor(255 * np.interp(places, np.arange(len(points)), points) + 0.5)
    return tracks.tobytes()


def _checked(name: str, curve: Any) -> float | tuple[float, ...]:
    if isinstance(curve, np.ndarray):
        curve = curve.tolist()
    if isinstance(curve, str | bytes | bytearray):
        raise wrong_type(name, curve, "a number or a sequence of numbers")
    if not isinstance(curve, Sequence):
        return number(name, curve, 0, 1)
    if not curve:
        raise ArgumentError(f"{name} has no points; give a number or at least one point")
    return tuple(number(f"{name}[{index}]", point, 0, 1) for index, point in enumerate(curve))
