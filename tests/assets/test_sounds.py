from importlib.resources import files

import numpy as np
import pytest
import soundfile

SOUNDS = files("pygame_retroaudio.assets") / "sounds"


@pytest.mark.parametrize("name", ["land.wav", "stomp.wav", "splash.wav"])
def test_an_effect_is_short_and_starts_and_ends_in_silence(audio, name):
    assert 0.1 < audio.load(SOUNDS / name).duration < 1
    data, _ = soundfile.read(SOUNDS / name)
    assert data[0] == data[-1] == 0
    assert 0.4 < np.abs(data).max() < 0.8


def test_the_waves_have_an_intro_and_a_tagged_loop(audio):
    waves = audio.load(SOUNDS / "waves.ogg")
    assert waves.loop_start == pytest.approx(2, abs=0.05)
    assert waves.loop_end - waves.loop_start == pytest.approx(12)


def test_the_waves_loop_without_a_click(audio):
    waves = audio.load(SOUNDS / "waves.ogg")
    data, rate = soundfile.read(SOUNDS / "waves.ogg")
    start, end = round(waves.loop_start * rate), round(waves.loop_end * rate)
    ordinary = np.abs(np.diff(data[end - rate // 20 : end], axis=0)).max()
    assert np.abs(data[start] - data[end - 1]).max() < ordinary
