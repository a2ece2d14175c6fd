"""A passive buzzer on a PWM pin, driven through Linux's sysfs files."""

import os
import time
from contextlib import suppress

from ...arguments import integer, number
from ...formats.source import StrPath, as_path, file_errors
from ...formats.theme.steps import HIGHEST_HZ, LOWEST_HZ
from .backend import ToneBackend

_CONTROLS = ("period", "duty_cycle", "enable")
_HIGHEST_INDEX = 2**31 - 1
_PERMISSION_WAIT = 0.5
_IDLE_PERIOD_NS = 1_000_000


class PwmBackend(ToneBackend):
    """A `ToneBackend` for a passive buzzer on a PWM pin of a Linux board, such as a Raspberry Pi.

    There is no default pin, since the wrong one may be a fan or a backlight. See docs/buzzers.md#a-pwm-pin.

    Args:
        chip: The number in the name of the pin's `pwmchip` folder.
        channel: The number in the name of the `pwm` folder within that.
        root: The folder in which Linux lists those chips.
    """

    supports_amplitude = True
    min_tick = 0.002

    def __init__(self, chip: int, channel: int, *, root: StrPath = "/sys/class/pwm") -> None:
        self._channel = integer("channel", channel, 0, _HIGHEST_INDEX)
        self._chip = as_path("root", root).absolute() / f"pwmchip{integer('chip', chip, 0, _HIGHEST_INDEX)}"
        self._folder = self._chip / f"pwm{self._channel}"
        self._values: dict[str, int] = {}
        self._inversed = False
        """Whether `duty_cycle` is the time that the pin is low."""

    def __repr__(self) -> str:
        return f"<PwmBackend {self._folder}>"

    def open(self) -> bool:
        """Asks Linux for the pin if need be, and returns True; or False, if it is missing or may not be written."""
        try:
            if not self._folder.is_dir():
                self._export()
            self._values = {name: int((self._folder / name).read_bytes().strip() or 0) for name in _CONTROLS}
            if not self._writable():
                return False
            self._inversed = self._polarity() == b"inversed"
            if self._inversed:
                self._try_normal_polarity()
                self.silence()
        except (OSError, ValueError):
            return False
        return True

    def set_tone(self, frequency: float, amplitude: float, duty: float) -> None:
        """Sounds a tone on the pin until the next call.

        Args:
            frequency: Its pitch, in Hz.
            amplitude: How loud it is, from 0 to 1. A quieter tone is a thinner pulse.
            duty: The share of each cycle for which the pin is on at full amplitude, from 0 to 1.
        """
        period = round(1e9 / number("frequency", frequency, LOWEST_HZ, HIGHEST_HZ))
        duty = number("duty", duty, 0.0, 1.0)
        # A pin is only on or off, so a quieter tone is a thinner pulse. 75% sounds as 25% does.
        width = round(period * min(duty, 1.0 - duty) * number("amplitude", amplitude, 0.0, 1.0))
        if width == 0:
            self.silence()
            return
        self._drive(period, width)

    def silence(self) -> None:
        """Stops the tone, and leaves the pin low."""
        # A coil that is left high grows hot.
        if self._inversed:
            # Disabled, such a pin would rest high.
            self._drive(self._values["period"], 0)
        elif self._values.get("enable"):
            # Some chips freeze the pin where it is when disabled.
            with suppress(OSError):
                self._write("duty_cycle", 0)
            self._write("enable", 0)

    def _drive(self, period: int, high_time: int) -> None:
        duty_cycle = period - high_time if self._inversed else high_time
        # The kernel refuses any write that would leave the duty cycle longer than the period.
        if self._values.get("duty_cycle", 0) > period:
            self._write("duty_cycle", duty_cycle)
        self._write("period", period)
        self._write("duty_cycle", duty_cycle)
        self._write("enable", 1)

    def _polarity(self) -> bytes:
        try:
            return (self._folder / "polarity").read_bytes().strip()
        except FileNotFoundError:
            return b"normal"

    def _try_normal_polarity(self) -> None:
        """The kernel takes a polarity only from a disabled channel that has a period, and not for every chip."""
        self._write("period", self._values["period"] or _IDLE_PERIOD_NS)
        self._write("enable", 0)
        with suppress(OSError):
            (self._folder / "polarity").write_bytes(b"normal")
        self._inversed = self._polarity() == b"inversed"

    def _export(self) -> None:
        (self._chip / "export").write_bytes(b"%d" % self._channel)
        # The folder appears at once, but udev hands it to ordinary users a moment later.
        deadline = time.monotonic() + _PERMISSION_WAIT
        while self._folder.is_dir() and not self._writable() and time.monotonic() < deadline:
            time.sleep(0.01)

    def _writable(self) -> bool:
        return all(os.access(self._folder / name, os.W_OK) for name in _CONTROLS)

    def _write(self, name: str, value: int) -> None:
        if self._values.get(name) != value:
            with file_errors(self._folder / name, "write"):
                (self._folder / name).write_bytes(b"%d" % value)
            self._values[name] = value
