"""What the editor plays as it is used."""

import wave

import numpy as np
import pygame
import pytest
from demo_driver import FRAME, RATE, loudness, spectrum
from editor_driver import EditorDriver
from pygame_retroaudio.demos.common import script
from pygame_retroaudio.demos.common.stage import REPEAT_DELAY
from pygame_retroaudio.demos.editor.model.pages import PAGES
from pygame_retroaudio.demos.editor.model.sounds import KINDS
from pygame_retroaudio.demos.editor.player import Player, Take
from pygame_retroaudio.demos.editor.views.scope import spectrogram

import pygame_retroaudio as ra

SINE = ra.Instrument("sine", waveform=ra.Waveform("sine"), envelope=ra.Envelope(sustain=1, release=0.01))


@pytest.fixture
def sine(tmp_path):
    SINE.sfx("A3", None).save(tmp_path / "sine.json")
    with EditorDriver(tmp_path / "sine.json") as driver:
        yield driver


def pitches(sound):
    hertz, power = spectrum(sound)
    is_peak = (power > power.max() / 10) & (power > np.roll(power, 1)) & (power > np.roll(power, -1))
    return hertz[is_peak].tolist()


def place(scancode, down=True):
    """A key that prints some other letter, as on another layout."""
    return script.key_event(pygame.K_w, down, scancode=scancode)


@pytest.mark.parametrize("kind", KINDS.values())
def test_the_saved_file_and_the_wav_hold_what_was_heard(kind, tmp_path, audio):
    with EditorDriver() as driver:
        driver.pick("New", kind)
        driver.click("Randomise")
        driver.settle()
        heard = driver.play([[script.key_event(pygame.K_r, mod=pygame.KMOD_CTRL)]], script.wait(190))
        driver.click("Save")
        driver.answer(tmp_path / "sound")
        driver.click("Export WAV")
        driver.answer(tmp_path / "sound")
        asset = audio.load(driver.document.path)
    assert loudness(heard) > 0.003

    if isinstance(asset, ra.Cry):
        audio.play_cry(asset)
    else:
        audio.play(asset.sfx("C4", 0.5) if isinstance(asset, ra.Instrument) else asset)
    audio.tick()
    assert np.array_equal(audio.render(len(heard)), heard)

    audio.play(tmp_path / "sound.wav")
    audio.tick()
    assert np.abs(audio.render(len(heard)) - heard).max() <= 1 / 32768


def test_a_drag_is_one_step_and_plays_a_few_times_without_a_click(sine, monkeypatch):
    plays, play = [], Player.play
    monkeypatch.setattr(Player, "play", lambda player: (plays.append(player.take.sound), play(player)))
    start, track = sine.value, sine.find("Volume").track
    sine.wait(30)
    plays.clear()
    sound = sine.play(script.drag(track.midright, (track.x + 15, track.y), 60), script.wait(5))
    assert 2 <= len(plays) <= 4
    assert plays[-1].instrument.volume == 0.25
    steepest = 2 * np.pi * 220 / RATE * np.abs(sound).max()
    assert np.abs(np.diff(sound[:, 0])).max() < 2 * steepest
    sine.click("Undo")
    assert (sine.value, sine.document.can_undo, sine.document.is_unsaved) == (start, False, False)
    sine.shortcut("y")
    assert sine.value.instrument.volume == 0.25


def test_shift_makes_a_drag_ten_times_finer(sine):
    x, y = sine.find("Volume").track.center
    sine.play([[script.key_event(pygame.K_LSHIFT, mod=pygame.KMOD_SHIFT)]], script.drag((x, y), (x - 30, y)))
    assert sine.value.instrument.volume == pytest.approx(0.8 - 0.5 / 10)


def test_a_value_is_stepped_by_keys_or_the_wheel_and_reset_by_a_right_click(sine):
    box = sine.find("Note").box
    sine.play(script.point(box.center), script.press(pygame.K_RIGHT, mod=pygame.KMOD_SHIFT))
    assert sine.value.note == "A#3"
    sine.play([[pygame.Event(pygame.MOUSEWHEEL, x=0, y=-1)]])
    assert sine.value.note == "A3"
    sine.play(script.click(box.center, pygame.BUTTON_RIGHT))
    assert sine.value.note == "C4"


def test_shift_makes_the_steps_of_a_key_that_is_already_held_fine(sine):
    sine.play(script.point(sine.find("Volume").box.center), [[script.key_event(pygame.K_LEFT)]])
    sine.play([[script.key_event(pygame.K_LSHIFT, mod=pygame.KMOD_SHIFT)]], script.wait(REPEAT_DELAY))
    assert sine.value.instrument.volume == pytest.approx(0.8 - 0.02 - 0.001)


def test_the_keypad_has_the_arrows_and_the_page_keys(sine):
    sine.play(script.point(sine.find("Hold").box.center))
    sine.play(*map(script.press, (pygame.K_KP_2, pygame.K_KP_4, pygame.K_KP_9)))
    assert (sine.value.instrument.volume, sine.demo.piano.octave) == (0.78, 5)
    assert not sine.document.is_in_gesture


def test_the_piano_holds_chords_by_the_keys_places_and_shifts_by_octaves(sine):
    chord = [pygame.KSCAN_Z, pygame.KSCAN_B, pygame.KSCAN_Q]
    sine.play([list(map(place, chord))], script.wait(200))
    assert pitches(sine.wait(30)) == pytest.approx([261.6, 392, 523.3], abs=2)
    sine.play(script.press(pygame.K_PAGEDOWN), [[place(key, False) for key in chord]], script.wait(5))
    assert loudness(sine.wait(5)) == 0
    assert pitches(sine.play([[place(pygame.KSCAN_N)]], script.wait(30))) == pytest.approx([220], abs=2)


def test_the_piano_transposes_an_sfxr_sound(tmp_path):
    ra.Sfxr(wave="sine", sustain=0.5).save(tmp_path / "a.sfs")
    with EditorDriver(tmp_path / "a.sfs") as driver:
        [own] = pitches(driver.wait(30))
        assert pitches(driver.play([[place(pygame.KSCAN_Q)]], script.wait(15))[FRAME:]) == pytest.approx(
            [2 * own], abs=5
        )


def test_the_piano_is_silent_while_typing_and_for_a_shortcut(sine):
    sine.settle()
    assert (
        loudness(sine.play(script.press(pygame.K_z, 5, mod=pygame.KMOD_CTRL, scancode=pygame.KSCAN_Z))) == 0
    )
    sine.click("Name")
    assert loudness(sine.play([[place(pygame.KSCAN_Z)]], script.type_text("z"), script.wait(5))) == 0
    assert sine.dialog.field.text == "z"


def test_a_shortcut_works_on_a_layout_with_no_latin_letters(sine):
    sine.click("Laser")
    sine.play(script.press(ord("я"), mod=pygame.KMOD_CTRL, scancode=pygame.KSCAN_Z))
    assert sine.value.instrument == SINE


def test_a_bad_value_is_explained_and_asked_for_again(sine):
    sine.type_in("Note", "H4")
    assert "'B4'" in sine.dialog.problem
    sine.shortcut("a")
    sine.answer("b4")
    assert (sine.dialog, sine.value.note) == (None, "B4")


def test_a_typed_length_is_clamped_to_what_a_cry_can_have():
    with EditorDriver() as driver:
        driver.pick("New", "Cry")
        driver.type_in("Length", 999)
        assert driver.value.cry.duration == 3


def test_a_stroke_across_a_curve_in_one_frame_leaves_no_gaps():
    with EditorDriver() as driver:
        driver.pick("New", "Cry")
        driver.type_in("Length", 52)
        area = driver.find("Volume").area
        driver.play(script.drag((area.x, area.bottom - 1), (area.right + 40, area.top - 40), frames=1))
        assert driver.value.tone.volume[:52] == tuple(range(0, 256, 5))


def test_a_cry_is_generated_from_its_name_and_traits_but_for_a_locked_curve():
    with EditorDriver() as driver:
        driver.pick("New", "Cry")
        driver.type_in("Name", "Drache ñ")
        driver.type_in("Size", "0,9")
        driver.click("Mood")
        assert driver.value.cry == ra.Cry.generate("Drache ñ", size=0.9, mood="calm")
        before = driver.value.tone
        driver.lock("Pitch")
        driver.type_in("Name", "other")
        assert (driver.value.tone.pitch == before.pitch, driver.value.tone.volume == before.volume) == (
            True,
            False,
        )


def test_a_preset_gives_the_classic_sound_and_then_variations():
    with EditorDriver() as driver:
        driver.click("Laser")
        assert driver.value == ra.Sfx.preset("laser")
        driver.click("Laser")
        assert repr(driver.value).startswith("Sfx.preset('laser', seed=")


@pytest.mark.parametrize("kind", KINDS, ids=KINDS.values())
def test_no_two_widgets_overlap_on_any_page_and_all_are_on_the_canvas(kind):
    with EditorDriver() as driver:
        driver.pick("New", KINDS[kind])
        for _ in PAGES[kind]:
            canvas, boxes = driver.picture().get_rect(), [widget.box for widget in driver.demo.widgets]
            assert all(canvas.contains(box) and len(box.collidelistall(boxes)) == 1 for box in boxes)
            driver.play(script.press(pygame.K_TAB))


def test_an_endless_sound_is_exported_let_go_once_that_has_been_said(sine, tmp_path):
    sine.click("Export WAV")
    sine.answer("out")
    assert "never ends" in sine.dialog.text
    sine.click("Export anyway")
    with wave.open(str(tmp_path / "out.wav")) as file:
        assert file.getnframes() == pytest.approx(2.01 * RATE, abs=1)


def test_the_spectrogram_puts_a_tone_at_its_pitch():
    tone = np.sin(2 * np.pi * 2000 * np.arange(RATE) / RATE).astype(np.float32)
    picture = spectrogram(Take(SINE, tone, RATE, 1), (10, 48))
    brightest = pygame.surfarray.array3d(picture)[5].sum(axis=1).argmax()
    assert 47.5 - brightest == pytest.approx(48 * np.log(2000 / 60) / np.log(16000 / 60), abs=1)
