"""When a sound starts."""

from typing import Any, Literal, TypeAlias

from ..arguments import choice, number
from ..kernel.shared.protocol import Moment

When: TypeAlias = Literal["now", "beat", "bar"] | float
"""A moment of the music, or a time on `RetroAudio.time`."""

MOMENTS = {"now": Moment.NOW, "beat": Moment.ON_BEAT, "bar": Moment.ON_BAR}


def moment_of(at: Any) -> tuple[Moment, float]:
    """The moment that `at` counts from, and the seconds after it."""
    if isinstance(at, str):
        return MOMENTS[choice("at", at, MOMENTS)], 0.0
    return Moment.ON_CLOCK, number("at", at, 0.0, 1e9)
