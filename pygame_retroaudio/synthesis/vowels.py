"""The wave tables of speech. A vowel is a buzz whose harmonics are shaped by formants, the resonances of a mouth."""

import hashlib
from functools import cache, lru_cache

import numpy as np

from .syllables import HUM
from .tables import Table, band_limited

# The three lowest resonances of an adult's mouth, each in Hz and with its strength.
_FORMANTS = {
    "a": ((800, 1.0), (1250, 0.7), (2700, 0.15)),
    "e": ((520, 1.0), (1900, 0.55), (2650, 0.25)),
    "i": ((290, 1.0), (2400, 0.5), (3100, 0.3)),
    "o": ((500, 1.0), (850, 0.65), (2600, 0.05)),
    "u": ((310, 1.0), (750, 0.3), (2400, 0.02)),
    HUM: ((240, 1.0), (1100, 0.05), (2300, 0.02)),
}
_HARMONICS = np.arange(1, 513)
# Spreading the phases keeps the wave's peak low, and is not heard.
_PHASES = np.exp(0.37j * _HARMONICS**2)


@lru_cache(maxsize=48)  # 8 MB, for about ten speakers
def vowel_tables(vowel: str, hertz: float, tilt: float, evens: float) -> Table:
    """A vowel for a voice of about this pitch, at an RMS of 1.

    The harmonics fall as their frequency to the power `tilt`, and the even ones are scaled by `evens`.
    """
    frequencies = hertz * _HARMONICS
    mouth = (hertz / 150) ** 0.3  # a smaller creature's resonances are higher too
    width = max(90, 0.5 * hertz)  # so that none falls between two harmonics
    levels = sum(
        strength / (1 + ((frequencies - centre * mouth) / (width + 0.03 * centre)) ** 2)
        for centre, strength in _FORMANTS[vowel]
    )
    levels = levels + 0.35 * (_HARMONICS == 1)  # keeps the pitch clear in every vowel
    levels *= (
        _HARMONICS**-tilt * np.where(_HARMONICS % 2, 1, evens) / (1 + (frequencies / (4500 * mouth)) ** 8)
    )
    return band_limited(levels / np.sqrt((levels**2).sum() / 2) * _PHASES)


@cache
def breath_sums() -> Table:
    """White noise in the form of `noise_sums`, whose shift register would take a third of a frame to run."""
    levels = np.unpackbits(np.frombuffer(hashlib.shake_128(b"breath").digest(1024), np.uint8)) * 2.0 - 1
    return np.concatenate([[0], np.cumsum(levels - levels.mean())]).astype(np.float32)
