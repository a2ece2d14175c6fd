import os
from pathlib import Path

os.environ["SDL_VIDEODRIVER"] = "dummy"
os.environ["SDL_AUDIODRIVER"] = "dummy"
os.environ["PYGAME_HIDE_SUPPORT_PROMPT"] = "1"

import pytest
from hypothesis import settings

import pygame_retroaudio as ra
from pygame_retroaudio.native import openmpt_api

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def private_home(tmp_path_factory, monkeypatch):
    """Keeps saved settings and user themes away from the real ones."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("XDG_CONFIG_HOME", str(home / "config"))
    monkeypatch.setenv("XDG_DATA_HOME", str(home / "data"))
    return home


@pytest.fixture
def audio():
    with ra.RetroAudio(output="offline") as engine:
        yield engine


@pytest.fixture
def libopenmpt():
    if not openmpt_api.functions():
        pytest.skip("libopenmpt is not installed")


@pytest.fixture(params=["openmpt", "xmp"])
def tracker(request):
    if request.param == "openmpt":
        request.getfixturevalue("libopenmpt")
    return request.param


@pytest.fixture
def corpus():
    """A folder of other people's files to try, with chip/, modules/, samples/ and themes/ in it."""
    if "RETROAUDIO_CORPUS" not in os.environ:
        pytest.skip("RETROAUDIO_CORPUS names no folder")
    return Path(os.environ["RETROAUDIO_CORPUS"])


@pytest.fixture
def event_queue():
    """An empty pygame event queue."""
    import pygame

    pygame.display.init()
    pygame.event.clear()
    yield
    pygame.display.quit()
