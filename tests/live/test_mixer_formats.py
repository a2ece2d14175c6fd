"""The engine adopts a mixer that is already open, whatever its format."""

import itertools
import json

import numpy as np
import pytest
from live_games import emitted, play_game, sounding
from scenes import amplitude

RATES = (16000, 22050, 44100, 48000, 96000)
CHANNELS = (1, 2, 6, 8)
SIZES = {8: np.uint8, -8: np.int8, 16: np.uint16, -16: np.int16, 32: np.float32}
# Every pair of rate and channels, and of size and channels, comes up.
SHAPES = [
    (rate, list(SIZES)[(row + column) % 5], channels)
    for (row, rate), (column, channels) in itertools.product(enumerate(RATES), enumerate(CHANNELS))
]
GAME = """
    import json
    from pygame_retroaudio.native import sdl_mixer
    for index, (rate, size, channels) in enumerate(json.loads(os.environ["SHAPES"])):
        os.environ["SDL_DISKAUDIOFILE"] = f"{index}.raw"
        pygame.mixer.init(rate, size, min(channels, 6), 512, allowedchanges=0)
        if channels == 8:
            # pygame asks for six at most, and gets eight only from a device that insists.
            library = sdl_mixer.library()
            library.Mix_CloseAudio()
            code = {8: 0x0008, -8: 0x8008, 16: 0x0010, -16: 0x8010, 32: 0x8120}[size]
            library.Mix_OpenAudioDevice(rate, code, 8, 512, None, 0)
        assert pygame.mixer.get_init()[::2] == (rate, channels)
        with ra.RetroAudio("mixer") as audio:
            assert audio.sample_rate == rate
            audio.play(sample(sine(1000, 0.1, 32000), 32000))
            run(0.15)
        pygame.mixer.quit()
"""


def check(folder, index, shape):
    rate, size, channels = shape
    out = emitted(folder, SIZES[size], channels, f"{index}.raw").astype(float)
    if size != 32:
        out = out / 2 ** (abs(size) - 1) - (size > 0)
    tone = sounding(out[:, 0], 0.05)
    assert len(tone) / rate == pytest.approx(0.1, abs=0.0005)
    assert amplitude(tone, 1000, rate) == pytest.approx(0.5, abs=0.02)
    assert max((999, 1000, 1001), key=lambda frequency: amplitude(tone, frequency, rate)) == 1000
    assert (out[:, 0] == out[:, :2].T).all()
    assert np.abs(out[:, 2:]).max(initial=0) < 0.01


@pytest.fixture(scope="module")
def captures(tmp_path_factory):
    folder = tmp_path_factory.mktemp("formats")
    play_game(folder, GAME, SHAPES=json.dumps(SHAPES))
    return folder


@pytest.mark.parametrize("shape", SHAPES, ids=str)
def test_pitch_length_and_level_are_right(captures, shape):
    check(captures, SHAPES.index(shape), shape)
