"""A theme sound as a tone backend hears it: a frequency, level and pulse width for each tick, or whole beeps."""

import math
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from ...formats.theme.steps import HIGHEST_HZ, LOWEST_HZ, ThemeSound, ToneStep
from .backend import ToneBackend

_PULSE_WIDTHS = {"saw": 0.25, "triangle": 0.35, "sine": 0.4}
"""What stands in for each wave on hardware that has only pulses."""

_ON_OFF_THRESHOLD = 0.05
"""Hardware with no volume is off below this share of the step's level."""

_ROUNDING = 1e-9


class _Moment(NamedTuple):
    level: float
    step: ToneStep
    time: float


class Beep(NamedTuple):
    """A tone step as one steady pitch. Times are seconds from the start of the sound."""

    start: float
    duration: float
    frequency: float


class Melody:
    """Plays any stretch of one sound on a backend. File steps are rests, and a chord is its first note."""

    def __init__(self, sound: ThemeSound) -> None:
        self._steps = sound.steps
        self._repeat = sound.repeat
        self.priority = sound.priority
        *self._starts, self._lap = accumulate((step.duration for step in sound.steps), initial=0.0)
        self.duration = self._lap * sound.repeat - _ROUNDING

    def beeps(self) -> Iterator[Beep]:
        """Each audible tone step in order, at the pitch that it starts on."""
        for lap in range(self._repeat):
            for start, step in zip(self._starts, self._steps, strict=True):
                if isinstance(step, ToneStep) and step.volume and (duration := _audible_time(step)):
                    yield Beep(lap * self._lap + start, duration, step.frequencies[0])

    def play(self, backend: ToneBackend, start: float, end: float) -> None:
        """Sets the backend for the tick from `start` to `end`."""
        moment = self._loudest(start + _ROUNDING, end - _ROUNDING)
        threshold = 0.0 if backend.supports_amplitude else _ON_OFF_THRESHOLD
        if moment is None or moment.level <= threshold * moment.step.volume:
            backend.silence()
            return
        level, step, time = moment
        progress = time / step.duration
        frequency = step.frequencies[0]
        if step.sweep_to is not None:
            frequency += (step.sweep_to - frequency) * progress
        duty = step.duty
        if backend.supports_waveforms:
            backend.set_waveform(step.wave)
        else:
            duty = _PULSE_WIDTHS.get(step.wave, duty)
        if backend.supports_filter:
            backend.set_filter(step.filter, step.cutoff + (step.cutoff_to - step.cutoff) * progress)
        backend.set_tone(
            _clamp(frequency + _lfo(step, "freq", time), LOWEST_HZ, HIGHEST_HZ),
            level if backend.supports_amplitude else 1.0,
            _clamp(duty + _lfo(step, "duty", time), 0.0, 1.0),
        )

    def _loudest(self, start: float, end: float) -> _Moment | None:
        """A tick belongs to the step at its middle, or to a click that may fall between two middles."""
        middle = (start + end) / 2
        moments = []
        index = bisect_right(self._starts, start % self._lap) - 1
        step_start = start - start % self._lap + self._starts[index]
        while step_start < min(end, self.duration):
            step = self._steps[index % len(self._steps)]
            at_middle = step_start <= middle < step_start + step.duration
            if isinstance(step, ToneStep) and (at_middle or _audible_time(step) < end - start):
                time = _clamp(step.attack, start - step_start, end - step_start)
                moments.append(_Moment(_level(step, time), step, time))
            step_start += step.duration
            index += 1
        return max(moments, key=lambda moment: moment.level, default=None)


def _audible_time(step: ToneStep) -> float:
    return step.duration if step.sustain else step.attack + step.decay


def _level(step: ToneStep, time: float) -> float:
    return _clamp(step.volume * _envelope(step, time) + _lfo(step, "amplitude", time), 0.0, 1.0)


def _envelope(step: ToneStep, time: float) -> float:
    if time < step.attack:
        return time / step.attack
    if time < step.attack + step.decay:
        return 1.0 - (1.0 - step.sustain) * (time - step.attack) / step.decay
    if step.release and step.duration - time < step.release:
        return step.sustain * (step.duration - time) / step.release
    return step.sustain


def _lfo(step: ToneStep, target: str, time: float) -> float:
    return step.lfo_depth * math.sin(math.tau * step.lfo_rate * time) if step.lfo_target == target else 0.0


def _clamp(value: float, low: float, high: float) -> float:
    return max(low, min(high, value))
