import itertools

import pygame
import pytest
from scenes import RAMP, hear, left, sample, steady

import pygame_retroaudio as ra


def test_variations_never_repeat_and_all_come_up(audio):
    cue = ra.Cue(sample([0.25]), sample([0.5]), sample([0.75]), seed=1)
    heard = [audio.play(cue) and left(audio, 2)[0] for _ in range(60)]
    assert set(heard) == {0.25, 0.5, 0.75}
    assert all(one != other for one, other in itertools.pairwise(heard))


def test_random_pitch_and_volume_stay_in_range_and_follow_the_seed(audio):
    def draws(seed):
        cue = ra.Cue(steady(), volume=(0.5, 1), pitch=(0.9, 1.1), seed=seed)
        return [(voice.volume, voice.pitch) for voice in (audio.play(cue, 0.5, pitch=2) for _ in range(20))]

    assert draws(7) == draws(7) != draws(8)
    assert len(set(draws(7))) == 20
    assert all(0.25 <= volume <= 0.5 and 1.8 <= pitch <= 2.2 for volume, pitch in draws(7))


def test_a_cap_on_copies_stops_the_oldest(audio):
    cue = ra.Cue(steady(0.125), max_copies=2)
    voices = [audio.play(cue) for _ in range(4)]
    assert left(audio, 500)[-1] == 0.25
    assert [voice.playing for voice in voices] == [False, False, True, True]


def test_a_cooldown_refuses_plays_that_come_too_soon(audio):
    cue = ra.Cue(sample([1]), cooldown=0.05)
    assert [audio.play(cue) and left(audio, 800)[0] for _ in range(7)] == [1, 0, 0, 1, 0, 0, 1]


def test_a_position_gives_pan_and_level_and_follows_both_ends(audio):
    listener = audio.listener
    listener.position, listener.near, listener.far, listener.width = (100, 0), 100, 300, 400
    voice = audio.play(steady(1, 2), position=pygame.Vector2(300, 0))
    assert hear(audio, 1)[0] == pytest.approx([0.25, 0.5])
    listener.position = (400, 0)
    assert hear(audio, RAMP + 1)[-1] == pytest.approx([1, 0.75])
    voice.position = (400, 300)
    assert hear(audio, RAMP + 1)[-1] == pytest.approx([0, 0])


def test_a_fade_goes_on_while_the_listener_moves(audio):
    voice = audio.play(steady(1, 2), position=(0, 0))
    voice.fade_to(0, 1)
    for frame in range(30):
        audio.listener.position = (0, frame)
        out = left(audio, 800)
    assert out[-1] == pytest.approx(0.5, abs=0.001)


def test_freeing_a_cue_stops_all_of_its_sounds(audio):
    cue = ra.Cue(steady(0.1), steady(0.2))
    audio.play(cue), audio.play(cue)
    assert left(audio, 100)[-1] == pytest.approx(0.3)
    audio.free(cue)
    assert left(audio, 500)[-1] == 0
