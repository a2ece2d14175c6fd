"""Pictures of the current theme's sounds, made when first wanted."""

from __future__ import annotations

import numpy as np
import pygame
from numpy.typing import NDArray

from ..common import Colour
from ..common.plot import plot
from .sounds import Sounds


class Waveforms:
    def __init__(self, sounds: Sounds) -> None:
        self._sounds = sounds
        self._samples: dict[str, NDArray[np.float32]] = {}
        self._pictures: dict[tuple[str, tuple[int, int], Colour], pygame.Surface] = {}
        self._turns = 1
        for name in sounds.audio.ui.theme.names[:1]:
            sounds.render(name)  # the first one imports the synthesiser, which takes longer than a frame

    def update(self) -> None:
        """One sound is rendered a frame at most, so that a page full of them costs no frames."""
        self._turns += 1

    def end_drawing(self) -> None:
        """Only frames that are not drawn save their turns up, so a recording's screenshot is whole."""
        self._turns = 0

    def forget(self) -> None:
        self._samples.clear()
        self._pictures.clear()

    def picture(self, name: str, size: tuple[int, int], colour: Colour) -> pygame.Surface | None:
        """None if the theme lacks the sound, or its turn has not come."""
        if name not in self._samples:
            if not self._turns or name not in self._sounds.audio.ui.theme.names:
                return None
            self._turns -= 1
            self._samples[name] = self._sounds.render(name)
        key = (name, size, colour)
        if key not in self._pictures:
            self._pictures[key] = plot(self._samples[name], size, colour)
        return self._pictures[key]
