"""From slider positions to the kernel's patch, and so to a Sample."""

import math
from typing import TYPE_CHECKING

import numpy as np

from ...kernel.synth.sfxr import render_patch
from ..sample import Sample, make_sample
from .sliders import FULL_RATE, RANGES, SINGLE_PRECISION, WAVES, single

if TYPE_CHECKING:
    from .effect import Sfxr

MAX_SECONDS = 30
"""With every slider at its end, an effect lasts 6.8 s."""

_SKEWED_TRIANGLE = len(WAVES)
# What each program writes to a WAV file for full scale.
_CEILINGS = {"sfxr": 32000, "sfxr-qt": 32000, "jsfxr": 32767, "rfxgen": 32767}
_LINEAR_GAIN = 0.4


def render(effect: "Sfxr") -> Sample:
    """Mono and 16-bit, with at least one frame."""
    patch = patch_of(effect)
    room = min(envelope_frames(patch) // patch["frames_averaged"] + 1, MAX_SECONDS * effect.sample_rate)
    frames = np.zeros((int(room), 1), np.int16)
    filled = render_patch(patch, frames)
    return make_sample(frames[: max(filled, 1)].copy(), effect.sample_rate)


def envelope_frames(patch: dict[str, float]) -> float:
    """The length at the full rate, unless the pitch falls to its minimum sooner."""
    return patch["attack"] + patch["sustain"] + patch["decay"] + 2


def gain_of(dialect: str, volume: float) -> float:
    """What a program multiplies its wave by. The sign of a negative volume is kept."""
    return math.expm1(min(volume, 50)) if dialect == "jsfxr" else _LINEAR_GAIN * volume


def volume_for(dialect: str, gain: float) -> float:
    """The inverse of `gain_of`."""
    return math.log1p(abs(gain)) if dialect == "jsfxr" else gain / _LINEAR_GAIN


def played_sliders(effect: "Sfxr") -> dict[str, float]:
    """The positions as the effect's own program reads them."""
    at = {name: getattr(effect, name) for name in RANGES}
    if effect.dialect == "rfxgen":
        at["min_frequency"] = min(at["min_frequency"], at["frequency"])
        at["slide"] = max(at["slide"], at["delta_slide"])
    return at


def patch_of(effect: "Sfxr") -> dict[str, float]:
    """The fields of the kernel's Patch."""
    stored = single if effect.dialect in SINGLE_PRECISION else float
    at = {name: stored(value) for name, value in played_sliders(effect).items()}
    is_jsfxr = effect.dialect == "jsfxr"
    squared = {name: stored(value * value) for name, value in at.items()}
    cubed = {name: value * value * value for name, value in at.items()}
    lowpass = cubed["lowpass"] * 0.1
    return {
        "shape": _SKEWED_TRIANGLE if is_jsfxr and effect.wave == "sawtooth" else WAVES.index(effect.wave),
        "seed": effect.noise_seed,
        **{stage: math.floor(stored(squared[stage] * 100_000)) for stage in ("attack", "sustain", "decay")},
        "punch": at["punch"],
        "period": 100 / (squared["frequency"] + 0.001),
        "longest_period": 100 / (squared["min_frequency"] + 0.001),
        "ends_at_longest": at["min_frequency"] > 0,
        "slide": 1 - cubed["slide"] * 0.01,
        "slide_step": -cubed["delta_slide"] * 1e-6,
        "vibrato_depth": at["vibrato_depth"] * 0.5,
        "vibrato_step": stored(squared["vibrato_speed"] * stored(0.01)),
        "change_ratio": 1 + at["change_amount"] ** 2 * (-0.9 if at["change_amount"] >= 0 else 10),
        # jsfxr counts this time from 0, and the others from 1.
        "change_time": math.inf if at["change_speed"] == 1 else _wait(at["change_speed"]) + is_jsfxr,
        "duty": stored(0.5 - at["duty"] * 0.5),
        "duty_step": stored(-at["duty_sweep"] * 5e-5),
        "repeat_time": math.inf if at["repeat_speed"] == 0 else _wait(at["repeat_speed"]),
        "delay": math.copysign(stored(squared["phaser_offset"] * 1020), at["phaser_offset"]),
        "delay_step": math.copysign(squared["phaser_sweep"], at["phaser_sweep"]),
        "has_lowpass": at["lowpass"] != 1,
        "lowpass": stored(lowpass),
        "lowpass_ratio": stored(1 + at["lowpass_sweep"] * 1e-4),
        "damping": max(0.0, min(5 / (1 + squared["resonance"] * 20) * (0.01 + lowpass), 0.8)),
        "highpass": stored(squared["highpass"] * 0.1),
        "highpass_ratio": stored(1 + at["highpass_sweep"] * 3e-4),
        "gain": gain_of(effect.dialect, at["volume"]),
        "ceiling": _CEILINGS[effect.dialect],
        "frames_averaged": FULL_RATE // effect.sample_rate,
        "single_precision": effect.dialect in SINGLE_PRECISION,
        "change_repeats": not is_jsfxr,
        "delay_rounds_down": is_jsfxr,
        "plays_last_frame": effect.dialect in ("sfxr", "rfxgen"),
    }


def _wait(speed: float) -> int:
    """The frames until a change of pitch or a repeat."""
    return math.floor((1 - speed) * (1 - speed) * 20_000 + 32)
