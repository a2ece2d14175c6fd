"""What is changed during a pause is not heard changing: neither as a blip at the resume, nor as a click in an echo."""

import numpy as np
import pytest
from scenes import RAMP, RATE, hear, largest_step, left, sample, steady

import pygame_retroaudio as ra

PAUSES = {
    "music": lambda audio: (audio.music.pause(), audio.music.resume),
    "bus": lambda audio: (audio.buses.music.pause(), audio.buses.music.resume),
    "engine": lambda audio: (audio.suspend(), audio.resume),
    "jingle": lambda audio: (audio.music.jingle(steady(0, 0.1)), lambda: None),
    "cry": lambda audio: (audio.play_cry(ra.Cry.from_curves(0.1), volume=0), lambda: None),
}


def pad():
    return ra.Stems({"pad": sample([0.5] * 1000, 44100)})


@pytest.mark.parametrize("pause", PAUSES)
@pytest.mark.parametrize("piece", [pad, lambda: ra.Tune.from_mml("T60 C1")], ids=["stems", "tune"])
@pytest.mark.parametrize("silence", [lambda music: music.mute(0), lambda music: music.fade_channel(0, 0, 0)])
def test_a_channel_that_is_silenced_in_a_pause_is_never_heard_again(audio, pause, piece, silence):
    audio.music.play(piece())
    assert hear(audio, 1000).any()
    _, resume = PAUSES[pause](audio)
    hear(audio, 2000)
    silence(audio.music)
    hear(audio, 100)
    resume()
    assert not hear(audio, RATE // 2).any()


def test_a_stem_that_is_shut_and_faded_in_during_a_pause_starts_from_silence(audio):
    audio.music.play(pad())
    hear(audio, 1000)
    audio.music.pause()
    hear(audio, 1000)
    audio.music.fade_channel("pad", 0, seconds=0)
    audio.music.fade_channel("pad", 1, seconds=1)
    audio.music.resume()
    assert left(audio, RATE) == pytest.approx(0.5 * np.arange(RATE) / RATE, abs=0.002)


@pytest.mark.parametrize(
    "change",
    [
        lambda audio, voice: setattr(audio.buses.effects, "volume", 0),
        lambda audio, voice: setattr(audio.buses.effects, "muted", True),
        lambda audio, voice: audio.buses.effects.pause(),
        lambda audio, voice: setattr(voice, "volume", 0),
        lambda audio, voice: setattr(voice, "pan", 1),
        lambda audio, voice: voice.pause(),
        lambda audio, voice: setattr(audio.music, "gain", 0),
        lambda audio, voice: audio.music.mute("pad"),
    ],
)
def test_an_echo_does_not_repeat_a_change_that_was_made_in_a_pause_as_a_click(audio, change):
    audio.buses.master.echo = ra.Echo(delay=0.05, feedback=0, volume=0.5)
    audio.volume = 0.5
    audio.music.play(pad())
    voice = audio.play(steady(0.5), loop=True)
    hear(audio, 9000)
    audio.suspend()
    hear(audio, 1000)
    change(audio, voice)
    audio.resume()
    heard = left(audio, 9000)
    assert heard[-1] == pytest.approx(0.375, abs=0.001)
    assert largest_step(heard[2 * RAMP :]) < 1.3 * 0.125 / RAMP


@pytest.mark.parametrize(("name", "effect"), [("reverb", ra.Reverb(volume=1)), ("echo", ra.Echo(0.01, 0.9))])
def test_a_tail_that_is_switched_off_in_a_pause_is_never_heard_again(audio, name, effect):
    setattr(audio.buses.effects, name, effect)
    audio.play(steady(0.25, 0.1))
    assert hear(audio, 6000)[-100:].any()
    audio.suspend()
    hear(audio, 1000)
    setattr(audio.buses.effects, name, None)
    audio.resume()
    assert not hear(audio, 2000).any()


@pytest.mark.parametrize(("name", "effect"), [("lowpass", 100), ("eq", ra.EQ(low=6))])
def test_what_a_filter_still_holds_of_a_stopped_sound_is_ramped_in(audio, name, effect):
    setattr(audio.buses.effects, name, effect)
    audio.play(steady(0.25), loop=True)
    hear(audio, 9000)
    audio.buses.effects.pause()
    hear(audio, 1000)
    audio.stop_all()
    audio.buses.effects.resume()
    assert largest_step(np.concatenate([[0], left(audio, 2000)])) < 0.5 / RAMP
