"""Two small banks, in the manner of the NES and of the Commodore 64's SID.

Games keep a bank's name in place of a file, so no instrument here may ever change.
The drums are tuned to be played at C4, the usual note of a sound effect.
"""

from typing import Any

from .instrument import Instrument
from .parts import Envelope, PitchEffects, Waveform
from .shaping import DutySweep, Filter

_SQUARE, _QUARTER, _THIN = Waveform(duty=0.5), Waveform(duty=0.25), Waveform(duty=0.125)
_TRIANGLE, _SAW = Waveform("triangle"), Waveform("sawtooth")
_HISS = Waveform("noise")
_STAIRCASE = Waveform("custom", wavetable=[*range(8, 16), *range(15, -1, -1), *range(8)])

_LATE_VIBRATO = PitchEffects(slide_time=0.18, vibrato_depth=0.25, vibrato_speed=6)


def _dying(seconds: float) -> Envelope:
    """Falls in a line, as these chips' counters do. A note that is released early still rings a little."""
    return Envelope(0, seconds, 0, seconds, decay_curve="linear")


def _steps(speed: float, *offsets: float) -> PitchEffects:
    """A drum's pitch, which a game sets anew on each frame. It stays on the last offset."""
    return PitchEffects(arpeggio=[*offsets, *offsets[-1:] * (32 - len(offsets))], arpeggio_speed=speed)


def _nes(id: str, waveform: Waveform, envelope: Envelope, volume: float, **parts: Any) -> Instrument:
    return Instrument(id, f"NES {id}", waveform=waveform, envelope=envelope, volume=volume, **parts)


def _sid(id: str, waveform: Waveform, envelope: Envelope, volume: float, **parts: Any) -> Instrument:
    return Instrument(id, f"SID {id}", waveform=waveform, envelope=envelope, volume=volume, **parts)


_NES = (
    _nes("lead", _QUARTER, Envelope(0, 0.15, 0.7, 0.06), 0.65, pitch=_LATE_VIBRATO),
    _nes(
        "soft", _SQUARE, Envelope(0.04, 0.2, 0.8, 0.12), 0.45, pitch=_LATE_VIBRATO.replace(vibrato_depth=0.12)
    ),
    _nes("pluck", _THIN, _dying(0.35), 0.8, duty_sweep=DutySweep(0.5, 0.05)),
    _nes("pad", _THIN, Envelope(0.2, 0.3, 0.8, 0.3), 0.6),
    _nes(
        "major",
        _QUARTER,
        Envelope(0, 0.3, 0.5, 0.08),
        0.55,
        pitch=PitchEffects(arpeggio=[0, 4, 7], arpeggio_speed=30),
    ),
    _nes(
        "minor",
        _QUARTER,
        Envelope(0, 0.3, 0.5, 0.08),
        0.55,
        pitch=PitchEffects(arpeggio=[0, 3, 7], arpeggio_speed=30),
    ),
    _nes("bass", _STAIRCASE, Envelope(0, 0, 1, 0.01), 0.9),
    _nes("kick", _STAIRCASE, _dying(0.14), 1, pitch=_steps(60, -3, -12, -18, -23, -26, -28)),
    _nes("snare", _HISS, _dying(0.16), 0.7, pitch=_steps(60, -40, -22, -19)),
    _nes("hat", _HISS, _dying(0.045), 0.45, pitch=_steps(60, 12)),
    _nes("tom", _STAIRCASE, _dying(0.22), 0.9, pitch=_steps(60, *range(-2, -15, -1))),
    _nes("crash", _HISS, _dying(0.9), 0.45, pitch=_steps(30, -12, -5)),
)

_PULSING = DutySweep(0.45, 0.4, repeat=True)
_SID = (
    _sid("lead", _THIN, Envelope(0.002, 0.2, 0.75, 0.15), 0.6, pitch=_LATE_VIBRATO, duty_sweep=_PULSING),
    _sid("soft", _TRIANGLE, Envelope(0.04, 0.2, 0.85, 0.25), 0.8, pitch=_LATE_VIBRATO),
    _sid("pluck", _SAW, _dying(0.45), 1, filter=Filter("lowpass", 700, 0.3, _dying(0.2), 3, 0.5)),
    _sid(
        "pad",
        _QUARTER,
        Envelope(0.25, 0.3, 0.9, 0.6),
        0.7,
        duty_sweep=_PULSING.replace(time=0.9),
        filter=Filter("lowpass", 600, 0.45, Envelope(0.9, 1.5, 0.3, 2), 2.5, 0.5),
    ),
    _sid(
        "major",
        _QUARTER,
        Envelope(0, 0.4, 0.45, 0.2),
        0.55,
        pitch=PitchEffects(arpeggio=[0, 4, 7], arpeggio_speed=50),
        duty_sweep=_PULSING,
    ),
    _sid(
        "minor",
        _QUARTER,
        Envelope(0, 0.4, 0.45, 0.2),
        0.55,
        pitch=PitchEffects(arpeggio=[0, 3, 7], arpeggio_speed=50),
        duty_sweep=_PULSING,
    ),
    _sid(
        "bass",
        _QUARTER,
        Envelope(0, 0.25, 0.75, 0.06),
        1,
        duty_sweep=_PULSING,
        filter=Filter("lowpass", 350, 0.45, Envelope(0, 0.2, 0.15, 0.3), 3),
    ),
    _sid(
        "kick",
        _SQUARE,
        _dying(0.16),
        0.9,
        pitch=_steps(50, 0, -13, -20, -25, -29),
        filter=Filter("lowpass", 250, 0, _dying(0.05), 4),
    ),
    _sid(
        "snare", _HISS, _dying(0.2), 1, pitch=_steps(50, -24, -46, -22), filter=Filter("highpass", 210, 0.5)
    ),
    _sid("hat", _HISS, _dying(0.06), 0.5, filter=Filter("highpass", 5000, 0.2)),
    _sid("tom", _TRIANGLE, _dying(0.3), 0.9, pitch=_steps(50, 7, *range(-3, -17, -1))),
    _sid("crash", _HISS, _dying(1.1), 0.8, filter=Filter("bandpass", 3000, 0.25, _dying(0.9), 1.2)),
)

BANKS = {"nes": _NES, "sid": _SID}
