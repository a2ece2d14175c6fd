"""A 3D printer's beeper, driven by M300 G-code."""

from collections.abc import Callable
from time import monotonic

from ...arguments import number, wrong_type
from .backend import ToneBackend

_LOWEST_HZ = 100.0
_HIGHEST_HZ = 10000.0


class M300Backend(ToneBackend):
    """Passes lines such as "M300 S440 P50" to `send`, which gets them to the printer."""

    min_tick = 0.05

    def __init__(self, send: Callable[[str], object]) -> None:
        if not callable(send):
            raise wrong_type("send", send, "a function that takes a line of G-code")
        self._send = send
        self._hertz = 0
        self._sent_at = 0.0

    def __repr__(self) -> str:
        return "<M300Backend>"

    def set_tone(self, frequency: float, amplitude: float, duty: float) -> None:
        hertz = round(number("frequency", frequency, _LOWEST_HZ, _HIGHEST_HZ))
        if number("amplitude", amplitude, 0.0, 1.0) == 0.0:
            self.silence()
            return
        # A beep lasts one tick, so a held note is sent again then, and any sooner copy is dropped.
        now = monotonic()
        if hertz != self._hertz or now - self._sent_at >= self.min_tick / 2:
            self._hertz, self._sent_at = hertz, now
            self._send(f"M300 S{hertz} P{round(self.min_tick * 1000)}")

    def silence(self) -> None:
        if self._hertz:
            self._send("M300 S0 P1")
            self._hertz = 0
