"""Buses beyond the built-in five, which so far only the package itself can add."""

import pytest
from scenes import RAMP, hear, left, steady

import pygame_retroaudio as ra
from pygame_retroaudio.kernel.shared.protocol import SoundType
from pygame_retroaudio.playback.bridge.voice_table import VoiceHandle
from pygame_retroaudio.playback.buses import Bus
from pygame_retroaudio.playback.compiled import clip_of


def play_on(audio, bus, level):
    sound = steady(level, 10)
    return audio._voices.start(
        VoiceHandle(audio._voices, bus=bus.index), SoundType.CLIP, clip_of(sound), sound
    )


def test_a_nested_bus_has_the_volumes_and_pauses_of_those_above_it(audio):
    outer = audio._mix.add("outer", audio._mix.effects)
    inner = audio._mix.add("inner", outer)
    Bus(inner).volume = Bus(outer).volume = audio.buses.effects.volume = 0.5
    play_on(audio, inner, 0.8)
    audio.play(steady(0.5))
    assert left(audio, 100) == pytest.approx(0.8 / 8 + 0.5 / 2)
    Bus(outer).pause()
    assert left(audio, 1000)[RAMP:] == pytest.approx(0.5 / 2)


@pytest.mark.parametrize("pooled", [True, False])
@pytest.mark.parametrize("muted_by_cry", [True, False])
def test_a_buss_policy_is_apart_from_where_it_leads(pooled, muted_by_cry):
    with ra.RetroAudio("offline", voices=1) as audio:
        bus = audio._mix.add("ambience", audio._mix.ui, pooled=pooled, muted_by_cry=muted_by_cry)
        for level in (0.125, 0.25):
            play_on(audio, bus, level)
        level = 0.25 if pooled else 0.375
        assert hear(audio, 100) == pytest.approx(level)
        audio.play_cry(ra.Cry.from_curves(1, tone=ra.CryChannel(volume=0)))
        assert left(audio, 4800)[-1] == (0 if muted_by_cry else level)
