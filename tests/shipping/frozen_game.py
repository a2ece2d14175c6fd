"""The game that test_freezing.py freezes: `frozen_game.py offline|live TRACKER`."""

import sys
from importlib.resources import files
from pathlib import Path

import pygame

import pygame_retroaudio as ra

TUNE = files("pygame_retroaudio.assets") / "music" / "cavern.xm"


def play(audio, wait):
    """A sound of a bundled theme, silence, and then a module."""
    audio.ui.theme = "retro"
    voice = audio.ui.play("button_tap")
    while voice.playing:
        wait()
    for _ in range(30):
        wait()
    module = audio.load(TUNE)
    assert module.tracker == tracker
    audio.music.play(module)
    while audio.music.position < 1:
        wait()


mode, tracker = sys.argv[1:]
if mode == "offline":
    with ra.RetroAudio("offline", tracker=tracker) as audio, audio.record("out.wav"):
        play(audio, lambda: (audio.tick(), audio.render(800)))
else:
    pygame.mixer.init(48000, -16, 2, 512, allowedchanges=0)
    with ra.RetroAudio("mixer", tracker=tracker) as audio:
        play(audio, lambda: audio.tick(60))
    pygame.quit()

assert all(getattr(ra, name) is not None for name in ra.__all__)
if sys.platform == "linux":
    Path("libraries.txt").write_text(Path("/proc/self/maps").read_text())
