"""Where the ears are, for sounds that have a place in the game's world."""

from typing import Any

from ..arguments import FARTHEST, Point, PointLike, cutoff, number, point
from .bridge.voice_table import VoiceTable
from .typos import WarnsOfTypos


class Listener(WarnsOfTypos):
    """`audio.listener`: the ears for sounds that are given a `position`. Distances are in the game's units."""

    _far_lowpass: float | None = None  # on the class, since older pickles lack it

    def __init__(self, voices: VoiceTable) -> None:
        self._voices: VoiceTable | None = voices
        self._position: Point = (0.0, 0.0)
        self._near = 100.0
        self._far = 1000.0
        self._width = 400.0
        self._send()

    @property
    def position(self) -> Point:
        return self._position

    @position.setter
    def position(self, value: PointLike) -> None:
        self._position = point("position", value)
        self._send()

    @property
    def near(self) -> float:
        """Within this distance a sound has its full volume."""
        return self._near

    @near.setter
    def near(self, value: float) -> None:
        self._near = number("near", value, 0, FARTHEST)
        self._send()

    @property
    def far(self) -> float:
        """The volume falls in a straight line from `near`, and is 0 from here on."""
        return self._far

    @far.setter
    def far(self, value: float) -> None:
        self._far = number("far", value, 0, FARTHEST)
        self._send()

    @property
    def width(self) -> float:
        """A sound this far to one side is panned all the way."""
        return self._width

    @width.setter
    def width(self, value: float) -> None:
        self._width = number("width", value, 1e-9, FARTHEST)
        self._send()

    @property
    def far_lowpass(self) -> float | None:
        """Muffles sounds by distance: the cutoff in Hz, 20 to 20000, for one at `far`. None, the default, is off.

        From `near`, where nothing is filtered, the cutoff falls evenly in octaves. A voice that has a `lowpass` of
        its own gets the lower of the two.
        """
        return self._far_lowpass

    @far_lowpass.setter
    def far_lowpass(self, value: float | None) -> None:
        self._far_lowpass = cutoff("far_lowpass", value)
        self._send()

    def __getstate__(self) -> dict[str, Any]:
        """A copy has the settings, and belongs to no engine."""
        return vars(self) | {"_voices": None}

    def _send(self) -> None:
        if self._voices is not None:
            self._voices.set_listener(
                self._position, self._near, self._far, self._width, self._far_lowpass or 0.0
            )
