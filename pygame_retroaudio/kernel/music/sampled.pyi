from ..shared.blocks import Block
from .deck import DeckBlock
from .deck_setup import DeckSetup, Region

class SampledDeckBlock(DeckBlock):
    def __init__(self, setup: DeckSetup, clip: Block, region: Region) -> None: ...
