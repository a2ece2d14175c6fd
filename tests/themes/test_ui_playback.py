import logging
import subprocess
import sys
import threading

import numpy as np
import pygame
import pygame_gui
import pytest
from scenes import RATE, listen, strongest_hertz
from theme_tools import amplitude, theme_of, tone

import pygame_retroaudio as ra

PRIORITIES = ["ui", "event", "alarm"]
SOFT = {"a": 5, "d": 0, "s": 1, "r": 5}


@pytest.fixture
def ui(audio):
    audio.ui.theme = theme_of(low=tone(500, 500, env=SOFT), high=tone(1500, 500, env=SOFT))
    return audio.ui


@pytest.mark.parametrize("first", PRIORITIES)
@pytest.mark.parametrize("second", PRIORITIES)
def test_a_sound_replaces_its_equals_and_lessers_and_is_otherwise_dropped(audio, ui, first, second):
    old = ui.play("low", first)
    listen(audio, 0.05)
    new = ui.play("high", second)
    heard = listen(audio, 0.1)[480:]
    audio.tick()
    replaces = PRIORITIES.index(second) >= PRIORITIES.index(first)
    assert (old.playing, new.playing) == (not replaces, replaces)
    expected = [0, 0.5] if replaces else [0.5, 0]
    assert [amplitude(heard, 500), amplitude(heard, 1500)] == pytest.approx(expected, abs=0.002)


def test_a_dropped_sound_is_not_queued(audio, ui):
    ui.play("low", "alarm")
    ui.play("high")
    assert not listen(audio, 0.8)[round(0.51 * RATE) :].any()


@pytest.mark.parametrize("end", ["by itself", "voice.stop", "ui.stop", "stop_all"])
def test_an_alarm_that_has_ended_blocks_nothing(audio, ui, end):
    alarm = ui.play("low", "alarm")
    listen(audio, 0.6 if end == "by itself" else 0.05)
    {"by itself": audio.tick, "voice.stop": alarm.stop, "ui.stop": ui.stop, "stop_all": audio.stop_all}[end]()
    assert ui.play("high").playing
    assert strongest_hertz(listen(audio, 0.1)) == pytest.approx(1500, abs=1)


@pytest.mark.parametrize(
    ("names", "blocked"),
    [
        ("button_tap toggle_on toggle_off nav_forward nav_back dropdown_open test_beep hover mine", []),
        ("print_complete print_cancelled error_alert error_tone level_complete game_over boss", ["ui"]),
        ("alarm_urgent", ["ui", "event"]),
    ],
)
def test_names_have_their_usual_priority_or_the_themes(audio, names, blocked):
    sounds = dict.fromkeys(names.split(), tone()) | {"boss": {"priority": "EVENT", "steps": [tone()]}}
    audio.ui.theme = theme_of(**sounds, probe=tone())
    for name in names.split():
        for priority in PRIORITIES:
            audio.ui.stop()
            audio.ui.play(name)
            assert audio.ui.play("probe", priority).playing == (priority not in blocked), (name, priority)


def test_a_missing_name_is_silent_logged_and_interrupts_nothing(ui, caplog):
    voice = ui.play("low")
    with caplog.at_level(logging.DEBUG, "pygame_retroaudio"):
        assert not ui.play("nothing", "alarm").playing
    assert voice.playing
    assert [(record.levelname, "'nothing'" in record.message) for record in caplog.records] == [
        ("DEBUG", True)
    ]


def test_turning_ui_sounds_off_spares_events_alarms_and_the_test_beep(audio):
    audio.ui.enabled = False
    names = ["button_tap", "hover", "test_beep", "error_tone", "alarm_urgent"]
    assert [audio.ui.play(name).playing for name in names] == [False, False, True, True, True]


def test_turning_sounds_off_silences_alarms_too(audio):
    audio.enabled = False
    listen(audio, 0.05)
    audio.ui.play("alarm_urgent")
    assert not listen(audio, 0.2).any()


def test_ui_sounds_go_through_their_bus_and_take_no_voice():
    with ra.RetroAudio(output="offline", voices=1, steal="none") as audio:
        effect = audio.play(ra.Sample.from_array(np.zeros(RATE, np.float32), RATE))
        audio.buses.ui.volume = 0.5
        listen(audio, 0.05)
        audio.ui.theme = theme_of(it=tone())
        audio.ui.play("it")
        assert amplitude(listen(audio, 0.1), 1000) == pytest.approx(0.25, abs=0.002)
        assert effect.playing


def test_swapping_the_theme_leaves_the_playing_sound_untouched(audio, ui):
    ui.play("low")
    alone = listen(audio, 0.6)
    ui.play("low")
    before = listen(audio, 0.1005)
    ui.theme = "arcade"
    assert np.concatenate([before, listen(audio, 0.4995)]) == pytest.approx(alone, abs=1e-6)


@pytest.mark.parametrize("moment", [0.1, 0.1005, 0.1011])
def test_a_new_themes_sound_takes_over_without_a_click(audio, ui, moment):
    ui.play("low")
    before = listen(audio, moment)
    ui.theme = theme_of(low=tone(400, 500, env=SOFT))
    ui.play("low")
    heard = np.concatenate([before, listen(audio, 0.1)])
    steepest_slope_of_the_tone = 0.5 * 2 * np.pi * 500 / RATE
    assert abs(np.diff(heard)).max() < 1.2 * steepest_slope_of_the_tone


def test_threads_that_play_and_swap_at_once_leave_one_sound(audio, ui):
    themes, voices = [ui.theme, theme_of(low=tone(500, 500))], []

    def hammer():
        for index in range(100):
            ui.theme = themes[index % 2]
            voices.append(ui.play("low"))

    threads = [threading.Thread(target=hammer) for _ in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        audio.tick()
        thread.join()
    heard = listen(audio, 0.1)[960:]
    audio.tick()
    assert (len(voices), sum(voice.playing for voice in voices)) == (400, 1)
    assert amplitude(heard, 500) == pytest.approx(0.5, abs=0.002)


@pytest.mark.parametrize(
    "call",
    [
        lambda ui: ui.play(None),
        lambda ui: ui.play("low", 2),
        lambda ui: ui.bind([pygame.QUIT]),
        lambda ui: ui.bind({"QUIT": "low"}),
        lambda ui: ui.bind({pygame.QUIT: 3}),
        lambda ui: ui.handle(pygame.QUIT),
        lambda ui: ui.use_backend("pwm"),
        lambda ui: ui.add_folder(None),
        lambda ui: setattr(ui, "theme", None),
        lambda ui: setattr(ui, "enabled", "no"),
        lambda ui: setattr(ui, "hot_reload", 1),
        lambda ui: setattr(ui, "on_error", "print"),
    ],
)
def test_wrong_types_raise_at_the_call(ui, call):
    with pytest.raises(ra.ArgumentTypeError):
        call(ui)


def test_playing_after_close_raises(audio, ui):
    audio.close()
    for name in ("low", "nothing"):
        with pytest.raises(ra.ClosedError):
            ui.play(name)


def test_bindings_add_up_can_choose_and_can_be_undone(ui):
    def sounds(kind, **fields):
        return ui.handle(pygame.event.Event(kind, fields)).playing

    ui.bind({pygame.MOUSEBUTTONDOWN: "low"})
    ui.bind({pygame.KEYDOWN: lambda event: "high" if event.key == pygame.K_RETURN else None})
    assert sounds(pygame.MOUSEBUTTONDOWN)
    assert sounds(pygame.KEYDOWN, key=pygame.K_RETURN)
    assert not sounds(pygame.KEYDOWN, key=pygame.K_a)
    assert not sounds(pygame.MOUSEMOTION)
    ui.bind({pygame.MOUSEBUTTONDOWN: None})
    assert not sounds(pygame.MOUSEBUTTONDOWN)


def test_clicking_a_pygame_gui_button_plays_its_sound(audio, ui):
    pygame.display.init()
    pygame.font.init()
    try:
        pygame.display.set_mode((200, 100))
        manager = pygame_gui.UIManager((200, 100))
        pygame_gui.elements.UIButton(pygame.Rect(50, 30, 100, 40), "OK", manager)
        ui.bind({pygame_gui.UI_BUTTON_PRESSED: "high"})
        heard = []
        for kind in (pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP):
            pygame.event.post(pygame.event.Event(kind, button=1, pos=(100, 50)))
            for _ in range(2):
                for event in pygame.event.get():
                    manager.process_events(event)
                    ui.handle(event)
                manager.update(1 / 60)
            heard.append(amplitude(listen(audio, 0.1), 1500))
    finally:
        pygame.display.quit()
    assert heard == pytest.approx([0, 0.5], abs=0.002)


def test_theme_imports_wait_for_first_use_and_tones_need_no_decoder():
    script = """
import sys, pygame_retroaudio as ra
audio = ra.RetroAudio(output="offline")
audio.tick()
assert not {"msgspec", "platformdirs", "soundfile"} & set(sys.modules)
assert audio.ui.play("confirm").playing and "soundfile" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], check=True)
