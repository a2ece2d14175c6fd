import pytest
from module_probes import CORPUS_MODULES, PYGAME_XM
from tiny_modules import FORMATS

import pygame_retroaudio as ra
from pygame_retroaudio.native import openmpt_api


@pytest.fixture
def no_libopenmpt(monkeypatch):
    monkeypatch.setattr(openmpt_api, "functions", lambda: None)


@pytest.fixture(params=FORMATS)
def format(request):
    return request.param


@pytest.fixture
def audio(tracker, event_queue):
    """An offline engine for each library, with pygame's event queue open."""
    with ra.RetroAudio(output="offline", tracker=tracker) as engine:
        yield engine


@pytest.fixture(params=[PYGAME_XM.name, *CORPUS_MODULES])
def real_module(request):
    """The bytes of a module that someone else wrote."""
    if request.param != PYGAME_XM.name:
        return (request.getfixturevalue("corpus") / "modules" / request.param).read_bytes()
    if not PYGAME_XM.is_file():
        pytest.skip("this pygame has no examples")
    return PYGAME_XM.read_bytes()
