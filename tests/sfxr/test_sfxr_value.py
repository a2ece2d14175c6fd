"""An Sfxr as a value, and those that seeds make."""

import copy
import pickle
import zlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sfxr_tools import PANEL_ORDER, effects, periods, sound

import pygame_retroaudio as ra
from pygame_retroaudio import Sfxr

PRESETS = ["coin", "laser", "explosion", "powerup", "hit", "jump", "blip"]


@given(effects())
def test_its_repr_a_pickle_and_a_copy_all_rebuild_it(effect):
    twins = [eval(repr(effect)), pickle.loads(pickle.dumps(effect, 0)), copy.deepcopy(effect)]
    assert {effect, *twins} == {effect}


def test_its_repr_names_only_what_differs():
    assert repr(Sfxr(wave="sine", decay=0.1)) == "Sfxr(wave='sine', decay=0.1)"


def test_it_is_rendered_once_and_a_pickle_leaves_the_sound_out():
    effect = Sfxr()
    assert effect.to_sample() is effect.to_sample()
    assert len(pickle.dumps(effect)) < 1000


def test_it_cannot_be_changed_but_replaced():
    effect = Sfxr()
    with pytest.raises(AttributeError):
        effect.decay = 1
    assert (effect.replace(decay=1).decay, effect.decay) == (1, 0.4)


def test_the_sliders_are_listed_with_their_ends():
    assert list(Sfxr.SLIDERS) == [*PANEL_ORDER, "volume"]
    assert (Sfxr.SLIDERS["decay"], Sfxr.SLIDERS["slide"]) == ((0, 1), (-1, 1))


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: Sfxr(decay=float("nan")), ra.ArgumentError, "decay is NaN"),
        (lambda: Sfxr(decay="1"), ra.ArgumentTypeError, "decay must be a number"),
        (lambda: Sfxr(wave="saw"), ra.ArgumentError, "wave cannot be 'saw'"),
        (lambda: Sfxr(dialect="bfxr"), ra.ArgumentError, "dialect cannot be"),
        (lambda: Sfxr().replace(decya=1), ra.ArgumentTypeError, "did you mean 'decay'"),
        (lambda: Sfxr().mutate(seed=1.5), ra.ArgumentTypeError, "seed must be a whole number"),
        (lambda: Sfxr.preset("coins"), ra.ArgumentError, "did you mean 'coin'"),
        (lambda: Sfxr.from_link(b"1"), ra.ArgumentTypeError, "link must be a string"),
    ],
)
def test_a_bad_argument_is_named(call, error, message):
    with pytest.raises(error, match=message):
        call()


@given(effects(), st.integers(), st.floats(0, 1))
def test_a_mutation_moves_each_slider_by_at_most_its_amount(effect, seed, amount):
    mutant = effect.mutate(seed, amount=amount)
    assert mutant == effect.mutate(seed, amount=amount)
    for name in PANEL_ORDER:
        before, after, (low, high) = getattr(effect, name), getattr(mutant, name), Sfxr.SLIDERS[name]
        assert abs(after - before) <= (amount + 1e-6) * abs(before) + 1e-40
        assert min(low, before) <= after <= max(high, before)


def test_a_mutation_switches_nothing_on():
    mutant = Sfxr(change_speed=1).mutate(3, amount=1)
    assert mutant.replace(frequency=0.3, sustain=0.3, decay=0.4) == Sfxr(change_speed=1)


def test_a_mutation_keeps_the_start_above_the_minimum():
    mutants = [Sfxr(frequency=0.5, min_frequency=0.49).mutate(seed) for seed in range(30)]
    assert all(mutant.frequency > mutant.min_frequency for mutant in mutants)
    assert len(set(mutants)) == 30


def test_without_a_seed_each_one_is_new():
    assert Sfxr().mutate() != Sfxr().mutate()
    assert Sfxr.preset("coin") != Sfxr.preset("coin")


def test_a_seed_gives_what_it_gave_in_the_first_release():
    assert Sfxr().mutate(seed=1) == Sfxr(sustain=0.2714058, decay=0.37410775, frequency=0.30729845)
    assert [Sfxr.preset(name, 1) for name in PRESETS] == [
        Sfxr(
            sustain=0.1923,
            punch=0.2299,
            decay=0.2987,
            frequency=0.4965,
            change_amount=0.7454,
            change_speed=0.6269,
            duty=0.75,
        ),
        Sfxr(
            sustain=0.1434,
            decay=0.2091,
            frequency=0.8975,
            slide=-0.2793,
            duty=0.5804,
            duty_sweep=-0.3173,
            highpass=0.0912,
        ),
        Sfxr(
            wave="noise",
            sustain=0.2824,
            punch=0.4453,
            decay=0.5695,
            frequency=0.2445,
            slide=-0.1364,
            lowpass=0.6074,
        ),
        Sfxr(sustain=0.2751, decay=0.2751, frequency=0.2804, slide=0.2454, duty=0.2044, repeat_speed=0.5669),
        Sfxr(wave="sawtooth", sustain=0.0891, punch=0.5353, decay=0.181, frequency=0.3262, slide=-0.3484),
        Sfxr(sustain=0.1904, decay=0.2045, frequency=0.2852, slide=0.2505, duty=0.1959, lowpass=0.7309),
        Sfxr(sustain=0.1283, decay=0.1028, frequency=0.5566),
    ]
    assert (sound(Sfxr(wave="noise", frequency=0.05))[50:500:112] * 32768).tolist() == [
        -438,
        -8955,
        12072,
        -4310,
        -10115,
    ]


def test_every_choice_that_a_seed_makes_is_as_in_the_first_release():
    every_slider = Sfxr(**dict.fromkeys(Sfxr.SLIDERS, 0.4))
    made = [Sfxr.preset(name, seed) for name in PRESETS for seed in range(-5, 35)]
    made += [every_slider.replace(dialect=dialect).mutate(2**70, amount=0.5) for dialect in ("sfxr", "jsfxr")]
    text = repr([[effect.wave, *(getattr(effect, name) for name in PANEL_ORDER)] for effect in made])
    assert zlib.crc32(text.encode()) == 744453968


def test_numpys_print_options_change_no_effect():
    expected = Sfxr().mutate(1)
    with np.printoptions(legacy="1.13", precision=2):
        assert Sfxr().mutate(1) == expected


@pytest.mark.parametrize("name", PRESETS)
def test_a_preset_is_short_audible_unclipped_and_ends_in_silence(name):
    for seed in range(10):
        heard = sound(Sfxr.preset(name, seed))
        assert 0.03 < len(heard) / 44100 < 1.2
        assert heard.std() > 0.08
        assert abs(heard).max() < 0.97
        assert abs(heard[-5:]).max() < 0.005


@pytest.mark.parametrize(("name", "rises"), [("coin", True), ("jump", True), ("laser", False)])
def test_a_preset_moves_the_way_that_its_name_says(name, rises):
    for seed in range(10):
        lengths = periods(sound(Sfxr.preset(name, seed))[:-500])
        ratio = np.median(lengths[:5]) / np.median(lengths[-5:])
        assert ratio > 1.25 if rises else ratio < 0.5
