"""Whatever the game does to pygame's mixer, the game goes on and the sound comes back."""

import sys

import numpy as np
import pytest
import soundfile
from live_games import emitted, play_game, sounding
from scenes import amplitude, largest_step

TONE = """
    audio = ra.RetroAudio({output!r})
    audio.play(sample(sine(1000, 0.1, level=0.25)), loop=True)
    run(0.1)
"""


def test_the_games_own_sounds_and_music_play_beside_ours(tmp_path):
    end = play_game(
        tmp_path,
        TONE.format(output="auto")
        + """
    write("music.wav", sine(3000, 2, level=0.25))
    pygame.mixer.music.load("music.wav")
    pygame.mixer.music.play(-1)
    own = pygame.mixer.Sound(buffer=np.repeat(sine(2000, 2, level=0.03), 2))
    assert all([own.play(-1) for _ in range(8)]), "the game has lost a channel"
    run(0.5)
    print(emitted_frames())
    """,
    )
    out = emitted(tmp_path)[: int(end)][-12000:-4000, 0]
    assert [amplitude(out, frequency) for frequency in (1000, 3000)] == pytest.approx([0.25, 0.25], abs=0.01)
    assert amplitude(out, 2000) > 0.01


@pytest.mark.parametrize(
    "mischief",
    [
        "pygame.mixer.stop()",
        "pygame.mixer.fadeout(1); wait_until(lambda: not pygame.mixer.get_busy())",
        "pygame.mixer.Channel(pygame.mixer.get_num_channels() - 1).play(pygame.mixer.Sound(buffer=bytes(8000)), -1)",
        "[pygame.mixer.find_channel(True).play(pygame.mixer.Sound(buffer=bytes(8000)), -1) for _ in range(9)]",
        "pygame.mixer.set_num_channels(2)",
        "pygame.mixer.set_num_channels(64)",
        "pygame.mixer.quit(); pygame.mixer.init(48000, 32, 2, 512)",
        "pygame.mixer.quit(); run(0.05); pygame.mixer.init(48000, 32, 2, 1024)",
    ],
)
def test_the_stream_is_back_after_one_tick(tmp_path, mischief):
    end = play_game(
        tmp_path,
        TONE.format(output="mixer")
        + f"""
    {mischief}
    audio.tick()
    wait_for_output(0.4)
    print(emitted_frames())
    """,
    )
    assert amplitude(emitted(tmp_path)[: int(end)][-12000:-4000, 0], 1000) == pytest.approx(0.25, abs=0.001)


def test_a_mixer_reopened_at_another_rate_keeps_the_pitch(tmp_path):
    game = "    pygame.mixer.quit(); pygame.mixer.init(22050, -16, 1); run(0.6); print(emitted_frames())"
    end = play_game(tmp_path, TONE.format(output="mixer") + game)
    out = emitted(tmp_path, np.int16, 1)[: int(end)][-8000:-3000, 0] / 32768
    assert amplitude(out, 1000, 22050) == pytest.approx(0.25, abs=0.001)
    assert largest_step(out) < 0.25 * 2 * np.pi * 1001 / 22050


@pytest.mark.parametrize("output", ["mixer", "queue"])
@pytest.mark.parametrize(
    "ending",
    [
        "pygame.quit(); audio.tick(); audio.close()",
        "pygame.quit()",
        "pass",
        "del audio; import gc; gc.collect(); time.sleep(0.1)",
    ],
)
def test_every_way_of_leaving_is_clean(tmp_path, output, ending):
    stream = "    audio.music.play(write('long.wav', sine(500, 10, level=0.25)))\n"
    stream += "    audio.record('take.wav'); run(0.2)\n    "
    play_game(tmp_path, TONE.format(output=output) + stream + ending)
    assert np.abs(emitted(tmp_path)).max() > 0.2
    assert (tmp_path / "take.wav").stat().st_size > 10_000


def test_closing_ramps_down_and_frees_the_channel(tmp_path):
    play_game(
        tmp_path,
        """
        with ra.RetroAudio("mixer") as audio:
            audio.play(steady(), loop=True)
            run(0.1)
        assert not pygame.mixer.get_busy()
        wait_for_output(0.1)
        """,
    )
    assert not emitted(tmp_path)[-1000:].any()


def test_the_queue_output_plays_every_sample_in_order(tmp_path):
    play_game(
        tmp_path,
        """
        longest_chunks.stop()
        pygame.mixer.init(44100, -16, 2, 512)
        audio = ra.RetroAudio("queue")
        audio.play(sample((np.arange(30000) + 1) / 32768, 44100))
        run(1)
        """,
    )
    out = emitted(tmp_path, np.int16)[:, 0]
    assert list(out[out != 0]) == list(range(1, 30001))


def test_auto_falls_back_on_the_queue_with_one_warning(tmp_path):
    printed = play_game(
        tmp_path,
        """
        from pygame_retroaudio.native import sdl_mixer
        sdl_mixer.library = lambda: None
        with warnings.catch_warnings(record=True, action="always") as caught:
            audio = ra.RetroAudio()
            audio.play(steady(0.5, 0.1))
            run(0.4)
        print(audio.output, len(caught))
        """,
    )
    assert printed.split() == ["queue", "1"]
    assert np.count_nonzero(emitted(tmp_path)[:, 0]) == 4800


def test_with_no_device_the_game_runs_on_in_silence(tmp_path):
    printed = play_game(
        tmp_path,
        """
        pygame.init()
        with warnings.catch_warnings(record=True, action="always") as caught:
            audio = ra.RetroAudio()
            audio.music.play(steady(seconds=0.05), loop=False)
            run(0.1)
        print(audio.output, len(caught), len(pygame.event.get(ra.MUSIC_END)), ra.RetroAudio.devices())
        try:
            ra.RetroAudio("mixer")
        except ra.DeviceError:
            print("refused")
        """,
        SDL_AUDIODRIVER="none-such",
    )
    assert printed.split() == ["silent", "1", "1", "[]", "refused"]


def test_a_named_device_is_opened_in_place_of_the_open_one(tmp_path):
    printed = play_game(
        tmp_path,
        """
        pygame.mixer.init(48000, 32, 2)
        with ra.RetroAudio("mixer", device=ra.RetroAudio.devices()[0]) as audio:
            audio.play(steady(0.5, 0.05))
            run(0.1)
        with warnings.catch_warnings(record=True, action="always") as caught:
            print(ra.RetroAudio(device="unplugged").output, "unplugged" in str(caught[0].message))
        """,
        SDL_AUDIODRIVER="dummy",
    )
    assert printed.split() == ["mixer", "True"]


def test_a_live_recording_holds_what_the_mixer_emitted(tmp_path):
    play_game(
        tmp_path,
        """
        audio = ra.RetroAudio("mixer")
        with audio.record("take.wav"):
            audio.play(sample(hiss(20000) + 0.5001), 0.5)
            run(0.6)
        """,
    )
    recorded = sounding(soundfile.read(tmp_path / "take.wav")[0][:, 0])
    np.testing.assert_allclose(recorded, sounding(emitted(tmp_path)[:, 0]), atol=2**-16)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a named pipe")
def test_a_device_that_stops_taking_sound_lets_sounds_end_and_memory_stay_bounded(tmp_path):
    printed = play_game(
        tmp_path,
        """
        waiting_for_the_device.stop()
        os.mkfifo("out.raw")
        unread = os.open("out.raw", os.O_RDONLY | os.O_NONBLOCK)
        audio, sound, stream = ra.RetroAudio("mixer"), steady(), write("long.wav", sine(500, 2))
        while audio._bridge.core.device_running():
            audio.tick(60)
        voice = audio.play(steady(seconds=0.2))
        while voice.playing:
            audio.tick(60)
        for _ in range(300):
            for _ in range(100):
                audio.play(sound).pan = 0.5
            audio.music.play(stream)
            audio.music.seek(1)
            audio.tick()
        run(0.05)
        print(len(audio._voices.live()), len(audio._music_state.entries), audio._bridge.waiting())
        audio.close()
        print("closed", flush=True)
        os._exit(0)  # SDL itself would wait for the device for ever
        """,
    )
    voices, pieces, commands, closed = printed.split()
    assert (int(voices) <= 64, int(pieces) <= 2, commands, closed) == (True, True, "0", "closed")
