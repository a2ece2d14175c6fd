"""The part of a tune that only its player reads."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .events import Events

if TYPE_CHECKING:
    from ..chip import Instrument

Times: TypeAlias = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Timeline:
    """Pickles refer to this by name, and hold its fields in this order."""

    events: Events
    beat_times: Times
    bar_times: Times
    """Each is also one of the beats."""
    tempo_times: Times
    """When each tempo begins. The first is 0."""
    tempo_bpms: Times
    own_instruments: "Sequence[Instrument]"
    """What the programs from FIRST_OWN_PROGRAM on select."""

    def __post_init__(self) -> None:
        for array in (self.events, self.beat_times, self.bar_times, self.tempo_times, self.tempo_bpms):
            array.flags.writeable = False

    def bpm_at(self, time: float) -> float:
        return float(self.tempo_bpms[np.searchsorted(self.tempo_times, time, "right") - 1])

    def __reduce__(self) -> tuple[Any, ...]:
        return Timeline, tuple(getattr(self, field.name) for field in fields(self))
