"""An instrument, and the waveform, envelope and pitch effects that it is made of."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self, get_args

from ...arguments import choice, integer, number
from ...errors import ArgumentError
from . import checks, ranges
from .base import Document, Value, members, unless

if TYPE_CHECKING:
    from .sfx import Sfx


@dataclass(frozen=True)
class Waveform(Value):
    """The shape of an instrument's wave."""

    type: ranges.WaveType = "pulse"
    duty: float = 0.5
    """For "pulse": the share of each cycle that is high. The classic four are 0.125, 0.25, 0.5 and 0.75."""
    wavetable: Sequence[int] = ()
    """For "custom": 32 levels from 0 to 15."""
    mode: ranges.NoiseMode = "long"
    """For "noise": "long" hisses and "short" rings like metal."""

    def __post_init__(self) -> None:
        levels = () if self.wavetable is None else checks.items("wavetable", self.wavetable, ranges.MAX_STEPS)
        self._settle(
            type=choice("type", self.type, get_args(ranges.WaveType)),
            duty=number("duty", self.duty, *ranges.DUTY),
            wavetable=tuple(
                int(number("wavetable", level, *ranges.WAVETABLE_LEVEL) + 0.5) for level in levels
            ),
            mode=choice("mode", self.mode, get_args(ranges.NoiseMode)),
        )
        if levels and self.type in ("pulse", "noise"):
            raise ArgumentError(f"wavetable: a {self.type} waveform has none; use the type 'custom'")
        if (levels or self.type == "custom") and len(levels) != ranges.WAVETABLE_STEPS:
            raise ArgumentError(f"wavetable: it has {len(levels)} steps; give exactly 32, each from 0 to 15")

    def _to_json(self) -> dict[str, Any]:
        return members(
            type=self.type,
            duty=self.duty if self.type == "pulse" else unless(self.duty, 0.5),
            wavetable=self.wavetable or None,
            mode=self.mode if self.type == "noise" else unless(self.mode, "long"),
        )


@dataclass(frozen=True)
class Envelope(Value):
    """How a note's level rises, settles and dies away. Times are seconds, up to 5; `sustain` is a level."""

    attack: float = 0.005
    decay: float = 0.1
    sustain: float = 0.6
    release: float = 0.1
    attack_curve: ranges.Curve = "linear"
    decay_curve: ranges.Curve = "exponential"
    release_curve: ranges.Curve = "exponential"

    def __post_init__(self) -> None:
        curves = get_args(ranges.Curve)
        self._settle(
            attack=number("attack", self.attack, *ranges.ENVELOPE_SECONDS),
            decay=number("decay", self.decay, *ranges.ENVELOPE_SECONDS),
            sustain=number("sustain", self.sustain, *ranges.LEVEL),
            release=number("release", self.release, *ranges.ENVELOPE_SECONDS),
            attack_curve=choice("attack_curve", self.attack_curve, curves),
            decay_curve=choice("decay_curve", self.decay_curve, curves),
            release_curve=choice("release_curve", self.release_curve, curves),
        )

    def _to_json(self) -> dict[str, Any]:
        return members(
            attack=self.attack,
            decay=self.decay,
            sustain=self.sustain,
            release=self.release,
            attackCurve=unless(self.attack_curve, "linear"),
            decayCurve=unless(self.decay_curve, "exponential"),
            releaseCurve=unless(self.release_curve, "exponential"),
        )


@dataclass(frozen=True)
class PitchEffects(Value):
    """How a note's pitch moves. Distances are semitones."""

    slide: float = 0.0
    slide_time: float = 0.0
    """Seconds that the slide takes. With none, there is no slide."""
    vibrato_depth: float = 0.0
    vibrato_speed: float = 0.0
    """In Hz. The vibrato starts when `slide_time` is over."""
    arpeggio: Sequence[float] = ()
    """Up to 32 offsets from the note, played in turn, over and over."""
    arpeggio_speed: float = 12.0
    """Offsets a second."""

    def __post_init__(self) -> None:
        self._settle(
            slide=number("slide", self.slide, *ranges.SEMITONES),
            slide_time=number("slide_time", self.slide_time, *ranges.SLIDE_SECONDS),
            vibrato_depth=number("vibrato_depth", self.vibrato_depth, *ranges.VIBRATO_DEPTH),
            vibrato_speed=number("vibrato_speed", self.vibrato_speed, *ranges.VIBRATO_SPEED),
            arpeggio=checks.arpeggio(self.arpeggio),
            arpeggio_speed=number("arpeggio_speed", self.arpeggio_speed, *ranges.ARPEGGIO_SPEED),
        )

    def _to_json(self) -> dict[str, Any]:
        return members(
            slide=self.slide or None,
            slideTime=self.slide_time or None,
            vibratoDepth=self.vibrato_depth or None,
            vibratoSpeed=self.vibrato_speed or None,
            arpeggio=self.arpeggio or None,
            arpeggioSpeed=self.arpeggio_speed if self.arpeggio else unless(self.arpeggio_speed, 12),
        )


_TYPES_OF_CHANNEL: dict[str, tuple[ranges.WaveType, ...]] = {
    "pulse1": ("pulse",),
    "pulse2": ("pulse",),
    "wave": ("triangle", "sawtooth", "custom"),
    "noise": ("noise",),
}
# Told from an equal waveform by identity: it means that the channel chooses.
_USUAL_WAVEFORM = Waveform()
_PLAIN_ENVELOPE = Envelope()
_STEADY_PITCH = PitchEffects()


@dataclass(frozen=True)
class Instrument(Value, Document):
    """A chip voice. Give `channel` or `waveform`, and the other follows from it."""

    id: str = ""
    """What notes and banks call it."""
    name: str = ""
    channel: str = ""
    """One of "pulse1", "pulse2", "wave" and "noise"."""
    waveform: Waveform = _USUAL_WAVEFORM
    envelope: Envelope = _PLAIN_ENVELOPE
    pitch: PitchEffects = _STEADY_PITCH
    bitcrush: int = 0
    """The bit depth to reduce the sound to, from 1 to 16, or 0 to leave it."""
    volume: float = 0.8

    def __post_init__(self) -> None:
        waveform = checks.instance("waveform", self.waveform, Waveform)
        fitting = [channel for channel, types in _TYPES_OF_CHANNEL.items() if waveform.type in types]
        channel = choice("channel", checks.text("channel", self.channel) or fitting[0], ranges.CHANNELS)
        if waveform is _USUAL_WAVEFORM:
            waveform = Waveform(_TYPES_OF_CHANNEL[channel][0])
        elif channel not in fitting:
            types = " or ".join(map(repr, _TYPES_OF_CHANNEL[channel]))
            raise ArgumentError(
                f"waveform.type: {waveform.type!r} does not fit the channel {channel!r}; "
                f"use {types}, or the channel {fitting[0]!r}"
            )
        self._settle(
            id=checks.text("id", self.id),
            name=checks.text("name", self.name),
            channel=channel,
            waveform=waveform,
            envelope=checks.instance("envelope", self.envelope, Envelope),
            pitch=checks.instance("pitch", _STEADY_PITCH if self.pitch is None else self.pitch, PitchEffects),
            bitcrush=integer("bitcrush", self.bitcrush, *ranges.BITCRUSH),
            volume=number("volume", self.volume, *ranges.LEVEL),
        )

    def replace(self, **changes: Any) -> Self:
        """A copy with some fields changed. The channel follows a waveform that does not fit it."""
        waveform = changes.get("waveform")
        if isinstance(waveform, Waveform) and waveform.type not in _TYPES_OF_CHANNEL[self.channel]:
            changes.setdefault("channel", "")
        return super().replace(**changes)

    def sfx(self, note: str = "C4", duration: float | None = 0.25) -> "Sfx":
        """One note as a sound effect, released after `duration` seconds; with None, never."""
        from .sfx import Sfx  # It holds an instrument, so it has to be imported after this module.

        return Sfx(self.name or self.id, self, note, duration)

    def to_dict(self) -> dict[str, Any]:
        """The JSON values that `save` writes."""
        return members(
            id=self.id,
            name=self.name,
            channel=self.channel,
            waveform=self.waveform._to_json(),
            envelope=self.envelope._to_json(),
            pitch=self.pitch._to_json() or None,
            effects={"bitcrush": self.bitcrush} if self.bitcrush else None,
            volume=self.volume,
        )
