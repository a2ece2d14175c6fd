"""Raw PCM and numpy number types, brought to float32."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import FormatError
from .mixdown import LOUDEST, Floats

LOWEST_RATE = 1000
HIGHEST_RATE = 768_000

# Each name's bytes a sample, and the numpy type that holds it.
PCM_FORMATS = {"u8": (1, "u1"), "s8": (1, "i1")} | {
    name + ending: (width, order + code)
    for name, width, code in [
        ("s16", 2, "i2"),
        ("u16", 2, "u2"),
        ("s24", 3, "i4"),
        ("s32", 4, "i4"),
        ("f32", 4, "f4"),
        ("f64", 8, "f8"),
    ]
    for ending, order in [("le", "<"), ("be", ">")]
}


def unpack(data: bytes, format: str, channels: int, name: str) -> NDArray[Any]:
    """Interleaved PCM as an array of shape (frames, channels)."""
    width, code = PCM_FORMATS[format]
    if not data:
        raise FormatError(f"{name}: it is empty; give at least one frame")
    if spare := len(data) % (width * channels):
        raise FormatError(
            f"{name}: byte {len(data) - spare}: the last frame has {spare} of its {width * channels} bytes; "
            "check format and channels"
        )
    if width != 3:
        return np.frombuffer(data, code).reshape(-1, channels)
    triples = np.frombuffer(data, np.uint8).reshape(-1, 3)
    low_byte = (1, 0) if format.endswith("le") else (0, 1)
    return np.pad(triples, [(0, 0), low_byte]).view(code).reshape(-1, channels)


def to_floats(array: NDArray[Any]) -> Floats:
    """`array` with full scale at -1..1."""
    if array.dtype.kind == "f":
        # Clipped first, since a huge float64 overflows float32 with a warning.
        with np.errstate(invalid="ignore"):
            return np.asarray(array.clip(-LOUDEST, LOUDEST), np.float32)
    floats = array.astype(np.float32)
    floats *= 2.0 ** (1 - 8 * array.itemsize)
    if array.dtype.kind == "u":
        floats -= 1
    return floats
