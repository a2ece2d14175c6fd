from collections.abc import Mapping

from ..shared.commands import PendingCommand
from .effect import EffectBlock

class FiltersBlock(EffectBlock):
    def __init__(self, bus: int, position: int) -> None: ...
    def set(self, sections: list[Mapping[str, object]]) -> PendingCommand: ...
