import numpy as np
from numpy.typing import NDArray

from ..shared.blocks import Block

class TrackerRecorder(Block):
    def __init__(self, api: dict[str, float], owner: object) -> None: ...
    def read_into(self, frames: NDArray[np.float32]) -> int: ...
