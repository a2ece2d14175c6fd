"""Every Python example in the manual runs."""

import subprocess
import sys

import numpy as np
import pygame
import pytest
from manual import PAGES, PREAMBLE, ROOT, TUTORIAL, examples, play_game, supply_readers_files

import pygame_retroaudio as ra

# The tutorial's steps are edits to one game, which test_tutorial.py makes.
EXAMPLES = [example for page in PAGES if page != TUTORIAL for example in examples(page)]
GAMES = [example for example in EXAMPLES if example.is_game]
INSTALLERS = [example for example in EXAMPLES if example.installs]


def place(example):
    return f"{example.page.name}:{example.line}"


def scripts():
    """A page's snippets run in order. Those of the API page stand alone, as an editor shows them."""
    found = {}
    for example in EXAMPLES:
        if example.is_snippet and example.code != PREAMBLE:
            name = place(example) if example.page.name == "api.md" else example.page.name
            found.setdefault(name, []).append(example)
    return [pytest.param(snippets, id=name) for name, snippets in found.items()]


# Runs game.py untouched. It presses Space and clicks, and closes the window after half a second of sound.
PLAYER = """
import itertools, runpy
import pygame
import pygame_retroaudio as ra

real_tick, frames, rendered = ra.RetroAudio.tick, itertools.count(), []

def post(kind, **attributes):
    pygame.event.post(pygame.event.Event(kind, attributes))

def tick(audio, *arguments, **options):
    frame = next(frames)
    if frame % 10 == 2:
        post(pygame.KEYDOWN, key=pygame.K_SPACE, mod=0, unicode=" ")
        post(pygame.MOUSEBUTTONDOWN, pos=(50, 50), button=pygame.BUTTON_LEFT)
    elif frame % 10 == 7:
        post(pygame.KEYUP, key=pygame.K_SPACE, mod=0, unicode=" ")
        post(pygame.MOUSEBUTTONUP, pos=(50, 50), button=pygame.BUTTON_LEFT)
    if frame == 0:
        print(pygame.mixer.get_init()[1])
    rendered.append(audio._bridge.core.rendered() / audio.sample_rate)  # audio.time runs ahead of a slow device
    if frame > 20 and rendered[-1] > rendered[3] + 0.5:
        post(pygame.QUIT)
    return real_tick(audio, *arguments, **options)

ra.RetroAudio.tick = tick
runpy.run_path("game.py", run_name="__main__")
"""


@pytest.fixture(autouse=True)
def in_the_readers_folder(away_from_the_checkout, tmp_path, monkeypatch):
    supply_readers_files(tmp_path)
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def run_snippets(monkeypatch):
    """Runs a preamble and then snippets, and returns the preamble's engine."""
    engines, real_init = [], ra.RetroAudio.__init__

    def init(engine, *arguments, **options):
        real_init(engine, *arguments, **options)
        engines.append(engine)

    def run(preamble, snippets):
        names = {"__name__": "__main__"}
        exec(preamble, names)
        for example in snippets:
            exec(compile(example.source, str(example.page), "exec"), names)
        return engines[0]

    monkeypatch.setattr(ra.RetroAudio, "__init__", init)
    yield run
    for engine in engines:
        engine.close()
    pygame.quit()


def test_the_guide_shows_what_the_examples_take_as_given():
    assert PREAMBLE in [example.code for example in examples(ROOT / "docs" / "guide.md")]


@pytest.mark.filterwarnings("error::pygame_retroaudio.RetroAudioWarning")
@pytest.mark.parametrize("snippets", scripts())
def test_examples_run_on_a_live_engine(snippets, run_snippets, caplog):
    audio = run_snippets(PREAMBLE, snippets)
    audio.tick()
    assert audio.output == "mixer"
    assert not caplog.text


@pytest.mark.filterwarnings("error::pygame_retroaudio.RetroAudioWarning")
@pytest.mark.parametrize("snippets", scripts())
def test_what_examples_schedule_and_their_callbacks_work(snippets, run_snippets, caplog):
    """Offline, so that four seconds pass without a wait."""
    audio = run_snippets(PREAMBLE.replace("RetroAudio()", "RetroAudio('offline')"), snippets)
    for _ in range(4):
        audio.tick()
        assert np.isfinite(audio.render(audio.sample_rate)).all()
    assert not caplog.text


@pytest.mark.parametrize("example", INSTALLERS, ids=place)
def test_an_example_of_install_runs_and_a_guarded_one_runs_without_us_too(example, tmp_path):
    def run(before, after):
        command = [sys.executable, "-W", "error::UserWarning", "-c", before + example.source + after]
        result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
        assert result.returncode == 0, result.stderr

    run("", "import pygame; assert pygame.mixer.engine")
    if "ImportError" in example.code:
        run("import sys; sys.modules['pygame_retroaudio'] = None", "assert pygame.mixer.get_init()")


def test_the_readmes_new_game_has_ten_lines_at_most():
    (game,) = [game for game in GAMES if game.page.name == "README.md"]
    assert len(game.code.splitlines()) <= 10


@pytest.mark.parametrize("game", GAMES, ids=place)
def test_a_whole_game_makes_sound_and_quits(game, tmp_path):
    printed = play_game(game.source, PLAYER, tmp_path)
    kind, full_scale = (np.int16, 32768) if "-16" in printed.split() else (np.float32, 1)
    assert np.fromfile(tmp_path / "out.raw", kind).max() > 0.05 * full_scale
