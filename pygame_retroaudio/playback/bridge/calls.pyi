# The docstrings are in calls.py, where editors and help() both find them.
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
    def playing(self) -> bool: ...
    def stop(self, fade: float = 0.0) -> None: ...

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
    ) -> Voice: ...
    def tick(self, framerate: float = 0) -> int: ...
