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


class PwmBackend(ToneBackend):
    """The buzzer at `root`/pwmchip`chip`/pwm`channel`.

    There is no default pin, since the wrong one may be a fan or a backlight.
    """

    supports_amplitude = True
    min_tick = 0.002

    def __init__(self, chip: int, channel: int, *, root: StrPath = "/sys/class/pwm") -> None:
        self._channel = integer("channel", channel, 0, _HIGHEST_INDEX)
        self._chip = as_path("root", root).absolute() / f"pwmchip{integer('chip', chip, 0, _HIGHEST_INDEX)}"
        self._folder = self._chip / f"pwm{self._channel}"
        self._values: dict[str, int] = {}

    def __repr__(self) -> str:
        return f"<PwmBackend {self._folder}>"

    def open(self) -> bool:
        """Exports the channel if need be. False if it does not exist or may not be written."""
        try:
            if not self._folder.is_dir():
                self._export()
            self._values = {name: int((self._folder / name).read_bytes().strip() or 0) for name in _CONTROLS}
        except (OSError, ValueError):
            return False
        return self._writable()

    def set_tone(self, frequency: float, amplitude: float, duty: float) -> None:
        period = round(1e9 / number("frequency", frequency, LOWEST_HZ, HIGHEST_HZ))
        duty = number("duty", duty, 0.0, 1.0)
        # A pin is only on or off, so a quieter tone is a thinner pulse. 75% sounds as 25% does.
        width = round(period * min(duty, 1.0 - duty) * number("amplitude", amplitude, 0.0, 1.0))
        if width == 0:
            self.silence()
            return
        # The kernel refuses any write that would leave the pulse wider than the period.
        if self._values.get("duty_cycle", 0) > period:
            self._write("duty_cycle", width)
        self._write("period", period)
        self._write("duty_cycle", width)
        self._write("enable", 1)

    def silence(self) -> None:
        if not self._values.get("enable"):
            return
        # Some chips freeze the pin where it is when disabled, and a coil left high grows hot.
        with suppress(OSError):
            self._write("duty_cycle", 0)
        self._write("enable", 0)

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
