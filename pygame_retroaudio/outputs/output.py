"""What the engine asks of an output, and the two that have no device."""

import time
from collections.abc import Callable

from ..kernel.mixer.core import Core

ALL_OF_TIME = 1 << 62
_LONGEST_CATCH_UP = 30  # seconds; a computer that slept all night must not render the night


class Output:
    """Times are frames on the engine's clock. This base is the offline output, where only `render()` moves it."""

    name = "offline"
    has_device = False

    def __init__(self, rate: int) -> None:
        self.rate = rate

    def start(self, core: Core, advance: Callable[[int], None]) -> None:
        """`advance` renders that many frames for nobody to hear."""
        self._core = core
        self._advance = advance

    def catch_up(self) -> None:
        """Called first in each tick: brings the output back, or up to the present."""

    def stamp(self) -> int:
        """When the commands handed over now are to land."""
        return self._core.rendered()

    def flush(self) -> int:
        """Called after the commands are handed over. Returns the time up to which reports are due."""
        self._core.settle()
        return ALL_OF_TIME

    def heard(self) -> int:
        """What is leaving the speakers now."""
        return self._core.rendered()

    def latency(self) -> float:
        return 0.0

    def close(self) -> None:
        """Once this returns, nothing calls the kernel."""


class SilentOutput(Output):
    """Time passes with the wall clock, so sounds end and events fire."""

    name = "silent"

    def start(self, core: Core, advance: Callable[[int], None]) -> None:
        super().start(core, advance)
        self._caught_up = time.perf_counter()

    def catch_up(self) -> None:
        frames = int((time.perf_counter() - self._caught_up) * self.rate)
        self._caught_up += frames / self.rate
        self._advance(min(frames, _LONGEST_CATCH_UP * self.rate))

    def heard(self) -> int:
        SilentOutput.catch_up(self)
        return super().heard()
