"""A sound effect: one note of one instrument."""

import math
from dataclasses import dataclass, field
from typing import Any

from ...arguments import number
from . import checks, ranges
from .base import Document, Value, members
from .instrument import Instrument
from .presets import design

# The synthesiser takes at least this long over each stage, so that it never clicks.
_SHORTEST_RISE_OR_DECAY = 0.001
_SHORTEST_RELEASE = 0.003

_PLAIN_INSTRUMENT = Instrument()


@dataclass(frozen=True)
class Sfx(Value, Document):
    """A synthesised sound effect, for `audio.play`."""

    name: str = ""
    instrument: Instrument = _PLAIN_INSTRUMENT
    note: str = "C4"
    hold: float | None = None
    """Seconds until the note is released: a file's "duration". With None it is never released."""
    _preset_call: str = field(default="", init=False, compare=False)

    def __post_init__(self) -> None:
        self._settle(
            name=checks.text("name", self.name),
            instrument=checks.instance("instrument", self.instrument, Instrument),
            note=checks.note_name("note", self.note),
            hold=None if self.hold is None else number("hold", self.hold, *ranges.HOLD_SECONDS),
        )

    @classmethod
    def preset(cls, name: str, seed: int | None = None) -> "Sfx":
        """A "coin", "jump", "laser", "hit", "explosion", "powerup" or "blip". Each seed is a variation."""
        sfx = cls(name, *design(name, seed))
        arguments = repr(name) if seed is None else f"{name!r}, seed={int(seed)}"
        sfx._settle(_preset_call=f"Sfx.preset({arguments})")
        return sfx

    @property
    def duration(self) -> float:
        """Seconds until it is silent: infinite if it sustains and is never released."""
        envelope = self.instrument.envelope
        if self.hold is not None:
            return self.hold + max(envelope.release, _SHORTEST_RELEASE)
        if envelope.sustain > 0:
            return math.inf
        return max(envelope.attack, _SHORTEST_RISE_OR_DECAY) + max(envelope.decay, _SHORTEST_RISE_OR_DECAY)

    def to_dict(self) -> dict[str, Any]:
        """The JSON values that `save` writes."""
        return members(
            version=ranges.VERSION,
            type="sfx",
            name=self.name,
            instrument=self.instrument.to_dict(),
            note=self.note,
            duration=self.hold,
        )

    def __repr__(self) -> str:
        return self._preset_call or (
            f"Sfx(name={self.name!r}, instrument={self.instrument!r}, note={self.note!r}, hold={self.hold!r})"
        )
