"""No sample goes missing or is repeated while the game is slow, holds the GIL or stops ticking."""

import numpy as np
import pytest
from live_games import emitted, finish_game, sounding, start_game
from pygame_retroaudio.assets import __file__ as assets
from scenes import RATE, hear, write

import pygame_retroaudio as ra

MODULE = assets.replace("__init__.py", "music/cavern.xm")
# No two frames are alike, and none is 0, so any slip shows.
COUNT = ((np.arange(30011) + 1) / 32768).astype(np.float32)
STARTS = {
    "effect": "audio.play('../count.wav', loop=True)",
    "preloaded": "audio.music.play(audio.load('../count.wav'))",
    "streamed": "audio.music.play('../count.wav')",
    "streamed long": "audio.music.play('../long.wav')",
    "openmpt": f"audio.music.play({MODULE!r})",
    "xmp": f"audio.music.play({MODULE!r})",
}


def tracker(name):
    return "xmp" if name == "xmp" else "auto"


@pytest.fixture(scope="module")
def captures(tmp_path_factory):
    """The games run side by side, which is quicker and makes things harder for each."""
    folder = tmp_path_factory.mktemp("stalled")
    write(folder / "count.wav", COUNT)
    write(folder / "long.wav", np.tile(COUNT, 40))
    games = [
        start_game(
            folder / name,
            f"""
            audio = ra.RetroAudio("mixer", tracker={tracker(name)!r})
            {start}
            audio.tick()
            struggle(lambda: audio.tick(60))
            """,
        )
        for name, start in STARTS.items()
    ]
    for game in games:
        finish_game(game)
    return {name: sounding(emitted(folder / name)[:, 0])[:-300] for name in STARTS}


@pytest.mark.parametrize("name", ["effect", "preloaded", "streamed", "streamed long"])
def test_sampled_sound_comes_out_whole(captures, name):
    out = captures[name]
    assert len(out) > 3 * RATE
    assert (out == np.resize(COUNT, len(out))).all()


@pytest.mark.parametrize("name", ["openmpt", "xmp"])
def test_a_module_comes_out_as_it_renders_offline(captures, name):
    out, audio = captures[name], ra.RetroAudio("offline", tracker=tracker(name))
    audio.music.play(MODULE)
    assert len(out) > 3 * RATE
    np.testing.assert_allclose(out, sounding(hear(audio, len(out) + RATE)[:, 0])[: len(out)], atol=1e-6)
