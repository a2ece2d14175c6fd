"""Every parameter of an effect and of an instrument."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import pygame_retroaudio as ra

from .parameters import Choice, Column, Curve, NoteName, Number, NumberList, Pages, Parameter, Switch
from .sounds import Sound, value_at, with_value

WAVES = ("pulse", "triangle", "sawtooth", "sine", "noise", "custom")
CHANNEL_WAVES = {"pulse1": "pulse", "pulse2": "pulse", "wave": "triangle", "noise": "noise"}
FIRST_WAVETABLE = tuple(round(7.5 + 7.5 * math.sin(math.tau * step / 32)) for step in range(32))


@dataclass(frozen=True)
class Wave(Choice):
    """Changes the whole waveform, since each type has fields that the others must not have."""

    def write(self, sound: Sound, value: Any, earlier: Sequence[Sound] = ()) -> Sound:
        path = self.path.removesuffix(".type")
        past = (value_at(each, path) for each in (sound, *earlier))
        fresh = ra.Waveform(value, wavetable=FIRST_WAVETABLE if value == "custom" else ())
        return with_value(sound, path, next((wave for wave in past if wave.type == value), fresh))


@dataclass(frozen=True)
class Channel(Choice):
    """A channel plays only some waves, so the wave follows it."""

    def write(self, sound: Sound, value: Any, earlier: Sequence[Sound] = ()) -> Sound:
        if CHANNEL_WAVES[value] != CHANNEL_WAVES[self.read(sound)]:
            wave = Wave(self.path.replace("channel", "waveform.type"), "", "", WAVES)
            sound = wave.write(sound, CHANNEL_WAVES[value], earlier)
        return super().write(sound, value)

    def default(self, sound: Sound) -> Any:
        return self.read(sound)


@dataclass(frozen=True)
class Wavetable(Curve):
    """Drawing in it selects the custom wave."""

    LENGTH: ClassVar[int] = 32

    def read(self, sound: Sound) -> Any:
        return super().read(sound) or FIRST_WAVETABLE

    def write(self, sound: Sound, value: Any, earlier: Sequence[Sound] = ()) -> Sound:
        waveform = ra.Waveform("custom", wavetable=value)
        return with_value(sound, self.path.removesuffix(".wavetable"), waveform)

    def default(self, sound: Sound) -> Any:
        return FIRST_WAVETABLE


@dataclass(frozen=True, kw_only=True)
class Paired(Number):
    """It is silent while its partner is 0, so moving it from 0 gives the partner a value too."""

    partner: str
    usual: float

    def write(self, sound: Sound, value: Any, earlier: Sequence[Sound] = ()) -> Sound:
        partner = f"{self.path.rpartition('.')[0]}.{self.partner}"
        if value and not self.read(sound) and not value_at(sound, partner):
            sound = with_value(sound, partner, self.usual)
        return super().write(sound, value)


def instrument_of(sound: ra.Sfx | ra.Instrument) -> ra.Instrument:
    return sound.instrument if isinstance(sound, ra.Sfx) else sound


def _if_wave(*waves: str) -> dict[str, Any]:
    return {"matters": lambda sound: instrument_of(sound).waveform.type in waves}


def _envelope(path: str, what: str) -> Column:
    def time(name: str, hint: str) -> Number:
        return Number(f"{path}.{name}", name.capitalize(), hint, high=5, unit="s", knee=0.01)

    def curve(name: str, how: str) -> Choice:
        hint = f"Linear is a straight line. Exponential {how}."
        return Choice(f"{path}.{name}_curve", f"{name.capitalize()} curve", hint, ("linear", "exponential"))

    return [
        time("attack", f"How long {what} takes to rise at the start of a note."),
        time("decay", f"How long {what} then takes to fall to the sustain level."),
        Number(f"{path}.sustain", "Sustain", f"Where {what} stays while the note is held."),
        time("release", f"How long {what} takes to fall once the note is let go."),
        curve("attack", "starts slowly and ends fast"),
        curve("decay", "drops fast and then settles"),
        curve("release", "drops fast and leaves a quiet tail"),
    ]


# fmt: off
_PULSE = _if_wave("pulse")
_NAME = Parameter("name", "Name", "What you call it. It does not change the sound.")
_NOTE: Column = [
    NoteName("note", "Note", "The pitch that it starts at. C4 is middle C.", 12, 120, fine=1),
    Number("hold", "Hold", "How long the note is held before it is let go. Right-click, and it is never let go.",
           0, 10, "s", knee=0.02, none="never"),
]
_LEVEL: Column = [
    Number("volume", "Volume", "How loud it is."),
    Wave("waveform.type", "Wave", "The basic tone: pulse is hollow, sawtooth buzzes, triangle and sine are soft.",
         WAVES),
    "Loudness over time",
    *_envelope("envelope", "the loudness"),
]
_PITCH_AND_TONE: Column = [
    "Tone",
    Number("waveform.duty", "Duty", "For a pulse wave: 0.5 is a full square, and either end is thin.", 0.01, 0.99,
           **_PULSE),
    Choice("waveform.mode", "Noise", "For the noise wave: long hisses, and short rings like metal.",
           ("long", "short"), **_if_wave("noise")),
    Number("bitcrush", "Bitcrush", "Fewer bits sound grittier. 0 is off.", 0, 16, "bits", fine=1),
    "Pitch",
    Paired("pitch.slide", "Slide", "How far the pitch glides up or down, in semitones. 12 make an octave.", -96,
           96, "st", knee=6, fine=0.1, partner="slide_time", usual=0.2),
    Number("pitch.slide_time", "Slide time", "How long the glide takes. Vibrato starts after it.", 0, 10, "s",
           knee=0.02),
    Paired("pitch.vibrato_depth", "Vibrato", "How far the pitch wavers, in semitones.", 0, 2, "st", fine=0.01,
           partner="vibrato_speed", usual=6),
    Number("pitch.vibrato_speed", "Vibrato speed", "How many times a second it wavers.", 0, 20, "Hz", fine=0.1),
    NumberList("pitch.arpeggio", "Arpeggio", "Semitones above the note, played in turn. 0 4 7 is a major chord."),
    Number("pitch.arpeggio_speed", "Arpeggio speed", "How many of those notes play in a second.", 0.1, 1000, "Hz",
           knee=2, fine=0.1, matters=lambda sound: instrument_of(sound).pitch.arpeggio),
]
_WAVETABLE: Column = [
    Wavetable("waveform.wavetable", "Custom wave", "Draw one cycle of a wave of your own.", 15,
              **_if_wave("custom")),
]
_SWEEP_AND_IDS: Column = [
    "Duty sweep",
    Switch("duty_sweep", "Sweep", "For a pulse wave: moves the duty while the note sounds.", **_PULSE),
    Number("duty_sweep.to", "To", "The duty that it moves to.", 0.01, 0.99, **_PULSE),
    Number("duty_sweep.time", "Time", "How long it takes to get there.", 0.005, 60, "s", knee=0.02, **_PULSE),
    Choice("duty_sweep.repeat", "Repeat", "Whether it then goes back and forth.", (False, True), **_PULSE),
    "In a song",
    Parameter("id", "Id", "What a song's notes call this instrument."),
    Channel("channel", "Channel", "The chip channel that it is meant for. It follows the wave.",
            tuple(CHANNEL_WAVES)),
]
_FM: Column = [
    "Frequency modulation",
    Switch("fm", "FM", "A second, unheard wave bends this one, for bells and brass. It does nothing to noise."),
    Number("fm.ratio", "Ratio", "That wave's pitch over the note's. Whole numbers are clean, and others ring.",
           0.125, 32, knee=0.5, fine=0.005),
    Number("fm.index", "Index", "How far it bends the wave. More is brighter.", 0, 32, knee=1, fine=0.01),
    Number("fm.feedback", "Feedback", "How much it bends itself. More is buzzier."),
]
_FM_ENVELOPE: Column = [
    "FM over time",
    Switch("fm.envelope", "Envelope", "Makes the FM rise and fall during each note."),
    *_envelope("fm.envelope", "the FM"),
]
_FILTER: Column = [
    "Filter",
    Switch("filter", "Filter", "Takes away the high or the low part of the sound."),
    Choice("filter.type", "Type",
           "Lowpass keeps what is below the cutoff, highpass what is above, bandpass what is near.",
           ("lowpass", "highpass", "bandpass")),
    Number("filter.cutoff", "Cutoff", "The pitch at which the filter starts to cut.", 20, 20000, "Hz", knee=10,
           fine=1.0),
    Number("filter.resonance", "Resonance", "How much it rings at the cutoff."),
    Number("filter.tracking", "Tracking", "How far the cutoff follows the note that is played."),
]
_FILTER_ENVELOPE: Column = [
    "Cutoff over time",
    Switch("filter.envelope", "Envelope", "Moves the cutoff during each note."),
    *_envelope("filter.envelope", "the cutoff"),
    Number("filter.octaves", "Octaves", "How far the envelope moves the cutoff.", -10, 10, fine=0.1,
           matters=lambda sound: value_at(instrument_of(sound), "filter.envelope")),
]
# fmt: on


def _inside(column: Column) -> Column:
    """An instrument's parameters, as those of the effect that holds it."""
    return [
        row if isinstance(row, str) else dataclasses.replace(row, path=f"instrument.{row.path}")
        for row in column
    ]


INSTRUMENT_PAGES: Pages = {
    "Sound": ([_NAME, *_LEVEL], _PITCH_AND_TONE),
    "Wave": (_WAVETABLE, _SWEEP_AND_IDS),
    "FM": (_FM, _FM_ENVELOPE),
    "Filter": (_FILTER, _FILTER_ENVELOPE),
}
EFFECT_PAGES: Pages = {
    "Sound": ([_NAME, *_NOTE, *_inside(_LEVEL)], _inside(_PITCH_AND_TONE)),
    "Wave": (_inside(_WAVETABLE), _inside([*_SWEEP_AND_IDS, _NAME])),
    "FM": (_inside(_FM), _inside(_FM_ENVELOPE)),
    "Filter": (_inside(_FILTER), _inside(_FILTER_ENVELOPE)),
}
