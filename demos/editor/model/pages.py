"""The parameters of each kind of sound, as the tabs show them."""

from __future__ import annotations

from typing import Any

import pygame_retroaudio as ra

from .chip_pages import EFFECT_PAGES, INSTRUMENT_PAGES
from .creature import LARGEST_DIVISOR, MAX_STEPS, MOODS, TOP, Creature
from .parameters import Choice, Column, Curve, Number, Pages, Parameter
from .sounds import Sound

SFXR_WAVES = ("square", "sawtooth", "sine", "noise", "triangle")


def _slider(name: str, label: str, hint: str, **options: Any) -> Number:
    return Number(name, label, hint, *ra.Sfxr.SLIDERS[name], **options)


def _has_duty(sound: ra.Sfxr) -> bool:
    return sound.wave == "square" or (sound.wave, sound.dialect) == ("sawtooth", "jsfxr")


# fmt: off
_SFXR_PAGES: Pages = {
    "Sound": (
        [
            Choice("wave", "Wave",
                   "The basic tone: square is hollow, sawtooth buzzes, sine and triangle are soft.", SFXR_WAVES),
            _slider("volume", "Volume", "How loud it is."),
            _slider("duty", "Duty", "How thin a square wave is.", matters=_has_duty),
            _slider("duty_sweep", "Duty sweep", "How fast the duty changes.", matters=_has_duty),
            "Loudness over time",
            _slider("attack", "Attack", "How long it takes to reach its level."),
            _slider("sustain", "Sustain", "How long it holds that level."),
            _slider("punch", "Punch", "Extra loudness at the start of the sustain."),
            _slider("decay", "Decay", "How long it takes to die away."),
        ],
        [
            "Pitch",
            _slider("frequency", "Frequency", "The pitch at the start."),
            _slider("min_frequency", "Lowest", "Above 0, the sound ends when its pitch falls to this."),
            _slider("slide", "Slide", "How fast the pitch rises, or falls."),
            _slider("delta_slide", "Delta slide", "How fast the slide itself changes."),
            _slider("vibrato_depth", "Vibrato", "How far the pitch wavers."),
            _slider("vibrato_speed", "Vibrato speed", "How fast it wavers."),
            "Jump and repeat",
            _slider("change_amount", "Jump", "How far the pitch jumps up or down, once."),
            _slider("change_speed", "Jump speed", "How soon it jumps. At 1 it never does."),
            _slider("repeat_speed", "Repeat speed",
                    "How often the pitch and the duty start again. At 0 they never do."),
        ],
    ),
    "Filters": (
        [
            "Filters",
            _slider("lowpass", "Lowpass", "Lower is more muffled. At 1 it is off."),
            _slider("lowpass_sweep", "Lowpass sweep", "How fast the lowpass moves."),
            _slider("resonance", "Resonance", "How much the lowpass rings."),
            _slider("highpass", "Highpass", "Higher is thinner. At 0 it is off."),
            _slider("highpass_sweep", "Highpass sweep", "How fast the highpass moves."),
            "Phaser",
            _slider("phaser_offset", "Offset", "Mixes in a late copy of the sound, which makes it hollow."),
            _slider("phaser_sweep", "Sweep", "Moves that copy, for a whoosh."),
        ],
        [
            "Output",
            Number("sample_rate", "Sample rate", "Lower is duller and rougher. Only a .json file holds it.", 4000,
                   44100, "Hz", knee=1000, fine=1),
            Choice("sample_size", "WAV bits", "The bits of an exported WAV file. Only a .json file holds it.",
                   (16, 8)),
            Number("noise_seed", "Noise seed", "Which noise the noise wave plays. Only an .rfx file holds it.", 0,
                   100, fine=1, matters=lambda sound: sound.wave == "noise"),
            Choice("dialect", "Sounds as in",
                   "The program whose loudness and quirks it has. Each has its own kind of file.",
                   ("sfxr", "jsfxr", "rfxgen", "sfxr-qt")),
        ],
    ),
}

_TRAITS: Column = [
    Parameter("name", "Name", "Each name generates a cry of its own, in place of the curves that are not locked."),
    Number("size", "Size", "Generates it anew: larger is lower and slower. Right-click to let the name choose.",
           fine=0.01, none="by name"),
    Choice("mood", "Mood", "Generates it anew, in this mood.", (None, *MOODS)),
]
_WHOLE_CRY: Column = [
    "All four channels",
    Number("steps", "Length", "How many steps of the curves are played. 64 take 3 seconds.", 1, MAX_STEPS, "steps",
           fine=1),
    Number("divisor", "Grain", "1 is clean and 8 is coarse. It changes neither pitch nor length.", 1,
           LARGEST_DIVISOR, fine=1),
]
_CURVE_HINTS = {
    "pitch": "Draw the pitch over time, from 220 Hz to 2093 Hz.",
    "volume": "Draw the loudness over time. A channel with no volume is silent.",
    "tone.speed": "Draw how fast the pitch slides up.",
    "square.speed": "Draw how much the pitch wavers.",
    "noise.speed": "Draw how much the noise trembles.",
    "bass": "Draw the strength of the bass. Less is also deeper.",
}
# fmt: on


def _cry_page(channel: str, left: str, *right: str) -> tuple[Column, Column]:
    """The curves that the channel plays. The file holds four for each, and the others are kept as they are."""

    def curve(name: str) -> Curve:
        def matters(creature: Creature) -> bool:
            return name == "volume" or any(getattr(creature, channel).volume[: creature.steps])

        path = f"{channel}.{name}"
        return Curve(
            path, name.capitalize(), _CURVE_HINTS.get(path) or _CURVE_HINTS[name], TOP, matters=matters
        )

    return [*_TRAITS, curve(left)], [*_WHOLE_CRY, *map(curve, right)]


PAGES: dict[type, Pages] = {
    ra.Sfx: EFFECT_PAGES,
    ra.Instrument: INSTRUMENT_PAGES,
    ra.Sfxr: _SFXR_PAGES,
    Creature: {
        "Tone": _cry_page("tone", "pitch", "volume", "speed"),
        "Square": _cry_page("square", "pitch", "volume", "speed"),
        "Noise": _cry_page("noise", "speed", "volume"),
        "Bass": _cry_page("bass", "pitch", "volume", "bass"),
    },
}


def parameters_of(sound: Sound) -> dict[str, Parameter]:
    """By path."""
    columns = (column for page in PAGES[type(sound)].values() for column in page)
    return {row.path: row for column in columns for row in column if isinstance(row, Parameter)}
