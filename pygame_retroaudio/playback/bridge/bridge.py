"""The frame's batch of commands, the lock on the game side's state, and the callbacks that wait for a tick."""

from collections import deque
from queue import SimpleQueue

from cython import Py_ssize_t, address, pointer, void
from cython.cimports.cpython.dict import PyDict_Values
from cython.cimports.cpython.pythread import PyThread_get_thread_ident
from cython.cimports.libc.stdint import int64_t
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import ra_load, ra_now, ra_store
from cython.cimports.pygame_retroaudio.kernel.mixer.core import Core
from cython.cimports.pygame_retroaudio.kernel.mixer.hook import LOST
from cython.cimports.pygame_retroaudio.kernel.shared.commands import PendingCommand, new_command
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import PLAY, QUEUE, Command, Play

from ...errors import ClosedError, log

_MAX_CALLBACKS = 1 << 16  # a program that never ticks must not collect events for ever


def guarded(callback: object, *arguments: object) -> None:
    """Runs a callback of the game's. If it raises, that is logged, and the game and the engine go on."""
    try:
        callback(*arguments)
    except Exception:
        log.exception("the audio callback %r raised an exception", callback)


class Bridge:
    """`with bridge:` makes its body one call: it holds the lock, and its commands go out together.

    The audio side never takes that lock, and no callback runs under it.
    """

    def __init__(self, core: Core) -> None:
        self.core = core
        self.commands = {}
        self.unlocked = SimpleQueue()
        self.pollers = {}
        self.callbacks = deque()

    def __enter__(self) -> None:
        self.lock()

    def __exit__(self, *exception: object) -> None:
        self.end_call()

    def lock(self) -> void:
        while self.depth and self.owner != PyThread_get_thread_ident():
            self.waiters += 1
            try:
                self.unlocked.get()
            finally:
                self.waiters -= 1
        self.owner = PyThread_get_thread_ident()
        self.depth += 1

    def unlock(self) -> void:
        self.depth -= 1
        if self.depth == 0 and self.waiters and self.unlocked.empty():
            self.unlocked.put(None)

    def end_call(self) -> void:
        """Unlocks. If the call's commands cannot count on a tick or a channel, the dispatcher sees to them first."""
        try:
            if self.depth == 1 and self.has_sent:
                self.has_sent = False
                if self.immediate or ra_load(address(self.core.hook.channel)) == LOST:
                    self.after_call()
        finally:
            self.unlock()

    def refresh(self) -> void:
        """For a game that has never ticked: takes the kernel's reports, so that what it reads next is true."""
        context: pointer[Context] = address(self.core.mixer.context)
        if self.immediate and context.reports_read < ra_load(address(context.reports_written)):
            self.take_reports()

    def check_open(self) -> void:
        if self.closed:
            raise ClosedError("the engine is closed; make a new RetroAudio")

    def waiting(self) -> int64_t:
        """The size of the batch."""
        return self.unkeyed_count + len(self.commands)

    def send(self, pending: PendingCommand) -> PendingCommand:
        """Adds a command to the batch, in place of an unsent one with the same key, which it returns.

        So a flood of setters takes no more room than their latest values do.
        """
        self.lock()
        try:
            if self.closed:
                return None
            pending.serial = self._next_serial()
            replaced: PendingCommand = self.commands.pop(pending.key, None)
            self.commands[pending.key] = pending
            return replaced
        finally:
            self.end_call()

    def send_play(self, play: pointer[Play]) -> void:
        """The caller holds the lock."""
        command: pointer[Command] = self._add_unkeyed()
        command.type, command.args.play = PLAY, play[0]

    def send_change(self, command: pointer[Command], target: int64_t, detail: int64_t) -> void:
        """`send`, which a command that goes out alone and at once is spared. The caller holds the lock."""
        if self.immediate and not self.waiting():
            self._add_unkeyed()[0] = command[0]
        else:
            pending: PendingCommand = new_command(command.type, target, detail)
            pending.command = command[0]
            self.send(pending)

    def _add_unkeyed(self) -> pointer[Command]:
        slot: pointer[WaitingCommand] = address(
            self.unkeyed[(self.first_unkeyed + self.unkeyed_count) % UNKEYED]
        )
        slot.serial = self._next_serial()
        self.unkeyed_count += 1
        return address(slot.command)

    def _next_serial(self) -> int64_t:
        if not (self.immediate or self.unkeyed_count or self.commands):
            self.waiting_since = ra_now()
        self.has_sent = True
        self.serial += 1
        return self.serial

    def is_waiting(self, pending: PendingCommand | None) -> bool:
        return pending is not None and self.commands.get(pending.key) is pending

    def withdraw(self, pending: PendingCommand | None) -> bool:
        """Takes a command out of the batch, and says whether it was still there."""
        return self.is_waiting(pending) and self.commands.pop(pending.key) is pending

    def discard(self) -> void:
        self.commands.clear()
        self.unkeyed_count = 0

    def submit(self, time: int64_t) -> int64_t:
        """Publishes the batch all at once, and returns its size. What does not fit goes first in the next one."""
        context: pointer[Context] = address(self.core.mixer.context)
        first: int64_t = context.commands_written
        count: int64_t = min(self.waiting(), ra_load(address(context.commands_read)) + QUEUE - first)
        others: list = PyDict_Values(self.commands) if self.commands else None
        sent: Py_ssize_t = 0  # of the others
        i: int64_t
        for i in range(count):
            command: pointer[Command] = address(context.commands[(first + i) % QUEUE])
            other: PendingCommand = others[sent] if others is not None and sent < len(others) else None
            if other is None or (
                self.unkeyed_count and self.unkeyed[self.first_unkeyed].serial < other.serial
            ):
                command[0] = self.unkeyed[self.first_unkeyed].command
                self.first_unkeyed = (self.first_unkeyed + 1) % UNKEYED
                self.unkeyed_count -= 1
            else:
                command[0] = other.command
                del self.commands[other.key]
                sent += 1
            command.time = time
        ra_store(address(context.commands_written), first + count)
        self.has_sent = False
        if self.unkeyed_count == 0:
            self.first_unkeyed = 0  # this end of the ring is still in the processor's cache
        return count

    def later(self, callback: object, *arguments: object) -> None:
        """Has the next tick call `callback`, unless too many wait already."""
        if len(self.callbacks) < _MAX_CALLBACKS:
            self.callbacks.append((callback, arguments))

    def each_tick(self, poller: object) -> None:
        """Has every tick call `poller`, once however often it is added."""
        self.pollers[poller] = None

    def run_callbacks(self) -> void:
        """Those that these callbacks add wait for the next tick, so that a chain of them cannot hang it."""
        if self.pollers:
            for poller in list(self.pollers):
                poller()
        _: int64_t
        for _ in range(len(self.callbacks)):
            if not self.callbacks:  # a callback, or another thread, ticked as well
                return
            callback, arguments = self.callbacks.popleft()
            guarded(callback, *arguments)
