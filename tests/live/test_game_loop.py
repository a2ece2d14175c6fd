"""When calls reach a real mixer, and what the engine says of time there."""

import numpy as np
import pytest
from live_games import emitted, play_game


@pytest.mark.parametrize("output", ["mixer", "queue"])
@pytest.mark.parametrize("ticks", [0, 5])
def test_a_sound_before_a_wait_is_heard_whole(tmp_path, output, ticks):
    play_game(
        tmp_path,
        f"""
        from types import SimpleNamespace
        from pygame_retroaudio.outputs import queue
        # The queue reckons that the device keeps time, and on a busy machine the disk driver does not.
        queue.time = SimpleNamespace(perf_counter=lambda: os.path.getsize("out.raw") / 8 / RATE)
        audio = ra.RetroAudio({output!r})
        for _ in range({ticks}):
            audio.tick(60)
        voice = audio.play(steady(0.5, 0.6))
        wait_until(lambda: not voice.playing, lambda: pygame.time.wait(50))
        """,
    )
    assert np.count_nonzero(emitted(tmp_path)[:, 0]) == 28800


def test_a_script_is_heard_though_it_keeps_the_gil(tmp_path):
    end = play_game(
        tmp_path,
        """
        sys.setswitchinterval(200)  # no other thread gets a turn between the naps
        audio = ra.RetroAudio("mixer")
        audio.play(steady(0.5, 0.1))
        rendered = audio._bridge.core.rendered
        end = rendered() + RATE // 2
        wait_until(lambda: rendered() >= end, lambda: hold_the_gil(0.01))
        print(emitted_frames())
        """,
    )
    assert np.count_nonzero(emitted(tmp_path)[: int(end), 0]) == 4800


def test_a_call_takes_a_mixer_that_was_reopened_with_no_tick(tmp_path):
    play_game(
        tmp_path,
        """
        audio = ra.RetroAudio("mixer")
        audio.tick()
        pygame.mixer.quit()
        pygame.mixer.init(48000)
        voice = audio.play(steady(0.5, 0.1))
        wait_until(lambda: not voice.playing)
        """,
    )
    assert np.count_nonzero(emitted(tmp_path)[:, 0]) == 4800


def test_what_is_heard_lags_two_buffers_behind_what_is_rendered(tmp_path):
    printed = play_game(
        tmp_path,
        """
        audio = ra.RetroAudio("mixer", buffer=4096)
        run(0.5)
        lags, rendered = [], audio._bridge.core.rendered
        for _ in range(25):  # one for each buffer, so that a stall spoils few of them
            before = rendered()
            wait_until(lambda: rendered() > before, lambda: audio.tick(100))
            lags.append((audio.time * 48000 - audio._dispatcher.heard()) / 4096)
        print(np.median(lags))
        """,
    )
    assert float(printed) == pytest.approx(2.5, abs=0.4)  # and a sound played now is half a buffer ahead


def test_the_clocks_stand_still_under_pygames_pause_and_never_go_back(tmp_path):
    printed = play_game(
        tmp_path,
        """
        waiting_for_the_device.stop()
        audio, times = ra.RetroAudio("mixer"), []
        audio.music.play(steady(0.5, 30))
        mixer = pygame.mixer
        for change, frames in [(int, 20), (mixer.pause, 100), (mixer.unpause, 30), (mixer.quit, 20)]:
            change()
            for _ in range(frames):
                audio.tick(60)
                times.append((audio.time, audio.music.position))
        print(np.diff(times, axis=0).min(), times[119][1] - times[60][1], times[-1][1] - times[119][1])
        """,
    )
    least_step, while_paused, afterwards = map(float, printed.split())
    assert (least_step, while_paused) == (0, 0)
    assert afterwards > 0.3


def test_nothing_is_skipped_after_a_long_pause_of_pygames_mixer(tmp_path):
    play_game(
        tmp_path,
        """
        from pygame_retroaudio.outputs import channel
        channel.STALL_SECONDS = 600  # however late the first callback after the pause is
        audio = ra.RetroAudio("mixer")
        voice = audio.play(sample(np.arange(1, 48001) / 2**16))
        run(0.05)
        pygame.mixer.pause()
        wait_until(lambda: not audio._bridge.core.device_running(), lambda: audio.tick(60))
        audio.tick()
        waiting_for_the_device.stop()
        time.sleep(0.01)
        pygame.mixer.unpause()
        audio.tick()
        waiting_for_the_device.start()
        wait_until(lambda: not voice.playing)
        wait_for_output(0.2)
        """,
    )
    left = emitted(tmp_path)[:, 0]
    assert np.array_equal(left[left != 0] * 2**16, np.arange(1, 48001))


@pytest.mark.parametrize("buffer", [128, 256])
def test_a_small_buffer_is_really_used(tmp_path, buffer):
    printed = play_game(
        tmp_path,
        f"""
        audio = ra.RetroAudio("mixer", buffer={buffer})
        audio.play(steady(0.5, 0.1))
        pygame.mixer.Sound(buffer=np.full(2000, 0.125, np.float32)).play()
        run(0.3)
        print(round(audio.stats.latency * 48000 / 1.5), pygame.mixer.get_busy(), pygame.mixer.Channel(0).get_sound())
        """,
    )
    assert printed.split() == [str(buffer), "True", "None"]
    assert emitted(tmp_path)[:, 0].sum() == 0.5 * 4800 + 0.125 * 1000


@pytest.mark.parametrize("output", ["mixer", "queue"])
def test_another_thread_can_go_on_playing_while_the_game_closes_the_mixer(tmp_path, output):
    play_game(
        tmp_path,
        f"""
        import threading
        audio = ra.RetroAudio({output!r})
        voice = audio.play(steady(), loop=True)

        def steer():
            while True:
                voice.volume = 0.5
                time.sleep(0.002)

        threading.Thread(target=steer, daemon=True).start()
        for _ in range(20):
            pygame.mixer.quit()
            pygame.mixer.init(48000)
            voice.pan = 0
            time.sleep(0.07)
        run(0.1)
        """,
    )
    assert emitted(tmp_path).max() == 0.25
