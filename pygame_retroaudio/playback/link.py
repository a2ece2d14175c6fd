"""The game side of the bridge: the frame's batch of commands, and the callbacks that wait for the next tick."""

import threading
from collections import deque
from collections.abc import Callable, Hashable
from itertools import islice
from typing import TypeAlias

from ..errors import ClosedError, log
from ..kernel.mixer.core import Core
from ..kernel.shared.blocks import Block

Command: TypeAlias = tuple[float, ...]
"""An order, a target, a pointer and values: see kernel/protocol.pxd."""


_MOST_CALLBACKS = 1 << 16


def guarded(callback: Callable[..., object], *arguments: object) -> None:
    """Runs a callback of the game's. If it raises, that is logged, and the game and the engine go on."""
    try:
        callback(*arguments)
    except Exception:
        log.exception("the audio callback %r raised an exception", callback)


class Link:
    def __init__(self, core: Core, rate: int) -> None:
        self.core = core
        self.rate = rate
        self.lock = threading.RLock()
        """Guards all the game side's state. The audio side never takes it, and no callback runs under it."""
        self.batch: dict[Hashable, Command] = {}
        self.echo_lines: dict[int, Block] = {}
        """By bus. The kernel never gives one back, so they live for as long as anything can reach it."""
        self.closed = False
        self.callbacks: deque[tuple[Callable[..., object], tuple[object, ...]]] = deque(
            maxlen=_MOST_CALLBACKS
        )

    def check_open(self) -> None:
        if self.closed:
            raise ClosedError("the engine is closed; make a new RetroAudio")

    def send(self, key: Hashable, *command: float) -> Command | None:
        """Adds a command to the batch, in place of an unsent one with the same key, which it returns.

        So a flood of setters takes no more room than their latest values do.
        """
        with self.lock:
            if self.closed:
                return None
            replaced = self.batch.pop(key, None)
            self.batch[key] = command
            return replaced

    def hand_over(self, time: int) -> int:
        """Gives the kernel the batch and returns its size. What does not fit goes first in the next one."""
        batch = self.batch
        count = self.core.submit(batch.values(), time)
        self.batch = {} if count == len(batch) else dict(islice(batch.items(), count, None))
        return count

    def later(self, callback: Callable[..., object] | None, *arguments: object) -> None:
        if callback is not None:
            self.callbacks.append((callback, arguments))

    def run_callbacks(self) -> None:
        """Those that these callbacks add wait for the next tick, so that a chain of them cannot hang it."""
        for _ in range(len(self.callbacks)):
            try:
                callback, arguments = self.callbacks.popleft()
            except IndexError:  # a callback, or another thread, ticked as well
                return
            guarded(callback, *arguments)
