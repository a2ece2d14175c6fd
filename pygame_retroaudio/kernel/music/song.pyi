from ..shared.blocks import Block
from .deck import DeckBlock
from .deck_setup import DeckSetup

class SongDeckBlock(DeckBlock):
    def __init__(self, setup: DeckSetup, score: Block, start: float) -> None: ...
