"""Follows the tutorial's instructions, plays the game after each step, and finds its sounds in the mixer's output."""

import re
from importlib.resources import files

import numpy as np
import pytest
from manual import TUTORIAL, examples, play_game, read

import pygame_retroaudio as ra

EDIT = re.compile(r"^(Below|Replace) `(.+)`(?:, add| with):\n\n```python\n((?s:.*?))```", re.MULTILINE)
STEPS = re.findall(r"^## \d\. .*?(?=^## )", read(TUTORIAL), re.MULTILINE | re.DOTALL)
SILENT_GAME, *FRAGMENTS, WHOLE_GAME = (example.code for example in examples(TUTORIAL))
RATE = 44100  # what pygame.init() opens the mixer at

# The step that adds each sound, and how to play that sound alone.
SOUNDS = {
    "jump": (3, lambda audio: audio.play(ra.Sfx.preset("jump", seed=1), volume=0.6)),
    "coin": (3, lambda audio: audio.play(ra.Sfx.preset("coin", seed=1))),
    "music": (
        4,
        lambda audio: audio.music.play(files("pygame_retroaudio.assets") / "music/meadow.p8song.json"),
    ),
    "cry": (5, lambda audio: audio.play_cry(ra.Cry.generate("slime", size=0.3, mood="angry"))),
    "pause": (6, lambda audio: audio.ui.play("pause")),
    "button_tap": (6, lambda audio: audio.ui.play("button_tap")),
    "confirm": (6, lambda audio: audio.ui.play("confirm")),
}

# Runs game.py untouched, and acts at each flip. It waits for frames or for the engine, never for the clock.
PLAYER = """
import collections, pathlib
import pygame

game, held = {"__name__": "__main__"}, collections.defaultdict(bool)

def until(condition):
    while not condition():
        yield

def quiet():
    yield
    yield from until(lambda: "audio" not in game or not game["audio"].busy)

def press(key):
    pygame.event.post(pygame.event.Event(pygame.KEYDOWN, key=key))
    yield from quiet()

def play():
    player = game["player"]
    if "files" in game:
        yield from until(lambda: game["audio"].music.position > 0.5)
    player.x = game["coin"].x
    yield from press(pygame.K_SPACE)
    yield from until(lambda: game["score"] and player.bottom == 300)
    yield from quiet()
    player.right = game["slime"].left - 10
    held[pygame.K_RIGHT] = True
    yield from until(lambda: player.x < 100)
    held.clear()
    yield from quiet()
    for key in (pygame.K_ESCAPE, pygame.K_DOWN, pygame.K_UP, pygame.K_RETURN, pygame.K_ESCAPE, pygame.K_DOWN):
        yield from press(key)
    yield from press(pygame.K_RETURN)  # on Quit
    yield

pygame.key.get_pressed = lambda: held
pygame.display.flip = play().__next__
exec(pathlib.Path("game.py").read_text(), game)
"""


def game_after(step):
    lines = SILENT_GAME.splitlines()
    for verb, named, code in EDIT.findall("".join(STEPS[:step])):
        (index,) = [index for index, line in enumerate(lines) if line.strip() == named]
        indent = lines[index].removesuffix(named)
        first = index if verb == "Replace" else index + 1
        lines[first : index + 1] = [indent + line for line in code.splitlines()]
    return "\n".join(lines) + "\n"


def alone(play):
    """The left side of a sound's first 0.4 s."""
    with ra.RetroAudio("offline", RATE) as audio:
        audio.ui.theme = "retro"
        play(audio)
        audio.tick()
        return audio.render(int(0.4 * RATE))[:, 0]


def level_in(output, sound):
    """About 1 if the output holds the sound. It compares slopes, so that loud low notes count for little."""
    output, sound = np.diff(output), np.diff(sound)
    size = 1 << (len(output) + len(sound)).bit_length()
    correlation = np.fft.irfft(np.fft.rfft(output, size) * np.fft.rfft(sound, size).conj())
    return correlation.max() / (sound @ sound)


def test_the_steps_add_up_to_the_whole_game():
    assert [code for _, _, code in EDIT.findall("".join(STEPS))] == FRAGMENTS
    assert game_after(len(STEPS)) == WHOLE_GAME


@pytest.mark.parametrize("step", range(1, len(STEPS) + 1))
def test_after_each_step_the_game_has_the_sounds_added_so_far(step, tmp_path):
    play_game(game_after(step), PLAYER, tmp_path)
    left = np.fromfile(tmp_path / "out.raw", np.int16)[::2] / 32768
    heard = {name for name, (_, play) in SOUNDS.items() if level_in(left, alone(play)) > 0.6}
    added = {name for name, (first_step, _) in SOUNDS.items() if first_step <= step}
    # A slow machine plays on into notes of the music that match the menu's beeps.
    assert heard >= added if "music" in added else heard == added
