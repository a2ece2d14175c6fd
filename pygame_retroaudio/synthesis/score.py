"""Collects tones and timed events, and packs them for the kernel."""

import math
from collections.abc import Sequence
from typing import Any

from ..kernel.shared.blocks import Block
from ..kernel.shared.protocol import Size
from ..kernel.synth.score import make_score
from ..kernel.synth.sequencer import Action
from ..kernel.synth.tone import LfoTarget, Pass, Shape
from .tables import Table

FULL_SCALE = 0.5
"""The amplitude of a square or sine at volume 1. It leaves room for a narrow pulse, which peaks near 1."""

SHORTEST_EDGE = 0.001
"""Seconds. An attack or decay faster than this would click."""

_NO_CONTOUR = dict.fromkeys(
    ["attack", "decay", "sustain", "release", "curved_attack", "curved_decay", "curved_release"], 0
)
NO_MODULATOR = {"ratio": 0.0, "index": 0.0, "feedback": 0.0, "contoured": False, "contour": _NO_CONTOUR}
NO_RESONATOR = {
    **dict.fromkeys(["cutoff", "damping", "tracking", "octaves"], 0.0),
    "type": Pass.ALL_PASS,
    "contour": _NO_CONTOUR,
}

_PLAIN_TONE: dict[str, Any] = {
    **dict.fromkeys(["noise_length", "legato", "curved_attack", "curved_decay", "curved_release"], 0),
    **dict.fromkeys(["attack", "decay", "release", "sweep_time", "cutoff", "slide", "slide_time"], 0.0),
    **dict.fromkeys(["vibrato_depth", "vibrato_rate", "vibrato_delay", "arpeggio_rate"], 0.0),
    **dict.fromkeys(["lfo_depth", "lfo_rate", "quantum", "downsample_rate"], 0.0),
    **dict.fromkeys(["duty_to", "duty_time", "duty_repeats"], 0),
    "shape": Shape.TABLE,
    "duty": 0.5,
    "scale": FULL_SCALE,
    "hold": math.inf,
    "sustain": 1.0,
    "filter": Pass.ALL_PASS,
    "lfo_target": LfoTarget.NO_LFO,
    "modulator": NO_MODULATOR,
    "resonator": NO_RESONATOR,
}


class ScoreBuilder:
    def __init__(self) -> None:
        self._tones: list[dict[str, Any]] = []
        self._events: list[tuple[float, int, int, int, float]] = []
        self._owned: dict[int, object] = {}
        self._addresses: dict[int, int] = {}

    def tone(self, table: Table, arpeggio: Sequence[float] = (), **fields: Any) -> int:
        """Adds a tone and returns its index. The fields are those of the kernel's Tone; sweeps default to none."""
        if id(table) not in self._owned:
            self._owned[id(table)] = table
            self._addresses[id(table)] = table.ctypes.data
        tone = _PLAIN_TONE | fields
        for swept in ("frequency", "level", "cutoff"):
            tone.setdefault(f"{swept}_to", tone[swept])
        tone["table"] = self._addresses[id(table)]
        tone["arpeggio"] = [*arpeggio, *[0.0] * (Size.ARPEGGIO - len(arpeggio))]
        tone["arpeggio_length"] = len(arpeggio)
        if tone["shape"] == Shape.NOISE:
            tone["noise_length"] = len(table) - 1
        self._tones.append(tone)
        return len(self._tones) - 1

    def note_on(self, time: float, lane: int, tone: int) -> None:
        self._events.append((time, Action.NOTE_ON, lane, tone, 0.0))

    def note_off(self, time: float, lane: int) -> None:
        self._events.append((time, Action.NOTE_OFF, lane, 0, 0.0))

    def clip(self, time: float, clip: Block, volume: float) -> None:
        self._owned[id(clip)] = clip
        self._events.append((time, Action.CLIP_ON, 0, clip.address, volume))

    def step(self, time: float, step: int, beat: int) -> None:
        """`beat` is -1 for a step between beats."""
        self._events.append((time, Action.STEP, 0, step, beat))

    def build(self, length: float, *, plays: int = 1, loop_time: float = 0.0) -> Block:
        return make_score(self._tones, sorted(self._events), length, plays, loop_time, self._owned)
