"""How loud to play a tune, estimated from its notes alone, since rendering it would take too long.

Files differ by 20 dB, so a whole piece is brought most of the way to the level of our other music, and one that was
written quieter stays the quieter. A few notes say little about the level that was meant, and keep a fixed gain.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..formats.chip import Instrument, Waveform
from ..kernel.synth.part import Change

Floats: TypeAlias = NDArray[np.float64]

_STEP = 0.05
_MOST_STEPS = 20_000
_SILENT = 1e-3  # where an exponential curve ends
_OVERSHOOT = 0.25  # of a band-limited wave that jumps, or a filter that rings

PLAIN_GAIN = 0.5
_FEW_NOTES = 100
_FEW_NOTES_GAIN = 0.6
_WHOLE_PIECE = 500  # notes
_CORRECTION = 0.7  # the share of a whole piece's decibels from the usual level that is taken away
_MOST_GAIN = 0.9
_MOST_EXCESS = 1.35  # over the usual level
# These are fitted to games' files. The first measures -19 LUFS, and the rest keep peaks within full scale.
_USUAL_RMS = 0.089
_CHORD_SHARE = 0.52
_CREST = 1.5
_CLIMAX_CREST = 4.0


class Sound(NamedTuple):
    """What plays a program or a drum."""

    instrument: Instrument
    volume: float
    frequency: float
    """A drum's pitch. For the rest it is 1, which each note multiplies."""
    hold: float
    """When it releases by itself."""


class Gains(NamedTuple):
    """For a wave that swings from -1 to 1 at full volume."""

    fitting: float
    highest: float
    """With more, its peaks might reach the limiter."""


def estimate_gains(events: NDArray[Any], sounds: Sequence[Sound], duration: float) -> Gains:
    notes = events[events["change"] <= Change.DRUM_HIT]
    if not len(notes):
        return Gains(PLAIN_GAIN, math.inf)
    power, onsets = _power_and_onsets(events, notes, sounds, duration)
    if not power.any():
        return Gains(PLAIN_GAIN, math.inf)
    peak = max(onsets.max(), _CLIMAX_CREST * math.sqrt(power.max()))
    rms = math.sqrt(power[power >= power.mean() / 10].mean())  # as in a loudness meter, rests do not count
    return Gains(_fitting_gain(rms, len(notes)), float(1 / peak))


def _fitting_gain(rms: float, notes: int) -> float:
    usual = _USUAL_RMS / rms
    levelled = min(PLAIN_GAIN * (usual / PLAIN_GAIN) ** _CORRECTION, _MOST_GAIN, usual * _MOST_EXCESS)
    whole = np.interp(notes, (_FEW_NOTES, _WHOLE_PIECE), (0, 1))
    return float(_FEW_NOTES_GAIN * (levelled / _FEW_NOTES_GAIN) ** whole)


def _power_and_onsets(
    events: NDArray[Any], notes: NDArray[Any], sounds: Sequence[Sound], duration: float
) -> tuple[Floats, Floats]:
    """At a gain of 1: the mean square in each step of time, and the peak as each note starts."""
    step = max(_STEP, duration / _MOST_STEPS)
    grid = np.arange(int(duration / step) + 2) * step
    sizes = np.array(
        [np.multiply(sound.volume, _rms_and_peak(sound.instrument.waveform)) for sound in sounds]
    )
    heights, peaks = sizes[notes["tone"]].T * notes["value"]
    energies, lengths = _energies(notes, sounds)
    firsts = np.minimum(notes["time"] // step, len(grid) - 1).astype(int)
    counts = np.ceil(lengths / step).astype(int)
    powers = heights**2 * energies / counts / step

    power = np.zeros(len(grid))
    for part in set(notes["part"].tolist()):
        own, controls = notes["part"] == part, events[events["part"] == part]
        starts = np.bincount(firsts[own], powers[own], len(grid))
        ends = np.bincount(np.minimum(firsts + counts, len(grid))[own], powers[own], len(grid) + 1)[:-1]
        power += np.maximum(np.cumsum(starts - ends), 0) * _gain_at(controls, grid + step / 2) ** 2
        just_after = notes["time"][own] + 0.002
        pans = _value_at(controls, Change.PART_PAN, just_after, 0.0)
        nearer_side = np.sqrt(1 + np.sin(np.pi / 2 * np.abs(pans)))
        peaks[own] *= _gain_at(controls, just_after) * nearer_side
    return power, _onset_peaks(notes, peaks) + _CREST * np.sqrt(power[firsts])


def _onset_peaks(notes: NDArray[Any], peaks: Floats) -> NDArray[Any]:
    """The peak as each note starts. All start at the same phase, so a unison adds up in full and a chord in part."""
    chords = np.cumsum(np.diff(notes["time"], prepend=-1) > 0)
    unisons = np.unique(chords << 16 | notes["key"], return_inverse=True)[1]
    of_chords = _CHORD_SHARE * np.bincount(chords, peaks)[chords]
    return np.maximum(np.bincount(unisons, peaks)[unisons], of_chords)  # type: ignore[no-any-return]


def _value_at(events: NDArray[Any], change: Change, times: Floats, first: float) -> Floats:
    found = events[events["change"] == change]
    return np.append(found["value"], first)[np.searchsorted(found["time"], times, "right") - 1]


def _gain_at(events: NDArray[Any], times: Floats) -> Floats:
    """A channel's gain, with its lines of level."""
    gain = _value_at(events, Change.PART_GAIN, times, 1.0)
    lines = events[events["change"] == Change.LEVEL_LINE]
    if not len(lines):
        return gain
    corners = np.maximum.accumulate(np.stack([lines["time"], lines["end"]], axis=1).ravel())
    levels = np.append(1.0, np.repeat(lines["value"], 2)[:-1])
    return gain * np.interp(times, corners, levels)  # type: ignore[no-any-return]


def _energies(notes: NDArray[Any], sounds: Sequence[Sound]) -> tuple[Floats, Floats]:
    """The integral of the square of each note's envelope, and the seconds over which most of it lies."""
    energies, lengths = np.zeros(len(notes)), np.zeros(len(notes))
    for tone, (instrument, _, _, hold) in enumerate(sounds):
        own = np.flatnonzero(notes["tone"] == tone)
        envelope = instrument.envelope
        held = np.where(notes["change"][own] == Change.DRUM_HIT, hold, notes["end"][own] - notes["time"][own])
        along = np.linspace(0, 1, 33)
        falling = 1 + (envelope.sustain - 1) * along
        if envelope.decay_curve == "exponential" and envelope.sustain > _SILENT:
            falling = envelope.sustain**along
        ages = np.concatenate([[0], envelope.attack + 1e-3 + envelope.decay * along, [1e5]])
        squares = np.concatenate([[0], falling, falling[-1:]]) ** 2
        sums = np.append(0, np.cumsum(np.diff(ages) * (squares[1:] + squares[:-1]) / 2))
        tail = envelope.release / (-2 * math.log(_SILENT) if envelope.release_curve == "exponential" else 3)
        energies[own] = np.interp(held, ages, sums) + np.interp(held, ages, squares) * tail
        lengths[own] = np.minimum(held, hold) + tail + 1e-3
    return energies, lengths


def _rms_and_peak(waveform: Waveform) -> tuple[float, float]:
    if waveform.type == "pulse":
        duty = waveform.duty
        return 2 * math.sqrt(duty * (1 - duty)), 2 * max(duty, 1 - duty) + _OVERSHOOT
    if waveform.type == "custom":
        return float(np.std(waveform.wavetable or [0])) / 7.5, 1 + _OVERSHOOT
    return {"sine": (0.71, 1.0), "triangle": (0.58, 1.0)}.get(waveform.type, (0.58, 1 + _OVERSHOOT))
