"""Where the ears are, for sounds that have a place in the game's world."""

from typing import Any

from ..arguments import FARTHEST, Point, PointLike, cutoff, number, point
from .bridge.voice_table import VoiceTable
from .typos import WarnsOfTypos


class Listener(WarnsOfTypos):
    """`audio.listener`: the player's ears, for sounds that are given a `position`.

    Such a sound is quieter the farther it is from the listener, and is heard from its own side. Distances are
    in the game's own units, such as pixels.

    Example:
        audio.listener.position = (160, 120)  # on each frame: player.rect.center
        audio.play(ra.Sfx.preset("explosion"), position=(500, 120))
    """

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
        """Where the ears are: any pair of numbers, such as a `Vector2` or `rect.center`. It is (0, 0) at first."""
        return self._position

    @position.setter
    def position(self, value: PointLike) -> None:
        self._position = point("position", value)
        self._send()

    @property
    def near(self) -> float:
        """Within this distance a sound has its full volume. It is 100 at first."""
        return self._near

    @near.setter
    def near(self, value: float) -> None:
        self._near = number("near", value, 0, FARTHEST)
        self._send()

    @property
    def far(self) -> float:
        """From this distance on a sound is silent. Its volume falls evenly from `near` to here. It is 1000 at first."""
        return self._far

    @far.setter
    def far(self, value: float) -> None:
        self._far = number("far", value, 0, FARTHEST)
        self._send()

    @property
    def width(self) -> float:
        """A sound this far to one side is heard from that side alone. Its own `pan` is added. It is 400 at first."""
        return self._width

    @width.setter
    def width(self, value: float) -> None:
        self._width = number("width", value, 1e-9, FARTHEST)
        self._send()

    @property
    def far_lowpass(self) -> float | None:
        """Muffles distant sounds: one at `far` loses what is above this many Hz, from 20 to 20000.

        It is None at first, which is off. Within `near` nothing is muffled, and from there the frequency falls
        evenly in octaves. A voice that has a `lowpass` of its own gets the lower of the two. See
        docs/mixing.md#muffling-one-sound.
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
