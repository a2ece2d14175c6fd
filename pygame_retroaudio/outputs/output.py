"""What the engine asks of an output, and the two that have no device."""

import time
from collections.abc import Callable

from ..kernel.mixer.core import Core

_MAX_CATCH_UP = 30  # seconds: the most that is rendered after the computer has slept
_GRACE = 0.004  # seconds


class Output:
    """Times are frames on the engine's clock. This base is the offline output, where only `render()` moves it.

    Every method is called under the bridge's lock. While SDL is calling the kernel, `catch_up`, `stamp`,
    `after_submit` and `heard` are not called at all.
    """

    name = "offline"
    has_device = False
    service_interval = 0.05
    """Seconds between the service thread's calls to `feed`."""

    def __init__(self, rate: int) -> None:
        self.rate = rate

    def start(self, core: Core, advance: Callable[[int], None]) -> None:
        """`advance` renders that many frames for nobody to hear."""
        self._core = core
        self._advance = advance

    def reconnect(self) -> None:
        """Takes a channel, if it lacks one. Only the game's thread calls this, since it uses pygame.mixer."""

    def catch_up(self) -> None:
        """Brings the clock up to the present."""

    def stamp(self) -> int:
        """The earliest frame that commands handed over now are in time for."""
        return self._core.rendered()

    def grace(self) -> int:
        """Frames to add to a stamp that has to hold for a moment, where `stamp` has no margin of its own."""
        return 0

    def after_submit(self) -> None:
        """Called after commands may have been handed over."""
        self._core.apply(self.stamp())

    def feed(self) -> None:
        """Gives a device more sound, if it does not fetch its own. Any thread may call this."""

    def heard(self) -> int:
        """What is leaving the speakers now."""
        return self._core.rendered()

    def latency(self) -> float:
        return 0.0

    def close(self) -> None:
        """Once this returns, nothing calls the kernel. It may be called again."""


class SilentOutput(Output):
    """Time passes with the wall clock, so sounds end and events fire."""

    name = "silent"
    _caught_up: float
    _rendered: int

    def start(self, core: Core, advance: Callable[[int], None]) -> None:
        super().start(core, advance)
        self._restart_clock()

    def catch_up(self) -> None:
        if self._core.rendered() != self._rendered:  # a device has moved the clock since
            self._restart_clock()
        frames = self._frames_behind()
        self._caught_up += frames / self.rate
        self._advance(min(frames, _MAX_CATCH_UP * self.rate))
        self._rendered = self._core.rendered()

    def stamp(self) -> int:
        return self._core.rendered() + min(self._frames_behind(), self.rate // 10)

    def grace(self) -> int:
        return 0 if self._core.device_running() else int(_GRACE * self.rate)

    def _frames_behind(self) -> int:
        return max(int((time.perf_counter() - self._caught_up) * self.rate), 0)

    def _restart_clock(self) -> None:
        self._caught_up = time.perf_counter()
        self._rendered = self._core.rendered()
