"""The waveform, envelope and pitch effects that an instrument is made of."""

from collections.abc import Sequence
from typing import Literal, TypeAlias

from ...errors import ArgumentError
from .bounds import MAX_STEPS
from .reading import Given, JsonPlace
from .rules import ARPEGGIO, LEVEL, SEMITONES, list_of, number, one_of, optional
from .value import Value, chip_type, declare, never

EnvelopeCurve: TypeAlias = Literal["linear", "exponential"]
NoiseMode: TypeAlias = Literal["long", "short"]
WaveType: TypeAlias = Literal["pulse", "triangle", "sawtooth", "custom", "noise", "sine"]

_WAVETABLE_STEPS = 32
_WAVETABLE = optional(list_of(number(0, 15), MAX_STEPS, "{name}"), instead=())
_TYPE_THAT_USES = {"duty": "pulse", "wavetable": "custom", "mode": "noise"}
_STAGE_SECONDS = number(0.0, 5.0)


@chip_type()
class Waveform(Value):
    """The shape of an instrument's wave."""

    type: WaveType = declare(one_of(WaveType), default="pulse")
    duty: float = declare(number(0.01, 0.99), default=0.5, save_default=lambda wave: wave.type == "pulse")
    """For "pulse": the share of each cycle that is high. The classic four are 0.125, 0.25, 0.5 and 0.75."""
    wavetable: Sequence[int] = declare(_WAVETABLE, default=(), save_default=never)
    """For "custom": 32 levels from 0 to 15."""
    mode: NoiseMode = declare(
        one_of(NoiseMode), default="long", save_default=lambda wave: wave.type == "noise"
    )
    """For "noise": "long" hisses and "short" rings like metal."""

    def __post_init__(self) -> None:
        super().__post_init__()
        levels = tuple(int(level + 0.5) for level in self.wavetable)
        if levels and self.type in ("pulse", "noise", "sine"):
            raise ArgumentError(f"wavetable: a {self.type} waveform has none; use the type 'custom'")
        if (levels or self.type == "custom") and len(levels) != _WAVETABLE_STEPS:
            raise ArgumentError(f"wavetable: it has {len(levels)} steps; give exactly 32, each from 0 to 15")
        self._set("wavetable", levels)


@chip_type()
class Envelope(Value):
    """How a note's level rises, settles and dies away. Times are seconds, up to 5; `sustain` is a level."""

    attack: float = declare(_STAGE_SECONDS, default=0.005)
    decay: float = declare(_STAGE_SECONDS, default=0.1)
    sustain: float = declare(LEVEL, default=0.6)
    release: float = declare(_STAGE_SECONDS, default=0.1)
    attack_curve: EnvelopeCurve = declare(one_of(EnvelopeCurve), default="linear", save_default=never)
    decay_curve: EnvelopeCurve = declare(one_of(EnvelopeCurve), default="exponential", save_default=never)
    release_curve: EnvelopeCurve = declare(one_of(EnvelopeCurve), default="exponential", save_default=never)


@chip_type()
class PitchEffects(Value):
    """How a note's pitch moves. Distances are semitones."""

    slide: float = declare(SEMITONES, default=0.0, save_default=never)
    slide_time: float = declare(number(0.0, 60.0), default=0.0, save_default=never)
    """Seconds that the slide takes. With none, there is no slide."""
    vibrato_depth: float = declare(number(0.0, 2.0), default=0.0, save_default=never)
    vibrato_speed: float = declare(number(0.0, 20.0), default=0.0, save_default=never)
    """In Hz. The vibrato starts when `slide_time` is over."""
    arpeggio: Sequence[float] = declare(ARPEGGIO, default=(), save_default=never)
    """Up to 32 offsets from the note, played in turn, over and over."""
    arpeggio_speed: float = declare(
        number(0.1, 1000.0), default=12.0, save_default=lambda pitch: pitch.arpeggio
    )
    """Offsets a second."""


def read_waveform(given: Given, place: JsonPlace, usual_type: WaveType) -> Waveform:
    """A waveform, which is of `usual_type` unless it gives its own."""
    wave_type = given.setdefault("type", usual_type)
    for field, user in _TYPE_THAT_USES.items():
        if field in given and wave_type != user:
            place.at(field).warn(f"it has no effect unless the type is {user!r}")
    if wave_type in ("pulse", "noise", "sine"):
        given.pop("wavetable", None)
    return place.make(Waveform, **given)


def read_pitch(given: Given, place: JsonPlace) -> PitchEffects:
    if given.get("slide") and "slide_time" not in given:
        place.at("slide").warn("it has no effect without 'slideTime'")
    if given.get("vibrato_depth") and "vibrato_speed" not in given:
        place.at("vibratoDepth").warn("it has no effect without 'vibratoSpeed'")
    return place.make(PitchEffects, **given)
