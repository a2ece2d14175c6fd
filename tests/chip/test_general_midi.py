"""The General MIDI bank is whole, in tune and balanced, and its families sound like themselves."""

from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np
import pytest
import soundfont
from bank_notes import bank_note, hertz
from chip_measure import between
from scenes import RATE, rms

import pygame_retroaudio as ra
from pygame_retroaudio.formats.chip.general_midi import VOICINGS, drum, program

pytestmark = pytest.mark.parametrize("voicing", VOICINGS)

KEY = 57
HOLD = 1.0
PIANOS, MALLETS, ORGANS, GUITARS, BASSES, STRINGS, ENSEMBLES, BRASS, REEDS, PIPES, LEADS, PADS = (
    range(first, first + 8) for first in range(0, 96, 8)
)
PLUCKED = [*GUITARS[:5], *BASSES[:6], 45, 46, *range(104, 109)]
# Not drums, sound effects, or the rain, which leaps from note to note by design.
PITCHED = sorted(set(range(116)) - {96})
DRUM_KEYS = range(27, 88)


class Features(NamedTuple):
    rise: float
    """Seconds to reach 80% of the peak."""
    fall: float
    """Decibels from the peak to the end of the hold."""
    brightness: float
    """The centre of the power spectrum, in Hz."""
    cents: float
    """From the note to the strongest partial near it."""
    fundamental: float
    """Decibels from the strongest partial of all to that one."""
    picture: np.ndarray
    """Decibels below the loudest, by time and frequency."""


@cache
def features(voicing, number, key=KEY):
    with ra.RetroAudio("offline") as audio:
        wave = bank_note(audio, voicing, number, key, HOLD)
    period = round(RATE / hertz(KEY))
    levels = np.sqrt(np.mean(wave[: len(wave) // period * period].reshape(-1, period) ** 2, axis=1))
    power = np.abs(np.fft.rfft(wave, 1 << 17)) ** 2
    hz = np.fft.rfftfreq(1 << 17, 1 / RATE)
    near = np.abs(hz / hertz(key) - 1) < 0.2
    frames = np.abs(np.fft.rfft(wave[: len(wave) // 2048 * 2048].reshape(-1, 2048) * np.hanning(2048)))
    return Features(
        rise=np.argmax(levels > 0.8 * levels.max()) * period / RATE,
        fall=20 * np.log10(levels.max() / (rms(between(wave, HOLD - 0.2, HOLD)) + 1e-9)),
        brightness=np.average(hz, weights=power),
        cents=1200 * np.log2(np.average(hz[near], weights=power[near]) / hertz(key)),
        fundamental=10 * np.log10(power[near].max() / power.max()),
        picture=20 * np.log10(np.maximum(frames / frames.max(), 1e-3)).astype(np.float32),
    )


def failing(numbers, check):
    return [number for number in numbers if not check(number)]


def test_every_program_and_drum_is_there_and_made_once(voicing):
    assert len({program(number, voicing).name for number in range(128)}) == 128
    assert [key for key in range(128) if drum(key, voicing)] == list(DRUM_KEYS)
    assert program(0, voicing) is program(0, voicing)


def test_programs_play_the_note_that_is_asked_for(voicing):
    assert failing(PITCHED, lambda number: abs(features(voicing, number).cents) < 10) == []


def test_no_program_has_lost_its_fundamental(voicing):
    assert failing(PITCHED, lambda number: features(voicing, number).fundamental > -14) == []


def test_struck_and_plucked_programs_start_at_once_and_die_away(voicing):
    struck = [*PIANOS, *MALLETS, *PLUCKED]
    assert failing(struck, lambda number: features(voicing, number).rise < 0.025) == []
    assert failing(struck, lambda number: features(voicing, number).fall > 6) == []


def test_organs_winds_and_leads_speak_quickly_and_hold(voicing):
    blown = [*ORGANS, *BRASS, *REEDS, *PIPES, *LEADS]
    assert failing(blown, lambda number: features(voicing, number).rise < 0.08) == []
    assert failing(blown, lambda number: features(voicing, number).fall < 5.5) == []


def test_bowed_strings_and_pads_swell_and_hold(voicing):
    slow = [*STRINGS[:5], *ENSEMBLES[:5], 89, *PADS[3:]]
    assert failing(slow, lambda number: features(voicing, number).rise > 0.04) == []
    assert failing(slow, lambda number: features(voicing, number).fall < 4) == []


def test_basses_and_pipes_are_rounder_than_brass_and_reeds(voicing):
    basses, pipes, brass, reeds = (
        np.median([features(voicing, number).brightness for number in family])
        for family in (BASSES[:4], PIPES, BRASS, REEDS)
    )
    assert 1.3 * max(basses, pipes) < min(brass, reeds)


def test_no_two_programs_of_a_family_are_alike(voicing):
    for first in range(0, 128, 8):
        for pair in combinations(range(first, first + 8), 2):
            one, other = (features(voicing, number).picture for number in pair)
            heard = np.maximum(one, other) > -50
            assert np.abs(one - other)[heard].mean() > 1, pair


def test_the_kit_runs_from_a_low_kick_to_high_hats(voicing):
    kick, snare, hat, *toms = (
        features(voicing, None, key).brightness for key in (36, 38, 42, 41, 43, 45, 47, 48, 50)
    )
    assert kick < 250 < 1000 < snare < 4000 < hat
    assert toms == sorted(toms)
    assert drum(42, voicing).duration < 0.15 < 0.5 < drum(46, voicing).duration < drum(49, voicing).duration


@pytest.fixture(scope="module")
def soundfont_levels(tmp_path_factory):
    notes = [(number, soundfont.usual_keys(number)[2]) for number in range(128)]
    notes += [(None, key) for key in DRUM_KEYS]
    sounds = soundfont.render_notes(notes, tmp_path_factory.mktemp("soundfont"))
    return dict(zip(notes, map(soundfont.weighted_db, sounds), strict=True))


@pytest.mark.skipif(not soundfont.INSTALLED, reason="needs fluidsynth and timgm6mb-soundfont")
def test_the_balance_is_that_of_a_soundfont(voicing, soundfont_levels, audio):
    gaps = np.array(
        [
            soundfont.weighted_db(bank_note(audio, voicing, *note)) - level
            for note, level in soundfont_levels.items()
        ]
    )
    gaps = np.abs(gaps - np.median(gaps))
    assert np.percentile(gaps, 90) < 2
    assert gaps.max() < 6
