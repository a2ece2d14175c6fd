import json

import numpy as np
import pygame
import pytest
from demo_driver import RATE, Driver, loudness, spectrum
from pygame_retroaudio.demos.common import script
from pygame_retroaudio.demos.common.plot import plot
from pygame_retroaudio.demos.themes.autoplay import choose, press

import pygame_retroaudio as ra

SILENT = 1e-5


@pytest.fixture
def driver():
    with Driver("themes") as playing:
        yield playing


def write_theme(path, **hertz):
    """Each name is a 200 ms sine."""
    sounds = {name: {"steps": [{"freq": freq, "dur": 200, "wave": "sine"}]} for name, freq in hertz.items()}
    path.write_text(json.dumps({"sounds": sounds}))
    return path


def hear(driver, label, frames=10):
    """What a click on a widget sounds like, from silence."""
    driver.audio.ui.stop()
    driver.play(script.point(widget(driver, label).box.center))
    driver.audio.ui.stop()
    driver.wait(2)
    return driver.play(press(driver.demo, label, frames))


def widget(driver, label):
    return next(each for each in driver.demo.widgets if each.label == label)


def pitch(sound):
    frequencies, power = spectrum(sound)
    return frequencies[power.argmax()]


def test_the_screen_is_silent_until_it_is_touched(driver):
    assert loudness(driver.wait(10)) == 0
    assert loudness(hear(driver, "Test beep")) > 0.01


def test_a_theme_swap_changes_the_tap(driver):
    driver.play(press(driver.demo, "Sounds"))
    taps = []
    for theme in ("default", "retro", "default"):
        driver.play(choose(driver.demo, theme))
        taps.append(hear(driver, "button_tap"))
    assert loudness(taps[0]) > 0.005
    assert loudness(taps[0] - taps[1]) > loudness(taps[0]) / 2
    assert loudness(taps[0] - taps[2]) < SILENT


def test_the_dropdown_works_by_keyboard_and_escape_only_closes_it(driver):
    driver.play(*map(script.press, (pygame.K_RETURN, pygame.K_DOWN, pygame.K_ESCAPE)))
    assert driver.audio.ui.theme.name == "default"
    assert not driver.demo.finished
    driver.play(*map(script.press, (pygame.K_RETURN, pygame.K_DOWN, pygame.K_RETURN)))
    assert driver.audio.ui.theme.name == "glass"
    driver.play(script.press(pygame.K_ESCAPE))
    assert driver.demo.finished


@pytest.mark.parametrize("page", range(4))
def test_the_arrows_reach_every_widget(driver, page):
    screen = driver.demo
    driver.play(*(script.press(pygame.K_e) for _ in range(page)))
    reached, ahead = {screen.focus}, [screen.focus]
    while ahead:
        start = ahead.pop()
        for key in (pygame.K_UP, pygame.K_DOWN, pygame.K_LEFT, pygame.K_RIGHT)[
            : 2 if start.label == "Theme" else 4
        ]:
            screen.focus = start
            driver.play(script.press(key))
            if screen.focus not in reached:
                reached.add(screen.focus)
                ahead.append(screen.focus)
    assert reached == set(screen.widgets)


def test_turning_pages_plays_forward_and_back(driver, tmp_path):
    driver.play(script.drop(write_theme(tmp_path / "mine.json", nav_forward=900, nav_back=300)))
    assert pitch(driver.play(script.press(pygame.K_e), script.wait(15))) == pytest.approx(900, abs=5)
    assert pitch(driver.play(script.press(pygame.K_q), script.wait(15))) == pytest.approx(300, abs=5)


def test_all_sounds_off_silences_even_the_alarm(driver):
    driver.play(press(driver.demo, "Priorities"), press(driver.demo, "All sounds", 5))
    assert loudness(hear(driver, "Alarm")) < SILENT
    assert driver.demo.monitor.play.silence == "all sounds are off"
    driver.play(press(driver.demo, "All sounds"))
    assert loudness(hear(driver, "Alarm")) > 0.01


def test_ui_sounds_off_silences_taps_and_leaves_events(driver):
    driver.play(press(driver.demo, "Priorities"), press(driver.demo, "UI sounds", 5))
    assert loudness(hear(driver, "UI tap")) < SILENT
    assert driver.demo.monitor.play.silence == "UI sounds are off"
    assert loudness(hear(driver, "Event")) > 0.01


def test_an_alarm_cuts_off_an_event_and_drops_a_tap(driver, tmp_path):
    screen = driver.demo
    theme = write_theme(tmp_path / "mine.json", button_tap=300, level_complete=600, alarm_urgent=1200)
    driver.play(
        script.drop(theme), press(screen, "Priorities"), press(screen, "Event"), press(screen, "Alarm")
    )
    frequencies, power = spectrum(driver.play(press(screen, "UI tap", 4)))
    assert power[frequencies < 800].sum() < power.sum() / 1000
    marks = [(mark.play.priority, mark.cut, mark.play.silence) for mark in screen.page.marks]
    assert marks == [
        ("event", True, ""),
        ("alarm", False, ""),
        ("ui", False, "alarm_urgent has a higher priority"),
    ]


@pytest.mark.parametrize("label", ["Master volume", "UI volume"])
def test_a_slider_at_half_halves_the_beep(driver, label):
    full = hear(driver, "Test beep")
    track = widget(driver, label).track
    driver.play(script.drag(track.midright, track.center))
    assert loudness(hear(driver, "Test beep")) == pytest.approx(loudness(full) / 2, rel=0.01)
    driver.play(press(driver.demo, "Reset all"))
    assert loudness(hear(driver, "Test beep")) == pytest.approx(loudness(full), rel=0.01)


def test_settings_come_back_at_the_next_start(tmp_path):
    theme = write_theme(tmp_path / "mine.json", test_beep=700)
    with Driver("themes", game="demo") as first:
        track = widget(first, "UI volume").track
        first.play(script.drop(theme), press(first.demo, "UI sounds"), script.click(track.center))
    with Driver("themes", game="demo") as second:
        assert not second.audio.ui.enabled
        assert second.audio.buses.ui.volume == 0.5
        assert pitch(hear(second, "Test beep")) == pytest.approx(700, abs=5)


def test_a_saved_theme_is_heard_at_once_and_a_broken_save_leaves_the_old_one(driver, tmp_path):
    theme = write_theme(tmp_path / "mine.json", test_beep=500)
    assert pitch(driver.play(script.drop(theme), script.wait(20))) == pytest.approx(500, abs=5)
    write_theme(theme, test_beep=1000)
    assert pitch(driver.wait(20)) == pytest.approx(1000, abs=5)

    theme.write_text('{"sounds": ')
    with pytest.warns(ra.RetroAudioWarning):
        driver.wait(3)
    assert "mine.json" in driver.demo.sounds.problem
    assert pitch(hear(driver, "Test beep")) == pytest.approx(1000, abs=5)

    write_theme(theme, test_beep=1500)
    assert pitch(driver.wait(20)) == pytest.approx(1500, abs=5)
    assert driver.demo.sounds.problem == ""
    assert driver.demo.pages[-1].reloads == 2


@pytest.mark.parametrize(
    "content", [b"", b"\xff\x00 junk", b'{"sounds": {"a": {"steps": [{"note": "H9"}]}}}']
)
def test_a_broken_drop_shows_its_message_and_keeps_the_theme(driver, tmp_path, content):
    before = hear(driver, "Test beep")
    calm = driver.picture().get_at((20, 248))
    (tmp_path / "bad.json").write_bytes(content)
    driver.play(script.drop(tmp_path / "bad.json"))
    assert "bad.json" in driver.demo.sounds.problem
    assert driver.picture().get_at((20, 248)) != calm
    assert loudness(hear(driver, "Test beep") - before) < SILENT


def test_the_next_theme_key_gets_past_a_broken_theme(driver, tmp_path):
    (tmp_path / "earth.json").write_text('{"sounds": {"a": {"steps": [{"note": "H9"}]}}}')
    driver.audio.ui.add_folder(tmp_path)
    driver.play(script.press(pygame.K_t))
    assert "earth.json" in driver.demo.sounds.problem
    driver.play(script.press(pygame.K_t))
    assert driver.audio.ui.theme.name == "glass"


def test_the_example_is_a_working_theme_and_overwrites_nothing(driver, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "my-theme.json").write_text("mine")
    driver.play(press(driver.demo, "Your own"), press(driver.demo, "Save the example and use it"))
    assert (tmp_path / "my-theme.json").read_text() == "mine"
    assert driver.audio.ui.theme.path.name == "my-theme-2.json"
    assert pitch(hear(driver, "Test beep", 7)) == pytest.approx(ra.note_to_frequency("E5"), abs=8)


def test_every_sound_of_a_large_theme_can_be_reached(driver, tmp_path):
    theme = write_theme(tmp_path / "big.json", **{f"sound_{n}": 200 + 20 * n for n in range(30)})
    driver.play(script.drop(theme), press(driver.demo, "Sounds"), press(driver.demo, "More (1 of 3) ▶"))
    assert pitch(hear(driver, "sound_29")) == pytest.approx(780, abs=5)


def test_the_waveform_is_the_sound_that_is_heard_and_drawing_it_is_silent(driver, tmp_path):
    driver.play(script.drop(write_theme(tmp_path / "mine.json", test_beep=500, hover=900)), script.wait(20))
    driver.demo.sounds.render("hover")
    rendered = driver.demo.sounds.render("test_beep")
    assert loudness(driver.wait(2)) == 0
    driver.demo.sounds.play("test_beep")
    assert len(rendered) == 0.2 * RATE
    assert np.allclose(driver.wait(12).mean(axis=1), rendered, atol=SILENT)


def test_a_sound_that_the_theme_lacks_is_not_shown_as_dropped(driver, tmp_path):
    driver.play(script.drop(write_theme(tmp_path / "alarm.json", alarm_urgent=440)))
    for label in ("Priorities", "UI tap", "Alarm"):
        driver.play(press(driver.demo, label))
    driver.picture()
    assert [mark.play.name for mark in driver.demo.page.marks] == ["alarm_urgent"]


def test_holding_enter_saves_the_example_once(driver, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    driver.play(press(driver.demo, "Your own"), script.press(pygame.K_RETURN, 60))
    assert len(list(tmp_path.glob("my-theme*.json"))) == 1


def test_a_screenshot_after_undrawn_frames_has_every_waveform(driver):
    driver.play(press(driver.demo, "Sounds", 300))
    last_tile = driver.demo.widgets[-1].box
    first = driver.picture().subsurface(last_tile)
    for _ in range(30):
        driver.wait(1)
        later = driver.picture().subsurface(last_tile)
    assert pygame.image.tobytes(first, "RGB") == pygame.image.tobytes(later, "RGB")


def test_a_plot_spans_each_columns_lowest_to_highest():
    picture = plot(np.array([0.5, -0.5, 0, 0, 0.25, 0.5], np.float32), (3, 5), (255, 255, 255))
    assert (pygame.surfarray.array_alpha(picture) // 255).tolist() == [
        [1] * 5,
        [0, 0, 1, 0, 0],
        [1, 1, 0, 0, 0],
    ]


def test_autoplay_visits_every_page_and_leaves_the_settings_as_they_were(driver):
    tour, pages, themes = driver.demo.autoplay(), set(), set()
    for frame in range(1720):
        driver.play([next(tour)])
        pages.add(driver.demo.page.title)
        themes.add(driver.audio.ui.theme.name)
        if frame % 40 == 0:
            driver.picture()
    assert len(pages) == len(themes) == 4
    assert driver.audio.enabled and driver.audio.ui.enabled
    assert 0.05 < np.abs(driver.sound).max() < 1
