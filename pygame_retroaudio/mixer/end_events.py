"""Posts end events, and the thread that notices ends in a game that makes no call."""

import threading
from collections.abc import Callable
from contextlib import suppress
from queue import SimpleQueue
from time import sleep  # a game's test may patch the module's

import pygame

_INTERVAL = 0.005


def post_channel_end(kind: int, channel: int) -> None:
    post(kind, {"code": channel} if pygame.USEREVENT <= kind < pygame.NUMEVENTS else {})


def post(kind: int, attributes: dict[str, int]) -> None:
    """As in pygame, the event is lost if there is no display, or if its type is not a possible one."""
    if pygame.display.get_init():
        with suppress(pygame.error, ValueError, OverflowError):
            pygame.event.post(pygame.event.Event(kind, attributes))


class Watcher:
    """After each `wake`, calls `poll` every few milliseconds until it returns False. Otherwise it sleeps."""

    def __init__(self, poll: Callable[[], bool]) -> None:
        self._poll = poll
        self._wakes: SimpleQueue[None] = SimpleQueue()
        self._thread: threading.Thread | None = None

    def wake(self) -> None:
        if self._wakes.empty():
            self._wakes.put(None)
        if self._thread is None or not self._thread.is_alive():
            self._thread = threading.Thread(target=self._run, name="retroaudio-end-events", daemon=True)
            with suppress(RuntimeError):  # with no thread, an end is noticed by the game's next call
                self._thread.start()

    def _run(self) -> None:
        while True:
            self._wakes.get()
            sleep(_INTERVAL)
            while self._poll():
                sleep(_INTERVAL)
