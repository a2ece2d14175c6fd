"""A line of dialogue as a score: a note for each vowel on one lane, and noise for consonants on another.

Pitches are whole semitones, so that a line of any length needs few different tones.
"""

import zlib
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from ..formats.speaker import Speaker, dice_of
from ..kernel.shared.blocks import Block
from ..kernel.synth.tone import LfoTarget, Pass, Shape
from .letters import Mark, Onset
from .score import ScoreBuilder
from .syllables import LEAD_BEATS, VOWEL_BEATS, Line, Syllable
from .vowels import breath_sums, vowel_tables


class _Mood(NamedTuple):
    semitones: int = 0
    pace: float = 1.0
    spread: float = 1.0
    """How far the pitch varies between syllables."""
    slide: float = -0.5
    """Semitones, across each syllable."""
    level: float = 1.0
    rasp: float = 0.0
    """The depth of a fast tremolo, which makes the voice rough."""
    vibrato: float = 0.0
    """The depth of a vibrato, in semitones."""


class _Timbre(NamedTuple):
    tilt: float
    """The harmonics fall as their frequency to this power."""
    evens: float = 1.0
    """The level of the even harmonics."""
    rasp: float = 0.0
    inflects: bool = True
    """Whether its pitch moves within a phrase."""


class _Noise(NamedTuple):
    filter: Pass
    cutoff: float
    level: float


_MOODS = {
    "calm": _Mood(),
    "happy": _Mood(semitones=2, pace=1.1, spread=1.4, slide=1.0),
    "angry": _Mood(semitones=-2, pace=1.1, slide=-2.0, level=1.15, rasp=0.4),
    "sad": _Mood(semitones=-1, pace=0.75, spread=0.5, slide=-1.5, level=0.8, vibrato=0.2),
    "scared": _Mood(semitones=4, pace=1.25, spread=0.7, slide=0.5, level=0.9, vibrato=0.9),
}
_TIMBRES = {
    "soft": _Timbre(tilt=0.55),
    "bright": _Timbre(tilt=0.0),
    "hollow": _Timbre(tilt=0.2, evens=0.35),
    "gruff": _Timbre(tilt=0.1, rasp=0.55),
    "robot": _Timbre(tilt=-0.15, evens=0.6, inflects=False),
}
_NOISES: dict[Onset, _Noise] = {
    "hiss": _Noise(Pass.HIGH_PASS, 4500, 0.05),
    "breath": _Noise(Pass.LOW_PASS, 2200, 0.08),
    "tap": _Noise(Pass.LOW_PASS, 4000, 0.14),
}
# The pitch on which the syllable before a mark starts, and how far it slides, in semitones.
_CADENCES: dict[Mark, tuple[int, float]] = {
    "comma": (0, 1.0),
    "stop": (-1, -3.0),
    "exclamation": (5, -2.5),
    "question": (1, 8.0),
}
_EMOJI_CADENCE = (7, 4.0)
_STEPS = (-3, -1, 0, 0, 2, 2, 4)
_TINY_HERTZ, _HUGE_HERTZ = 520, 105
_LEVEL = 0.15  # a vowel's RMS
_VOWEL_LANE, _NOISE_LANE = range(2)


class Babbler:
    """Makes the score for one line."""

    def __init__(self, speaker: Speaker, speed: float) -> None:
        dice = dice_of(speaker)
        self._mood, self._timbre = _MOODS[speaker.mood], _TIMBRES[speaker.timbre]
        detune = dice.between("speech pitch", -100, 100) / 1200
        self._hertz = _TINY_HERTZ * (_HUGE_HERTZ / _TINY_HERTZ) ** speaker.size * 2**detune
        self._spread = self._mood.spread * dice.between("speech range", 70, 120) / 100 * self._timbre.inflects
        self._scoop = dice.between("speech scoop", 5, 25) / 10 * self._timbre.inflects
        self._seed = dice.between("speech tunes", 0, 2**32 - 1)
        pace = (14.5 - 4 * speaker.size) * dice.between("speech pace", 92, 108) / 100
        self.beat_seconds = 1 / (pace * self._mood.pace * speed)
        self._score = ScoreBuilder()

    def score(self, line: Line) -> Block:
        vowel_tone, noise_tone = cache(self._vowel_tone), cache(self._noise_tone)
        note_on, beat = self._score.note_on, self.beat_seconds
        for syllable, (semitones, slide) in zip(line.syllables, self._melody(line.syllables), strict=True):
            onset, mark = syllable.onset, syllable.mark
            if onset in _NOISES:
                note_on(syllable.beat * beat, _NOISE_LANE, noise_tone(onset))
            start = syllable.beat + LEAD_BEATS[onset]
            tone = vowel_tone(syllable.vowel, onset == "hum", semitones, slide, VOWEL_BEATS[mark])
            note_on(start * beat, _VOWEL_LANE, tone)
            if syllable.ends_in_hiss:
                note_on((start + VOWEL_BEATS[mark] - 0.2) * beat, _NOISE_LANE, noise_tone("hiss"))
        if not line.syllables:  # the kernel takes a voice's loudness from its first tone
            noise_tone("hiss")
        return self._score.build(line.beats * beat)

    def _melody(self, syllables: list[Syllable]) -> Iterator[tuple[int, float]]:
        """Each syllable's pitch and slide. A word always has the same melody, a little higher as a phrase starts."""
        checksum, lift = self._seed, 2
        for syllable in syllables:
            sounds = (syllable.onset + syllable.vowel).encode()
            checksum = zlib.crc32(sounds, self._seed if syllable.starts_word else checksum)
            if syllable.mark is not None:
                yield _CADENCES[syllable.mark]
            elif syllable.is_emoji:
                yield _EMOJI_CADENCE
            else:
                step = _STEPS[checksum % len(_STEPS)] + lift
                yield round(step * self._spread), self._mood.slide * self._timbre.inflects
            lift = 2 if syllable.mark else max(lift - 1, 0)

    def _vowel_tone(self, vowel: str, hums: bool, semitones: int, slide: float, beats: float) -> int:
        """It slides up to its pitch. After a voiced consonant a filter opens meanwhile, as lips do."""
        mood, timbre, beat = self._mood, self._timbre, self.beat_seconds
        hertz = self._hertz * 2 ** ((semitones + mood.semitones) / 12)
        seconds = beats * beat
        rasp = max(mood.rasp, timbre.rasp)
        return self._score.tone(
            vowel_tables(vowel, self._hertz, timbre.tilt, timbre.evens),
            scale=_LEVEL * mood.level * 2 ** (semitones / 24) / (1 - rasp / 2),
            level=1.0,
            attack=(0.2 if hums else 0.12) * beat,
            decay=0.5 * seconds,
            sustain=0.8,
            hold=0.62 * seconds,
            release=0.35 * seconds,
            sweep_time=0.45 * beat,
            frequency=hertz * 2 ** (-self._scoop / 12),
            frequency_to=hertz,
            filter=Pass.LOW_PASS if hums else Pass.ALL_PASS,
            cutoff=hertz,
            cutoff_to=5000.0,
            slide=slide,
            slide_time=0.85 * seconds,
            vibrato_depth=mood.vibrato,
            vibrato_rate=19.0,
            lfo_target=LfoTarget.TREMOLO if rasp else LfoTarget.NO_LFO,
            lfo_depth=rasp,
            lfo_rate=min(hertz / 4, 60),
        )

    def _noise_tone(self, onset: Onset) -> int:
        noise, seconds = _NOISES[onset], LEAD_BEATS[onset] * self.beat_seconds
        return self._score.tone(
            breath_sums(),
            shape=Shape.NOISE,
            frequency=16000 / 127,
            scale=noise.level * self._mood.level,
            level=1.0,
            attack=max(0.5 * seconds if onset != "tap" else 0, 0.002),
            hold=max(0.6 * seconds, 0.002),
            release=0.8 * seconds,
            filter=noise.filter,
            cutoff=noise.cutoff * (self._hertz / 250) ** 0.25,
        )
