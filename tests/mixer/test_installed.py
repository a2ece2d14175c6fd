"""Whole programs with `ra.install()`, judged by what the mixer emitted."""

import textwrap

import numpy as np
import pytest
from live_games import emitted, play_game, sounding
from midi_files import midi, note
from scenes import hiss

HELPERS = """
def flat(level, seconds):
    rate, size, channels = pygame.mixer.get_init()
    return pygame.sndarray.make_sound(np.full((int(rate * seconds), channels), level, np.float32))

def wait(busy=None):
    wait_until(lambda: not (busy or pygame.mixer.get_busy)())
    wait_for_output(0.1)
"""


def play(folder, code, **environment):
    return play_game(folder, HELPERS + textwrap.dedent(code), **environment).split()


def test_midi_plays_as_the_first_install_chose_though_the_game_has_modules_with_standard_names(tmp_path):
    (tmp_path / "town.mid").write_bytes(midi(note(0, 200)))
    for name in ("csv", "email"):
        (tmp_path / f"{name}.py").write_text("LEVELS = 3")
    printed = play(
        tmp_path,
        """
        ra.install(midi="chip"); ra.install(); pygame.init()
        pygame.mixer.music.load("town.mid")
        pygame.mixer.music.play()
        print(ra.mixer.engine().music.source.voicing)
        """,
    )
    assert printed[-1] == "chip"


@pytest.mark.parametrize(
    "start", ["ra.install(); pygame.init()", "pygame.init(); ra.install(); ra.install()"]
)
def test_every_way_of_reaching_the_mixer_leads_to_ours(tmp_path, start):
    play(
        tmp_path,
        f"""
        from pygame import mixer
        from pygame.mixer import Sound, music as _music
        original = pygame.mixer
        {start}
        import pygame.mixer_music
        from pygame.mixer import music
        assert mixer is pygame.mixer is ra.mixer is not original
        assert music is _music is pygame.mixer_music is ra.mixer.music
        assert Sound is pygame.Sound is ra.mixer.Sound is type(flat(0, 1))
        assert pygame.Channel is ra.mixer.Channel
        assert (mixer.get_num_channels(), mixer.get_busy(), mixer.get_init()) == (8, False, (44100, -32, 2))
        silence = flat(0, 1).play(-1)
        assert mixer.engine().busy
        silence.stop()
        flat(0.5, 0.1).play()
        wait()
        pygame.quit()
        assert mixer.get_init() is None
        """,
    )
    assert list(sounding(emitted(tmp_path)[:, 0])) == [0.5] * 4410


def test_end_events_come_to_a_game_that_only_waits_for_them(tmp_path):
    printed = play(
        tmp_path,
        """
        device = pygame.mixer
        ra.install()
        pygame.init()
        pygame.event.set_blocked(None)
        pygame.event.set_allowed([pygame.USEREVENT, pygame.USEREVENT + 1])
        pygame.event.clear()
        def next_event():
            event = pygame.event.wait(120_000)
            print(event.type - pygame.USEREVENT, event.dict.get("code"))
        channel, music = pygame.mixer.Channel(2), pygame.mixer.music
        channel.set_endevent(pygame.USEREVENT)
        channel.play(flat(0.1, 0.05))
        next_event()
        channel.play(flat(0.1, 1), -1)
        channel.fadeout(50)
        next_event()
        music.load(write("a.wav", np.zeros(4800)))
        device.pause()  # so that the music cannot end before its event is set
        music.play()
        music.set_endevent(pygame.USEREVENT + 1)
        device.unpause()
        next_event()
        music.play(-1)
        music.fadeout(50)
        next_event()
        """,
    )
    assert printed == ["0", "2", "0", "2", "1", "None", "1", "None"]


def test_nothing_is_lost_while_the_gil_is_held_as_sounds_and_music_end(tmp_path):
    wave = hiss(44100 * 2, level=0.4)
    np.save(tmp_path / "wave.npy", wave)
    play(
        tmp_path,
        """
        ra.install()
        pygame.init()
        wave, music = np.load("wave.npy"), pygame.mixer.music
        music.set_volume(1)
        music.load(write("a.wav", wave[:44100], 44100))
        music.queue(write("b.wav", wave[44100:], 44100))
        music.play()
        wait_for_output(0.2)
        flat(0, 0.05).play().set_endevent(pygame.USEREVENT)
        hold_the_gil(1.2)
        wait(music.get_busy)
        """,
    )
    assert (sounding(emitted(tmp_path)[:, 0]) == wave).all()


def test_music_that_has_ended_and_was_unloaded_is_let_go(tmp_path):
    play(
        tmp_path,
        """
        import gc
        ra.install()
        pygame.init()
        for _ in range(3):
            pygame.mixer.music.load(write("a.wav", np.zeros(480)))
            pygame.mixer.music.play()
            wait(pygame.mixer.music.get_busy)
            pygame.mixer.music.unload()
        wait_until(lambda: not any(isinstance(each, ra.Stream) for each in gc.get_objects()), gc.collect)
        """,
    )


@pytest.mark.parametrize("keep", ["", "audio = ra.mixer.engine()"])
def test_it_plays_in_the_games_own_format_after_quit_and_init(tmp_path, keep):
    play(
        tmp_path,
        f"""
        ra.install()
        pygame.init()
        {keep}
        pygame.quit()
        pygame.mixer.pre_init(22050, -16, 1, allowedchanges=0)
        pygame.init()
        assert pygame.mixer.get_init() == (22050, -16, 1)
        pygame.sndarray.make_sound(np.full(2205, 8000, np.int16)).play().set_volume(1, 0)
        wait()
        """,
    )
    out = sounding(emitted(tmp_path, np.int16, 1)[:, 0], 4000)
    assert (len(out), np.median(out)) == (pytest.approx(2205, abs=2), pytest.approx(8000, abs=2))


def test_with_no_sound_card_the_game_runs_on_and_sounds_end(tmp_path):
    play(
        tmp_path,
        """
        ra.install()
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            pygame.mixer.init()
        assert ["no audio device" in str(each.message) for each in caught] == [True]
        assert os.environ["SDL_AUDIODRIVER"] == "none-such"
        assert flat(0.5, 0.05).play(-1).get_busy()
        channel = flat(0.5, 0.05).play()
        wait_until(lambda: not channel.get_busy())
        """,
        SDL_AUDIODRIVER="none-such",
    )


def test_music_that_was_loaded_before_the_install_still_plays(tmp_path):
    play(
        tmp_path,
        """
        pygame.init()
        pygame.mixer.music.load(write("a.wav", np.full(4410, 0.5), 44100))
        pygame.mixer.music.set_volume(0.5)
        ra.install()
        pygame.mixer.music.play()
        wait(pygame.mixer.music.get_busy)
        """,
    )
    assert np.median(sounding(emitted(tmp_path)[:, 0])) == 0.25


def test_options_reach_the_engine_and_bad_ones_are_refused_at_the_call(tmp_path):
    play(
        tmp_path,
        """
        for bad in ({"voice": 3}, {"steal": "any"}, {"output": "loud"}):
            try:
                ra.install(**bad)
            except (TypeError, ValueError):
                assert pygame.mixer is not ra.mixer
            else:
                raise AssertionError(bad)
        ra.install(sample_rate=32000)
        pygame.init()
        pygame.mixer.set_num_channels(20)
        ra.install(pan_law="linear")
        assert (pygame.mixer.get_init()[0], pygame.mixer.get_num_channels()) == (32000, 20)
        flat(0.5, 0.1).play()
        wait()
        """,
    )
    assert list(sounding(emitted(tmp_path)[:, 0])) == [0.25] * 3200


def test_threads_can_play_while_the_game_closes_and_opens_the_mixer(tmp_path):
    play(
        tmp_path,
        """
        import threading
        ra.install()
        pygame.init()
        sound, faults, music = flat(0.01, 0.01), [], pygame.mixer.music
        write("a.wav", np.zeros(4800))
        threading.excepthook = faults.append
        def play():
            while going:
                try:
                    if channel := sound.play():
                        channel.set_endevent(pygame.USEREVENT)
                        channel.queue(sound)
                        channel.set_volume(0.5, 1)
                    music.load("a.wav")
                    music.play()
                    music.get_pos()
                    music.fadeout(5)
                except pygame.error:
                    time.sleep(0.001)
        going, threads = True, [threading.Thread(target=play) for _ in range(3)]
        for thread in threads:
            thread.start()
        for _ in range(20):
            time.sleep(0.03)
            pygame.mixer.quit()
            pygame.mixer.init()
        going = False
        for thread in threads:
            thread.join()
        assert not faults, faults
        wait()
        flat(0.5, 0.1).play()
        wait()
        """,
    )
    assert np.count_nonzero(emitted(tmp_path)[:, 0] == 0.5) == 4410


@pytest.mark.parametrize("angle", [0, 30, 90, 135, 200, 300, -60])
def test_a_source_location_gives_pygames_levels(tmp_path, angle):
    code = f"""
        pygame.mixer.init(size=-16)  # with floats, SDL_mixer puts a source that is on the left on the right
        channel = pygame.mixer.Channel(0)
        channel.set_source_location({angle}, 51)
        channel.play(pygame.mixer.Sound(buffer=np.full(4410, 16000, np.int16)))
        wait()
        """
    play(tmp_path / "theirs", code)
    play(tmp_path / "ours", "ra.install()\n" + textwrap.dedent(code))
    theirs, ours = (emitted(tmp_path / whose, np.int16).max(axis=0) for whose in ("theirs", "ours"))
    assert ours == pytest.approx(theirs, abs=100)
