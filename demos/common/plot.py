"""A sound's waveform as a picture."""

import numpy as np
import pygame
from numpy.typing import NDArray

from . import palette
from .palette import Colour


def plot(
    samples: NDArray[np.float32], size: tuple[int, int], colour: Colour, peak: float = 0
) -> pygame.Surface:
    """Each column spans its samples' lowest to highest, with `peak`, or else the loudest, filling the height."""
    width, height = size
    middle = (height - 1) / 2
    starts = np.arange(width) * len(samples) // width
    rows = middle - samples * (middle / max(peak, float(np.abs(samples).max()), 1e-4))
    tops, bottoms = np.minimum.reduceat(rows, starts).round(), np.maximum.reduceat(rows, starts).round()
    y = np.arange(height)
    inside = (y >= tops[:, None]) & (y <= bottoms[:, None])
    surface = pygame.Surface(size, pygame.SRCALPHA)
    for row in range(height):
        shade = palette.blend(colour, palette.NIGHT, 0.45 * (1 - abs(row - middle) / middle))
        surface.fill(shade, (0, row, width, 1))
    pygame.surfarray.pixels_alpha(surface)[:] = inside * 255
    return surface
