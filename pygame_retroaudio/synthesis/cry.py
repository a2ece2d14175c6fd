"""A cry as a score: on each of its four channels, one note a step, each gliding into the next."""

from typing import Any

import numpy as np

from ..formats.cry import Cry, downsample_rate_of, tracks_of
from ..kernel.shared.blocks import Block
from ..kernel.synth.tone import LfoTarget, Shape
from .score import FULL_SCALE, ScoreBuilder
from .tables import noise_sums, wave_tables

_STEP = 3 / 64
_FADE_IN = 0.01
_FADE_OUT = 0.04
_SLIDING, _SQUARE, _NOISE, _BASS = range(4)


def cry_score(cry: Cry) -> Block:
    score = ScoreBuilder()
    # The last step's values are repeated, so that it has somewhere to glide to.
    points = tracks_of(cry)[:, :, [*range(cry.steps), cry.steps - 1]] / 255
    for lane, (pitch, speed, bass, level) in enumerate(points):
        frequency = 220 + 1873 * pitch
        if lane == _SLIDING:
            frequency *= 2 ** (speed * np.arange(cry.steps + 1) * _STEP)
        elif lane == _NOISE:
            frequency[:] = downsample_rate_of(cry) / 127
        elif lane == _BASS:
            frequency *= 0.5 + 0.5 * bass
            level = level * bass
        for step in range(cry.steps):
            last = step == cry.steps - 1
            tone = score.tone(
                frequency=frequency[step],
                frequency_to=frequency[step + 1],
                level=level[step],
                level_to=level[step + 1],
                sweep_time=_STEP,
                legato=step > 0,
                attack=0.0 if step else _FADE_IN,
                hold=_STEP - _FADE_OUT if last else np.inf,
                release=_FADE_OUT,
                downsample_rate=downsample_rate_of(cry),
                **_timbre(lane, frequency[step : step + 2].mean(), speed[step : step + 2].mean()),
            )
            score.note_on(step * _STEP, lane, tone)
    return score.build(cry.duration)


def _timbre(lane: int, frequency: float, speed: float) -> dict[str, Any]:
    if lane == _SQUARE:
        vibrato = {
            "lfo_target": LfoTarget.LFO_FREQUENCY,
            "lfo_depth": 0.1 * speed * frequency,
            "lfo_rate": 4 + 12 * speed,
        }
        return {"table": wave_tables("pulse"), "shape": Shape.PULSE, "scale": FULL_SCALE / 4, **vibrato}
    if lane == _NOISE:
        tremolo = {"lfo_target": LfoTarget.TREMOLO, "lfo_depth": speed, "lfo_rate": 6 + 24 * speed}
        return {"table": noise_sums(15), "shape": Shape.NOISE, "scale": FULL_SCALE / 2, **tremolo}
    return {"table": wave_tables("sine"), "scale": FULL_SCALE / 2}
