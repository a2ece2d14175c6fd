import numpy as np
from numpy.typing import NDArray

from ..shared.blocks import Block

def make_clip(data: NDArray[np.float32], rate: float, peak: float) -> Block: ...
