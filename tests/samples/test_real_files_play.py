import numpy as np
import pytest
from scenes import RATE, hear
from sound_files import PYGAME_SOUNDS

import pygame_retroaudio as ra


def first_second(start):
    with ra.RetroAudio(output="offline") as audio:
        start(audio)
        return hear(audio, RATE)


def check_plays(path):
    with ra.RetroAudio(output="offline") as audio:
        sample = audio.load(path)
    frames = sample.to_array()[: sample.sample_rate]
    energy = np.sum(frames.mean(axis=1) ** 2) / sample.sample_rate
    effect = first_second(lambda audio: audio.play(path))
    streamed = first_second(lambda audio: audio.music.play(path, loop=False))
    assert np.allclose(streamed, first_second(lambda audio: audio.music.play(sample, loop=False)), atol=1e-6)
    for output in (effect, streamed):
        assert output.any() == frames.any()
        # Resampling a handful of frames says little about level.
        if sample.frames > 100:
            assert np.mean(output.mean(axis=1) ** 2) == pytest.approx(energy, rel=0.5)


@pytest.mark.parametrize("path", PYGAME_SOUNDS, ids=lambda path: path.name)
def test_pygames_example_sounds_play_as_effects_and_as_music(path):
    check_plays(path)


def test_other_peoples_files_play_as_effects_and_as_music(corpus):
    for path in sorted((corpus / "samples").iterdir()):
        check_plays(path)
