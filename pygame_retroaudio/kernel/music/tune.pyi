import numpy as np
from numpy.typing import NDArray

from ..mixer.core import Core
from .deck import DeckBlock
from .deck_setup import DeckSetup

class TuneDeckBlock(DeckBlock):
    def __init__(
        self, setup: DeckSetup, score: object, start: float, loop_start: float, loop_end: float
    ) -> None: ...
    def rendered(self) -> float: ...
    def read_into(self, core: Core, frames: NDArray[np.float32]) -> int: ...
