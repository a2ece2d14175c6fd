from collections.abc import Sequence

from ..shared.blocks import Block
from .deck import DeckBlock
from .deck_setup import DeckSetup, Region

class StreamDeckBlock(DeckBlock):
    def __init__(self, setup: DeckSetup, ring: Block, region: Region, stems: Sequence[Block]) -> None: ...
    def consumed(self) -> int: ...
    def supply(self, written: int, *, last: bool) -> None: ...
