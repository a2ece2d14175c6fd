"""The thread that plays theme sounds on a tone backend."""

import atexit
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from time import perf_counter, sleep

from ...arguments import number, wrong_type
from ...errors import log
from ...formats.theme.steps import ThemeSound
from .backend import ToneBackend
from .m300 import M300Backend, send_notes
from .melody import Melody

_CLOSE_WAIT = 1.0
"""A backend that hangs, as a sender may on a dead link, holds `close` up for no longer than this."""
_POLL_SECONDS = 0.01


class BuzzerPlayer:
    """Owns an open backend, and plays the latest sound asked for on it, in wall time."""

    def __init__(self, backend: ToneBackend, tick: float) -> None:
        self.backend = backend
        self.failures: deque[Exception] = deque(maxlen=1)
        """What the backend raised, once for each run of failures. The game's thread takes it."""
        self._tick = tick
        self._failing = False
        self._requests: deque[tuple[ThemeSound, Callable[[], bool]]] = deque(maxlen=1)
        self._wake = threading.Event()
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._run, name="retroaudio-tones", daemon=True)
        self._thread.start()
        # Hardware outlives the process: a buzzer left on would sound until the board is reset.
        atexit.register(self.close)

    def play(self, sound: ThemeSound, wanted: Callable[[], bool]) -> None:
        """Replaces whatever plays. The sound is cut off as soon as `wanted()` is false."""
        self._requests.append((sound, wanted))
        self._wake.set()

    def close(self) -> None:
        """Ends the thread, which silences and closes the backend."""
        atexit.unregister(self.close)
        self._closing.set()
        self._wake.set()
        if threading.current_thread() is not self._thread:
            self._thread.join(_CLOSE_WAIT)

    def _run(self) -> None:
        while not self._closing.is_set():
            self._wake.wait()
            self._wake.clear()
            if self._requests and not self._closing.is_set():
                sound, wanted = self._requests.pop()
                worked = self._attempt(self._perform, Melody(sound), wanted)
                if self._attempt(self.backend.silence) and worked:
                    self._failing = False
        self._attempt(self.backend.close)

    def _perform(self, melody: Melody, wanted: Callable[[], bool]) -> None:
        if self._requests or not wanted():
            return
        backend = self.backend
        # A subclass that has its own `set_tone` expects it to be called.
        if isinstance(backend, M300Backend) and type(backend).set_tone is M300Backend.set_tone:
            deadlines = send_notes(backend, melody)
        else:
            deadlines = self._play_ticks(melody)
        for deadline in deadlines:
            if not self._wait_until(deadline, wanted):
                return

    def _play_ticks(self, melody: Melody) -> Iterator[float]:
        """Sets the backend for each tick, and yields the time at which that tick ends."""
        began = perf_counter()
        time = 0.0
        while time < melody.duration:
            melody.play(self.backend, time, time + self._tick)
            yield began + time + self._tick
            time = max(time + self._tick, perf_counter() - began)

    def _wait_until(self, deadline: float, wanted: Callable[[], bool]) -> bool:
        """False if the sound is to end instead."""
        # A new sound waits a tick out too, so that a flurry of plays cannot swamp a slow link.
        earliest_end = min(deadline, perf_counter() + self._tick)
        while not self._closing.is_set():
            now = perf_counter()
            if now >= earliest_end and (self._requests or not wanted()):
                return False
            if now >= deadline:
                return True
            # On Windows an event's timeout, like `monotonic`, moves in steps of 16 ms. `sleep` does not.
            sleep(min(deadline - now, _POLL_SECONDS))
        return False

    def _attempt(self, action: Callable[..., None], *arguments: object) -> bool:
        try:
            action(*arguments)
        except Exception as error:
            if not self._failing:
                self.failures.append(error)
            self._failing = True
            return False
        return True


def check_backends(candidates: Iterable[object]) -> None:
    """Raises unless each candidate is a usable backend. Nothing is opened."""
    for candidate in candidates:
        if not isinstance(candidate, ToneBackend):
            raise wrong_type("each candidate", candidate, "a ToneBackend")
        _tick_of(candidate)


def open_first(candidates: Iterable[ToneBackend]) -> BuzzerPlayer | None:
    """A player on the first backend that opens. Those after it are not touched."""
    for candidate in candidates:
        try:
            opened = candidate.open()
        except Exception:
            log.info("%r failed to open", candidate, exc_info=True)
            continue
        if not opened:
            log.info("%r is not available", candidate)
            continue
        try:
            return BuzzerPlayer(candidate, _tick_of(candidate))
        except RuntimeError:
            log.info("%r needs a thread, and none can be started", candidate, exc_info=True)
            with suppress(Exception):
                candidate.close()
    return None


def _tick_of(backend: ToneBackend) -> float:
    return number("min_tick", backend.min_tick, 0.001, 1.0)
