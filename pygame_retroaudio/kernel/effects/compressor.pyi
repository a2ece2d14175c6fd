from ..shared.commands import PendingCommand
from .effect import EffectBlock

class CompressorBlock(EffectBlock):
    def __init__(self, bus: int, position: int) -> None: ...
    def set(
        self,
        *,
        on: bool,
        threshold: float = 0.0,
        ratio: float = 0.0,
        attack: float = 0.0,
        release: float = 0.0,
        makeup: float = 0.0,
    ) -> PendingCommand: ...
