from collections.abc import Callable

from ...arguments import PointLike
from ...kernel.shared.blocks import Block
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
        resolve_and_start: Callable[[VoiceHandle, object, bool, object, object], VoiceHandle],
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
    ) -> Voice:
        """Plays an effect now, or `delay` seconds after the moment that `at` names.

        It never takes the voice of a higher `priority`. In a `slot` it replaces the last sound played there.
        """

    def tick(self, framerate: float = 0) -> int:
        """Hands this frame's calls to the audio side, then runs callbacks and posts events.

        With a frame rate it waits out the frame in between. It returns the milliseconds since the last tick.
        Offline it never waits, and a frame lasts what the rate says.
        """
