"""An instrument, and a sound effect, which is one note of one. Each refers to the other."""

import math
from dataclasses import field
from typing import Any, Literal, Self, TypeAlias, get_args

from ...arguments import choice
from ...errors import ArgumentError
from .document import ValueDocument
from .parts import Envelope, PitchEffects, Waveform, WaveType, read_pitch, read_waveform
from .reading import ChipFile, Given, JsonPlace, check_version
from .rules import LEVEL, NOTE_NAME, TEXT, Rule, instance_of, number, optional, whole_number
from .shaping import FM, DutySweep, Filter, read_shaping
from .value import chip_type, declare, never

Channel: TypeAlias = Literal["pulse1", "pulse2", "wave", "noise"]
CHANNELS: tuple[Channel, ...] = get_args(Channel)

# The synthesiser takes at least this long over each stage, so that it never clicks.
_SHORTEST_RISE_OR_DECAY = 0.001
_SHORTEST_RELEASE = 0.003

_TYPES_OF_CHANNEL: dict[str, tuple[WaveType, ...]] = {
    "pulse1": ("pulse",),
    "pulse2": ("pulse",),
    "wave": ("triangle", "sawtooth", "custom", "sine"),
    "noise": ("noise",),
}
# Told from an equal waveform by identity: it means that the channel, or FM, chooses.
_USUAL_WAVEFORM = Waveform()
_STEADY_PITCH = PitchEffects()


def _channel_or_empty(name: str, value: object) -> str:
    channel = TEXT.check(name, value)
    return choice(name, channel, CHANNELS) if channel else ""


def _usual_type(channel: str, *, has_fm: bool) -> WaveType:
    return "sine" if has_fm and channel in ("", "wave") else _TYPES_OF_CHANNEL[channel or CHANNELS[0]][0]


@chip_type()
class Instrument(ValueDocument):
    """A synthesised instrument, in the style of an 8-bit console's sound chip.

    It says how a note sounds, and not which note. Play it with `sfx()`, with `audio.synth()` or in a
    `Pattern`. It never changes, and each argument is also an attribute. See docs/chip-format.md#instruments.

    Args:
        id: What a `Note` and an `InstrumentBank` call it.
        name: A name for people to read.
        channel: The chip channel that it is meant for: "pulse1" or "pulse2" for a pulse wave, "noise" for
            noise, and "wave" for the rest. With "" it follows from the waveform.
        waveform: Its basic tone, as a `Waveform`. If it is left out, it follows from the channel: a pulse, a
            triangle for "wave", or noise.
        envelope: How each note's volume rises and falls, as an `Envelope`.
        pitch: A slide, vibrato or arpeggio, as `PitchEffects`. By default the pitch is steady.
        bitcrush: How many bits to reduce the sound to, from 1 to 16. Fewer are grittier, and 0 is off.
        volume: From 0 to 1.
        fm: An `FM`, for bell and brass tones, or None. With it, a waveform that is left out is a sine, unless
            the channel is a pulse or noise.
        filter: A `Filter`, which each note has to itself, or None.
        duty_sweep: A `DutySweep`, for a pulse wave, or None.

    Raises:
        ArgumentError: The waveform does not fit the channel.

    Example:
        lead = ra.Instrument("lead", waveform=ra.Waveform("pulse", duty=0.25))
        audio.play(lead.sfx("E5"))
    """

    id: str = declare(TEXT, default="")
    name: str = declare(TEXT, default="")
    channel: str = declare(Rule(_channel_or_empty, Channel), default="")
    waveform: Waveform = declare(instance_of(Waveform), default=_USUAL_WAVEFORM)
    envelope: Envelope = declare(instance_of(Envelope), default=Envelope())
    pitch: PitchEffects = declare(
        optional(instance_of(PitchEffects), instead=_STEADY_PITCH), default=_STEADY_PITCH, save_default=never
    )
    bitcrush: int = declare(whole_number(0, 16), default=0, key="effects.bitcrush", save_default=never)
    volume: float = declare(LEVEL, default=0.8)
    fm: FM | None = declare(optional(instance_of(FM)), default=None, key="shaping.fm")
    filter: Filter | None = declare(optional(instance_of(Filter)), default=None, key="shaping.filter")
    duty_sweep: DutySweep | None = declare(
        optional(instance_of(DutySweep)), default=None, key="shaping.dutySweep"
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.waveform is _USUAL_WAVEFORM:
            self._set("waveform", Waveform(_usual_type(self.channel, has_fm=self.fm is not None)))
        fitting = [channel for channel, types in _TYPES_OF_CHANNEL.items() if self.waveform.type in types]
        self._set("channel", self.channel or fitting[0])
        types = _TYPES_OF_CHANNEL[self.channel]
        if self.channel not in fitting:
            raise ArgumentError(
                f"waveform.type: {self.waveform.type!r} does not fit the channel {self.channel!r}; "
                f"use {' or '.join(map(repr, types))}, or the channel {fitting[0]!r}"
            )

    def replace(self, **changes: Any) -> Self:
        """Returns a copy with some fields changed. The original stays as it is.

        Args:
            **changes: Any of the arguments of `Instrument`, such as `volume=0.5`. If a new waveform does not
                fit the channel, the channel changes too.
        """
        waveform = changes.get("waveform")
        if isinstance(waveform, Waveform) and waveform.type not in _TYPES_OF_CHANNEL[self.channel]:
            changes.setdefault("channel", "")
        return super().replace(**changes)

    def sfx(self, note: str = "C4", duration: float | None = 0.25) -> "Sfx":
        """Returns one note of this instrument as an `Sfx`, for `audio.play()`.

        Args:
            note: The note's name, such as "C4" or "F#5".
            duration: The seconds that it is held for, up to 3600, before it fades out. With None it is held
                until it is stopped.
        """
        return Sfx(self.name or self.id, self, note, duration)

    @staticmethod
    def _read(file: ChipFile) -> "Instrument":
        return file.read(Instrument, read_instrument)


@chip_type("sfx")
class Sfx(ValueDocument):
    """A synthesised sound effect, for `audio.play()`. It is one note of an `Instrument`.

    `Sfx.preset()` has ready-made ones. It never changes, and each argument is also an attribute. See
    docs/chip-format.md#sound-effects.

    Args:
        name: A name for people to read.
        instrument: The `Instrument` that plays it. The default is a plain beep.
        note: The note's name, such as "C4" or "F#5".
        hold: The seconds that the note is held for, up to 3600, before it fades out. A file calls this
            "duration". With None it sounds until it is stopped, or until its decay ends if the envelope's
            `sustain` is 0.
    """

    name: str = declare(TEXT, default="")
    instrument: Instrument = declare(instance_of(Instrument), default=Instrument(), required=True)
    note: str = declare(NOTE_NAME, default="C4")
    hold: float | None = declare(optional(number(0.0, 3600.0)), default=None, key="duration")
    _preset_call: str = field(default="", init=False, compare=False)

    @classmethod
    def preset(cls, name: str, seed: int | None = None) -> "Sfx":
        """Returns a ready-made effect.

        Args:
            name: "coin", "jump", "laser", "hit", "explosion", "powerup" or "blip".
            seed: None gives the classic one. Each whole number gives a variation, which is the same on every
                machine and in every release.

        Example:
            audio.play(ra.Sfx.preset("coin"))
            audio.play(ra.Sfx.preset("explosion", seed=7))
        """
        from .presets import design

        recipe, volume = design(name, seed)
        instrument = Instrument(
            name, name, waveform=recipe.waveform, envelope=recipe.envelope, pitch=recipe.pitch, volume=volume
        )
        sfx = cls(name, instrument, recipe.note, recipe.hold)
        arguments = repr(name) if seed is None else f"{name!r}, seed={int(seed)}"
        sfx._set("_preset_call", f"Sfx.preset({arguments})")
        return sfx

    @property
    def duration(self) -> float:
        """The seconds until it is silent, or `math.inf` if it sounds until it is stopped."""
        envelope = self.instrument.envelope
        if self.hold is not None:
            return self.hold + max(envelope.release, _SHORTEST_RELEASE)
        if envelope.sustain > 0:
            return math.inf
        return max(envelope.attack, _SHORTEST_RISE_OR_DECAY) + max(envelope.decay, _SHORTEST_RISE_OR_DECAY)

    def __repr__(self) -> str:
        return self._preset_call or (
            f"Sfx(name={self.name!r}, instrument={self.instrument!r}, note={self.note!r}, hold={self.hold!r})"
        )

    @staticmethod
    def _read(file: ChipFile) -> "Sfx":
        return file.read(Sfx, _read_sfx)


def read_instrument(given: Given, place: JsonPlace) -> Instrument:
    if "waveform" in given:
        usual_type = _usual_type(given.get("channel", ""), has_fm="fm" in given)
        given["waveform"] = read_waveform(given["waveform"], place.at("waveform"), usual_type)
    if "envelope" in given:
        given["envelope"] = place.at("envelope").make(Envelope, **given["envelope"])
    if "pitch" in given:
        given["pitch"] = read_pitch(given["pitch"], place.at("pitch"))
    instrument = place.make(Instrument, **given | read_shaping(given, place.at("shaping")))
    if instrument.fm and instrument.waveform.type == "noise":
        place.at("shaping", "fm").warn("it has no effect on noise")
    if instrument.duty_sweep and instrument.waveform.type != "pulse":
        place.at("shaping", "dutySweep").warn("it has no effect unless the waveform's type is 'pulse'")
    return instrument


def _read_sfx(given: Given, place: JsonPlace) -> Sfx:
    check_version(given.pop("version", None), place)
    given["instrument"] = read_instrument(given["instrument"], place.at("instrument"))
    return place.make(Sfx, **given)
