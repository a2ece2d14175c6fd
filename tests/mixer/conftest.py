import pygame
import pytest
from scenes import RATE

import pygame_retroaudio as ra
from pygame_retroaudio.mixer.channels import channels
from pygame_retroaudio.mixer.session import session


@pytest.fixture
def mixer(monkeypatch, event_queue):
    """`ra.mixer`, open on an offline engine. It is not installed, so `pygame.mixer` is still pygame's."""
    pygame.mixer.quit()
    monkeypatch.setattr(session, "_options", {"output": "offline"})
    # Offline, the thread that watches for ends would come between a test's renders by chance.
    monkeypatch.setattr(channels.on_event_due.__self__, "_poll", lambda: False)
    ra.mixer.init(RATE, -16, 2, allowedchanges=0)
    ra.mixer.music.set_volume(1)
    yield ra.mixer
    ra.mixer.music.set_endevent(0)
    ra.mixer.init()
    ra.mixer.set_reserved(0)
    session._lent = False
    ra.mixer.quit()


@pytest.fixture
def audio(mixer):
    return mixer.engine()
