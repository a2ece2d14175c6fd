"""The shape of the chip formats' JSON. A field that is None takes the default of the object it becomes."""

from typing import Annotated, Literal

from msgspec import Meta, Struct

from . import ranges


def _within(bounds: tuple[float, float]) -> Meta:
    return Meta(ge=bounds[0], le=bounds[1])


Level = Annotated[float, _within(ranges.LEVEL)]
Seconds = Annotated[float, _within(ranges.ENVELOPE_SECONDS)]
Semitones = Annotated[float, _within(ranges.SEMITONES)]
Arpeggio = Annotated[list[Semitones], Meta(max_length=ranges.MAX_ARPEGGIO_NOTES)]


class _Object(Struct, rename="camel", gc=False):
    pass


class Waveform(_Object):
    type: ranges.WaveType
    duty: Annotated[float, _within(ranges.DUTY)] | None = None
    wavetable: list[Annotated[float, _within(ranges.WAVETABLE_LEVEL)]] | None = None
    mode: ranges.NoiseMode | None = None


class Envelope(_Object):
    attack: Seconds | None = None
    decay: Seconds | None = None
    sustain: Level | None = None
    release: Seconds | None = None
    attack_curve: ranges.Curve | None = None
    decay_curve: ranges.Curve | None = None
    release_curve: ranges.Curve | None = None


class Pitch(_Object):
    slide: Semitones | None = None
    slide_time: Annotated[float, _within(ranges.SLIDE_SECONDS)] | None = None
    vibrato_depth: Annotated[float, _within(ranges.VIBRATO_DEPTH)] | None = None
    vibrato_speed: Annotated[float, _within(ranges.VIBRATO_SPEED)] | None = None
    arpeggio: Arpeggio | None = None
    arpeggio_speed: Annotated[float, _within(ranges.ARPEGGIO_SPEED)] | None = None


class Effects(_Object):
    bitcrush: Annotated[int, _within(ranges.BITCRUSH)] | None = None


class Instrument(_Object):
    id: str | None = None
    name: str | None = None
    channel: ranges.Channel | None = None
    waveform: Waveform | None = None
    envelope: Envelope | None = None
    pitch: Pitch | None = None
    effects: Effects | None = None
    volume: Level | None = None


class NoteEffects(_Object):
    slide_to_note: str | None = None
    vibrato: bool | None = None
    arpeggio: Arpeggio | None = None


class Note(_Object):
    step: int
    note: str | None
    instrument_id: str | None = None
    duration: Annotated[float, _within(ranges.NOTE_STEPS)] | None = None
    volume: Level | None = None
    effects: NoteEffects | None = None


Notes = Annotated[list[Note], Meta(max_length=ranges.MAX_STEPS)]


class Channels(_Object):
    pulse1: Notes = []
    pulse2: Notes = []
    wave: Notes = []
    noise: Notes = []


class Pattern(_Object):
    channels: Channels
    id: str | None = None
    name: str | None = None
    steps: Annotated[int, Meta(ge=1)] | None = None
    steps_per_beat: Annotated[int, _within(ranges.STEPS_PER_BEAT)] | None = None


Instruments = Annotated[list[Instrument], Meta(max_length=ranges.MAX_INSTRUMENTS)]
Patterns = Annotated[list[Pattern], Meta(max_length=ranges.MAX_PATTERNS)]


class Sfx(_Object):
    instrument: Instrument
    version: str | None = None
    type: Literal["sfx"] = "sfx"
    name: str | None = None
    note: str | None = None
    duration: Annotated[float, _within(ranges.HOLD_SECONDS)] | None = None


class Song(_Object):
    sequence: Annotated[list[str], Meta(max_length=ranges.MAX_STEPS)]
    version: str | None = None
    type: Literal["song"] = "song"
    name: str | None = None
    author: str | None = None
    bpm: Annotated[float, _within(ranges.BPM)] | None = None
    instruments: Instruments = []
    patterns: Patterns = []
    loop: bool | None = None
    loop_point: Annotated[int, Meta(ge=0)] | None = None


class Project(_Object):
    songs: Annotated[list[Song], Meta(max_length=ranges.MAX_SONGS)]
    version: str | None = None
    type: Literal["project"] = "project"
    name: str | None = None
    author: str | None = None
    created_at: str | None = None
    modified_at: str | None = None
    instruments: Instruments = []
    patterns: Patterns = []
