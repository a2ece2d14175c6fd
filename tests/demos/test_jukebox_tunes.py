"""MIDI and MML in the jukebox."""

import pygame
import pytest
from demo_driver import Driver, spectrum
from midi_files import meta, midi, note, program, track
from pygame_retroaudio.demos.common import palette, script
from pygame_retroaudio.demos.jukebox.views.layout import channel_colour
from pygame_retroaudio.demos.jukebox.views.notes import NOW, PIXELS_A_SECOND

import pygame_retroaudio as ra

A4, E5 = 440, 659.26
DUET = midi(
    [(0, meta(3, b"Duet")), (0, program(79)), (0, program(79, 11))],
    note(0, 3000, 69) + note(3000, 9000, 60),
    note(0, 9000, 76, channel=11),
)


@pytest.fixture
def duet(tmp_path):
    (tmp_path / "duet.mid").write_bytes(DUET)
    with Driver("jukebox", [tmp_path]) as driver:
        driver.wait(15)
        yield driver


def notes(driver):
    driver.wait(3)
    frequencies, power = spectrum(driver.wait(10))
    return {each for each in (A4, E5) if power[abs(frequencies - each) < 15].sum() > power.sum() / 20}


def test_a_folders_midi_file_plays_and_is_described(duet):
    assert notes(duet) == {A4, E5}
    details = duet.demo.details
    assert (details.title, details.summary) == ("Duet", "MIDI · 120 BPM · FM voices")
    assert details.sections == {"Channels": [" 1  Ocarina", "12  Ocarina"]}


def test_mute_and_solo_reach_a_midi_channel(duet):
    mute, solo = duet.demo.pattern.button_boxes(11)
    duet.play(script.click(mute.center))
    assert notes(duet) == {A4}
    duet.play(script.click(mute.center), script.click(solo.center))
    assert notes(duet) == {E5}


def test_the_other_voicing_goes_on_from_the_same_place_with_the_same_mutes(duet):
    duet.play(script.press(pygame.K_1), script.wait(45), script.press(pygame.K_c))
    assert duet.audio.music.position == pytest.approx(duet.frame / 60, abs=0.1)
    assert (duet.audio.music.source.voicing, notes(duet)) == ("chip", {E5})
    assert "chip" in duet.demo.details.summary


def test_notes_lie_by_time_and_pitch_and_show_what_is_heard(duet):
    view = duet.demo.pattern
    sounding, coming = view.note_box(0, 3, 0, 69), view.note_box(3, 6, 0, 60)
    assert coming.x == pytest.approx(NOW + (3 - duet.audio.music.position) * PIXELS_A_SECOND, abs=1)
    assert coming.y > sounding.y

    def colours():
        picture = duet.picture()
        return [picture.get_at(place)[:3] for place in ((NOW + 20, sounding.y), (coming.x + 20, coming.y))]

    assert colours() == [palette.WHITE, channel_colour(0)]
    duet.play(script.press(pygame.K_1))
    assert colours() == [palette.DUSK] * 2


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("empty.mid", midi(track([], end=5000))),
        ("drums.mid", midi(note(0, 5000, 36, channel=9))),
        ("wide.mid", midi(note(0, 5000, 0) + note(0, 5000, 127, channel=15))),
        ("scale.mml", b"T60 L4 CDEFG"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_any_tune_can_be_shown_and_steered(tmp_path, name, data):
    (tmp_path / name).write_bytes(data)
    with Driver("jukebox", [tmp_path / name]) as driver:
        for key in (pygame.K_TAB, pygame.K_m, pygame.K_s, pygame.K_c, pygame.K_9, pygame.K_i):
            driver.play(script.press(key))
            driver.picture()
        assert (driver.demo.changer.track.name, driver.demo.notice.showing) == (name, False)


def test_an_sfxr_file_plays_as_a_sound_file_does(tmp_path):
    ra.Sfxr(wave="sine", sustain=0.8, frequency=(A4 / 3528 - 0.001) ** 0.5).save(tmp_path / "a.sfs")
    with Driver("jukebox", [tmp_path / "a.sfs"]) as driver:
        assert notes(driver) == {A4}


def test_a_fault_in_mml_is_told_by_its_line_and_column_alone(tmp_path):
    (tmp_path / "a.mml").write_text("T120 CDE Z")
    with Driver("jukebox", [tmp_path / "a.mml"]) as driver:
        driver.wait(3)
        assert driver.demo.notice.text.startswith("Line 1, column 10: ")
        assert "^" not in driver.demo.notice.text
