"""A tune as the kernel plays it: a tone for each instrument, and events that name them."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..formats.chip import Instrument, Sfx, general_midi
from ..formats.notes import note_to_frequency
from ..formats.tune import Tune
from ..formats.tune.events import FIRST_OWN_PROGRAM, key_frequency
from ..formats.tune.tune import timeline_of
from ..kernel.shared.blocks import Block
from ..kernel.synth.part import Change
from .chip import add_tone
from .score import SHORTEST_EDGE, ScoreBuilder
from .tune_events import control_events, note_events
from .tune_level import PLAIN_GAIN, Sound, estimate_gains

_TONE_SCALE = 0.25
"""Low enough that the oscillator need not check for peaks."""

# The bank's volumes leave room for many notes, and an instrument that was made to play alone does not.
_GAMES_PROGRAM_GAIN = 0.3
_GAMES_DRUM_GAIN = 0.6
_OWN_GAIN = 0.38
_INAUDIBLE = 1e-6

# pygame's FluidSynth gives about -14.5 LUFS. The estimate of a peak is cautious, so few reach the limiter.
_PYGAME_BOOST = 1.7
_PYGAME_OVERSHOOT = 1.15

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
    tail: float
    """No note sounds for longer than this after the end."""
    gain: float
    pygame_gain: float
    """The gain that makes it about as loud as pygame plays a MIDI file."""


def tune_score(tune: Tune) -> TuneScore:
    timeline = timeline_of(tune)
    notes = note_events(timeline.events, tune.duration)
    is_drum = _among(notes["part"], tune.drum_channels)
    used, notes["tone"] = np.unique(
        np.where(is_drum, _FIRST_DRUM + notes["key"], notes["tone"]), return_inverse=True
    )
    notes["change"][is_drum], notes["frequency"][is_drum] = Change.DRUM_HIT, 1.0
    for family, keys in enumerate(_DRUM_FAMILIES, 1):
        notes["family"][is_drum & _among(notes["key"], keys)] = family

    sounds = [
        _program(tune, number) if number < _FIRST_DRUM else _drum(tune, number - _FIRST_DRUM)
        for number in used.tolist()
    ]
    tones = ScoreBuilder()
    for sound in sounds:
        add_tone(
            tones, sound.instrument, sound.frequency, 1.0, scale=_TONE_SCALE * sound.volume, hold=sound.hold
        )
    notes = notes[np.array([sound.volume > _INAUDIBLE for sound in sounds], bool)[notes["tone"]]]

    events = np.concatenate([control_events(timeline.events), notes], dtype=notes.dtype)
    events = events[np.argsort(events["time"], kind="stable")]
    fitting, highest = estimate_gains(events, sounds, tune.duration)
    # MML's volumes are absolute: a change to one channel must not turn the others up or down.
    is_mml = tune.format == "MML"
    gain = min(PLAIN_GAIN if is_mml else fitting, highest)
    pygame_gain = gain if is_mml else min(fitting * _PYGAME_BOOST, highest * _PYGAME_OVERSHOOT)
    return TuneScore(
        tones=tones.build(0.0),
        events=events,
        beats=timeline.beat_times,
        downbeats=_among(timeline.beat_times, timeline.bar_times),
        channels=tune.channels,
        duration=tune.duration,
        tail=max(map(_tail, sounds), default=0.0),
        gain=gain / _TONE_SCALE,
        pygame_gain=pygame_gain / _TONE_SCALE,
    )


def _among(values: NDArray[Any], ordered: ArrayLike) -> NDArray[np.bool_]:
    """`np.isin`, whose first call takes 10 ms to import masked arrays."""
    return np.searchsorted(ordered, values, "left") < np.searchsorted(ordered, values, "right")


def _program(tune: Tune, number: int) -> Sound:
    if number >= FIRST_OWN_PROGRAM:
        instrument, gain = timeline_of(tune).own_instruments[number - FIRST_OWN_PROGRAM], _OWN_GAIN
    elif number in tune.instruments:
        instrument, gain = tune.instruments[number], _GAMES_PROGRAM_GAIN
    else:
        instrument, gain = general_midi.program(number, tune.voicing), 1.0
    # An instrument with no sustain frees its voice once it has decayed, even if the key is still held.
    hold = math.inf if instrument.envelope.sustain else _decay_end(instrument)
    return Sound(instrument, gain * instrument.volume, 1.0, hold)


def _drum(tune: Tune, key: int) -> Sound:
    """A drum ignores how long its key is held."""
    drum: Instrument | Sfx | None = tune.drums.get(key) or general_midi.drum(key, tune.voicing)
    gain = _GAMES_DRUM_GAIN if key in tune.drums else 1.0
    if isinstance(drum, Sfx):
        hold = _decay_end(drum.instrument) if drum.hold is None else drum.hold
        return Sound(drum.instrument, gain * drum.instrument.volume, note_to_frequency(drum.note), hold)
    drum = drum or Instrument(volume=0.0)
    return Sound(drum, gain * drum.volume, key_frequency(key), _decay_end(drum))


def _tail(sound: Sound) -> float:
    return sound.instrument.envelope.release + (sound.hold if math.isfinite(sound.hold) else 0.0)


def _decay_end(instrument: Instrument) -> float:
    return max(instrument.envelope.attack, SHORTEST_EDGE) + max(instrument.envelope.decay, SHORTEST_EDGE)
