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
    """The shape of an instrument's wave, which gives it its basic tone.

    Each argument is also an attribute.

    Args:
        type: "pulse" is the classic game beep, "triangle" is soft, "sawtooth" is buzzy, "sine" is pure, and
            "noise" is for drums and explosions. "custom" plays your `wavetable`.
        duty: For "pulse": the share of each cycle that is high, from 0.01 to 0.99. 0.5 sounds hollow, and
            further from it sounds thinner. The classic four are 0.125, 0.25, 0.5 and 0.75.
        wavetable: For "custom": one cycle of the wave, as exactly 32 heights from 0 to 15.
        mode: For "noise": "long" hisses, and "short" rings like metal.

    Raises:
        ArgumentError: The wavetable does not have 32 heights, or is given for a pulse, a sine or noise.
    """

    type: WaveType = declare(one_of(WaveType), default="pulse")
    duty: float = declare(number(0.01, 0.99), default=0.5, save_default=lambda wave: wave.type == "pulse")
    wavetable: Sequence[int] = declare(_WAVETABLE, default=(), save_default=never)
    mode: NoiseMode = declare(
        one_of(NoiseMode), default="long", save_default=lambda wave: wave.type == "noise"
    )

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
    """How a note's volume rises, settles and dies away. This is also known as ADSR.

    A note rises to full volume, falls to the `sustain` level, stays there while it is held, and then fades
    out. Attack and decay take at least 1 ms and release at least 3 ms, so that notes do not click. Each
    argument is also an attribute.

    Args:
        attack: The seconds that it takes to rise, from 0 to 5.
        decay: The seconds that it takes to fall to `sustain`, from 0 to 5.
        sustain: The level that it stays at, from 0 to 1. It is not a time. With 0 the note ends after its
            decay.
        release: The seconds that it takes to fade out once it is let go, from 0 to 5.
        attack_curve: "linear" rises in a straight line, and "exponential" starts slowly.
        decay_curve: "linear" falls in a straight line, and "exponential" falls fast at first, like a plucked
            string. A decay to a `sustain` of 0 is always linear.
        release_curve: "linear" or "exponential", as for the decay.
    """

    attack: float = declare(_STAGE_SECONDS, default=0.005)
    decay: float = declare(_STAGE_SECONDS, default=0.1)
    sustain: float = declare(LEVEL, default=0.6)
    release: float = declare(_STAGE_SECONDS, default=0.1)
    attack_curve: EnvelopeCurve = declare(one_of(EnvelopeCurve), default="linear", save_default=never)
    decay_curve: EnvelopeCurve = declare(one_of(EnvelopeCurve), default="exponential", save_default=never)
    release_curve: EnvelopeCurve = declare(one_of(EnvelopeCurve), default="exponential", save_default=never)


@chip_type()
class PitchEffects(Value):
    """How a note's pitch moves while it plays: a slide, a vibrato and an arpeggio, which add up.

    Distances are in semitones. A semitone is the step from one piano key to the next, and 12 make an octave.
    Each argument is also an attribute.

    Args:
        slide: How far the pitch slides from the note, from -96 to 96 semitones. It needs a `slide_time`.
        slide_time: The seconds that the slide takes, from 0 to 60. With 0 there is no slide.
        vibrato_depth: How far the pitch wavers, from 0 to 2 semitones. It needs a `vibrato_speed`.
        vibrato_speed: How many times a second it wavers, from 0 to 20. It starts when `slide_time` is over.
        arpeggio: Up to 32 distances from the note, from -96 to 96, which are played in turn, over and over.
            `(0, 4, 7)` sounds like a major chord.
        arpeggio_speed: How many of those are played in a second, from 0.1 to 1000.
    """

    slide: float = declare(SEMITONES, default=0.0, save_default=never)
    slide_time: float = declare(number(0.0, 60.0), default=0.0, save_default=never)
    vibrato_depth: float = declare(number(0.0, 2.0), default=0.0, save_default=never)
    vibrato_speed: float = declare(number(0.0, 20.0), default=0.0, save_default=never)
    arpeggio: Sequence[float] = declare(ARPEGGIO, default=(), save_default=never)
    arpeggio_speed: float = declare(
        number(0.1, 1000.0), default=12.0, save_default=lambda pitch: pitch.arpeggio
    )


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
