import numpy as np
import pytest
import tiny_modules as tiny
from module_probes import libopenmpt_output, notes_in, pitch, play
from tiny_modules import BAR, frequency

import pygame_retroaudio as ra

# libopenmpt's own output moves by a few millionths with the size of the pieces that it is asked for.
CHUNKING = 1e-5
CHORD = [tiny.bar(0, 4, 7, 11)]


@pytest.mark.usefixtures("libopenmpt")
@pytest.mark.parametrize("rate", [16000, 48000, 96000])
def test_the_output_is_libopenmpts_own_across_the_loop(format, rate):
    data = tiny.chord(format)
    sound = play(data, 1.2 * BAR, "openmpt", rate)
    assert np.abs(sound - libopenmpt_output(data, len(sound), rate)).max() < CHUNKING


@pytest.mark.usefixtures("libopenmpt")
def test_real_modules_come_out_as_libopenmpt_plays_them(real_module):
    sound = play(real_module, 4, "openmpt")
    assert np.abs(sound - libopenmpt_output(real_module, len(sound))).max() < CHUNKING


def test_a_loud_module_does_not_clip_inside_libxmp():
    loud, quiet = (play(tiny.build("it", CHORD, mix_volume=level), 0.5, "xmp") for level in (96, 24))
    assert np.abs(loud).max() > 1
    assert np.abs(loud - 4 * quiet).max() < 0.02


@pytest.mark.usefixtures("libopenmpt")
def test_auto_prefers_libopenmpt():
    with ra.RetroAudio(output="offline") as audio:
        assert audio.load(tiny.tone()).tracker == "openmpt"


@pytest.mark.usefixtures("no_libopenmpt")
def test_modules_play_without_libopenmpt(format):
    assert notes_in(play(tiny.chord(format), 0.5, "auto")) == {0, 4, 7, 11}


@pytest.mark.usefixtures("no_libopenmpt")
def test_real_modules_play_without_libopenmpt(real_module):
    assert np.std(play(real_module, 3, "auto")) > 0.005


def test_a_669_plays(tracker):
    assert pitch(play(tiny.composer_669(), 0.5, tracker)) == pytest.approx(frequency(0), rel=0.05)


@pytest.mark.parametrize("rate", [16000, 44100, 96000])
def test_pitch_and_timing_hold_at_any_rate(tracker, rate):
    sound = play(tiny.intro_and_loop("xm"), BAR + 0.3, tracker, rate)
    change = round(BAR * rate)
    assert pitch(sound[change - rate // 4 : change], rate) == pytest.approx(frequency(0), rel=0.003)
    assert pitch(sound[change + rate // 100 :], rate) == pytest.approx(frequency(7), rel=0.003)


def test_block_size_does_not_change_the_sound(audio, tracker):
    data = tiny.chord("it")
    audio.music.play(audio.load(data))
    audio.tick()
    pieces = [audio.render(frames) for frames in (1, 7, 255, 256, 1000, 4097, 18384)]
    assert np.array_equal(np.concatenate(pieces), play(data, 0.5, tracker))
