"""File work that must keep up with the sound: refilling streams and writing recordings."""

import threading
import weakref
from collections.abc import Callable
from queue import Empty, SimpleQueue
from typing import TypeAlias

from ..errors import log
from .bridge.bridge import Bridge

_INTERVAL = 0.1

Task: TypeAlias = Callable[[], bool]
"""A method that does what there is to do, and says whether there will be more."""


def start_thread(name: str, work: Callable[[], object], daemon: bool = True) -> threading.Thread | None:
    """The running thread, or None where threads cannot be had."""
    thread = threading.Thread(target=work, name=name, daemon=daemon)
    try:
        thread.start()
    except RuntimeError:
        return None
    return thread


def nap(alarm: SimpleQueue[None], seconds: float) -> bool:
    """Sleeps, and says whether the alarm cut that short. Unlike Event.set(), put() is safe from interrupts."""
    try:
        alarm.get(timeout=seconds)
    except Empty:
        return False
    return True


class Worker:
    """With a device, a thread runs the tasks, or failing that the tick. Without one, they run between renders.

    A task does not keep its object alive.
    """

    def __init__(self, bridge: Bridge, threaded: bool) -> None:
        self.threaded = threaded
        self.tasks: tuple[weakref.WeakMethod[Task], ...] = ()
        self._bridge = bridge
        self._lock = threading.RLock()
        self._alarm: SimpleQueue[None] = SimpleQueue()
        self._thread: threading.Thread | None = None

    def add(self, task: Task) -> None:
        with self._lock:
            self.tasks += (weakref.WeakMethod(task),)
            if self._thread is not None:
                self._alarm.put(None)
            elif self.threaded:
                self._thread = start_thread("retroaudio-worker", self._run)
                if self._thread is None:
                    self._bridge.each_tick(self.run_tasks)

    def remove(self, task: Task | None) -> None:
        with self._lock:
            self.tasks = tuple(other for other in self.tasks if other() not in (task, None))

    def run_tasks(self) -> None:
        for reference in self.tasks:
            task = reference()
            try:
                more = task is not None and task()
            except Exception:
                log.exception("%r failed", task)
                more = False
            if not more:
                self.remove(task)

    def close(self) -> None:
        self.tasks = ()
        self._alarm.put(None)

    def _run(self) -> None:
        while True:
            self.run_tasks()
            with self._lock:
                if not self.tasks:
                    self._thread = None
                    return
            nap(self._alarm, _INTERVAL)
