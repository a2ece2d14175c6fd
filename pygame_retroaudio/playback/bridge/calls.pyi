from collections.abc import Callable

from ...arguments import PointLike
from ...kernel.shared.blocks import Block
from ..buses import Bus
from ..cues import Cue
from ..pygame_sounds import KnownSound
from ..sounds import Playable
from ..timing import When
from ..voices import Voice
from .dispatcher import Dispatcher
from .voice_table import VoiceHandle

class VoiceBase:
    def __init__(self, handle: VoiceHandle) -> None: ...
    @property
    def _handle(self) -> VoiceHandle: ...
    @property
    def playing(self) -> bool:
        """True from `play()` on, also while it waits for its time, is paused or fades out."""

    def stop(self, fade: float = 0.0) -> None:
        """Fades out and ends. With no fade it still ramps for 5 ms, so that it does not click.

        A paused voice ends at once.
        """

class FrameCalls:
    def _connect(
        self,
        dispatcher: Dispatcher,
        *,
        slots: int,
        voice_type: type[Voice],
        clips: dict[int, Block],
        scores: dict[int, Block],
        sounds: dict[int, KnownSound],
        bus_index: Callable[[object], int],
        resolve_and_start: Callable[[VoiceHandle, object, object, object], VoiceHandle],
    ) -> None: ...
    def play(
        self,
        sound: Playable | Cue,
        volume: float = 1.0,
        pan: float = 0.0,
        pitch: float = 1.0,
        loop: bool = False,
        priority: int = 0,
        slot: int | None = None,
        *,
        loop_start: float | None = None,
        loop_end: float | None = None,
        fade: float = 0.0,
        delay: float = 0.0,
        at: When = "now",
        position: PointLike | None = None,
        on_end: Callable[[], object] | None = None,
        start: float = 0.0,
        times: int | None = None,
        duration: float | None = None,
        after: Voice | None = None,
        bus: Bus | str | None = None,
    ) -> Voice:
        """Plays an effect, and returns the Voice that steers it.

        Args:
            sound: A Sample, Sfx, Sfxr, Module, Tune, Cue or pygame Sound, or the path of one.
            volume: From 0 to 1.
            pan: From -1, left, to 1, right.
            pitch: A ratio from 0.1 to 4, which changes the speed too.
            loop: Repeats it until it is stopped.
            priority: When voices run out, it never takes one of a higher priority.
            slot: It replaces the last sound that was played in this slot.
            loop_start: The seconds at which the part that repeats begins.
            loop_end: The seconds at which that part ends.
            fade: Seconds to fade in.
            delay: Seconds to wait, after the moment that `at` or `after` names.
            at: "now", the music's next "beat" or "bar", or a time on `audio.time`.
            position: Its place in the world. See `audio.listener`.
            on_end: Called from `tick()` when it is over.
            start: Seconds into the sound to begin at.
            times: Plays it, or the part that repeats, this many times.
            duration: The most seconds that it plays for. Pauses do not count.
            after: Starts it as this voice ends, with no gap.
            bus: The bus that it plays on, or its name. That is "effects" unless you say.
        """

    def tick(self, framerate: float = 0) -> int:
        """Hands this frame's calls to the audio side, then runs callbacks and posts events.

        With a frame rate it waits out the frame in between. It returns the milliseconds since the last tick.
        Offline it never waits, and a frame lasts what the rate says.
        """
