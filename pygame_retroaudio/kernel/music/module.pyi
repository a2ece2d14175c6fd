import numpy as np
from numpy.typing import NDArray

from .deck import DeckBlock
from .deck_setup import DeckSetup

class ModuleDeckBlock(DeckBlock):
    def __init__(
        self,
        setup: DeckSetup,
        *,
        api: dict[str, float],
        owner: object,
        start: float,
        begun_row: int,
        loop_start: float,
        rows_per_beat: int,
        first_beats: NDArray[np.int64],
    ) -> None: ...
