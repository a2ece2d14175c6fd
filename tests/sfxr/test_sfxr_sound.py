"""What the sliders do, against arithmetic."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scenes import decibels_over
from sfxr_tools import DIALECTS, RATE, correlation, effects, periods, sound

from pygame_retroaudio import Sfxr

# A period is 100 / (frequency² + 0.001) steps, rounded down, and a frame has 8 steps: so this is 50 frames.
FIFTY = math.sqrt(100 / 400.5 - 0.001)
TONE = Sfxr(frequency=FIFTY, sustain=0.5, decay=0.25)


@pytest.mark.parametrize(("dialect", "extra"), [("sfxr", 3), ("rfxgen", 3), ("jsfxr", 2), ("sfxr-qt", 2)])
def test_each_stage_lasts_its_slider_squared_times_100000_frames(dialect, extra):
    effect = Sfxr(attack=0.25, sustain=0.5, decay=-0.25, dialect=dialect)
    assert effect.to_sample().frames == 6250 + 25000 + 6250 + extra
    assert effect.duration == effect.to_sample().frames / RATE


def test_the_envelope_rises_punches_and_falls():
    heard = sound(TONE.replace(attack=0.25, punch=0.5))
    levels = [np.ptp(heard[at - 25 : at + 25]) / 2 for at in (3125, 6300, 18750, 31200, 34375)]
    assert np.array(levels) / (0.2 * 32000 / 32768) == pytest.approx([0.5, 2, 1.5, 1, 0.5], abs=0.01)


@pytest.mark.parametrize(
    ("dialect", "level"),
    [
        ("sfxr", 0.4 * 0.3 * 32000 / 32768),
        ("sfxr-qt", 0.4 * 0.3 * 32000 / 32768),
        ("rfxgen", 0.4 * 0.3),
        ("jsfxr", math.exp(0.3) - 1),
    ],
)
def test_each_dialect_has_its_own_gain(dialect, level):
    assert np.ptp(sound(TONE.replace(volume=0.3, dialect=dialect))[:50]) / 2 == pytest.approx(
        level, rel=0.002
    )


@pytest.mark.parametrize(
    ("changes", "shape"),
    [
        ({"wave": "square"}, lambda turn: np.where(turn < 0.5, 1, -1)),
        ({"wave": "square", "duty": 0.5}, lambda turn: np.where(turn < 0.25, 1, -1)),
        ({"wave": "sine"}, lambda turn: np.sin(2 * np.pi * turn)),
        ({"wave": "sawtooth"}, lambda turn: -turn),
        ({"wave": "triangle"}, lambda turn: -abs(turn - 0.5)),
        ({"wave": "sawtooth", "dialect": "jsfxr"}, lambda turn: -abs(turn - 0.5)),
        ({"wave": "sawtooth", "dialect": "jsfxr", "duty": 1}, lambda turn: -turn),
        (
            {"wave": "sawtooth", "dialect": "jsfxr", "duty": 0.5},
            lambda turn: np.interp(turn, [0, 0.25, 1], [-1, 1, -1]),
        ),
    ],
)
def test_a_wave_has_its_shape(changes, shape):
    expected = shape(np.arange(1, 8001) % 400 / 400).reshape(-1, 8).mean(axis=1)
    assert correlation(sound(TONE.replace(volume=0.2, **changes)), expected) > 0.999


def test_a_slide_multiplies_the_period_each_frame():
    heard = sound(TONE.replace(slide=-0.2))
    assert periods(heard[:10000])[-1] == pytest.approx(50 * (1 + 0.2**3 * 0.01) ** 9850, abs=1.5)


def test_the_sound_ends_when_it_slides_to_the_minimum():
    frames = math.log((FIFTY**2 + 0.001) / (0.25**2 + 0.001)) / math.log(1 + 0.3**3 * 0.01)
    assert len(sound(TONE.replace(slide=-0.3, min_frequency=0.25))) == pytest.approx(frames, abs=2)


def test_rfxgen_raises_the_slide_to_the_delta_slide():
    assert set(periods(sound(TONE.replace(slide=-0.2, dialect="rfxgen"))[:20000])) == {50}


def test_vibrato_swings_the_period_by_half_its_depth():
    lengths = periods(sound(TONE.replace(vibrato_depth=0.4, vibrato_speed=0.3))[:20000])
    assert (lengths.min(), lengths.max()) == pytest.approx((40, 60), abs=1)


@pytest.mark.parametrize(("dialect", "after_repeat"), [("sfxr", 50), ("jsfxr", 100)])
def test_only_jsfxr_keeps_the_change_of_pitch_after_a_repeat(dialect, after_repeat):
    """The change comes at frame 1282, and the repeat at 5032."""
    effect = TONE.replace(change_amount=-math.sqrt(0.1), change_speed=0.75, repeat_speed=0.5, dialect=dialect)
    heard = sound(effect)
    found = [np.median(periods(heard[start : start + 1000])) for start in (0, 2000, 5100)]
    assert found == [50, 100, after_repeat]


def test_a_phaser_of_half_a_period_cancels_a_sine():
    sine = TONE.replace(wave="sine")
    assert decibels_over(sound(sine.replace(phaser_offset=math.sqrt(200.5 / 1020)))[100:], sound(sine)) < -50


def test_the_filters_have_the_response_of_their_difference_equations():
    sine, back = TONE.replace(wave="sine"), np.exp(-2j * np.pi / 400)
    cutoff, leak = 0.1**3 * 0.1, 0.5**2 * 0.1
    kept = 1 - 5 / (1 + 20 * 0.5**2) * (0.01 + cutoff)
    lowpass = kept * cutoff / ((1 - back) * (1 - kept * back) + kept * cutoff * back)
    highpass = (1 - leak) * (1 - back) / (1 - (1 - leak) * back)
    for changes, response in [({"lowpass": 0.1, "resonance": 0.5}, lowpass), ({"highpass": 0.5}, highpass)]:
        gain = decibels_over(sound(sine.replace(**changes))[5000:20000], sound(sine)[5000:20000])
        assert gain == pytest.approx(20 * np.log10(abs(response)), abs=0.05)


def test_noise_is_even_and_follows_its_seed():
    noise = TONE.replace(wave="noise", frequency=0.1)
    assert sound(noise)[:25000].std() == pytest.approx(0.4 * 32000 / 32768 / math.sqrt(3), rel=0.06)
    assert (sound(noise) == sound(noise.replace())).all()
    assert abs(correlation(sound(noise), sound(noise.replace(noise_seed=1)))) < 0.15


def test_a_lower_rate_averages_frames():
    full, quarter = TONE.replace(dialect="jsfxr"), TONE.replace(dialect="jsfxr", sample_rate=11025)
    assert quarter.to_sample().sample_rate == 11025
    assert sound(quarter) == pytest.approx(sound(full)[:31252].reshape(-1, 4).mean(axis=1), abs=1e-4)


@pytest.mark.parametrize("stage", ["sustain", "decay"])
def test_a_stage_of_no_length_leaves_no_spike(stage):
    heard = sound(TONE.replace(attack=0.1, **{stage: 0}))
    assert 0.19 < abs(heard).max() < 0.2


def test_an_effect_that_ends_at_once_is_a_frame_of_silence():
    assert sound(Sfxr(frequency=0.1, min_frequency=0.9, dialect="jsfxr")).tolist() == [0]


def test_the_longest_effect_is_cut_off(audio, caplog):
    effect = audio.load(b'{"wave_type": 0, "p_env_sustain": 1e6, "p_base_freq": 0.3}')
    assert effect.duration == 30
    assert "cut off after 30 s" in caplog.text


@given(effects(1e6, volume=st.floats(-1e6, 1e6), sample_rate=st.integers(0, 10**6)) | effects(2))
def test_any_values_give_a_sound_no_longer_than_its_envelope(effect):
    frames = 1e5 * (effect.attack**2 + effect.sustain**2 + effect.decay**2) + 4
    assert 1 <= len(sound(effect)) <= frames


@pytest.mark.parametrize("dialect", DIALECTS)
def test_a_filter_that_would_run_away_does_not(dialect):
    assert abs(sound(TONE.replace(lowpass=-2, lowpass_sweep=-1e5, dialect=dialect))).max() <= 1
    assert not sound(TONE.replace(lowpass=-2, dialect=dialect)).any()
