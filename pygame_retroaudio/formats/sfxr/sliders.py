"""The waves, dialects and sliders that an sfxr effect has."""

import struct
from typing import Literal, TypeAlias, get_args

import numpy as np

Wave: TypeAlias = Literal["square", "sawtooth", "sine", "noise", "triangle"]
Dialect: TypeAlias = Literal["sfxr", "jsfxr", "rfxgen", "sfxr-qt"]

WAVES: tuple[Wave, ...] = get_args(Wave)
"""In the order of their numbers in files."""
DIALECTS: tuple[Dialect, ...] = get_args(Dialect)
SINGLE_PRECISION = ("sfxr", "rfxgen")

FULL_RATE = 44100
LOWEST_RATE = 4000
LARGEST = 1e6
"""Far beyond any slider, and small enough that every formula stays finite in single precision."""

_UP, _BOTH_WAYS = (0.0, 1.0), (-1.0, 1.0)
RANGES = {
    "attack": _UP,
    "sustain": _UP,
    "punch": _UP,
    "decay": _UP,
    "frequency": _UP,
    "min_frequency": _UP,
    "slide": _BOTH_WAYS,
    "delta_slide": _BOTH_WAYS,
    "vibrato_depth": _UP,
    "vibrato_speed": _UP,
    "change_amount": _BOTH_WAYS,
    "change_speed": _UP,
    "duty": _UP,
    "duty_sweep": _BOTH_WAYS,
    "repeat_speed": _UP,
    "phaser_offset": _BOTH_WAYS,
    "phaser_sweep": _BOTH_WAYS,
    "lowpass": _UP,
    "lowpass_sweep": _BOTH_WAYS,
    "resonance": _UP,
    "highpass": _UP,
    "highpass_sweep": _BOTH_WAYS,
    "volume": _UP,
}
SHAPING = tuple(name for name in RANGES if name != "volume")
"""In the order that sfxr shows them in, which links and .rfx files follow too."""


def single(value: float) -> float:
    """The nearest number in single precision."""
    nearest: float = struct.unpack("f", struct.pack("f", value))[0]
    return nearest


def shortest_single(value: float) -> float:
    """The shortest decimal with the same value in single precision, so that 0.3 comes back from a file as 0.3."""
    return float(np.format_float_scientific(np.float32(value)))  # `str` would obey a game's print options
