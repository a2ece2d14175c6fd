"""Variations and new effects by seed. Games store seeds, so no number or label here may ever change.

Only arithmetic and square roots are used, which every machine rounds alike.
"""

import math
import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ...arguments import choice, integer
from ..cry.dice import Dice
from .sliders import RANGES, SHAPING

if TYPE_CHECKING:
    from .effect import Sfxr

_OFF_AT_ONE = ("lowpass", "change_speed")
_STEPS = 1_000_000


class _Rolls(Dice):
    def __init__(self, purpose: str, seed: object) -> None:
        number = int.from_bytes(os.urandom(16)) if seed is None else integer("seed", seed, -(2**256), 2**256)
        super().__init__(f"sfxr {purpose} {number}".encode())

    def within(self, label: str, low: float, high: float) -> float:
        return low + (high - low) * self.between(label, 0, _STEPS) / _STEPS


def mutations(effect: "Sfxr", seed: object, amount: float) -> dict[str, float]:
    """New positions for the sliders. None goes past an end, or further past one than it was."""
    rolls = _Rolls("mutation", seed)
    moved = {}
    for name in SHAPING:
        value, (low, high) = getattr(effect, name), RANGES[name]
        if name in _OFF_AT_ONE and value == 1:
            continue
        # The two pitches move together, since a start below the minimum would be silence.
        factor = 1 + amount * rolls.within(name.removeprefix("min_"), -1, 1)
        moved[name] = min(max(value * factor, min(low, value)), max(high, value))
        if name in _OFF_AT_ONE and moved[name] == 1:
            moved[name] = value
    return moved


def roll_preset(name: object, seed: object) -> dict[str, Any]:
    """The arguments for an Sfxr."""
    kind = choice("name", name, _PRESETS)
    fields = _PRESETS[kind](_Rolls(kind, seed))
    return {field: value if field == "wave" else round(value, 4) for field, value in fields.items()}


def _lasting(seconds: float) -> float:
    return math.sqrt(seconds * 0.441)


def _pitch(hertz: float) -> float:
    return math.sqrt(hertz / 3528 - 0.001)


def _after(seconds: float) -> float:
    return 1 - math.sqrt((seconds * 44100 - 32) / 20_000)


def _up_by(ratio: float) -> float:
    return math.sqrt((1 - 1 / ratio) / 0.9)


def _coin(rolls: _Rolls) -> dict[str, Any]:
    """Two bright notes, a fourth to an octave apart, of which the second rings."""
    first = rolls.within("first", 0.04, 0.09)
    return {
        "duty": rolls.pick("duty", (0, 0.5, 0.75)),
        "frequency": _pitch(rolls.within("pitch", 750, 1400)),
        "change_amount": _up_by(rolls.pick("interval", (4 / 3, 3 / 2, 5 / 3, 2))),
        "change_speed": _after(first),
        "sustain": _lasting(first + 0.02),
        "punch": rolls.within("punch", 0.1, 0.4),
        "decay": _lasting(rolls.within("decay", 0.15, 0.35)),
    }


def _laser(rolls: _Rolls) -> dict[str, Any]:
    """A fast fall from a high note."""
    return {
        "wave": rolls.pick("wave", ("square", "sawtooth")),
        "duty": rolls.within("duty", 0.1, 0.7),
        "duty_sweep": rolls.within("duty sweep", -0.4, 0.3),
        "frequency": _pitch(rolls.within("pitch", 1300, 3000)),
        "slide": -rolls.within("slide", 0.27, 0.36),
        "sustain": _lasting(rolls.within("sustain", 0.04, 0.09)),
        "decay": _lasting(rolls.within("decay", 0.08, 0.16)),
        "highpass": rolls.within("highpass", 0, 0.12),
    }


def _explosion(rolls: _Rolls) -> dict[str, Any]:
    """A burst of noise that sinks to a rumble."""
    return {
        "wave": "noise",
        "frequency": _pitch(rolls.within("pitch", 70, 260)),
        "slide": -rolls.within("slide", 0.12, 0.2),
        "sustain": _lasting(rolls.within("sustain", 0.08, 0.2)),
        "punch": rolls.within("punch", 0.3, 0.6),
        "decay": _lasting(rolls.within("decay", 0.4, 0.9)),
        "lowpass": rolls.within("lowpass", 0.45, 0.9),
        "phaser_sweep": rolls.pick("phaser", (0, 0.1, 0.2)),
    }


def _powerup(rolls: _Rolls) -> dict[str, Any]:
    """A few rising sweeps."""
    sweep = rolls.within("sweep", 0.08, 0.14)
    return {
        "wave": rolls.pick("wave", ("square", "sawtooth")),
        "duty": rolls.within("duty", 0, 0.5),
        "frequency": _pitch(rolls.within("pitch", 280, 560)),
        "slide": rolls.within("slide", 0.23, 0.3),
        "repeat_speed": _after(sweep),
        "sustain": _lasting(sweep * rolls.between("sweeps", 2, 3)),
        "decay": _lasting(sweep * 2),
    }


def _hit(rolls: _Rolls) -> dict[str, Any]:
    """A short, low knock."""
    return {
        "wave": rolls.pick("wave", ("noise", "noise", "sawtooth")),
        "frequency": _pitch(rolls.within("pitch", 250, 700)),
        "slide": -rolls.within("slide", 0.29, 0.35),
        "sustain": _lasting(rolls.within("sustain", 0.01, 0.03)),
        "punch": rolls.within("punch", 0.3, 0.6),
        "decay": _lasting(rolls.within("decay", 0.06, 0.13)),
    }


def _jump(rolls: _Rolls) -> dict[str, Any]:
    """One soft rise."""
    return {
        "duty": rolls.within("duty", 0, 0.6),
        "frequency": _pitch(rolls.within("pitch", 200, 420)),
        "slide": rolls.within("slide", 0.2, 0.26),
        "sustain": _lasting(rolls.within("sustain", 0.05, 0.1)),
        "decay": _lasting(rolls.within("decay", 0.08, 0.16)),
        "lowpass": rolls.within("lowpass", 0.5, 0.9),
    }


def _blip(rolls: _Rolls) -> dict[str, Any]:
    """One short, steady note."""
    return {
        "wave": rolls.pick("wave", ("square", "square", "sine")),
        "duty": rolls.pick("duty", (0, 0.5)),
        "frequency": _pitch(rolls.within("pitch", 440, 1200)),
        "sustain": _lasting(rolls.within("sustain", 0.02, 0.05)),
        "decay": _lasting(rolls.within("decay", 0.02, 0.05)),
    }


_PRESETS: dict[str, Callable[[_Rolls], dict[str, Any]]] = {
    "coin": _coin,
    "laser": _laser,
    "explosion": _explosion,
    "powerup": _powerup,
    "hit": _hit,
    "jump": _jump,
    "blip": _blip,
}
