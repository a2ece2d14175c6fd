"""Plays the platformer with scripted input, and checks what it sounded like."""

import itertools
import subprocess
import sys

import numpy as np
import pygame
import pytest
from demo_driver import FRAME, Driver, loudness, spectrum
from pygame_retroaudio.demos.common import ASSETS, palette, script
from pygame_retroaudio.demos.platformer import backdrop, pause, terrain
from pygame_retroaudio.demos.platformer.creatures import Creature
from pygame_retroaudio.demos.platformer.hilltop import CAST, Title, Victory
from pygame_retroaudio.demos.platformer.level import foot_of
from pygame_retroaudio.demos.platformer.playing import GameOver, Playing
from pygame_retroaudio.demos.platformer.talk import LINES, PANEL, Talking
from pygame_retroaudio.demos.platformer.world import STAR_FRAMES, Progress

import pygame_retroaudio as ra
from pygame_retroaudio.formats.source import Source

SILENT = 1e-4
HEARD = 5e-3


@pytest.fixture
def driver():
    with Driver("platformer") as driver:
        yield driver


def enter(driver, level=0, *, only=None, met=CAST):
    """Starts a level with `only` one bus heard, and waits until its tune has taken over."""
    for bus in ("music", "effects", "cries", "ui"):
        getattr(driver.audio.buses, bus).muted = only not in (None, bus)
    driver.demo.start_level(level, Progress(met=set(met)))
    driver.wait(240 if level else 100)
    return driver.demo.screen.world


def place(world, column, row):
    world.hero.x, world.hero.y = foot_of(column, row)


def keys(*pressed):
    for key in pressed:
        yield from script.press(key)


def strongest_frequency(sound):
    frequencies, power = spectrum(sound)
    return frequencies[power.argmax()]


def treble_share(sound):
    frequencies, power = spectrum(sound)
    return power[frequencies > 2500].sum() / power.sum()


def test_a_jump_sounds_and_so_does_its_landing(driver):
    world = enter(driver, only="effects")
    assert loudness(driver.wait(10)) < SILENT
    assert loudness(driver.play(script.press(pygame.K_SPACE, 20))) > HEARD
    falling = driver.until(lambda: world.hero.grounded)
    assert loudness(falling[-6 * FRAME : -FRAME]) < SILENT
    assert loudness(driver.wait(5)) > HEARD


def test_a_run_of_coins_climbs_a_major_scale(driver):
    world = enter(driver, only="effects")
    pitches = []
    for column in (9, 11, 13, 15):
        place(world, column, 12)
        pitches.append(strongest_frequency(driver.wait(40)[6 * FRAME : 20 * FRAME]))
    assert world.progress.coins == 4
    assert 12 * np.log2(np.array(pitches) / pitches[0]) == pytest.approx([0, 2, 4, 5], abs=0.1)


@pytest.mark.parametrize("happening", ["jump", "land", "stomp", "hurt"])
@pytest.mark.parametrize(("column", "row", "near"), [(2, 12, 0), (230, 10, 1)])
def test_an_effect_comes_from_its_side_of_the_screen(driver, happening, column, row, near):
    world = enter(driver, only="effects")
    world.goal = (world.level.width * 2, 0)
    place(world, column + 7 * near, row)
    driver.wait(90)
    hero = world.hero
    if happening in ("stomp", "hurt"):
        world.creatures = [
            Creature(world.level, "s" if happening == "stomp" else "h", column + 7 * near, row)
        ]
        hero.x, hero.y = world.creatures[0].position(world.frame)
    if happening in ("stomp", "land"):
        hero.y, hero.speed_y = hero.y - 14, 4
    inputs = script.press(pygame.K_SPACE) if happening == "jump" else ()
    driver.until(lambda: world.since(happening) == 0, inputs, limit=10)
    sound = driver.wait(6)
    assert loudness(sound[:, near]) > max(HEARD, 1.5 * loudness(sound[:, 1 - near]))


def test_a_cry_silences_the_music_which_goes_on_from_the_same_place(driver):
    world = enter(driver, only="music", met=())
    assert loudness(driver.wait(30)) > HEARD
    place(world, 36, 12)
    driver.until(lambda: "slime" in world.progress.met, limit=120)
    before = driver.audio.music.position
    cry = driver.wait(round(ra.Cry.generate("slime").duration * 60) - 2)
    assert loudness(cry[10 * FRAME :]) < SILENT
    assert driver.audio.music.position == pytest.approx(before, abs=0.4)
    assert loudness(driver.wait(60)[30 * FRAME :]) > HEARD


def test_a_kind_of_creature_cries_only_when_first_met(driver):
    world = enter(driver, only="cries", met=set(CAST) - {"slime"})
    place(world, 36, 12)
    assert loudness(driver.wait(200)) > HEARD
    place(world, 159, 12)
    assert loudness(driver.wait(60)) < SILENT


def test_every_creature_has_a_cry_of_its_own(driver):
    driver.audio.buses.music.muted = True
    driver.wait(5)
    spectra = []
    for index in range(len(CAST)):
        sound = driver.play(script.press(pygame.K_1 + index), script.wait(120))
        assert loudness(sound) > HEARD
        spectra.append(np.sqrt(spectrum(sound)[1]))
    assert len(spectra) >= 4
    assert all(np.corrcoef(one, other)[0, 1] < 0.8 for one, other in itertools.combinations(spectra, 2))


def test_water_muffles_the_mix_until_the_fox_is_out(driver):
    world = enter(driver)
    dry = treble_share(driver.wait(60))
    place(world, 83, 14)
    driver.wait(30)
    wet = driver.wait(60)
    assert loudness(wet) > HEARD
    assert treble_share(wet) < dry / 30
    place(world, 4, 12)
    driver.wait(30)
    assert treble_share(driver.wait(60)) > dry / 3


def test_the_muffling_glides_in_and_out(driver):
    def treble_by_steps():
        return [treble_share(driver.wait(8)) for _ in range(5)]

    world = enter(driver, only="ui")
    noise = np.random.default_rng(0).uniform(-0.2, 0.2, 48000)
    driver.audio.play(ra.Sample.from_array(noise, 48000), loop=True, bus="ui")
    place(world, 83, 14)
    diving = treble_by_steps()
    place(world, 4, 12)
    surfacing = treble_by_steps()
    assert diving[0] > 2 * diving[2] > 4 * diving[4]
    assert 4 * surfacing[0] < 2 * surfacing[1] < surfacing[4]


@pytest.mark.parametrize(("level", "rings"), [(0, False), (1, True)])
def test_a_sound_rings_on_in_the_cavern_alone(driver, level, rings):
    enter(driver, level, only="effects")
    driver.demo.sounds.effect("land")
    driver.wait(40)
    assert (loudness(driver.wait(20)) > SILENT) == rings


def meet_owl(driver):
    world = enter(driver, 1, only="effects")
    world.items.clear()
    place(world, 13, 11)
    driver.wait(2)
    assert isinstance(driver.demo.screen, Talking)
    return driver.demo.screen


def letters_in_box(driver):
    """How many of the text box's pixels are white, beside the portrait."""
    box = driver.picture().subsurface(PANEL.x + 48, PANEL.y, PANEL.width - 48, PANEL.height)
    return (pygame.surfarray.array3d(box) == palette.WHITE).all(axis=2).sum()


def test_the_owl_talks_and_her_box_types_along_until_it_is_skipped(driver):
    talk = meet_owl(driver)
    at_first = letters_in_box(driver)
    assert loudness(driver.wait(60)) > HEARD
    later = letters_in_box(driver)
    driver.play(keys(pygame.K_SPACE))
    assert at_first < later < letters_in_box(driver)
    assert (talk.line, talk.voice.playing) == (0, False)


def test_the_game_goes_on_after_her_last_line_and_she_does_not_speak_again(driver):
    meet_owl(driver)
    driver.wait(30)
    driver.play(keys(*[pygame.K_SPACE] * 2 * len(LINES)), script.wait(5))
    assert isinstance(driver.demo.screen, Playing)
    assert driver.demo.screen.world.hero.grounded


def test_escape_leaves_the_owl_in_mid_sentence(driver):
    talk = meet_owl(driver)
    driver.play(keys(pygame.K_ESCAPE))
    assert isinstance(driver.demo.screen, Playing)
    assert not talk.voice.playing


def take_star(driver, world):
    world.creatures.clear()
    world.hero.x, world.hero.y = next(box.midbottom for kind, box in world.items if kind == "star")
    driver.wait(40)


@pytest.mark.parametrize("level", [0, 1])
def test_a_star_adds_a_layer_until_it_runs_out(driver, level):
    world = enter(driver, level, only="music")
    music = driver.audio.music
    for channel in set(music.channels) - set(music.channels[-2:] if level else ["pulse2"]):
        music.mute(channel)
    driver.wait(20)
    assert loudness(driver.wait(90)) < SILENT
    take_star(driver, world)
    assert loudness(driver.wait(90)) > HEARD
    driver.wait(STAR_FRAMES - 60)
    assert loudness(driver.wait(60)) < SILENT


def test_a_star_raises_the_tempo(driver):
    def seconds_of_tune_in_a_second():
        before = driver.audio.music.position
        driver.wait(60)
        return driver.audio.music.position - before

    world = enter(driver)
    assert seconds_of_tune_in_a_second() == pytest.approx(1.0, abs=0.02)
    take_star(driver, world)
    assert seconds_of_tune_in_a_second() == pytest.approx(1.2, abs=0.02)


def test_the_module_takes_over_from_the_song_on_a_bar_line():
    sounds = []
    for go_on in (True, False):
        with Driver("platformer") as driver:
            enter(driver, only="music")
            position = driver.audio.music.position
            if go_on:
                driver.demo.start_level(1, Progress())
                assert isinstance(driver.audio.music.source, ra.Module)
            sounds.append(driver.wait(180))
            bar = 4 * 60 / driver.audio.load(ASSETS / "music" / "meadow.p8song.json").bpm
    parted = np.flatnonzero(np.abs(sounds[0] - sounds[1]).max(axis=1) > 1e-4)[0] / 48000
    assert parted == pytest.approx(bar - position % bar, abs=0.03)


def test_the_scenery_pulses_once_a_beat(driver):
    enter(driver)
    beat = driver.demo.beat
    count = beat.count
    driver.wait(600)
    assert beat.count - count == pytest.approx(driver.audio.music.bpm / 6, abs=1)
    driver.until(lambda: beat.pulse > 0.9)
    on_the_beat = pygame.image.tobytes(driver.picture(), "RGB")
    beat.pulse = 0
    assert pygame.image.tobytes(driver.picture(), "RGB") != on_the_beat


def test_a_theme_swap_in_the_pause_menu_changes_the_tap(driver):
    def tap():
        """Turns the master volume down and up again, and returns the sound of the second press."""
        driver.play(keys(pygame.K_DOWN, pygame.K_LEFT), script.wait(40))
        sound = driver.play(keys(pygame.K_RIGHT), script.wait(40))
        driver.play(keys(pygame.K_UP), script.wait(40))
        return sound

    enter(driver, only="ui")
    driver.play(keys(pygame.K_ESCAPE, pygame.K_DOWN), script.wait(60))
    first, again = tap(), tap()
    driver.play(keys(pygame.K_RIGHT), script.wait(60))
    swapped = tap()
    assert driver.audio.ui.theme.name != "default"
    assert min(np.abs(first).max(), np.abs(swapped).max()) > HEARD
    assert loudness(first - again) < SILENT
    assert loudness(first - swapped) > loudness(first) / 2


def test_the_pause_menu_passes_over_a_broken_theme(driver, tmp_path):
    (tmp_path / "dented.json").write_text("{")
    driver.audio.ui.add_folder(tmp_path)
    enter(driver)
    driver.play(keys(pygame.K_ESCAPE, pygame.K_DOWN, pygame.K_RIGHT))
    assert driver.audio.ui.theme.name == "glass"
    driver.play(keys(pygame.K_LEFT))
    assert driver.audio.ui.theme.name == "default"


def test_dragging_the_music_volume_to_nothing_silences_it(driver):
    world = enter(driver)
    driver.play(keys(pygame.K_ESCAPE))
    frame, y = world.frame, pause.row_box("music").centery
    assert loudness(driver.wait(60)[30 * FRAME :]) > HEARD
    driver.play(script.drag((pause.CONTROL_LEFT + 70, y), (pause.CONTROL_LEFT - 20, y - 40)), script.wait(40))
    assert loudness(driver.wait(30)) < SILENT
    assert (driver.audio.buses.master.volume, world.frame) == (1, frame)


def test_a_gamepad_starts_pauses_and_resumes_without_a_stray_jump(driver):
    def button(number):
        yield [pygame.Event(pygame.JOYBUTTONDOWN, button=number)]
        yield [pygame.Event(pygame.JOYBUTTONUP, button=number)]

    driver.play(button(0), button(7))
    assert isinstance(driver.demo.screen, pause.Paused)
    driver.play(button(0))
    assert driver.demo.screen.world.hero.grounded
    driver.play(button(0))
    assert not driver.demo.screen.world.hero.grounded


def test_three_falls_end_the_game_and_the_music_until_another_try(driver):
    world = enter(driver)
    for hearts in (2, 1, 0):
        assert world.hero.x == foot_of(4, 12)[0]
        place(world, 52, 14)
        driver.until(lambda hearts=hearts: world.progress.hearts == hearts)
    driver.until(lambda: isinstance(driver.demo.screen, GameOver))
    assert loudness(driver.wait(300)[30 * FRAME :]) > HEARD
    assert loudness(driver.wait(30)) < SILENT
    driver.play(keys(pygame.K_RETURN), script.wait(60))
    assert driver.demo.screen.world.progress.hearts == 3
    assert loudness(driver.wait(30)) > HEARD


def test_a_key_shows_the_audio_stats(driver):
    enter(driver)
    corner = (6, 53)
    assert driver.picture().get_at(corner)[:3] != (16, 14, 32)
    driver.play(keys(pygame.K_F3))
    assert driver.picture().get_at(corner)[:3] == (16, 14, 32)


def test_autoplay_finishes_the_game_and_meets_every_creature(driver):
    screens = []

    def watched():
        for frame, events in enumerate(itertools.islice(driver.demo.autoplay(), 6000)):
            if [type(driver.demo.screen)] != screens[-1:] or frame % 100 == 0:
                driver.picture()
            if [type(driver.demo.screen)] != screens[-1:]:
                screens.append(type(driver.demo.screen))
            yield events

    sound = driver.play(watched())
    assert screens == [Title, Playing, pause.Paused, Playing, Talking, Playing]
    assert isinstance(driver.demo.screen, Victory)
    assert driver.demo.screen.progress.met == {*CAST, "owl"}
    assert loudness(sound) > 0.03
    assert np.abs(sound).max() <= 1
    driver.wait(90)
    driver.picture()
    driver.play(keys(pygame.K_RETURN, pygame.K_ESCAPE))
    assert driver.demo.finished


FIRST_USES = """
import sys
import pygame_retroaudio as ra
from pygame_retroaudio.demos.platformer.sounds import Sounds

audio = ra.RetroAudio("offline")
sounds = Sounds(audio, ["slime"])
audio.tick()
assert not audio.render(2000).any()
before = set(sys.modules)
for place in ("hilltop", "meadow", "cavern"):
    sounds.enter(place)
sounds.ui("confirm"), sounds.effect("jump"), sounds.effect("land"), sounds.coin(0)
sounds.cry("slime"), sounds.say("calm", "Hoo?"), sounds.under_water(True)
audio.tick()
assert set(sys.modules) == before, set(sys.modules) - before
"""


def test_the_sounds_get_ready_in_silence_and_import_nothing_once_the_game_runs():
    subprocess.run([sys.executable, "-c", FIRST_USES], check=True)


def test_nothing_is_painted_or_read_from_disk_as_a_level_starts(monkeypatch):
    backdrop.backdrop_of.cache_clear()
    terrain.terrain_of.cache_clear()
    with Driver("platformer") as driver:
        for painter in ("_meadow", "_cavern", "_hilltop"):
            monkeypatch.setattr(backdrop, painter, lambda: pytest.fail("a backdrop was painted"))
        monkeypatch.setattr(terrain, "Terrain", lambda _: pytest.fail("the ground was painted"))
        monkeypatch.setattr(Source, "of", lambda *_: pytest.fail("a file was read"))
        for level in (0, 1, 0, 2):
            driver.demo.start_level(level, Progress())
            driver.wait(1)
            driver.picture()
        assert isinstance(driver.demo.screen, Victory)
