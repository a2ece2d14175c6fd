"""Writes a score as a standard MIDI file, with a track for each channel and markers round its loop."""

import io
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import mido

from ..score import Score

STEP_TICKS = 24
GAP_TICKS = 4
VELOCITY = 104
VIBRATO = 40
MODULATION, VOLUME, PAN = 1, 7, 10

Timed = tuple[int, Any]


class MidiPart(NamedTuple):
    """Where and how one of the score's channels plays."""

    channel: int
    program: int
    volume: int
    pan: int = 64


def write_midi(score: Score, midi_parts: Mapping[str, MidiPart]) -> bytes:
    length = STEP_TICKS * sum(section.changes.steps for section in score.sections)
    conductor = [
        (0, mido.MetaMessage("track_name", name=score.title)),
        (0, mido.MetaMessage("time_signature", numerator=4, denominator=4)),
        (0, mido.MetaMessage("set_tempo", tempo=mido.bpm2tempo(score.bpm))),
        (STEP_TICKS * score.intro.changes.steps, mido.MetaMessage("marker", text="loopStart")),
        (length, mido.MetaMessage("marker", text="loopEnd")),
    ]
    parts = [list(_part(score, name, midi_parts[name])) for name in score.channels]
    tracks = [_track(messages) for messages in (conductor, *parts)]
    mido.MidiFile(ticks_per_beat=4 * STEP_TICKS, tracks=tracks).save(file=(file := io.BytesIO()))
    return file.getvalue()


def _part(score: Score, name: str, part: MidiPart) -> Iterator[Timed]:
    """MIDI's volume and velocity both have a square law."""

    def control(number: int, value: int) -> Any:
        return mido.Message("control_change", channel=part.channel, control=number, value=value)

    yield 0, mido.MetaMessage("track_name", name=name.capitalize())
    yield 0, mido.Message("program_change", channel=part.channel, program=part.program)
    yield 0, control(VOLUME, round(part.volume * score.gain**0.5))
    yield 0, control(PAN, part.pan)
    first_step = 0
    for section in score.sections:
        for note in section.parts.get(name, ()):
            start, end = (
                STEP_TICKS * (first_step + note.step),
                STEP_TICKS * (first_step + note.end) - GAP_TICKS,
            )
            velocity = round(VELOCITY * note.level**0.5)
            yield start, mido.Message("note_on", channel=part.channel, note=note.pitch, velocity=velocity)
            yield end, mido.Message("note_off", channel=part.channel, note=note.pitch)
            if note.vibrato:
                yield start + 2 * STEP_TICKS, control(MODULATION, VIBRATO)
                yield end, control(MODULATION, 0)
        first_step += section.changes.steps


def _track(messages: list[Timed]) -> Any:
    messages.sort(key=lambda timed: timed[0])
    before = [0, *(tick for tick, _ in messages)]
    return mido.MidiTrack(
        message.copy(time=tick - last) for (tick, message), last in zip(messages, before, strict=False)
    )
