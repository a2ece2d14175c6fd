from collections.abc import Callable

from ...kernel.shared.blocks import Block
from ..pygame_sounds import KnownSound
from .voice_table import VoiceHandle, VoiceTable

class PlayCall:
    def __init__(
        self,
        table: VoiceTable,
        slots: int,
        clips: dict[int, Block],
        scores: dict[int, Block],
        sounds: dict[int, KnownSound],
        resolve_and_start: Callable[[VoiceHandle, object, bool, object, object], VoiceHandle],
    ) -> None: ...
    def __call__(self, *arguments: object, **options: object) -> VoiceHandle: ...
