"""The frame clock, on a wall clock that moves only when the test or a sleep moves it."""

import random

import numpy as np
import pytest
from scenes import RATE, sample

import pygame_retroaudio as ra

CLICK = sample([0.5])
# 2 ms of work, the silent output's margin of 4 ms, and up to 1 ms of slack.
LIGHT_FRAME_DELAY = pytest.approx(0.0065, abs=0.0006)


def delays(wall, rate, works):
    """Seconds from the start of each frame, which plays a click and then works, until that click sounds."""
    began, starts, clicks = wall.now, [], set()
    with ra.RetroAudio("silent") as audio:
        audio.tick(rate)
        for work in [*works, None]:
            if work is not None:
                starts.append(wall.now - began)
                audio.play(CLICK)
            wall.sleep(0.1 if work is None else work)
            audio.tick(rate)
            heard = np.flatnonzero(audio.tap(RATE // 2)[:, 0])  # first, since it may render one more frame
            clicks.update(audio._bridge.core.rendered() - RATE // 2 + heard)
    return np.array(sorted(clicks)) / RATE - starts


@pytest.mark.parametrize("rate", [10, 30, 60, 144])
def test_sound_trails_the_call_by_the_frames_work_and_not_by_its_wait(wall, rate):
    assert delays(wall, rate, [0.002] * 3 * rate)[-5:] == LIGHT_FRAME_DELAY


@pytest.mark.parametrize("rate", [10, 30, 60])
def test_sounds_keep_their_spacing_when_the_work_varies(wall, rate):
    dice = random.Random(rate)
    found = delays(wall, rate, [dice.uniform(0.002, 0.012) for _ in range(300)])[60:]
    assert np.abs(np.diff(found)).max() < 0.0002
    assert found.max() <= 0.012 + 0.004 + 0.0001


def test_one_slow_frame_does_not_delay_the_sounds_after_it(wall):
    found = delays(wall, 30, [0.002] * 90 + [0.03] + [0.002] * 10)
    assert found[91:] == LIGHT_FRAME_DELAY


def test_the_delay_comes_down_again_when_the_frames_get_light(wall):
    assert delays(wall, 30, [0.025] * 40 + [0.002] * 80)[-1] == LIGHT_FRAME_DELAY


def test_frames_last_what_the_rate_says_and_do_not_race_after_a_stall(wall):
    with ra.RetroAudio("silent") as audio:
        audio.tick(60)
        lengths = []
        for work in (0.001, 0.01, 2.0, 0.001, 0.001, 0.015):
            began = wall.now
            wall.sleep(work)
            audio.tick(60)
            lengths.append(wall.now - began)
    assert lengths == pytest.approx([1 / 60, 1 / 60, 2, 1 / 60, 1 / 60, 1 / 60])


def test_calls_before_the_first_tick_go_out_at_once_and_together(wall):
    with ra.RetroAudio("silent") as audio:
        audio.play(CLICK)
        wall.sleep(0.001)
        audio.play(CLICK, 0.5)
        audio.play(CLICK).stop()
        wall.sleep(0.009)
        out = audio.tap(480)[:, 0]
    assert list(out[out != 0]) == [0.75]
    assert out.argmax() == pytest.approx(0.004 * RATE, abs=1)


def test_the_delay_holds_steady_while_slow_frames_go_on_coming(wall):
    works = [0.012] * 10 + ([0.002] * 49 + [0.012]) * 8
    assert np.ptp(delays(wall, 60, works)[10:]) < 0.0001
