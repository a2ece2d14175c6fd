"""When a sound starts."""

from typing import Any, Literal, TypeAlias

from ..arguments import choice, number, seconds
from ..kernel.shared.protocol import Moment

When: TypeAlias = Literal["now", "beat", "bar"] | float
"""A moment of the music, or a time on `RetroAudio.time`."""

MOMENTS = {"now": Moment.NOW, "beat": Moment.ON_BEAT, "bar": Moment.ON_BAR}


def schedule(at: Any, delay: Any) -> tuple[float, int]:
    """The delay and the moment, as a play command carries them."""
    delay = seconds("delay", delay)
    if isinstance(at, str):
        return delay, MOMENTS[choice("at", at, MOMENTS)]
    return number("at", at, 0.0, 1e9) + delay, Moment.ON_CLOCK
