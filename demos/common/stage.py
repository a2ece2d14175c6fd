"""One demo, a frame at a time. Players, autoplay and tests all come through here."""

import time
from collections import deque
from collections.abc import Iterable

import pygame

from .demo import FRAME_RATE, Demo
from .panels import draw_key_help, draw_stats
from .window import HEIGHT, WIDTH


class Stage:
    """Feeds a demo its events and puts the shell's overlays on its picture."""

    def __init__(self, demo: Demo) -> None:
        self.demo = demo
        self.showing_stats = False
        self._canvas = pygame.Surface((WIDTH, HEIGHT))
        self._frame_times: deque[float] = deque(maxlen=FRAME_RATE)

    def step(self, events: Iterable[pygame.Event]) -> None:
        """Gives the demo one frame's events, and moves it on."""
        for event in events:
            if event.type == pygame.KEYDOWN and event.key == pygame.K_F3:
                self.showing_stats = not self.showing_stats
            else:
                self.demo.handle(event)
        self.demo.update()

    def tick(self) -> None:
        """Hands the frame's sounds over, and waits for the next frame unless the engine is offline."""
        self.demo.audio.tick(FRAME_RATE)
        self._frame_times.append(time.perf_counter())

    def picture(self) -> pygame.Surface:
        """The canvas as it stands."""
        self.demo.draw(self._canvas)
        draw_key_help(self._canvas, self.demo.keys())
        if self.showing_stats:
            draw_stats(self._canvas, self.demo.audio, self._frame_rate())
        return self._canvas

    def _frame_rate(self) -> float:
        times = self._frame_times
        return (len(times) - 1) / (times[-1] - times[0]) if times and times[-1] > times[0] else 0.0
