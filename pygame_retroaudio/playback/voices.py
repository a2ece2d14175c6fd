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
    """One play of a sound, which `audio.play()` returns. Use it to change or stop the sound while it plays.

    Once the sound has ended, was cut off to make room or was refused, calls on its voice do nothing, so you
    need not check first. A copy controls the same sound. One that was pickled comes back ended, with its
    settings and no `on_end`.

    Example:
        engine_noise = audio.play(ra.Sfx.preset("laser"), loop=True)
        engine_noise.pitch = 1.5
        engine_noise.stop(fade=0.2)
    """

    __slots__ = ()

    @property
    def volume(self) -> float:
        """From 0, silent, to 1, full."""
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
        """A ratio from 0.1 to 4, which changes the speed too. 2 is an octave higher, and twice as fast."""
        return self._handle.pitch

    @pitch.setter
    def pitch(self, value: float) -> None:
        self._handle.set_pitch(value)

    @property
    def lowpass(self) -> float | None:
        """Muffles this sound alone, by turning down what is above this many Hz, from 20 to 20000.

        800 sounds as if behind a door. It is None at first, which is off. See
        docs/mixing.md#muffling-one-sound.
        """
        return self._handle.lowpass

    @lowpass.setter
    def lowpass(self, value: float | None) -> None:
        self._handle.set_control(Control.LOWPASS, arguments.cutoff("lowpass", value) or 0.0, 0.0)

    @property
    def position(self) -> Point | None:
        """Its `(x, y)` in the game's world, for the `Listener`; or None, if it has no place."""
        return self._handle.position

    @position.setter
    def position(self, value: PointLike | None) -> None:
        self._handle.set_position(value)

    @property
    def on_end(self) -> Callable[[], object] | None:
        """A function with no arguments, which `tick()` calls once when the sound is over; or None.

        It is called whatever ended the sound, unless that was the engine's `close()`. If the sound is over
        already when you assign this, the next tick calls it.
        """
        return self._handle.on_end

    @on_end.setter
    def on_end(self, value: Callable[[], object] | None) -> None:
        self._handle.set_on_end(value)

    @property
    def time(self) -> float:
        """How many seconds into its sound it is. Give this to `play(start=...)` to go on from here.

        It moves in steps of the engine's `buffer`, just ahead of what is heard.
        """
        return self._handle.time

    @property
    def paused(self) -> bool:
        """Whether `pause()` is holding it."""
        return self.playing and self._handle.paused

    def pause(self) -> None:
        """Holds the sound where it is, or holds back its start, until `resume()`.

        It still counts as one of the engine's `voices`.
        """
        self._handle.set_paused(True)

    def resume(self) -> None:
        """Goes on from where it was paused."""
        self._handle.set_paused(False)

    def fade_to(self, volume: float, seconds: float) -> None:
        """Changes the volume gradually, at an even rate. A voice that reaches 0 is still playing.

        Args:
            volume: The goal, from 0 to 1. The `volume` property reads as this at once.
            seconds: How long it takes.
        """
        self._handle.fade_to(volume, seconds)

    def glide(self, seconds: float, **targets: Unpack[VoiceTargets]) -> None:
        """Moves settings smoothly from where they are now. See docs/mixing.md#glides.

        Each property reads as its goal at once, and assigning to it ends its glide. A glide stands still while
        the voice waits for its start or is paused.

        Args:
            seconds: How long it takes.
            **targets: The goal for any of the following. The others stay as they are.
            volume: From 0 to 1.
            pan: From -1, left, to 1, right.
            pitch: A ratio from 0.1 to 4. It moves evenly in octaves.
            lowpass: From 20 to 20000 Hz, or None for no muffling. It moves evenly in octaves.

        Example:
            siren = audio.play(ra.Sfx.preset("laser"), times=8)
            siren.glide(1.0, pitch=2, pan=-1)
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
