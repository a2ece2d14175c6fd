"""A tune played as an effect, which is rendered once and then counts as a loaded sound."""

import io

import numpy as np
import pytest
from chip_measure import TRIANGLE
from scenes import RATE
from tune_playing import control, load_tune, midi_bytes, note, plain_tune, played, stereo, strength

import pygame_retroaudio as ra

STEP = 2**-15
BYTES_A_SECOND = 4 * RATE


def midi_file(folder, seconds, name="fanfare.mid"):
    (folder / name).write_bytes(midi_bytes(note(0, 0.1), length=seconds))
    return folder / name


@pytest.mark.parametrize(
    "make",
    [
        lambda: ra.Tune.from_mml("T200 L16 CEG>C"),
        lambda: load_tune(control(0, 10, 20), note(0, 0.3), note(0.3, 0.1, 49, channel=9)),
    ],
)
def test_it_sounds_as_one_pass_of_the_music_does(audio, make):
    voice = audio.play(make())
    wave = stereo(audio, 4)
    assert np.abs(wave).max() > 0.05
    assert wave == pytest.approx(played(make(), 4, loop=False), abs=STEP)
    audio.tick()
    assert not voice.playing


def test_its_last_release_rings_out_and_its_loop_is_not_taken(audio):
    ringing = TRIANGLE.replace(envelope=ra.Envelope(0, 0, 1, 3, release_curve="linear"))
    audio.play(plain_tune(control(0.1, 111, 0), note(0.2, 0.3), instrument=ringing))
    assert np.flatnonzero(stereo(audio, 5)[:, 0])[-1] / RATE == pytest.approx(3.5, abs=0.005)


def test_it_mixes_over_a_tune_that_is_the_music_and_takes_a_pitch(audio):
    audio.music.play(plain_tune(note(0, 1, 60)))
    audio.play(ra.Cue(plain_tune(note(0, 2, 60)), pitch=2))
    wave = stereo(audio, 1)[:, 0]
    assert strength(wave, 72, 0.1, 0.9) == pytest.approx(strength(wave, 60, 0.1, 0.9), rel=0.02)
    assert strength(wave, 60, 0.1, 0.9) > 0.05


def test_its_closing_rest_keeps_repeats_in_time(audio):
    audio.play(plain_tune(note(0, 0.1), length=0.5), times=2)
    first, second = stereo(audio, 1).reshape(2, -1)
    assert first.any()
    assert second == pytest.approx(first, abs=STEP)


def test_one_with_no_notes_is_silent(audio):
    audio.play(audio.load(io.BytesIO(midi_bytes())))
    assert not stereo(audio, 0.2).any()


def test_one_that_is_too_long_is_refused_by_name_and_still_plays_as_music(tmp_path):
    path = midi_file(tmp_path, 3600)
    with ra.RetroAudio("offline") as audio:
        with pytest.raises(ra.LimitError, match=r"fanfare\.mid: rendered, .*music\.play"):
            audio.play(path)
        audio.music.play(path)


def test_it_counts_once_against_the_limits_until_it_is_freed():
    first, second = (plain_tune(note(0, 0.5), length=1) for _ in range(2))
    with ra.RetroAudio("offline", limits=ra.Limits(sound_bytes=3 * BYTES_A_SECOND // 2)) as audio:
        voices = [audio.play(first) for _ in range(3)]
        with pytest.raises(ra.LimitError, match="decoded sounds"):
            audio.play(second)
        audio.free(first)
        assert not any(voice.playing for voice in voices)
        assert audio.play(second).playing


def test_those_that_were_played_by_path_make_room_for_others(tmp_path):
    with ra.RetroAudio("offline", limits=ra.Limits(sounds=2)) as audio:
        for number in range(5):
            audio.play(midi_file(tmp_path, 0.2, f"{number}.mid"))
            assert stereo(audio, 1).any()
            audio.tick()
