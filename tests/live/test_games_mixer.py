"""The engine leaves the game's mixer as pygame would have it, and the game's mixer calls leave the engine alone."""

import numpy as np
import pytest
from live_games import emitted, play_game, sounding


@pytest.mark.parametrize(
    ("pre_init", "dtype", "channels"),
    [("size=-16", np.int16, 2), ("22050, -16, 1", np.int16, 1), ("size=-8, channels=4", np.int8, 4)],
)
def test_a_closed_mixer_is_opened_in_pygames_format_so_the_games_arrays_play(
    tmp_path, pre_init, dtype, channels
):
    play_game(
        tmp_path,
        f"""
        pygame.mixer.pre_init({pre_init})
        audio = ra.RetroAudio("mixer")
        pygame.init()
        pygame.sndarray.make_sound(np.full((1000, {channels}), 100, np.{dtype.__name__}).squeeze()).play()
        run(0.2)
        assert audio.sample_rate == 48000
        """,
    )
    assert list(sounding(emitted(tmp_path, dtype, channels)[:, 0])) == [100] * 1000


@pytest.mark.parametrize(("code", "channels"), [(0x8010, 8), (0x8010, 6), (0x8020, 2), (0x8120, 3)])
def test_moving_to_a_named_device_keeps_the_format_of_the_games_sounds(tmp_path, code, channels):
    printed = play_game(
        tmp_path,
        f"""
        from pygame_retroaudio.native import sdl_mixer
        pygame.mixer.init()
        assert sdl_mixer.reopen(44100, {code}, {channels}, 512, None)
        pygame.mixer.set_num_channels(20)
        audio = ra.RetroAudio("mixer", device=ra.RetroAudio.devices()[0])
        print(sdl_mixer.sample_format(), *pygame.mixer.get_init()[::2], pygame.mixer.get_num_channels())
        """,
        SDL_AUDIODRIVER="dummy",
    )
    assert list(map(int, printed.split())) == [code, 44100, channels, 21]


@pytest.mark.parametrize(
    "call",
    [
        "[pygame.mixer.Channel(index).set_volume(0.1) for index in range(pygame.mixer.get_num_channels())]",
        "[pygame.mixer.Channel(index).set_volume(0, 0.5) for index in range(pygame.mixer.get_num_channels())]",
        "pygame.mixer.stop()",
        "pygame.mixer.fadeout(20)",
        "pygame.mixer.set_num_channels(4)",
    ],
)
def test_no_sample_is_changed_or_lost_by_a_call_on_every_channel(tmp_path, call):
    play_game(
        tmp_path,
        f"""
        audio = ra.RetroAudio("mixer")
        voice = audio.play(sample((np.arange(20000) + 1) / 32768))
        while voice.playing:
            {call}
            time.sleep(0.03)
            audio.tick()
        """,
    )
    for side in emitted(tmp_path).T:
        assert (sounding(side) * 32768 == np.arange(20000) + 1).all()


def test_a_loud_sum_with_the_games_sound_saturates_and_does_not_wrap(tmp_path):
    play_game(
        tmp_path,
        """
        pygame.mixer.init(48000, -16, 2)
        pygame.sndarray.make_sound(np.full((1000, 2), [30000, -30000], np.int16)).play(-1)
        audio = ra.RetroAudio("mixer")
        audio.play(sample(np.tile([0.5, -0.5], (4800, 1))))
        run(0.3)
        """,
    )
    assert (emitted(tmp_path, np.int16) == [32767, -32768]).all(axis=1).sum() == 4800


def test_closing_one_engine_leaves_another_playing(tmp_path):
    play_game(
        tmp_path,
        """
        first, audio, third = (ra.RetroAudio("mixer") for _ in range(3))
        audio.play(steady(0.5, 0.5))
        first.close()
        third.close()
        run(0.7)
        """,
    )
    assert list(sounding(emitted(tmp_path)[:, 0])) == [0.5] * 24000
