import io
import os
import subprocess
import sys
import wave

import numpy as np
import pygame
import pytest

import pygame_retroaudio as ra

ENGINE_RATES = [16000, 22050, 44100, 48000, 96000]
FILE_RATES = [8000, 11025, 22050, 32000, 44100, 48000, 96000, 192000]
PITCHES = [0.1, 0.5, 0.93, 1, 1.02, 1.5, 2.37, 4]
LEVEL = 0.7


def play_tone(audio, rate, pitch, cycles_a_frame, dtype="int16", frames=400):
    """What is heard of a tone away from its edges, and what is ideal."""
    step = rate * pitch / audio.sample_rate
    edge = round(40 / min(step, 1))
    tone = LEVEL * np.sin(2 * np.pi * cycles_a_frame * np.arange(round((frames + 2 * edge) * step)) + 1)
    data = np.round(tone * 32768).astype(dtype) if dtype == "int16" else tone
    audio.play(ra.Sample.from_array(data, rate), pitch=pitch)
    audio.tick()
    heard = audio.render(frames + 3 * edge)[edge : edge + frames, 0]
    return heard, LEVEL * np.sin(2 * np.pi * cycles_a_frame * step * np.arange(edge, edge + frames) + 1)


def decibels(signal):
    return 10 * np.log10(np.mean(signal**2) / (LEVEL**2 / 2) + 1e-20)


@pytest.mark.parametrize("engine_rate", ENGINE_RATES)
@pytest.mark.parametrize("rate", FILE_RATES)
def test_the_error_is_under_80_decibels_across_the_passband(engine_rate, rate):
    with ra.RetroAudio("offline", sample_rate=engine_rate) as audio:
        for pitch in PITCHES:
            for share, dtype in [(0.01, "int16"), (0.227, "float32"), (0.272, "int16"), (0.4, "int16")]:
                heard, ideal = play_tone(
                    audio, rate, pitch, share / max(rate * pitch / engine_rate, 1), dtype
                )
                assert decibels(heard - ideal) < -80, (pitch, share)


def test_a_cd_rate_sample_is_clean_up_to_20_kilohertz(audio):
    heard, ideal = play_tone(audio, 44100, 1, 20000 / 44100)
    assert decibels(heard - ideal) < -80


@pytest.mark.parametrize("engine_rate", [8000, 48000])
@pytest.mark.parametrize("rate", [48000, 192000, 768000])
@pytest.mark.parametrize("pitch", [1.1, 1.5, 2, 3.3, 4])
def test_what_is_pitched_past_half_the_rate_is_removed(engine_rate, rate, pitch):
    step = rate * pitch / engine_rate
    with ra.RetroAudio("offline", sample_rate=engine_rate) as audio:
        for share in np.linspace(0.52 / step, 0.499, 4):
            assert decibels(play_tone(audio, rate, pitch, share, frames=100)[0]) < -80, share


def test_filters_are_built_again_when_there_are_too_many_to_keep():
    with ra.RetroAudio("offline", sample_rate=8000) as audio:
        for step in [*2 ** (np.arange(1, 130) / 16), 1.5]:
            rate = round(2000 * step)
            heard, ideal = play_tone(audio, rate, 4, 0.3 / step, frames=50)
            assert decibels(heard - ideal) < -80, step


@pytest.mark.parametrize("dtype", ["int16", "float32"])
def test_a_sample_at_the_engines_rate_comes_out_unchanged(audio, dtype):
    noise = np.random.default_rng(1).uniform(-1, 1, (1000, 2)) * (32767 if dtype == "int16" else 1)
    sample = ra.Sample.from_array(noise.astype(dtype), 48000)
    audio.play(sample)
    audio.tick()
    assert (audio.render(1000) == sample.to_array()).all()


@pytest.mark.parametrize("pitch", [1, 0.7, 1.9, 4])
def test_the_loudest_16_bit_noise_does_not_overflow(pitch):
    signs = np.random.default_rng(1).choice([-32768, 32767], 40000).astype(np.int16)
    signs[:2000] = np.resize([32767, -32768, -32768, 32767, 32767, -32768], 2000)

    def played(data, volume):
        with ra.RetroAudio("offline") as audio:
            audio.play(ra.Sample.from_array(data, 44100), pitch=pitch, volume=volume)
            audio.tick()
            return audio.render(9000)

    assert np.abs(played(signs, 1 / 4) - played(signs / 32768 / 4, 1)).max() < 1e-6


def test_a_cd_rate_loop_keeps_exact_time(audio):
    """A second of each is a whole number of frames, so every pass must be the same to the bit."""
    noise = np.random.default_rng(1).integers(-9000, 9000, 44100, np.int16)
    audio.play(ra.Sample.from_array(noise, 44100), loop=True)
    audio.tick()
    passes = [audio.render(48000) for _ in range(30)]
    assert passes[1].any() and (passes[1] == passes[-1]).all()


@pytest.mark.parametrize(("rate", "engine_rate"), [(44100, 48000), (11025, 48000), (48000, 44100)])
@pytest.mark.parametrize("share", [0.3, 0.4, 0.44])
def test_the_treble_is_no_duller_than_pygames(rate, engine_rate, share):
    cycles_a_frame = share * min(engine_rate / rate, 1)
    file = io.BytesIO()
    with wave.open(file, "wb") as writer:
        writer.setparams((1, 2, rate, 0, "NONE", ""))
        writer.writeframes(
            (LEVEL * 32768 * np.sin(2 * np.pi * cycles_a_frame * np.arange(9000))).astype("<i2")
        )
    pygame.mixer.quit()
    pygame.mixer.init(engine_rate, 32, 1, allowedchanges=0)
    try:
        theirs = np.frombuffer(pygame.mixer.Sound(io.BytesIO(file.getvalue())).get_raw(), np.float32)
    finally:
        pygame.mixer.quit()
    with ra.RetroAudio("offline", sample_rate=engine_rate) as audio:
        ours, _ = play_tone(audio, rate, 1, cycles_a_frame, frames=5000)
    assert decibels(ours) > decibels(theirs[100:5100]) - 0.01


def every_kind_of_voice(block):
    random = np.random.default_rng(1)
    with ra.RetroAudio("offline", voices=64) as audio:
        for rate, pitch in [(48000, 1), (44100, 1), (22050, 0.8), (48000, 1.2), (48000, 2.1), (192000, 3.9)]:
            for index in range(8):
                data = random.integers(-1000, 1000, (30 + 900 * index, 1 + index // 2 % 2), np.int16)
                sample = ra.Sample.from_array(data if index < 4 else data / 30000, rate)
                audio.play(sample, pitch=pitch, pan=index / 9, loop=index % 2 == 0, loop_start=0.0001)
        audio.tick()
        return np.concatenate([audio.render(block) for _ in range(3003 // block)])


@pytest.mark.parametrize("block", [1, 7, 143])
def test_block_size_never_changes_the_output(block):
    assert (every_kind_of_voice(block) == every_kind_of_voice(3003)).all()


def test_the_portable_loops_agree_to_the_bit(tmp_path):
    code = f"import runpy; runpy.run_path({__file__!r})['every_kind_of_voice'](3003).tofile('out')"
    subprocess.run(
        [sys.executable, "-c", code], cwd=tmp_path, env=os.environ | {"RETROAUDIO_PORTABLE": "1"}, check=True
    )
    assert (np.fromfile(tmp_path / "out", np.float32) == every_kind_of_voice(3003).ravel()).all()
