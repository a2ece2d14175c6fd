"""A 3D printer's beeper, driven by M300 G-code."""

import math
from collections.abc import Callable, Iterable, Iterator
from time import perf_counter

from ...arguments import number, wrong_type
from .backend import ToneBackend
from .melody import Beep, Melody

_LOWEST_HZ = 100.0
_HIGHEST_HZ = 10000.0
_MAX_BEEP_SECONDS = 5.0
"""Marlin cuts a longer beep short."""
_PIN_SECONDS = 0.1
"""Klipper keeps this long between two changes of a pin."""
_BATCH_SECONDS = 0.5
"""How far ahead of its time a note may be sent. A line cannot be taken back, so this also delays a stop."""
_MAX_BACKLOG_SECONDS = {"ui": 1.0, "event": 3.0, "alarm": 6.0}
"""A note is left out if the one before it would start this long after its own time."""
_SHORTEST_REST_SECONDS = 0.0005


class M300Backend(ToneBackend):
    """A `ToneBackend` for a 3D printer's beeper, which plays lines of G-code such as "M300 S440 P50".

    See docs/buzzers.md#m300-g-code.

    Args:
        send: Your function, which is given each line and gets it to the printer. It runs on the backend's own
            thread, and may wait.
    """

    min_tick = 0.05

    def __init__(self, send: Callable[[str], object]) -> None:
        if not callable(send):
            raise wrong_type("send", send, "a function that takes a line of G-code")
        self._send = send
        self._hertz = 0
        self._sent_at = 0.0
        self._queue = _PrinterQueue()

    def __repr__(self) -> str:
        return "<M300Backend>"

    def set_tone(self, frequency: float, amplitude: float, duty: float) -> None:
        """Sends a beep of 50 ms.

        Args:
            frequency: Its pitch, from 100 to 10000 Hz.
            amplitude: 0 is silence. A printer has only one volume for anything more.
            duty: It is ignored.
        """
        hertz = _hertz(frequency)
        if number("amplitude", amplitude, 0.0, 1.0) == 0.0:
            self.silence()
            return
        # A beep lasts one tick, so a held note is sent again then, and any sooner copy is dropped.
        now = perf_counter()
        if hertz != self._hertz or now - self._sent_at >= self.min_tick / 2:
            self._hertz, self._sent_at = hertz, now
            self._send(_line(hertz, self.min_tick))

    def silence(self) -> None:
        """Sends "M300 S0 P1", if `set_tone` has sent a beep since the last time."""
        if self._hertz:
            self._send("M300 S0 P1")
            self._hertz = 0


class _PrinterQueue:
    """Estimates when Klipper plays what it is sent. Its M300 turns a pin on, dwells, and turns it off."""

    def __init__(self) -> None:
        self.last_start = -math.inf
        self._pin_off = -math.inf
        self._dwell_end = -math.inf

    def add(self, now: float, duration: float) -> None:
        dwell_start = max(now, self._dwell_end)
        self._dwell_end = dwell_start + duration
        self.last_start = max(dwell_start, self._pin_off + _PIN_SECONDS)
        self._pin_off = max(self._dwell_end, self.last_start + _PIN_SECONDS)


def send_notes(backend: M300Backend, melody: Melody) -> Iterator[float]:
    """Sends a line for each note, and yields each `perf_counter` time that it needs to wait for.

    Notes with no rest between them go ahead of time, so that the link's delay leaves no gaps. A rest is
    waited out here: Klipper's usual macro plays "M300 S0" as a pulse of 1 Hz.
    """
    began, queue = perf_counter(), backend._queue
    run_start = run_end = 0.0
    for beep in _split(melody.beeps()):
        if beep.start - run_end > _SHORTEST_REST_SECONDS:
            run_start = beep.start
        run_end = beep.start + beep.duration
        yield began + max(run_start, beep.start - _BATCH_SECONDS)
        if queue.last_start - (began + beep.start) <= _MAX_BACKLOG_SECONDS[melody.priority]:
            now = perf_counter()
            backend._send(_line(_hertz(beep.frequency), beep.duration))
            queue.add(now, beep.duration)


def _split(beeps: Iterable[Beep]) -> Iterator[Beep]:
    for start, duration, frequency in beeps:
        count = math.ceil(duration / _MAX_BEEP_SECONDS)
        yield from (
            Beep(start + part * duration / count, duration / count, frequency) for part in range(count)
        )


def _hertz(frequency: float) -> int:
    return round(number("frequency", frequency, _LOWEST_HZ, _HIGHEST_HZ))


def _line(hertz: int, seconds: float) -> str:
    return f"M300 S{hertz} P{max(round(seconds * 1000), 1)}"
