import itertools

import numpy as np
import pytest
from scenes import RATE, listen
from theme_tools import loudness

import pygame_retroaudio as ra
from pygame_retroaudio.formats.jsontext import parse
from pygame_retroaudio.formats.source import Source
from pygame_retroaudio.formats.theme import read_theme
from pygame_retroaudio.formats.theme.folders import bundled_folder

THEMES = ["default", "minimal", "retro", "glass", "arcade"]
LEVELS = {
    "hover text_blip": -32,
    "button_tap dropdown_open": -26,
    "toggle_on toggle_off nav_forward nav_back confirm cancel pause": -23,
    "test_beep print_complete print_cancelled error_tone error_alert level_complete game_over": -19,
    "alarm_urgent": -16,
}
LOUDNESS = {name: level for names, level in LEVELS.items() for name in names.split()}


@pytest.fixture(scope="module")
def renders():
    heard = {theme: {} for theme in THEMES}
    with ra.RetroAudio(output="offline") as audio:
        for theme in THEMES:
            audio.ui.theme = bundled_folder() / f"{theme}.json"
            for name in audio.ui.theme.names:
                audio.ui.play(name, "alarm")
                heard[theme][name] = listen(audio, audio.ui.theme.duration(name) + 0.02)
    return heard


@pytest.mark.parametrize("theme", THEMES)
def test_a_theme_reads_without_warnings_and_has_its_names(theme):
    source, warnings = Source.of(bundled_folder() / f"{theme}.json", 0), []
    read = read_theme(parse(source, warnings.append), source, warnings.append, ra.Limits())
    assert (read.name, warnings) == (theme, [])
    assert set(read.names) == {name for name, level in LOUDNESS.items() if theme != "minimal" or level >= -19}


@pytest.mark.parametrize("theme", THEMES)
def test_each_sound_has_the_loudness_of_its_role(renders, theme):
    measured = {name: loudness(heard) for name, heard in renders[theme].items()}
    assert measured == pytest.approx({name: LOUDNESS[name] for name in measured}, abs=0.25)


@pytest.mark.parametrize("theme", THEMES)
def test_sounds_start_and_end_at_rest_and_leave_headroom(renders, theme):
    for name, heard in renders[theme].items():
        last = len(heard) - round(0.02 * RATE) - 1
        assert max(abs(heard[0]), abs(heard[last:]).max()) < 0.01, name
        assert abs(heard).max() < 0.6, name


def test_no_two_themes_share_a_sound(renders):
    def spectrum(heard):
        magnitudes = abs(np.fft.rfft(heard, 3 * RATE))
        return magnitudes / np.linalg.norm(magnitudes)

    for name in LOUDNESS:
        spectra = [spectrum(sounds[name]) for sounds in renders.values() if name in sounds]
        assert max(one @ other for one, other in itertools.combinations(spectra, 2)) < 0.9, name
