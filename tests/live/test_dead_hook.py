"""A hook that SDL_mixer never calls is noticed, and one that is merely kept waiting is not given up."""

import numpy as np
import pytest
from live_games import emitted, play_game, sounding

RECORD_WARNINGS = """
    from pygame_retroaudio.native import libraries, sdl_mixer
    caught = []
    warnings.simplefilter("always")
    warnings.showwarning = lambda message, *rest: caught.append(str(message))
    register = sdl_mixer.register_effect
"""
FAULTS = {
    "refused": "sdl_mixer.register_effect = lambda *arguments: False",
    "ignored": "sdl_mixer.register_effect = lambda *arguments: True",
    "only-the-channel-is-called": "sdl_mixer.register_effect = lambda at, *rest: at < 0 or register(at, *rest)",
    # What PyInstaller did to a bare name on Windows.
    "second-copy-of-the-library": """import shutil
    in_use = libraries.file_of("SDL2_mixer", sdl_mixer.library())
    copy = ctypes.CDLL(shutil.copy(in_use, __file__ + in_use.name))
    sdl_mixer.library = lambda: copy""",
}
RAMP = "sample((np.arange(30000) + 1) / 32768)"
VERDICT = '\n    print(audio.output, len(caught), all("queued" in each for each in caught))'
EVERY_VOLUME = (
    "[pygame.mixer.Channel(each).set_volume({}) for each in range(pygame.mixer.get_num_channels())]"
)


@pytest.mark.parametrize("waiting", ["run(1)", "wait_until(lambda: not voice.playing); wait_for_output(0.6)"])
@pytest.mark.parametrize("fault", FAULTS)
def test_the_queue_takes_over_with_one_warning_and_loses_nothing(tmp_path, fault, waiting):
    game = f"""
    {FAULTS[fault]}
    audio = ra.RetroAudio()
    voice = audio.play({RAMP})
    {waiting}
    audio.close()
    assert pygame.mixer.get_num_channels() == 8"""
    assert play_game(tmp_path, RECORD_WARNINGS + game + VERDICT).split() == ["queue", "1", "True"]
    np.testing.assert_allclose(sounding(emitted(tmp_path)[:, 0]), (np.arange(30000) + 1) / 32768, rtol=0.01)


def test_a_game_that_makes_no_further_call_gets_its_sound(tmp_path):
    game = f"""
    {FAULTS["ignored"]}
    audio = ra.RetroAudio("mixer")
    audio.play(steady(0.5), loop=True)
    wait_until(lambda: caught)
    wait_for_output(1.5)"""
    assert play_game(tmp_path, RECORD_WARNINGS + game + VERDICT).split() == ["queue", "1", "True"]
    assert np.count_nonzero(emitted(tmp_path)[:, 0]) > 48000


@pytest.mark.parametrize(
    "mischief",
    [
        "pygame.mixer.stop()",
        "pygame.mixer.set_num_channels(2)",
        "pygame.mixer.pause(); time.sleep(0.3); pygame.mixer.unpause()",
        "pygame.mixer.quit(); pygame.mixer.init(48000, 32, 2, 1024)",
        "time.sleep(0.02); " + EVERY_VOLUME.format(0.5),
    ],
)
def test_it_is_noticed_whatever_the_game_does_to_the_mixer_first(tmp_path, mischief):
    game = f"""
    {FAULTS["ignored"]}
    audio = ra.RetroAudio()
    {mischief}
    audio.play(steady(0.5), loop=True)
    wait_until(lambda: audio.tick() is None or caught)
    run(0.5)"""
    assert play_game(tmp_path, RECORD_WARNINGS + game + VERDICT).split() == ["queue", "1", "True"]
    assert np.count_nonzero(emitted(tmp_path)[:, 0]) > 12000


@pytest.mark.parametrize(
    "meanwhile",
    ["pass", "pygame.mixer.stop()", "pygame.mixer.pause()", EVERY_VOLUME.format(1), EVERY_VOLUME.format(0.5)],
)
def test_a_device_that_is_slow_to_call_raises_no_alarm(tmp_path, meanwhile):
    game = f"""
    waiting_for_the_device.stop()
    pygame.mixer.init(48000, 32, 2)
    wait_until(emitted_frames)  # the device now sleeps
    audio = ra.RetroAudio()
    {meanwhile}
    wait_until(lambda: audio.tick() is None or audio._bridge.core.hook_called())
    time.sleep(0.2)"""
    printed = play_game(tmp_path, RECORD_WARNINGS + game + VERDICT, SDL_DISKAUDIODELAY="1500")
    assert printed.split() == ["mixer", "0", "True"]


def test_a_mixer_that_is_paused_from_the_start_raises_no_alarm(tmp_path):
    game = """
    audio = ra.RetroAudio()
    pygame.mixer.pause()
    time.sleep(1.3)
    pygame.mixer.unpause()
    audio.play(steady(0.5, 0.1))
    run(0.3)"""
    assert play_game(tmp_path, RECORD_WARNINGS + game + VERDICT).split() == ["mixer", "0", "True"]
    assert np.count_nonzero(emitted(tmp_path)[:, 0]) == 4800


@pytest.mark.parametrize("fault", ["pass", FAULTS["ignored"]], ids=["slow", "dead"])
@pytest.mark.parametrize(
    "meanwhile", ["pygame.mixer.quit()", EVERY_VOLUME.format(0.5)], ids=["quit", "volume"]
)
def test_closing_while_the_hook_is_in_doubt_leaves_nothing_playing(tmp_path, fault, meanwhile):
    game = f"""
    {fault}
    pygame.mixer.init()
    time.sleep(0.05)
    with ra.RetroAudio() as audio:
        {meanwhile}
        time.sleep(0.2)
    assert not pygame.mixer.get_init() or (pygame.mixer.get_busy(), pygame.mixer.get_num_channels()) == (False, 8)"""
    play_game(tmp_path, RECORD_WARNINGS + game, SDL_DISKAUDIODELAY="1000")
