from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..shared.blocks import Block

def make_ring_clip(data: NDArray[np.float32], rate: float) -> Block: ...
def make_pcm_clip(data: NDArray[np.int16] | NDArray[np.float32], rate: float, checked: bool) -> Block: ...
def make_packed_clip(data: NDArray[Any], rate: float, gains: list[tuple[float, float]]) -> Block: ...
