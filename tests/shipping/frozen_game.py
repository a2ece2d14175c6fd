"""The game that test_freezing.py freezes: `frozen_game.py offline|live|installed TRACKER`."""

import json
import sys
import warnings
from importlib.resources import files
from pathlib import Path

import pygame

import pygame_retroaudio as ra
from pygame_retroaudio.native import libraries

TUNE = files("pygame_retroaudio.assets") / "music" / "cavern.xm"
SOUNDS = Path(__file__).parent / "sounds"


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


def play_as_a_pygame_game():
    """A Sound, silence, and then a module. Only the engine's volume can halve them."""
    ra.install(tracker=tracker)
    pygame.mixer.init(48000, -16, 2, 512, allowedchanges=0)
    ra.mixer.engine().volume = 0.5
    pygame.time.wait(200)
    pygame.mixer.Sound(SOUNDS / "ramp.wav").play()
    while pygame.mixer.get_busy():
        pygame.time.wait(10)
    pygame.time.wait(500)
    pygame.mixer.music.load(TUNE)
    pygame.mixer.music.play()
    while pygame.mixer.music.get_pos() < 1000:
        pygame.time.wait(10)
    return ra.mixer.engine().output


warnings.simplefilter("error", ra.RetroAudioWarning)
mode, tracker = sys.argv[1:]
if mode == "offline":
    with ra.RetroAudio("offline", tracker=tracker) as audio, audio.record("out.wav"):
        play(audio, lambda: (audio.tick(), audio.render(800)))
        for name in ("house_lo.wv", "house_lo.opus"):
            audio.music.play(SOUNDS / name)
            audio.tick()
            audio.render(24000)
        output = audio.output
elif mode == "live":
    pygame.mixer.init(48000, -16, 2, 512, allowedchanges=0)
    with ra.RetroAudio(tracker=tracker) as audio:
        play(audio, lambda: audio.tick(60))
        output = audio.output
else:
    output = play_as_a_pygame_game()

with ra.RetroAudio("offline") as audio:
    audio.music.play(files("pygame_retroaudio.assets") / "music" / "parade.mid", start=10)
    audio.tick()
    assert audio.render(24000).max() > 0.05

assert all(getattr(ra, name) is not None for name in ra.__all__)
bound = {name: libraries.pygame_library(name) for name in ("SDL2_mixer", "xmp", "opus", "wavpack")}
bound |= {"openmpt": libraries.openmpt_library()} if tracker == "openmpt" else {}
paths = {name: str(libraries.file_of(name, library)) for name, library in bound.items()}
Path("report.json").write_text(json.dumps({"output": output, "libraries": paths}))
pygame.quit()
