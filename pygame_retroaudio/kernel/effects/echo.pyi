from ..shared.commands import PendingCommand
from .effect import EffectBlock

class EchoBlock(EffectBlock):
    def __init__(self, bus: int, position: int, frames: int) -> None: ...
    def set(
        self, *, on: bool, delay: float = 0.0, feedback: float = 0.0, volume: float = 0.0
    ) -> PendingCommand: ...
