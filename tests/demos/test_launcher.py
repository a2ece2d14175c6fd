"""The launcher, the shell that every demo runs in, and the hello demo."""

import os
import string
import subprocess
import sys
import wave
from contextlib import closing
from itertools import chain

import numpy as np
import pygame
import pytest
from demo_driver import FRAME, Driver, loudness
from pygame_retroaudio.demos.common import Demo, draw_text, fit_text, script, text_width, wrap_text
from pygame_retroaudio.demos.common.glyphs import GLYPHS
from pygame_retroaudio.demos.common.stage import REPEAT_DELAY, REPEAT_INTERVAL
from pygame_retroaudio.demos.common.window import Window, viewport
from pygame_retroaudio.demos.hello import Hello
from pygame_retroaudio.demos.jukebox.jukebox import Jukebox
from pygame_retroaudio.demos.launcher import CARDS, Launcher, card_box

import pygame_retroaudio as ra
from pygame_retroaudio import demos


def read_wave(path):
    with wave.open(str(path)) as file:
        assert (file.getframerate(), file.getnchannels()) == (48000, 2)
        return np.frombuffer(file.readframes(file.getnframes()), "int16").reshape(-1, 2) / 32768


def test_the_launcher_has_a_card_for_every_demo():
    assert tuple(CARDS) == demos.NAMES


@pytest.mark.parametrize(
    ("inputs", "choice"),
    [
        (lambda: script.press(pygame.K_RETURN), "platformer"),
        (lambda: [*script.press(pygame.K_LEFT), *script.press(pygame.K_SPACE)], "editor"),
        (lambda: script.click(card_box("jukebox").center), "jukebox"),
        (
            lambda: [
                [
                    pygame.Event(pygame.JOYHATMOTION, value=(1, 0)),
                    pygame.Event(pygame.JOYBUTTONDOWN, button=0),
                ]
            ],
            "themes",
        ),
        (lambda: script.press(pygame.K_ESCAPE), None),
    ],
)
def test_a_demo_is_chosen_by_keyboard_mouse_or_gamepad(inputs, choice):
    with Driver(Launcher) as driver:
        assert loudness(driver.wait(60)) > 0.01
        driver.picture()
        driver.until(lambda: driver.demo.finished, inputs(), limit=60)
        assert driver.demo.choice == choice


def test_leaving_a_demo_returns_to_its_card_in_the_launcher(monkeypatch, tmp_path):
    visits = []

    def choose_hello_then_quit(launcher):
        visits.append(launcher.selected)
        return script.click(card_box("hello").center) if len(visits) == 1 else script.press(pygame.K_ESCAPE)

    def leave(_):
        visits.append("in hello")
        return script.press(pygame.K_ESCAPE)

    monkeypatch.setattr(Launcher, "autoplay", choose_hello_then_quit)
    monkeypatch.setattr(Hello, "autoplay", leave)
    assert demos.run(None, frames=90, autoplay=True, record=tmp_path / "out.wav") == 0
    assert visits == ["platformer", "in hello", "hello"]
    assert len(read_wave(tmp_path / "out.wav")) == 90 * FRAME


@pytest.mark.parametrize("name", [None, *demos.NAMES])
def test_a_recording_has_its_exact_length_and_is_the_same_every_time(name, tmp_path):
    for take in "ab":
        demos.run(
            name,
            frames=250,
            autoplay=True,
            record=tmp_path / f"{take}.wav",
            screenshot=tmp_path / f"{take}.png",
        )
    sound = read_wave(tmp_path / "a.wav")
    assert len(sound) == 250 * FRAME
    assert loudness(sound) > 0.01
    assert np.array_equal(sound, read_wave(tmp_path / "b.wav"))
    assert pygame.image.load(tmp_path / "a.png").get_size() == (960, 540)
    assert (tmp_path / "a.png").read_bytes() == (tmp_path / "b.png").read_bytes()


@pytest.mark.parametrize("attended", [True, False])
def test_only_an_attended_run_saves_settings(attended, monkeypatch, private_home):
    def change_a_setting_and_leave(demo):
        demo.audio.buses.music.volume = 0.5
        demo.finished = True

    monkeypatch.setattr(Hello, "game", "test")
    monkeypatch.setattr(Hello, "update", change_a_setting_and_leave)
    demos.run("hello", frames=None if attended else 5)
    assert any(private_home.rglob("*.json")) == attended


def test_frames_run_with_no_screen_or_sound_card(tmp_path):
    code = "from pygame_retroaudio import demos; demos.run('platformer', frames=5, screenshot='out.png')"
    nothing = {"SDL_VIDEODRIVER": "none", "SDL_AUDIODRIVER": "none"}
    subprocess.run(
        [sys.executable, "-c", code], cwd=tmp_path, env=os.environ | nothing, check=True, timeout=60
    )
    assert (tmp_path / "out.png").exists()


@pytest.mark.parametrize(
    ("name", "options", "error", "message"),
    [
        ("pinball", {}, ra.ArgumentError, "use one of platformer"),
        ("hello", {"frames": 0}, ra.ArgumentError, "1 or more"),
        ("hello", {"record": "out.wav"}, ra.ArgumentError, "--frames"),
        ("hello", {"frames": 1, "record": "missing/out.wav"}, ra.FileError, "out.wav: cannot be written"),
        ("hello", {"frames": 1, "screenshot": "missing/out.png"}, ra.FileError, "out.png: cannot be written"),
    ],
)
def test_a_bad_request_says_what_to_do(name, options, error, message, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(error, match=message):
        demos.run(name, **options)


@pytest.mark.parametrize(
    ("size", "expected"),
    [
        ((960, 540), (0, 0, 960, 540)),
        ((1280, 720), (0, 0, 1280, 720)),
        ((1920, 1010), (240, 100, 1440, 810)),
        ((720, 1005), (0, 300, 720, 405)),
        ((240, 235), (0, 50, 240, 135)),
    ],
)
def test_the_canvas_is_centred_and_fills_a_small_window_and_has_a_whole_scale_in_a_large_one(size, expected):
    assert viewport(size) == expected


def test_the_mouse_is_reported_in_canvas_pixels():
    pygame.display.init()
    with closing(Window()) as window:
        window._window.size = (1280, 540)
        pygame.event.post(pygame.Event(pygame.MOUSEBUTTONDOWN, pos=(160 + 2 * 100, 2 * 30), button=1))
        assert [event.pos for event in window.events() if event.type == pygame.MOUSEBUTTONDOWN] == [(100, 30)]


def test_a_fractional_scale_keeps_stripes_even():
    """At 2.5 times, a stripe that was not blended would be two or three pixels wide."""
    pygame.display.init()
    canvas = pygame.Surface((480, 270))
    for x in range(0, 480, 2):
        canvas.fill("white", (x, 0, 1, 270))
    with closing(Window()) as window:
        window._window.size = (1200, 675)
        window.events()
        window.show(canvas)
        row = pygame.surfarray.array_red(window._window.get_surface())[:, 0]
    assert row.reshape(240, 5).sum(axis=1) / 255 == pytest.approx(2.5, abs=0.2)


def test_a_held_key_repeats_only_if_the_demo_asks():
    class Counter(Demo):
        repeating_keys = (pygame.K_LEFT,)
        presses = 0

        def handle(self, event):
            self.presses += event.type == pygame.KEYDOWN

    with Driver(Counter) as driver:
        driver.play(script.press(pygame.K_RETURN, 60), script.press(pygame.K_LEFT, REPEAT_DELAY))
        assert driver.demo.presses == 2
        driver.play(script.press(pygame.K_LEFT, REPEAT_DELAY + 3 * REPEAT_INTERVAL), script.wait(60))
        assert driver.demo.presses == 2 + 1 + 3


@pytest.mark.parametrize("name", demos.NAMES)
def test_a_gamepad_can_leave_any_demo(name):
    with Driver(name) as driver:
        driver.play([[pygame.Event(pygame.JOYBUTTONDOWN, button=1)]])
        assert driver.demo.finished


def test_files_dropped_on_the_launcher_open_in_the_jukebox(monkeypatch, tmp_path):
    opened = []
    files = [tmp_path / "one.xm", tmp_path / "two.xm"]
    monkeypatch.setattr(Launcher, "autoplay", lambda _: chain(*map(script.drop, files)))
    monkeypatch.setattr(Jukebox, "close", lambda jukebox: opened.extend(jukebox.files))
    demos.run(None, frames=30, autoplay=True, record=tmp_path / "out.wav")
    assert opened == files


def test_the_font_has_a_different_picture_for_every_printable_character():
    printable = string.digits + string.ascii_letters + string.punctuation + " "
    assert len({GLYPHS[character] for character in printable}) == 95


def test_cyrillic_and_greek_letters_are_told_apart():
    def picture(letter):
        surface = pygame.Surface((12, 12))
        draw_text(surface, letter, (0, 0))
        return pygame.image.tobytes(surface, "RGB")

    assert len(set(map(picture, "?ждλπ"))) == 5


def test_text_is_wrapped_and_cut_to_its_width():
    text = "some short words and anextraordinarilylongone"
    lines = wrap_text(text, 60)
    assert max(map(text_width, lines)) <= 60
    assert "".join(lines).replace(" ", "") == text.replace(" ", "")
    assert fit_text("abcdefgh", 29, mono=True) == "abcd…"


def test_hello_plays_music_and_a_click_splashes_on_its_side():
    with Driver("hello") as driver:
        assert loudness(driver.wait(90)) > 0.005
        driver.play(script.press(pygame.K_m), script.wait(20))
        assert loudness(driver.wait(10)) < 1e-4
        splash = driver.play(script.click((24, 128)), script.wait(60))
        assert loudness(splash[:, 1]) == pytest.approx(0.1 * loudness(splash[:, 0]), rel=0.05)
        assert loudness(driver.play(script.press(pygame.K_SPACE), script.wait(10))) > 0.005
