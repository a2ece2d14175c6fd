"""A tune as the kernel plays it: a tone for each instrument, and events that name them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..formats.chip import Instrument, Sfx
from ..formats.notes import note_to_frequency
from ..formats.tune import Tune
from ..formats.tune.events import FIRST_OWN_PROGRAM, key_frequency
from ..kernel.shared.blocks import Block
from ..kernel.synth.ensemble import Change
from .chip import add_tone
from .score import SHORTEST_EDGE, ScoreBuilder
from .tune_events import control_events, note_events

_TONE_SCALE = 0.25
"""Low enough that the oscillator need not look out for peaks."""

_FIRST_DRUM = 1 << 15
# Hi-hats, whistles, guiros, cuicas and triangles: each is one instrument, played in several ways.
_DRUM_FAMILIES = ((42, 44, 46), (71, 72), (73, 74), (78, 79), (80, 81))


@dataclass(frozen=True)
class TuneScore:
    tones: Block
    """A Score that has tones alone."""
    events: NDArray[Any]
    beats: NDArray[np.float64]
    downbeats: NDArray[np.bool_]
    channels: int
    duration: float
    gain: float


def tune_score(tune: Tune) -> TuneScore:
    notes = note_events(tune._events, tune.duration)
    is_drum = np.isin(notes["part"], tune.drum_channels)
    used, notes["tone"] = np.unique(
        np.where(is_drum, _FIRST_DRUM + notes["key"], notes["tone"]), return_inverse=True
    )
    notes["change"][is_drum], notes["frequency"][is_drum] = Change.DRUM_HIT, 1.0
    for family, keys in enumerate(_DRUM_FAMILIES, 1):
        notes["family"][is_drum & np.isin(notes["key"], keys)] = family

    sounds = [_sound_of(tune, number) for number in used.tolist()]
    tones = ScoreBuilder()
    for sound in sounds:
        scale = _TONE_SCALE * sound.instrument.volume
        add_tone(tones, sound.instrument, sound.frequency, 1.0, scale=scale, hold=sound.hold)
    notes = notes[np.array([sound.instrument.volume > 0 for sound in sounds], bool)[notes["tone"]]]

    controls = control_events(tune._events)
    events = np.concatenate([controls, notes], dtype=notes.dtype)
    return TuneScore(
        tones=tones.build(0.0),
        events=events[np.argsort(events["time"], kind="stable")],
        beats=np.ascontiguousarray(tune._beat_times),
        downbeats=np.isin(tune._beat_times, tune._bar_times),
        channels=tune.channels,
        duration=tune.duration,
        gain=1.0,
    )


@dataclass(frozen=True)
class _Sound:
    instrument: Instrument
    frequency: float
    """A drum's pitch. For the rest it is 1, which each note multiplies."""
    hold: float
    """When it releases by itself."""


def _sound_of(tune: Tune, number: int) -> _Sound:
    if number >= _FIRST_DRUM:
        return _drum(tune, number - _FIRST_DRUM)
    if number >= FIRST_OWN_PROGRAM:
        instrument = tune._own_instruments[number - FIRST_OWN_PROGRAM]
    else:
        instrument = tune.instruments.get(number) or Instrument()
    # One that dies away under a held key gives up its voice then.
    return _Sound(instrument, 1.0, np.inf if instrument.envelope.sustain else _decayed(instrument))


def _drum(tune: Tune, key: int) -> _Sound:
    """A drum takes no notice of how long its key is held."""
    drum: Instrument | Sfx | None = tune.drums.get(key)
    if isinstance(drum, Sfx):
        hold = _decayed(drum.instrument) if drum.hold is None else drum.hold
        return _Sound(drum.instrument, note_to_frequency(drum.note), hold)
    drum = drum or Instrument(volume=0.0)
    return _Sound(drum, key_frequency(key), _decayed(drum))


def _decayed(instrument: Instrument) -> float:
    return max(instrument.envelope.attack, SHORTEST_EDGE) + max(instrument.envelope.decay, SHORTEST_EDGE)
