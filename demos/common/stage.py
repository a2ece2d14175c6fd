"""One demo, a frame at a time. Players, autoplay and tests all come through here."""

import time
from collections import deque
from collections.abc import Iterable, Iterator

import pygame

from .demo import FRAME_RATE, Demo
from .panels import draw_key_help, draw_stats
from .script import key_event
from .window import HEIGHT, WIDTH

REPEAT_DELAY, REPEAT_INTERVAL = 24, 4  # in frames
BACK_BUTTON = 1  # a gamepad's B


class Stage:
    """Feeds a demo its events and puts the shell's overlays on its picture."""

    def __init__(self, demo: Demo) -> None:
        self.demo = demo
        self.showing_stats = False
        self._canvas = pygame.Surface((WIDTH, HEIGHT))
        self._frame_times: deque[float] = deque(maxlen=FRAME_RATE)
        self._held: pygame.Event | None = None  # the press that repeats
        self._repeat_in = 0

    def step(self, events: Iterable[pygame.Event]) -> None:
        """Gives the demo one frame's events, and moves it on."""
        for event in self._with_repeats(map(_back_as_escape, events)):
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

    def _with_repeats(self, events: Iterable[pygame.Event]) -> Iterator[pygame.Event]:
        """`pygame.key.set_repeat` would repeat every key, and make a held Space or F11 flicker."""
        self._repeat_in -= 1
        for event in events:
            if event.type == pygame.KEYDOWN and event.key in self.demo.repeating_keys:
                self._held, self._repeat_in = event, REPEAT_DELAY
            elif event.type == pygame.KEYUP and self._held and event.key == self._held.key:
                self._held = None
            elif event.type in (pygame.KEYDOWN, pygame.KEYUP) and self._held:  # such as Shift
                self._held = pygame.Event(pygame.KEYDOWN, self._held.dict | {"mod": event.mod})
            yield event
        if self._held and self._repeat_in <= 0:
            self._repeat_in = REPEAT_INTERVAL
            yield self._held

    def _frame_rate(self) -> float:
        times = self._frame_times
        return (len(times) - 1) / (times[-1] - times[0]) if times and times[-1] > times[0] else 0.0


def _back_as_escape(event: pygame.Event) -> pygame.Event:
    """So that a gamepad can leave any demo that it started from the launcher."""
    if event.type in (pygame.JOYBUTTONDOWN, pygame.JOYBUTTONUP) and event.button == BACK_BUTTON:
        return key_event(pygame.K_ESCAPE, event.type == pygame.JOYBUTTONDOWN)
    return event
