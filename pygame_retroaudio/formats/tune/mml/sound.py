"""The four tones, and the events that play a channel's notes with their envelopes, vibratos and glides."""

import math
from bisect import bisect
from collections.abc import Iterable, Iterator
from heapq import merge
from itertools import chain, count, takewhile

from ...chip import Envelope, Instrument, Waveform
from ..events import FIRST_OWN_PROGRAM, Event, Kind
from .notes import NOISE, Curve, Note, TimedNote, Vibrato

_GATE = Envelope(attack=0, decay=0, sustain=1, release=0)
_STAIRS = (*range(8, 16), *range(15, -1, -1), *range(8))
# The volumes are in Pyxel's proportions.
INSTRUMENTS = (
    Instrument("triangle", waveform=Waveform("custom", wavetable=_STAIRS), envelope=_GATE, volume=1.0),
    Instrument("square", waveform=Waveform("pulse", duty=0.5), envelope=_GATE, volume=0.3),
    Instrument("pulse", waveform=Waveform("pulse", duty=0.25), envelope=_GATE, volume=0.3),
    Instrument("noise", waveform=Waveform("noise"), envelope=_GATE, volume=0.6),
)
# Our noise is clocked at 127 times a note's frequency, and Pyxel's at the frequency itself.
_NOISE_SEMITONES = -12 * math.log2(127)
_WIDEST_BEND = 128.0

Corners = Iterable[tuple[float, float]]


def most_events(note: Note) -> float:
    """A bound on the events that a note needs, which is far quicker to find than they are."""
    turns = 2 * note.held_ticks / note.vibrato.period + 2 if note.vibrato and note.vibrato.period else 0
    return 4 + len(note.glide) + bisect(note.envelope, (note.held_ticks,)) + turns if note.held_ticks else 0


def channel_events(channel: int, notes: Iterable[TimedNote]) -> Iterator[Event]:
    yield 0.0, Kind.LEGATO, channel, 0, 1.0, 0.0
    level, bend = _Ramps(Kind.LEVEL_RAMP, channel, 1.0), _Ramps(Kind.PITCH_RAMP, channel, 0.0)
    tone = None
    ticks_sounded = 0.0
    for start, following, note in notes:
        if not (note.held_ticks and note.volume):
            ticks_sounded += note.held_ticks
            continue
        tick_seconds = note.tick_seconds.numerator / note.tick_seconds.denominator
        key = min(max(round(note.pitch), 0), 127)
        if note.tone != tone:
            tone = note.tone
            yield start, Kind.PROGRAM, channel, FIRST_OWN_PROGRAM + tone, 0.0, 0.0
        yield from level.follow(_until(note.envelope, note.held_ticks), start, tick_seconds)
        yield from bend.follow(_bends(note, key, ticks_sounded), start, tick_seconds)
        yield start, Kind.NOTE_ON, channel, key, math.sqrt(note.volume), 0.0  # a velocity is squared
        end = following if note.held_ticks == note.ticks else start + note.held_ticks * tick_seconds
        yield end, Kind.NOTE_OFF, channel, key, 0.0, 0.0
        ticks_sounded += note.held_ticks


class _Ramps:
    """Steers one of a channel's values, with no event where it is right already."""

    def __init__(self, kind: Kind, channel: int, value: float) -> None:
        self._kind = kind
        self._channel = channel
        self._value = value

    def follow(self, corners: Corners, start: float, tick_seconds: float) -> Iterator[Event]:
        last = 0.0
        for tick, value in corners:
            if value != self._value:
                seconds = (tick - last) * tick_seconds
                yield start + last * tick_seconds, self._kind, self._channel, 0, value, seconds
            last, self._value = tick, value


def _until(curve: Curve, end: float) -> Corners:
    """The curve's corners, cut off at the tick `end`."""
    last_tick, last_value = curve[0]
    for tick, value in curve:
        if tick >= end:
            yield end, last_value + (value - last_value) * (end - last_tick) / (tick - last_tick)
            return
        yield tick, value
        last_tick, last_value = tick, value


def _bends(note: Note, key: int, ticks_sounded: float) -> Corners:
    """The semitones from `key`, at each corner of the glide and of the vibrato."""
    offset = note.pitch - key + (_NOISE_SEMITONES if note.tone == NOISE else 0.0)
    (_, glide_from), (glide_ticks, _) = note.glide[0], note.glide[-1]
    vibrato = note.vibrato if note.vibrato and note.vibrato.period and note.vibrato.semitones else None
    corners: Iterable[float] = [glide_ticks] if glide_ticks else []
    if vibrato:
        # One with no delay goes on from note to note, and waits in the gaps.
        began = vibrato.delay or -(ticks_sounded % vibrato.period)
        corners = merge(corners, _turns(vibrato, began))
    within = takewhile(lambda tick: tick < note.held_ticks, corners)
    for tick in chain([0.0], within, [note.held_ticks]):
        semitones = offset + (glide_from * (1 - tick / glide_ticks) if tick < glide_ticks else 0.0)
        if vibrato and tick > began:
            semitones += vibrato.semitones * _triangle((tick - began) / vibrato.period)
        yield tick, min(max(semitones, -_WIDEST_BEND), _WIDEST_BEND)


def _turns(vibrato: Vibrato, began: float) -> Iterator[float]:
    """The ticks after 0 at which a vibrato starts, or turns at its top or bottom."""
    peaks = count(began + vibrato.period / 4, vibrato.period / 2)
    return (tick for tick in chain([began], peaks) if tick > 0)


def _triangle(turns: float) -> float:
    """From -1 to 1. It starts at 0, rising."""
    return 1 - abs((4 * turns + 1) % 4 - 2)
