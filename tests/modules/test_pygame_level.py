"""`level="pygame"`, against what pygame.mixer.music really emits, and a module rendered to a Sample."""

from importlib.resources import files

import numpy as np
import pytest
import tiny_modules as tiny
from live_games import emitted, play_game
from module_probes import notes_in, run
from scenes import RATE, decibels_over, steady

import pygame_retroaudio as ra
from pygame_retroaudio.formats.module_sound import render_module
from pygame_retroaudio.formats.sample import bytes_of

SECONDS = 1.5
CHORD = [tiny.bar(0, 4, 7, 11)]
MODULES = {
    **{format: tiny.chord(format) for format in tiny.FORMATS},
    "eight-channel mod": tiny.build("mod", CHORD, channels=8),
    "xm from modplug": tiny.build("xm", CHORD, channels=12, tracker=b"FastTracker v 2.00  "),
    "quiet it": tiny.build("it", CHORD, mix_volume=8),
    "669": tiny.composer_669(),
    **{
        name: (files("pygame_retroaudio.assets") / "music" / name).read_bytes()
        for name in ("harbour.mod", "cavern.xm", "nightdrive.it")
    },
}


@pytest.fixture(scope="module", params=MODULES)
def played_by_pygame(request, tmp_path_factory):
    """A module, and the opening of what pygame emits for it."""
    folder = tmp_path_factory.mktemp("pygame")
    (folder / "tune").write_bytes(MODULES[request.param])
    game = """
        pygame.mixer.init(48000)
        pygame.mixer.music.load("tune")
        pygame.mixer.music.play(-1)
        wait_for_output(3)
        pygame.mixer.quit()
    """
    play_game(folder, game, SDL_DISKAUDIODELAY="1")
    sound = emitted(folder)
    return MODULES[request.param], sound[np.flatnonzero(sound.any(axis=1))[0] :][: round(SECONDS * RATE)]


def test_a_module_is_as_loud_as_in_pygame(audio, played_by_pygame):
    data, theirs = played_by_pygame
    audio.music.play(data, level="pygame")
    assert abs(decibels_over(run(audio, SECONDS), theirs)) < 0.5


def test_a_rendered_module_is_as_loud_as_in_pygame(audio, played_by_pygame):
    data, theirs = played_by_pygame
    rendered = render_module(audio.load(data), RATE, 1 << 26, "pygame").to_array()
    assert abs(decibels_over(rendered[: len(theirs)], theirs)) < 0.5


def test_the_level_outlasts_a_seek_and_not_the_piece(audio):
    module = audio.load(MODULES["eight-channel mod"])
    audio.music.play(module)
    usual = run(audio, 0.5)
    audio.music.play(module, level="pygame")
    audio.music.seek(0.5)
    assert decibels_over(run(audio, 0.5), usual) == pytest.approx(8, abs=0.5)
    audio.music.play(module)
    assert decibels_over(run(audio, 0.5), usual) == pytest.approx(0, abs=0.5)


def test_other_kinds_ignore_the_level_and_an_unknown_one_is_refused(audio):
    audio.music.play(steady(), level="pygame")
    with pytest.raises(ra.ArgumentError, match="level cannot be 'loud'"):
        audio.music.play(steady(), level="loud")
    assert (run(audio, 0.1) == 0.5).all()


def test_a_silent_module_stays_silent(audio):
    audio.music.play(tiny.build("xm", [tiny.bar()]), level="pygame")
    assert not run(audio, 0.5).any()


def test_a_rendered_module_is_one_pass_as_the_music_plays_it_in_16_bits(audio, format):
    module = audio.load(tiny.intro_and_loop(format))
    sample = render_module(module, RATE, 1 << 26)
    assert sample.duration == pytest.approx(3 * tiny.BAR, abs=0.015)
    assert (sample.title, bytes_of(sample)) == ("Tiny", 4 * sample.frames)
    rendered = sample.to_array()
    assert notes_in(rendered[-RATE:]) == {12}
    audio.music.play(module, loop=False)
    assert np.abs(run(audio, 6)[: len(rendered)] - rendered).max() <= 2**-16


def test_a_rendered_module_that_passes_full_scale_is_not_clipped(audio):
    loud = tiny.build("it", [tiny.bar(0), tiny.bar(0, 0, 0, 0)], mix_volume=128)
    rendered = render_module(audio.load(loud), RATE, 1 << 26).to_array()
    one, four = np.abs(rendered[4800:RATE]).max(), np.abs(rendered[-RATE:]).max()
    assert four > 1
    assert four == pytest.approx(4 * one, rel=0.1)


def test_a_module_too_long_for_the_limit_is_not_rendered(audio):
    with pytest.raises(ra.LimitError, match=r"rendered, it takes 368,6\d\d bytes and the limit leaves 1,000"):
        render_module(audio.load(tiny.tone()), RATE, 1000)
