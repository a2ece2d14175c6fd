"""Short names and functions for writing the bank's tables. Times are seconds."""

from typing import Any, TypeAlias

from ..parts import Envelope, PitchEffects, Waveform
from ..shaping import FM, DutySweep, Filter

Patch: TypeAlias = dict[str, Any]
"""Some of an instrument's fields."""
Part: TypeAlias = Waveform | Envelope | PitchEffects | FM | Filter | DutySweep

_FIELD_OF_PART = {
    Waveform: "waveform",
    Envelope: "envelope",
    PitchEffects: "pitch",
    FM: "fm",
    Filter: "filter",
    DutySweep: "duty_sweep",
}

SINE = Waveform("sine")
TRIANGLE = Waveform("triangle")
SAW = Waveform("sawtooth")
SQUARE = Waveform(duty=0.5)
HISS = Waveform("noise")
METAL = Waveform("noise", mode="short")

LIGHT_VIBRATO = PitchEffects(vibrato_depth=0.06, vibrato_speed=5, slide_time=0.2)
VIBRATO = PitchEffects(vibrato_depth=0.12, vibrato_speed=5.5, slide_time=0.2)
WIDE_VIBRATO = PitchEffects(vibrato_depth=0.2, vibrato_speed=6, slide_time=0.15)
DRIFT = PitchEffects(vibrato_depth=0.06, vibrato_speed=2.7)
OCTAVE_DOWN = PitchEffects(arpeggio=[-12])


def patch(*parts: Part) -> Patch:
    return {_FIELD_OF_PART[type(part)]: part for part in parts}


def struck(ring: float, release: float = 0.25, attack: float = 0.002) -> Envelope:
    """Dies away while it is held. It stops short of silence, since a decay to 0 would be a straight line."""
    return Envelope(attack, ring, 0.006, release)


def held(attack: float, release: float = 0.15, sustain: float = 0.85, decay: float = 0.3) -> Envelope:
    return Envelope(attack, decay, sustain, release)


def hit(ring: float, attack: float = 0.001) -> Envelope:
    """A drum's: it falls by 40 dB in `ring`, and is then released."""
    return Envelope(attack, ring, 0.01, 0.03, release_curve="linear")


def fade(decay: float, to: float) -> Envelope:
    """For brightness that is greatest at the start."""
    return swell(0, to, decay)


def swell(attack: float, to: float = 0.85, decay: float = 0.3) -> Envelope:
    """For brightness that builds up."""
    return Envelope(attack, decay, to, 1, release_curve="linear")


def slide(semitones: float, time: float) -> PitchEffects:
    return PitchEffects(slide=semitones, slide_time=time)


def trill(speed: float, *offsets: float) -> PitchEffects:
    return PitchEffects(arpeggio=offsets, arpeggio_speed=speed)


def low(cutoff: float, octaves: float = 0, envelope: Envelope | None = None, resonance: float = 0) -> Filter:
    """A low-pass that follows the note halfway, as the brightness of most instruments does."""
    return Filter("lowpass", cutoff, resonance, envelope, octaves, tracking=0.5)


def high(cutoff: float, resonance: float = 0) -> Filter:
    return Filter("highpass", cutoff, resonance)


def band(cutoff: float, resonance: float = 0, octaves: float = 0, envelope: Envelope | None = None) -> Filter:
    return Filter("bandpass", cutoff, resonance, envelope, octaves)
