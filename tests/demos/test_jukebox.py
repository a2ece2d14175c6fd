import struct
import threading
import wave

import numpy as np
import pygame
import pytest
from demo_driver import RATE, Driver, loudness, spectrum
from pygame_retroaudio.demos.common import ASSETS, script
from pygame_retroaudio.demos.jukebox.views import pattern, transport
from pygame_retroaudio.demos.jukebox.views.names import name_image
from sound_files import encode, flac_with_tags, sweep

import pygame_retroaudio as ra

A4, E5, A5 = 440, 659.26, 880


def tone_file(path, hertz, seconds=10.0):
    path.parent.mkdir(parents=True, exist_ok=True)
    with wave.open(str(path), "wb") as file:
        file.setparams((1, 2, 8000, 0, "NONE", ""))
        file.writeframes((8000 * np.sin(np.arange(seconds * 8000) * 2 * np.pi * hertz / 8000)).astype("<i2"))
    return path


def make_song(name="Two notes", first="A4"):
    """Four seconds: pulse1 holds `first` and then A5, two seconds each, over an E5 on pulse2."""
    instrument = ra.Instrument(
        id="soft", waveform=ra.Waveform(type="triangle"), envelope=ra.Envelope(sustain=1)
    )
    patterns = [
        ra.Pattern(note, pulse1=[ra.Note(0, note, "soft")], pulse2=[ra.Note(0, "E5", "soft")])
        for note in (first, "A5")
    ]
    return ra.Song(name, "The author", bpm=120, instruments=[instrument], patterns=patterns)


def wide_module(path):
    """A 32-channel MOD with one held note, on its last channel."""
    sample = b"square".ljust(22, b"\0") + struct.pack(">HBBHH", 16, 0, 64, 0, 16)
    header = b"Wide".ljust(20, b"\0") + sample + bytes(30 * 30) + bytes([1, 0]) + bytes(128) + b"32CH"
    cells = (bytes(31 * 4) + struct.pack(">HBB", 214, 0x10, 0)).ljust(64 * 32 * 4, b"\0")
    path.write_bytes(header + cells + bytes([100] * 16 + [156] * 16))
    return path


@pytest.fixture
def song(tmp_path):
    """The jukebox, ten frames into `make_song`."""
    make_song().save(tmp_path / "two.p8song.json")
    with Driver("jukebox", [tmp_path / "two.p8song.json"]) as driver:
        driver.wait(10)
        yield driver


def notes(driver, frames=10):
    """Which of the three test notes are heard, once any ramp is over."""
    driver.wait(2)
    frequencies, power = spectrum(driver.wait(frames))
    return {note for note in (A4, E5, A5) if power[abs(frequencies - note) < 15].sum() > 100}


def keys(*codes):
    for code in codes:
        yield from script.press(code)


def settle(driver):
    driver.until(lambda: not driver.demo.playlist.searching)
    driver.wait(5)


def test_every_bundled_tune_is_listed_and_plays():
    with Driver("jukebox") as driver:
        played = set()
        for _ in range(6):
            driver.play(script.wait(1), script.click(transport.SEEK.center), script.wait(20))
            assert loudness(driver.wait(20)) > 0.01
            driver.picture()
            played.add(driver.demo.changer.track.path)
            driver.play(keys(pygame.K_n))
        assert played == set((ASSETS / "music").iterdir())


def test_the_bundled_tunes_show_their_lengths_before_they_play():
    with Driver("jukebox") as driver:
        assert all(track.duration >= 45 for track in driver.demo.playlist.tracks)


def test_mute_and_solo_by_keyboard(song):
    assert notes(song) == {A4, E5}
    song.play(keys(pygame.K_1))
    assert notes(song) == {E5}
    song.play(keys(pygame.K_1), script.press(pygame.K_1, mod=pygame.KMOD_LSHIFT))
    assert notes(song) == {A4}
    song.play(keys(pygame.K_a, pygame.K_9))
    assert notes(song) == {A4, E5}


def test_mute_and_solo_by_mouse(song):
    mute, solo = song.demo.pattern.button_boxes(1)
    song.play(script.click(mute.center))
    assert notes(song) == {A4}
    song.play(script.click(mute.center), script.click(solo.center))
    assert notes(song) == {E5}


def test_double_tempo_halves_the_wait_for_the_second_note_and_keeps_its_pitch(song):
    song.play(script.click(transport.TEMPO.midright))
    song.wait(35)
    assert notes(song) == {A4, E5}
    song.wait(10)
    assert notes(song) == {A5, E5}
    assert song.frame < 90  # at its own tempo the note comes on frame 120


def test_the_seek_bar_seeks_when_it_is_let_go(song):
    end = (transport.SEEK.x + transport.SEEK.width * 11 // 20, transport.SEEK.centery)
    *held, release = script.drag(transport.SEEK.midleft, end)
    song.play(held)
    assert notes(song) == {A4, E5}
    song.play([release])
    assert notes(song) == {A5, E5}
    song.play(keys(pygame.K_LEFT))
    assert notes(song) == {A4, E5}


def test_pause_is_silent_and_keeps_the_place(song):
    song.play(keys(pygame.K_SPACE))
    assert loudness(song.wait(200)[RATE // 10 :]) == 0
    song.play(keys(pygame.K_SPACE))
    assert notes(song) == {A4, E5}


def test_the_volume_slider_scales_the_music(song):
    song.wait(20)
    full = loudness(song.wait(20))
    song.play(script.click(transport.VOLUME.center), script.wait(2))
    assert loudness(song.wait(20)) == pytest.approx(full / 2, rel=0.03)


def test_loop_repeats_the_tune_and_without_it_the_playlist_goes_round(song):
    song.play(keys(pygame.K_l), script.wait(250))
    assert notes(song) == {A4, E5}
    song.play(keys(pygame.K_l), script.wait(240))
    assert song.demo.changer.track is song.demo.playlist.tracks[0]


@pytest.mark.parametrize(("presses", "together"), [(0, {A4, A5}), (3, {A4})])
def test_tracks_overlap_only_with_a_crossfade(tmp_path, presses, together):
    files = [tone_file(tmp_path / "a.wav", A4, 6), tone_file(tmp_path / "b.wav", A5)]
    with Driver("jukebox", files) as driver:
        driver.play(keys(*[pygame.K_x] * presses))
        driver.wait(295 - driver.frame)
        assert notes(driver) == together
        driver.wait(70)
        assert notes(driver) == {A5}


@pytest.mark.parametrize(
    "name", ["junk.xm", "junk.ogg", "junk.p8song.json", "missing.mod", "coin.p8sfx.json"]
)
def test_a_bad_file_shows_a_message_and_play_goes_on(song, tmp_path, name):
    if name.startswith("junk"):
        (tmp_path / name).write_bytes(b"not music at all" * 20)
    ra.Sfx.preset("coin").save(tmp_path / "coin.p8sfx.json")
    song.play(script.drop(tmp_path / name))
    assert notes(song) == {A4, E5}
    notice = song.demo.notice
    assert notice.showing and name.removesuffix(".json") in notice.heading and ";" in notice.text
    song.picture()


def test_a_bad_file_on_the_command_line_gives_way_to_the_bundled_tunes(tmp_path):
    with Driver("jukebox", [tmp_path / "missing.it"]) as driver:
        assert loudness(driver.wait(60)) > 0.005
        assert "missing.it" in driver.demo.notice.heading


def test_a_folder_adds_its_music_in_order_once_and_plays_the_first_that_works(song, tmp_path):
    album = tmp_path / "album"
    for name in ("10.wav", "2.wav", "disc/Ünï 日本語 Привет " + "long " * 30 + ".wav"):
        tone_file(album / name, A5)
    (album / "1.mod").write_text("broken")
    (album / "cover.txt").write_text("not listed")
    for _ in range(2):
        song.play(script.drop(album))
        settle(song)
    assert [track.name[:6] for track in song.demo.playlist.tracks[7:]] == [
        "1.mod",
        "2.wav",
        "10.wav",
        "Ünï 日本",
    ]
    assert song.demo.changer.track.name == "2.wav"
    song.play(keys(pygame.K_END, pygame.K_RETURN, pygame.K_i), script.wait(130))
    assert notes(song) == {A5}
    song.picture()


def test_a_folder_without_music_says_so(song, tmp_path):
    (tmp_path / "empty").mkdir()
    song.play(script.drop(tmp_path / "empty"))
    assert notes(song) == {A4, E5}
    assert "No music" in song.demo.notice.heading


def test_a_click_plays_a_track_far_down_a_long_list(song, tmp_path):
    (tmp_path / "many").mkdir()
    for number in range(300):
        (tmp_path / "many" / f"{number}.xm").touch()
    tone_file(tmp_path / "many" / "0 first.wav", E5)
    tone_file(tmp_path / "many" / "last.wav", A5)
    song.play(script.drop(tmp_path / "many"))
    settle(song)
    wheel = pygame.Event(pygame.MOUSEWHEEL, x=0, y=-200)
    song.play(script.point((50, 100)), [[wheel]])
    song.play(script.click(song.demo.track_list.row_box(308).center), script.wait(130))
    assert notes(song) == {A5}


def test_a_projects_songs_are_listed_one_by_one(tmp_path):
    ra.Project(songs=[make_song("One", "C3"), make_song("Two")]).save(tmp_path / "both.project.json")
    with Driver("jukebox", [tmp_path / "both.project.json"]) as driver:
        driver.play(keys(pygame.K_x, pygame.K_x, pygame.K_x, pygame.K_n))
        assert notes(driver) == {A4, E5}
        assert driver.demo.details.title == "Two"
        assert "The author" in driver.demo.details.summary


def test_a_sound_file_is_shown_by_its_tags(tmp_path):
    (tmp_path / "01.flac").write_bytes(
        flac_with_tags(encode(sweep(80_000), "FLAC", "PCM_16"), ["TITLE=Dawn", "ARTIST=Ann"])
    )
    with Driver("jukebox", [tmp_path / "01.flac"]) as driver:
        settle(driver)
        assert driver.demo.details.title == "Dawn"
        assert "by Ann" in driver.demo.details.summary


def test_channel_keys_leave_sampled_music_alone(tmp_path):
    with Driver("jukebox", [tone_file(tmp_path / "a.wav", A4)]) as driver:
        driver.play(keys(pygame.K_1, pygame.K_m, pygame.K_s, pygame.K_TAB, pygame.K_EQUALS, pygame.K_l))
        assert notes(driver) == {A4}
        assert not driver.demo.notice.showing


def test_the_last_of_many_channels_can_be_seen_and_muted(tmp_path):
    with Driver("jukebox", [wide_module(tmp_path / "wide.mod")]) as driver:
        assert loudness(driver.wait(10)) > 0.005
        driver.play(script.press(pygame.K_TAB, mod=pygame.KMOD_LSHIFT))
        mute, _ = driver.demo.pattern.button_boxes(31)
        assert pattern.COLUMNS.contains(mute)
        driver.picture()
        driver.play(script.click(mute.center), script.wait(5))
        assert loudness(driver.wait(10)) < 1e-4


def test_the_pattern_view_follows_the_song_across_patterns(song):
    sheet = song.demo.pattern.sheet
    assert [cell[0] for cell in sheet.cells(0, 0)] == ["A-4", "E-5", "...", "..."]
    assert [sheet.locate(0, -1), sheet.locate(0, 17), sheet.locate(1, -1), sheet.locate(1, 16)] == [
        *(None, (1, 1), (0, 15), None)
    ]
    before = pygame.image.tobytes(song.picture().subsurface(pattern.GRID), "RGB")
    song.wait(139 - song.frame)  # a step is 7.5 frames
    assert song.demo.player.place() == (1, 2)
    assert pygame.image.tobytes(song.picture().subsurface(pattern.GRID), "RGB") != before


@pytest.mark.parametrize(
    "name", ["x" * 500, "Привет " * 40, "日本語" * 40, "bad \udcff byte\0", "\u0301", ""]
)
def test_any_name_fits_its_place(name):
    assert name_image(name, 80, (255, 255, 255)).width <= 80


def test_names_in_other_scripts_can_be_told_apart():
    one, other = (name_image(name, 80, (255, 255, 255)) for name in ("Зима", "Лето"))
    assert pygame.image.tobytes(one, "RGBA") != pygame.image.tobytes(other, "RGBA")


def test_autoplay_moves_on_to_the_second_tune():
    with Driver("jukebox") as driver:
        driver.until(lambda: driver.demo.details.title == "Meadow", driver.demo.autoplay(), limit=1200)
        assert 0.05 < np.abs(driver.sound).max() < 1
        assert not driver.demo.notice.showing


def test_a_pattern_is_read_though_no_frame_is_drawn(monkeypatch):
    read = threading.Event()
    monkeypatch.setattr(ra.Module, "cells", lambda *_: read.set())
    with Driver("jukebox") as driver:
        driver.wait(3)
        assert read.wait(20)
