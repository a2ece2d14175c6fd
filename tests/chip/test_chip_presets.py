import json
from pathlib import Path

import numpy as np
import pytest
from chip_measure import between, loudness_db, render, semitones

import pygame_retroaudio as ra

# The range of seconds that each lasts, and of semitones that its pitch moves (None for noise).
CHARACTERS = {
    "coin": ((0.2, 0.5), (3, 13)),
    "jump": ((0.1, 0.4), (6, 26)),
    "laser": ((0.1, 0.35), (-44, -10)),
    "hit": ((0.05, 0.2), None),
    "explosion": ((0.5, 1.4), None),
    "powerup": ((0.3, 0.8), (7, 34)),
    "blip": ((0.04, 0.11), (-0.1, 0.1)),
}


@pytest.mark.parametrize("name", CHARACTERS)
def test_variations_keep_their_character_and_their_loudness(name):
    (shortest, longest), movement = CHARACTERS[name]
    for seed in [None, *range(20)]:
        sfx = ra.Sfx.preset(name, seed)
        wave = render(sfx, sfx.duration)
        start, end = between(wave, 0, 0.025), between(wave, 0.7 * sfx.duration, sfx.duration)
        assert shortest <= sfx.duration <= longest
        assert loudness_db(wave) == pytest.approx(-15.5, abs=3)
        if movement is None:
            assert semitones(end) < semitones(start) - 6
        else:
            assert movement[0] <= semitones(end) - semitones(start) <= movement[1]


@pytest.mark.parametrize("name", CHARACTERS)
def test_seeds_give_different_sounds(name):
    assert len({ra.Sfx.preset(name, seed) for seed in range(-100, 100)}) == 200


def test_a_name_and_a_seed_give_what_they_gave_in_the_first_release():
    stored = json.loads((Path(__file__).parents[1] / "stored" / "presets.json").read_bytes())
    for name in CHARACTERS:
        for seed in (None, 1, 2, 3):
            assert ra.Sfx.preset(name, seed) == ra.Sfx.from_dict(stored[f"{name} {seed}"])


def test_a_repr_rebuilds_a_preset_and_a_changed_copy_of_it():
    preset = ra.Sfx.preset("laser", seed=np.int64(5))
    assert repr(preset) == "Sfx.preset('laser', seed=5)"
    for sfx in (preset, ra.Sfx.preset("coin"), preset.replace(note="C2")):
        assert eval(repr(sfx), {name: getattr(ra, name) for name in ra.__all__}) == sfx


def test_a_bad_name_or_seed_raises():
    with pytest.raises(ra.ArgumentError, match="did you mean 'powerup'"):
        ra.Sfx.preset("power_up")
    with pytest.raises(ra.ArgumentTypeError):
        ra.Sfx.preset("coin", seed=0.5)
