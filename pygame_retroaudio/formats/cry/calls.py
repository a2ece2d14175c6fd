"""Composes a creature's call from a seed.

Games store a name and expect its cry for ever. So this is all whole numbers, which every machine rounds
alike, and no result may change; a new kind of call needs a new argument.
"""

from math import isqrt
from typing import NamedTuple

from .dice import Dice
from .layout import MAX_STEPS
from .styles import CALL_STYLES, MOODS, CallStyle, Mood, Profile

_LOWEST_HERTZ, _HIGHEST_HERTZ = 220, 2093
# Percentages from the tiniest creature to the hugest.
_PITCH_BY_SIZE = (170, 130, 100, 72, 50)
_LENGTH_BY_SIZE = (75, 100, 140)
# The lengths of the syllables, in percent.
_RHYTHMS = {
    1: ((140,),),
    2: ((100, 100), (55, 135), (125, 65)),
    3: ((100, 100, 100), (65, 65, 160), (140, 70, 70)),
}
_WOBBLES = ((0, 100, 0, -100), (100, -50, -50), (100, -100))
_LONGEST_GAP = 3
# The level that every call's loudest step is brought to: that of a lone sine with this volume byte.
_LOUDNESS = 255


class _Step(NamedTuple):
    hertz: int
    level: int
    """Percent."""


def size_of(dice: Dice) -> int:
    """The size that a name picks, in percent."""
    return dice.between("size", 20, 80)


def compose(seed: bytes, size: int | None, mood_name: str | None) -> bytes:
    """A whole `.wcryseq` file. `size` is 0..100."""
    dice = Dice(seed)
    style = dice.pick("voice", list(CALL_STYLES.values()))
    size = size_of(dice) if size is None else size
    mood = MOODS[mood_name or dice.pick("mood", ["calm", "calm", *MOODS])]
    steps = _in_range(_phrase(dice, style, size, mood))

    tone, square, noise, bass = _levels(dice, style, size, mood)
    detune = dice.between("roughness", *style.roughness)
    # Tones at one pitch would add or cancel by the luck of their phases, so the bass keeps its distance.
    depth = dice.pick("bass interval", (85, 128, 153))
    silent = [0] * len(steps)

    def channel(level: int, *, offset: int = 0, speed: int = 0, bass: int = 0) -> list[list[int]]:
        pitch = [_pitch_byte(step.hertz + offset) for step in steps]
        volume = [level * step.level // 100 for step in steps]
        return [pitch, [speed] * len(steps), [bass] * len(steps), volume] if level else [silent] * 4

    tracks = [
        *channel(tone, offset=detune),
        *channel(square, speed=dice.between("vibrato", *style.vibrato)),
        *channel(noise, speed=dice.between("tremble", 110, 230)),
        *channel(bass, bass=depth),
    ]
    divisor = dice.pick("divisor", (1, 2, 2) if size < 50 else (2, 2, 3))
    return bytes([len(steps), divisor]) + b"".join(bytes(track).ljust(MAX_STEPS, b"\0") for track in tracks)


def _phrase(dice: Dice, style: CallStyle, size: int, mood: Mood) -> list[_Step]:
    """One to three syllables. The early ones repeat a motif, and the last may answer it."""
    count = dice.pick("syllables", style.syllables)
    pace = dice.between("steps", *style.steps) * _along(_LENGTH_BY_SIZE, size, 100) * mood.length
    hertz = dice.between("hertz", *style.hertz) * _along(_PITCH_BY_SIZE, size, 100) * mood.pitch // 10_000
    rise = dice.between("rise", *style.rise)
    interval = dice.pick("interval", (-16, -10, 0, 0, 12, 20))
    warble = dice.between("warble", *style.warble) + mood.quiver
    wobble = dice.pick("wobble", _WOBBLES)
    gap = dice.between("gap", 2, _LONGEST_GAP)
    longest = (MAX_STEPS - (count - 1) * gap) // count

    steps: list[_Step] = []
    for index, share in enumerate(dice.pick("rhythm", _RHYTHMS[count])):
        part = "answer" if index == count - 1 else "motif"
        contour = dice.pick(f"{part} contour", style.contours)
        swell = dice.pick(f"{part} swell", style.swells)
        length = max(3, min(longest, (pace * share + 500_000) // 1_000_000))
        syllable = []
        for step in range(length):
            bend = 10_000 + rise * _along(contour, step, length - 1) + warble * wobble[step % len(wobble)]
            pitch = hertz * (100 + interval * index) * bend // 1_000_000
            syllable.append(_Step(pitch, _along(swell, step, length - 1)))
        if steps:
            # The pitch moves to the next syllable while nothing sounds.
            steps += [_Step(steps[-1].hertz, 0)] * (gap - 1) + [_Step(syllable[0].hertz, 0)]
        steps += syllable
    return [
        _Step(step.hertz * (100 + mood.lift * index // len(steps)) // 100, step.level)
        for index, step in enumerate(steps)
    ]


def _in_range(steps: list[_Step]) -> list[_Step]:
    """Transposes a call that leaves the synth's range, since clipping would flatten its contour."""
    low, high = min(step.hertz for step in steps), max(step.hertz for step in steps)
    if high > _HIGHEST_HERTZ:
        return [_Step(step.hertz * _HIGHEST_HERTZ // high, step.level) for step in steps]
    if low < _LOWEST_HERTZ:
        return [_Step(step.hertz * _LOWEST_HERTZ // low, step.level) for step in steps]
    return steps


def _levels(dice: Dice, style: CallStyle, size: int, mood: Mood) -> list[int]:
    """The four channels' volume bytes at the loudest step."""
    tone, square, noise, bass = (dice.between(f"level {n}", *span) for n, span in enumerate(style.levels))
    noise += mood.rasp
    bass = bass * (50 + size) // 100 + max(0, size - 60)
    # At one volume the square has half a sine's power, the trembling noise a third and the bass a quarter.
    power = isqrt(tone**2 + square**2 // 2 + noise**2 // 3 + bass**2 // 4)
    return [min(255, level * _LOUDNESS // power) for level in (tone, square, noise, bass)]


def _along(profile: Profile, place: int, last: int) -> int:
    """The profile's value at `place` out of 0..`last`."""
    index, part = divmod(place * (len(profile) - 1), last)
    return profile[index] + (profile[index + 1] - profile[index]) * part // last if part else profile[index]


def _pitch_byte(hertz: int) -> int:
    span = _HIGHEST_HERTZ - _LOWEST_HERTZ
    return max(0, min(255, ((hertz - _LOWEST_HERTZ) * 255 + span // 2) // span))
