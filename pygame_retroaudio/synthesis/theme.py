"""A theme's sound as a score."""

import numpy as np

from ..formats.sample import Sample, make_sample, pcm_of
from ..formats.theme.steps import FileStep, ThemeSound, ToneStep
from ..kernel.shared.blocks import Block
from ..kernel.synth.tone import LfoTarget, Pass, Shape
from .sample import sample_clip
from .score import FULL_SCALE, SHORTEST_EDGE, ScoreBuilder
from .tables import wave_tables

_LFO_TARGETS = {
    None: LfoTarget.NO_LFO,
    "freq": LfoTarget.LFO_FREQUENCY,
    "amplitude": LfoTarget.LFO_LEVEL,
    "duty": LfoTarget.LFO_DUTY,
}
_FILTERS = {None: Pass.ALL_PASS, "lowpass": Pass.LOW_PASS, "highpass": Pass.HIGH_PASS}
_CUT_SECONDS = 0.005


def theme_score(sound: ThemeSound) -> Block:
    score = ScoreBuilder()
    clips: dict[tuple[Sample, float], Block] = {}
    time = 0.0
    for step in sound.steps:
        if isinstance(step, ToneStep):
            _add_chord(score, step, time)
        elif isinstance(step, FileStep):
            if isinstance(step.sound, Sample):
                key = (step.sound, step.duration)
                clips[key] = clips.get(key) or _clip(*key)
                score.clip(time, clips[key], step.volume)
            else:
                from .chip import add_sfx  # slow to import, and few themes need it

                add_sfx(score, step.sound, time, step.volume, step.duration)
        time += step.duration
    return score.build(time, plays=sound.repeat)


def _add_chord(score: ScoreBuilder, step: ToneStep, time: float) -> None:
    # An edge of zero gets the shortest that does not click, inside the step's own length.
    edge = min(SHORTEST_EDGE, step.duration / 4)
    attack, release = step.attack or edge, step.release or edge
    flat = not (step.attack or step.decay or step.sustain or step.release)
    sweep = 1.0 if step.sweep_to is None else step.sweep_to / step.frequencies[0]
    pulse = step.wave == "square"
    for lane, frequency in enumerate(step.frequencies):
        tone = score.tone(
            wave_tables("pulse" if pulse else step.wave),
            shape=Shape.PULSE if pulse else Shape.TABLE,
            duty=step.duty,
            scale=FULL_SCALE / len(step.frequencies),
            level=step.volume,
            frequency=frequency,
            frequency_to=frequency * sweep,
            sweep_time=step.duration,
            hold=step.duration - release,
            attack=attack,
            decay=max(step.attack + step.decay - attack, 0.0) or edge,
            sustain=1.0 if flat else step.sustain,
            release=release,
            lfo_target=_LFO_TARGETS[step.lfo_target],
            lfo_rate=step.lfo_rate,
            lfo_depth=step.lfo_depth,
            filter=_FILTERS[step.filter],
            cutoff=step.cutoff,
            cutoff_to=step.cutoff_to,
        )
        score.note_on(time, lane, tone)


def _clip(sample: Sample, duration: float) -> Block:
    """The sample itself, or a copy that ramps out where the step cuts it off."""
    frames = max(round(duration * sample.sample_rate), 1)
    if frames >= sample.frames:
        return sample_clip(sample)
    ramp = np.minimum(np.arange(frames, 0, -1, dtype=np.float32) / (_CUT_SECONDS * sample.sample_rate), 1)
    pcm = pcm_of(sample)[:frames]
    return sample_clip(make_sample((pcm * ramp[:, None]).astype(pcm.dtype), sample.sample_rate))
