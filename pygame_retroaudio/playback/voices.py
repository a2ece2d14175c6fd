"""The handle that a game gets on a sound that it played."""

from collections.abc import Callable
from typing import Self, Unpack

from .. import arguments
from ..arguments import Point, PointLike
from ..kernel.shared.protocol import Control
from .bridge.calls import VoiceBase
from .bridge.voice_table import VoiceHandle
from .glides import VoiceTargets, checked_targets


class Voice(VoiceBase):
    """A sound that was played. Once it has ended, was stolen or was refused, calls on it do nothing.

    A copy steers the same sound. One that was pickled comes back ended, with its settings and no `on_end`.
    """

    __slots__ = ()

    @property
    def volume(self) -> float:
        """From 0 to 1."""
        return self._handle.volume

    @volume.setter
    def volume(self, value: float) -> None:
        self._handle.fade_to(value, 0.0)

    @property
    def pan(self) -> float:
        """From -1, left, to 1, right."""
        return self._handle.pan

    @pan.setter
    def pan(self, value: float) -> None:
        self._handle.set_pan(value)

    @property
    def pitch(self) -> float:
        """A ratio from 0.1 to 4, which changes speed too, as on a tape."""
        return self._handle.pitch

    @pitch.setter
    def pitch(self, value: float) -> None:
        self._handle.set_pitch(value)

    @property
    def lowpass(self) -> float | None:
        """The cutoff in Hz, 20 to 20000, of a filter that muffles this sound alone. None is off, and free."""
        return self._handle.lowpass

    @lowpass.setter
    def lowpass(self, value: float | None) -> None:
        self._handle.set_control(Control.LOWPASS, arguments.cutoff("lowpass", value) or 0.0, 0.0)

    @property
    def position(self) -> Point | None:
        """Its place in the world, if it has one. See `RetroAudio.listener`."""
        return self._handle.position

    @position.setter
    def position(self, value: PointLike | None) -> None:
        self._handle.set_position(value)

    @property
    def on_end(self) -> Callable[[], object] | None:
        """Called once from `tick()`, with no arguments, when the sound is over for any reason.

        If it is over already when this is set, the next tick calls it.
        """
        return self._handle.on_end

    @on_end.setter
    def on_end(self, value: Callable[[], object] | None) -> None:
        self._handle.set_on_end(value)

    @property
    def time(self) -> float:
        """How many seconds into its sound it is. Give this to `play(start=...)` to go on from here."""
        return self._handle.time

    @property
    def paused(self) -> bool:
        """Whether `pause()` is holding it."""
        return self.playing and self._handle.paused

    def pause(self) -> None:
        """Holds it where it is, or holds back its start, until `resume()`."""
        self._handle.set_paused(True)

    def resume(self) -> None:
        """Goes on from where it was paused."""
        self._handle.set_paused(False)

    def fade_to(self, volume: float, seconds: float) -> None:
        """Moves the volume there in a straight line. `self.volume` is the goal at once."""
        self._handle.fade_to(volume, seconds)

    def glide(self, seconds: float, **targets: Unpack[VoiceTargets]) -> None:
        """Moves settings smoothly from where they are now, as in `voice.glide(1.0, pitch=2, pan=-1)`.

        Each property reads as its goal at once, and assigning to it ends its glide. A glide stands still while
        the voice waits for its start or is paused.

        Args:
            seconds: How long it takes.
            targets: The goal for any of `volume`, `pan`, `pitch` and `lowpass`. The last two move evenly in
                octaves, and `lowpass` can glide from and to None.
        """
        seconds = arguments.seconds("seconds", seconds)
        goals = checked_targets("a voice", VoiceTargets, targets)
        self._handle.glide(seconds, {Control[name.upper()]: goal or 0.0 for name, goal in goals.items()})

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def __reduce__(self) -> tuple[object, ...]:
        return ended_voice, (self.volume, self.pan, self.pitch, self.position, self.lowpass)

    def __repr__(self) -> str:
        return f"<Voice, {'paused' if self.paused else 'playing' if self.playing else 'over'}>"


def ended_voice(
    volume: float, pan: float, pitch: float, position: Point | None, lowpass: float | None = None
) -> Voice:
    """A voice of no engine. Pickles name this function."""
    return Voice(VoiceHandle(None, volume, pan, pitch, position, lowpass=lowpass or 0.0))
