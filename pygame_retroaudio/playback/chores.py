"""File work that must keep up with the sound: refilling streams and writing recordings."""

import threading
from collections.abc import Callable
from typing import TypeAlias

from ..errors import log

_INTERVAL = 0.1


Chore: TypeAlias = Callable[[], bool]
"""Does what there is to do, and says whether there will be more."""


class Chores:
    """With a device, a worker thread does them. Without one, they are done between renders."""

    def __init__(self, threaded: bool) -> None:
        self.threaded = threaded
        self.waiting: tuple[Chore, ...] = ()
        self._lock = threading.Lock()
        self._wake = threading.Event()
        self._worker: threading.Thread | None = None

    def add(self, chore: Chore) -> None:
        with self._lock:
            self.waiting += (chore,)
            if self.threaded and self._worker is None:
                self._worker = threading.Thread(target=self._run, name="retroaudio-worker", daemon=True)
                self._worker.start()
        self._wake.set()

    def remove(self, chore: Chore) -> None:
        with self._lock:
            self.waiting = tuple(other for other in self.waiting if other != chore)

    def work(self) -> None:
        for chore in self.waiting:
            try:
                more = chore()
            except Exception:
                log.exception("%r failed", chore)
                more = False
            if not more:
                self.remove(chore)

    def close(self) -> None:
        with self._lock:
            self.waiting = ()
        self._wake.set()

    def _run(self) -> None:
        while True:
            self._wake.clear()
            self.work()
            with self._lock:
                if not self.waiting:
                    self._worker = None
                    return
            self._wake.wait(_INTERVAL)
