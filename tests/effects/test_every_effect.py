"""What the reverb, the compressor and distortion have in common."""

import dataclasses
import itertools
import math
import os
import subprocess
import sys

import numpy as np
import pytest
from effect_tools import through
from scenes import RATE, hear, hiss, in_blocks, sample, sine

import pygame_retroaudio as ra

SETTINGS = {
    "reverb": [
        ra.Reverb(),
        ra.Reverb(0.2, 1, 1, 0.013),
        ra.Reverb(20, 0, 0.5, 0.25),
        ra.Reverb(20, 0, 0.1, 0.1),
    ],
    "compressor": [
        ra.Compressor(-40),
        ra.Compressor(-60, 100, 1, 5, 6),
        ra.Compressor(-45, 20, 0.0001, 0.05),
    ],
    "distortion": [ra.Distortion(), ra.Distortion(1), ra.Distortion(0.05), ra.Distortion(0)],
}
LEVEL = 0.05


def roughness(out):
    """As a share of LEVEL: a step gives twice its size, and a low tone or a 20 ms fade next to nothing."""
    return np.abs(np.diff(out, 3, axis=0)).max() / LEVEL


def hum(audio):
    audio.play(sample(sine(110, level=LEVEL)), loop=True, fade=0.05)


def changes(name, count):
    random = np.random.default_rng(1)
    choices = [*SETTINGS[name], None, None]
    return [choices[index] for index in random.integers(len(choices), size=count)]


@pytest.mark.parametrize("name", SETTINGS)
@pytest.mark.parametrize("gap", [17, 333, 1100, 15013])
def test_no_change_clicks_however_soon_it_follows_the_last(audio, name, gap):
    hum(audio)
    parts = [hear(audio, 4900)]
    for settings in changes(name, 60):
        setattr(audio.buses.effects, name, settings)
        parts.append(hear(audio, gap))
    assert roughness(np.concatenate([*parts, hear(audio, 15000)])) < 0.01


@pytest.mark.parametrize("name", SETTINGS)
@pytest.mark.parametrize("paused", ["effects", "master"])
def test_a_change_while_paused_does_not_click_even_in_a_later_echo(audio, name, paused):
    audio.buses.master.echo = ra.Echo(0.03, volume=1)
    hum(audio)
    parts = [hear(audio, 4900)]
    for settings in changes(name, 20):
        getattr(audio.buses, paused).pause()
        parts.append(hear(audio, 500))
        setattr(audio.buses.effects, name, settings)
        parts.append(hear(audio, 500))
        getattr(audio.buses, paused).resume()
        parts.append(hear(audio, 5003))
    assert roughness(np.concatenate(parts)) < 0.04


@pytest.mark.parametrize("change", [("reverb", None), ("volume", 0.0), ("reverb", ra.Reverb(0.2, 1, 1))])
def test_a_tail_that_has_outlived_its_sound_is_changed_without_a_click(audio, change):
    audio.buses.effects.reverb = ra.Reverb(8, volume=1)
    audio.play(sample(sine(110, 0.5, level=LEVEL) * np.hanning(RATE // 2)))
    before = hear(audio, RATE)
    setattr(audio.buses.effects, *change)
    assert np.abs(before[-480:]).max() > LEVEL / 20
    assert roughness(np.concatenate([before, hear(audio, 9600)])) < 0.005


@pytest.mark.parametrize("name", SETTINGS)
def test_an_effect_leaves_no_trace_when_it_is_off(audio, name):
    noise = hiss(9600, 2, level=0.2)
    setattr(audio.buses.effects, name, SETTINGS[name][0])
    audio.play(sample(noise))
    assert (hear(audio, 4800) != noise[:4800]).any()
    setattr(audio.buses.effects, name, None)
    assert (hear(audio, 4800)[960:] == noise[5760:]).all()


@pytest.mark.parametrize(
    "effects",
    [{"reverb": ra.Reverb(0.3)}, {"distortion": ra.Distortion()}, {"echo": ra.Echo(0.01)}],
    ids=lambda effects: next(iter(effects)),
)
def test_an_effect_wakes_from_its_rest_on_the_first_frame_of_a_sound(effects):
    burst = np.concatenate([hiss(1000), np.zeros(3 * RATE + 77)])
    first, second = through(np.tile(burst, 2), **effects).reshape(2, -1, 2)
    np.testing.assert_allclose(second, first, atol=1e-6)


def restless_scene(sizes):
    """Sounds with gaps long and short, through every effect, while settings change."""
    random = np.random.default_rng(2)
    choices = {
        **SETTINGS,
        "reverb": [ra.Reverb(0.2), ra.Reverb(0.3, 1, 1, 0.013), ra.Reverb(0.2, 0, 0.5, 0.05)],
        "echo": [ra.Echo(0.01), ra.Echo(0.02)],
        "bitcrush": [ra.Bitcrush(), ra.Bitcrush(6, 3000)],
    }
    parts = []
    with ra.RetroAudio("offline", sample_rate=16000) as audio:
        for step in range(60):
            for name, options in choices.items():
                if random.random() < 0.4:
                    bus = audio.buses.effects if step % 3 else audio.buses.master
                    setattr(bus, name, [*options, None][random.integers(len(options) + 1)])
            if random.random() < 0.6:
                noise = hiss(random.integers(1, 2000), 2, level=0.2)
                noise[100 : random.integers(100, 900)] = 0
                audio.play(sample(noise, 16000), delay=random.uniform(0, 0.1))
            audio.tick()
            parts.append(in_blocks(audio, random.choice([13, 300, 2500, 9000, 50000]), sizes))
    return np.concatenate(parts)


@pytest.mark.parametrize("sizes", [[1, 7, 64], [143], [511, 513, 2]])
def test_block_size_never_changes_the_output(sizes):
    assert restless_scene(sizes).tobytes() == restless_scene([4096]).tobytes()


def test_the_portable_loops_agree_to_the_bit(tmp_path):
    code = f"import runpy; runpy.run_path({__file__!r})['restless_scene']([4096]).tofile('out')"
    environment = os.environ | {"RETROAUDIO_PORTABLE": "1", "PYTHONPATH": os.pathsep.join(sys.path)}
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, env=environment, check=True)
    assert (tmp_path / "out").read_bytes() == restless_scene([4096]).tobytes()


@pytest.mark.parametrize("rate", [8000, 192000])
@pytest.mark.parametrize("kind", [ra.Reverb, ra.Compressor, ra.Distortion])
def test_the_loudest_sound_at_the_ends_of_every_range_stays_finite_and_dies_away(kind, rate):
    """The limiter silences a frame that is not finite, so it is the silence that would show one."""
    loud = sample(np.sign(hiss(rate // 20, 2)) * 16, rate)
    for ends in itertools.product([-math.inf, math.inf], repeat=len(dataclasses.fields(kind))):
        with ra.RetroAudio("offline", sample_rate=rate) as audio:
            setattr(audio.buses.effects, kind.__name__.lower(), kind(*ends))
            audio.buses.master.volume = 1e-5
            for _ in range(32):
                audio.play(loud)
            out = hear(audio, rate // 2)
        assert out[100 : rate // 20].any(axis=1).all()
        assert np.abs(out).max() < 0.1
        assert np.abs(out[-100:]).max() < 1e-3


@pytest.mark.parametrize("kind", [ra.Reverb, ra.Compressor, ra.Distortion])
def test_settings_refuse_nan_and_wrong_types_and_name_the_field(audio, kind):
    for field in dataclasses.fields(kind):
        with pytest.raises(ra.ArgumentError, match=f"{field.name} is NaN"):
            kind(**{field.name: math.nan})
        with pytest.raises(TypeError, match=f"{field.name} must be a number"):
            kind(**{field.name: "1"})
    with pytest.raises(TypeError, match=kind.__name__):
        setattr(audio.buses.effects, kind.__name__.lower(), 0.5)


def test_settings_clamp():
    assert ra.Reverb(99, 2, -1, 9) == ra.Reverb(20, 1, 0, 0.25)
    assert ra.Compressor(6, 0, 0, 0, 99) == ra.Compressor(0, 1, 0.0001, 0.01, 24)
    assert ra.Distortion(11) == ra.Distortion(1)


def test_the_longest_echo_does_not_rest_between_its_repeats():
    out = through([1], 6 * 8000 + 1, 8000, echo=ra.Echo(2, 0.5, 1))[:, 0]
    assert list(out[:: 2 * 8000]) == [1, 1, 0.5, 0.25]
