import numpy as np
from numpy.typing import NDArray

def render_patch(fields: dict[str, float], frames: NDArray[np.int16]) -> int: ...
