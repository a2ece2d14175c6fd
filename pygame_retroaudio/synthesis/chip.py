"""Chip instruments as tones, and sfx and songs as scores."""

import math
from dataclasses import dataclass
from itertools import accumulate
from typing import Any

from ..formats.chip import CHANNELS, Envelope, Instrument, Note, Sfx, Song, Waveform, played_patterns
from ..formats.notes import note_to_frequency
from ..kernel.shared.blocks import Block
from ..kernel.synth.tone import Pass, Shape
from .score import FULL_SCALE, NO_MODULATOR, NO_RESONATOR, SHORTEST_EDGE, ScoreBuilder
from .tables import NO_TABLE, Table, noise_sums, stepped_tables, wave_tables

_SHORTEST_RELEASE = 0.003
_SONG_SCALE = FULL_SCALE / 2  # four channels share the range
# For a note that asks for vibrato from an instrument that has none.
_VIBRATO_DEPTH = 0.5
_VIBRATO_RATE = 6.0
_PASSES = {"lowpass": Pass.LOW_PASS, "highpass": Pass.HIGH_PASS, "bandpass": Pass.BAND_PASS}
# A filter's Q with no resonance, and with all of it.
_FLAT_Q = math.sqrt(0.5)
_SHARPEST_Q = 10.0


@dataclass(frozen=True)
class SongScore:
    block: Block
    step_times: list[float]
    """When each step of the whole sequence starts, and then when the song ends."""
    first_steps: list[int]
    """The step at which each place in the sequence starts, and then how many there are."""


def add_tone(
    score: ScoreBuilder, instrument: Instrument, frequency: float, level: float, **changes: Any
) -> int:
    pitch = instrument.pitch
    shape, table = _oscillator(instrument.waveform)
    fields: dict[str, Any] = {
        "shape": shape,
        "duty": instrument.waveform.duty,
        "scale": FULL_SCALE,
        **_contour(instrument.envelope),
        "slide": pitch.slide if pitch.slide_time else 0.0,
        "slide_time": pitch.slide_time,
        "vibrato_depth": pitch.vibrato_depth,
        "vibrato_rate": pitch.vibrato_speed,
        "vibrato_delay": pitch.slide_time,
        "arpeggio": pitch.arpeggio,
        "arpeggio_rate": pitch.arpeggio_speed,
        **_shaping(instrument),
    } | changes
    if instrument.bitcrush:
        fields["quantum"] = level * fields["scale"] * 2.0 ** (1 - instrument.bitcrush)
    return score.tone(table, frequency=frequency, level=level, **fields)


def add_sfx(
    score: ScoreBuilder, sfx: Sfx, time: float, volume: float = 1.0, longest: float = math.inf
) -> None:
    """One that would outlast `longest` is released in time to end there."""
    instrument = sfx.instrument
    changes = {"hold": math.inf if sfx.hold is None else sfx.hold}
    if sfx.duration > longest:
        release = min(max(instrument.envelope.release, _SHORTEST_RELEASE), longest / 2)
        changes = {"hold": min(changes["hold"], longest - release), "release": release}
    tone = add_tone(score, instrument, note_to_frequency(sfx.note), instrument.volume * volume, **changes)
    score.note_on(time, 0, tone)


def sfx_score(sfx: Sfx) -> Block:
    score = ScoreBuilder()
    add_sfx(score, sfx, 0.0)
    return score.build(sfx.duration)


def held_note_score(instrument: Instrument, frequency: float, velocity: float) -> Block:
    """A note that lasts until it is released."""
    score = ScoreBuilder()
    score.note_on(0.0, 0, add_tone(score, instrument, frequency, instrument.volume * velocity))
    return score.build(math.inf)


def song_score(song: Song) -> SongScore:
    """The sequence is laid out end to end, so that the kernel needs to know nothing of patterns."""
    score = ScoreBuilder()
    patterns = played_patterns(song)
    first_steps = [0, *accumulate(pattern.steps for pattern in patterns)]
    times = [0.0]
    beat = 0
    for pattern in patterns:
        start, step_time = times[-1], 60 / song.bpm / pattern.steps_per_beat
        for step in range(pattern.steps):
            on_beat = step % pattern.steps_per_beat == 0
            score.step(times[-1], len(times) - 1, beat if on_beat else -1)
            beat += on_beat
            times.append(start + (step + 1) * step_time)
    tones = _SongTones(score, song)
    for lane, channel in enumerate(CHANNELS):
        placed = [
            (first + note.step, first + pattern.steps, note)
            for first, pattern in zip(first_steps, patterns, strict=False)
            for note in getattr(pattern, channel)
        ]
        for index, (step, pattern_end, note) in enumerate(placed):
            if note.note is None:
                continue
            following = placed[index + 1][0] if index + 1 < len(placed) else first_steps[-1]
            end = _time_of(
                times, min(following, pattern_end if note.duration is None else step + note.duration)
            )
            if end > times[step]:
                score.note_on(times[step], lane, tones.of(note, end - times[step]))
                score.note_off(end, lane)
    block = score.build(times[-1], loop_time=times[first_steps[song.loop_point]])
    return SongScore(block, times, first_steps)


class _SongTones:
    """Makes each different note's tone once."""

    def __init__(self, score: ScoreBuilder, song: Song) -> None:
        self._score = score
        self._instruments = {instrument.id: instrument for instrument in song.instruments}
        self._made: dict[object, int] = {}

    def of(self, note: Note, seconds: float) -> int:
        slide_time = round(seconds, 6) if note.slide_to else 0.0
        key = (
            note.instrument_id,
            note.note,
            note.volume,
            note.slide_to,
            note.vibrato,
            note.arpeggio,
            slide_time,
        )
        if key not in self._made:
            self._made[key] = self._make(note, slide_time)
        return self._made[key]

    def _make(self, note: Note, slide_time: float) -> int:
        instrument = self._instruments[note.instrument_id or ""]
        frequency = note_to_frequency(note.note or "")
        pitch = instrument.pitch
        changes: dict[str, Any] = {"scale": _SONG_SCALE}
        if note.slide_to:
            changes["slide"] = 12 * math.log2(note_to_frequency(note.slide_to) / frequency)
            changes["slide_time"] = pitch.slide_time or slide_time
        if note.vibrato is not None:
            changes["vibrato_depth"] = (pitch.vibrato_depth or _VIBRATO_DEPTH) if note.vibrato else 0.0
            changes["vibrato_rate"] = pitch.vibrato_speed or _VIBRATO_RATE
        if note.arpeggio is not None:
            changes["arpeggio"] = note.arpeggio
        level = instrument.volume if note.volume is None else note.volume
        return add_tone(self._score, instrument, frequency, level, **changes)


def _time_of(times: list[float], step: float) -> float:
    whole = int(step)
    return (
        times[whole] if whole == step else times[whole] + (step - whole) * (times[whole + 1] - times[whole])
    )


def _contour(envelope: Envelope) -> dict[str, Any]:
    return {
        "attack": max(envelope.attack, SHORTEST_EDGE),
        "decay": max(envelope.decay, SHORTEST_EDGE),
        "sustain": envelope.sustain,
        "release": max(envelope.release, _SHORTEST_RELEASE),
        "curved_attack": envelope.attack_curve == "exponential" and envelope.attack > SHORTEST_EDGE,
        "curved_decay": envelope.decay_curve == "exponential" and envelope.decay > SHORTEST_EDGE,
        "curved_release": envelope.release_curve == "exponential" and envelope.release > _SHORTEST_RELEASE,
    }


def _shaping(instrument: Instrument) -> dict[str, Any]:
    """The fields of a tone for FM, the filter and the duty sweep."""
    fields: dict[str, Any] = {}
    if fm := instrument.fm:
        fields["modulator"] = NO_MODULATOR | {"ratio": fm.ratio, "index": fm.index, "feedback": fm.feedback}
        if fm.envelope:
            fields["modulator"] |= {"contoured": True, "contour": _contour(fm.envelope)}
    if filter := instrument.filter:
        fields["resonator"] = NO_RESONATOR | {
            "type": _PASSES[filter.type],
            "cutoff": filter.cutoff,
            "damping": 1 / (_FLAT_Q * (_SHARPEST_Q / _FLAT_Q) ** filter.resonance),
            "tracking": filter.tracking,
        }
        if filter.envelope:
            fields["resonator"] |= {"octaves": filter.octaves, "contour": _contour(filter.envelope)}
    if (sweep := instrument.duty_sweep) and instrument.waveform.type == "pulse":
        fields |= {"duty_to": sweep.to, "duty_time": sweep.time, "duty_repeats": sweep.repeat}
    return fields


def _oscillator(waveform: Waveform) -> tuple[Shape, Table]:
    if waveform.type == "noise":
        return Shape.NOISE, noise_sums(7 if waveform.mode == "short" else 15)
    if waveform.type == "pulse":
        return Shape.PULSE, wave_tables("pulse")
    if waveform.type == "sine":
        return Shape.SINE, NO_TABLE
    if waveform.type == "custom":
        return Shape.TABLE, stepped_tables(tuple(waveform.wavetable or ()))
    return Shape.TABLE, wave_tables("saw" if waveform.type == "sawtooth" else "triangle")
