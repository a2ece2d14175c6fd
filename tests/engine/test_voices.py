import numpy as np
import pytest
from scenes import RAMP, RATE, amplitude, decibels, hear, hiss, largest_step, left, sample, sine, steady

import pygame_retroaudio as ra


def test_a_sample_at_the_engines_rate_comes_out_unchanged(audio):
    sound = hiss(5000, 2, level=1)
    audio.play(sample(sound))
    out = hear(audio, 5100)
    assert (out[:5000] == sound).all()
    assert not out[5000:].any()


def test_nothing_sounds_before_the_tick(audio):
    audio.tick()
    audio.play(steady())
    assert not audio.render(100).any()
    assert left(audio, 1)[0] == 0.5


def test_clicks_on_every_sixth_frame_are_4800_samples_apart(audio):
    click, frames = sample([1]), []
    for frame in range(60):
        if frame % 6 == 0:
            audio.play(click)
        frames.append(left(audio, 800))
    assert list(np.flatnonzero(np.concatenate(frames))) == list(range(0, 48000, 4800))


@pytest.mark.parametrize(
    ("law", "pan", "gains"),
    [
        ("balance", 0, (1, 1)),
        ("balance", 0.25, (0.75, 1)),
        ("linear", 0, (0.5, 0.5)),
        ("linear", -1, (1, 0)),
        ("constant_power", 0, (0.5**0.5, 0.5**0.5)),
    ],
)
def test_pan_laws(law, pan, gains):
    audio = ra.RetroAudio("offline", pan_law=law)
    audio.play(sample([1]), pan=pan)
    assert hear(audio, 1)[0] == pytest.approx(gains)


@pytest.mark.parametrize(
    ("interpolation", "expected"),
    [("linear", [0, 0.1, 0.2, 0.3, 0.4, 0.5]), ("nearest", [0, 0, 0.4, 0.4, 0.4, 0.4])],
)
def test_interpolation_between_frames(interpolation, expected):
    audio = ra.RetroAudio("offline", interpolation=interpolation)
    audio.play(sample([0, 0.4, 0.8]), pitch=0.25)
    assert left(audio, 6) == pytest.approx(expected)


@pytest.mark.parametrize("pitch", [0.3, 0.9, 1.5, 2, 3.7])
def test_sinc_interpolation_gives_the_ideal_tone(pitch):
    audio = ra.RetroAudio("offline", interpolation="sinc")
    audio.play(sample(sine(3000, 0.1)), pitch=pitch, loop=True)
    assert np.abs(left(audio, RATE) - sine(3000 * pitch))[1000:].max() < 1e-4


def test_sinc_interpolation_does_not_alias():
    audio = ra.RetroAudio("offline", interpolation="sinc")
    audio.play(sample(sine(18000)), pitch=2)
    assert decibels(np.abs(left(audio, 20000)[1000:]).max() / 0.5) < -80


def test_a_loop_plays_its_intro_once(audio):
    audio.play(sample(np.arange(1, 7) / 8), loop=True, loop_start=2 / RATE, loop_end=5 / RATE)
    assert list(left(audio, 11) * 8) == [1, 2, 3, 4, 5, 3, 4, 5, 3, 4, 5]


def test_a_samples_own_loop_points_apply_only_when_it_loops(audio):
    sound = sample(np.arange(1, 5) / 8, loop_start=1 / RATE, loop_end=3 / RATE)
    audio.play(sound)
    assert list(left(audio, 6) * 8) == [1, 2, 3, 4, 0, 0]
    audio.play(sound, loop=True)
    assert list(left(audio, 6) * 8) == [1, 2, 3, 2, 3, 2]


def test_an_empty_loop_is_refused(audio):
    with pytest.raises(ra.ArgumentError, match="loop_end"):
        audio.play(steady(), loop=True, loop_start=0.5, loop_end=0.5)


def test_a_stop_ramps_for_five_milliseconds(audio):
    voice = audio.play(steady())
    hear(audio, 100)
    voice.stop()
    assert not voice.playing
    assert left(audio, 300) == pytest.approx(0.5 * np.maximum(1 - np.arange(300) / RAMP, 0), abs=1e-6)


def test_fades_are_straight_lines(audio):
    voice = audio.play(steady(1), fade=0.1)
    assert left(audio, 4800) == pytest.approx(np.arange(4800) / 4800, abs=1e-6)
    voice.fade_to(0.5, 0.1)
    assert left(audio, 4800) == pytest.approx(1 - np.arange(4800) / 9600, abs=1e-6)
    voice.stop(fade=0.1)
    assert left(audio, 4799) == pytest.approx(0.5 - np.arange(4799) / 9600, abs=1e-6)
    assert voice.playing
    hear(audio, 1)
    assert not voice.playing


def test_a_slow_fade_cannot_draw_out_a_quicker_one(audio):
    voice = audio.play(steady())
    hear(audio, 10)
    voice.stop(0.01)
    voice.stop(0.5)
    assert not left(audio, 1000)[480:].any()


def test_a_live_change_of_pitch_keeps_the_wave_whole(audio):
    voice = audio.play(sample(sine(440)))
    before = left(audio, 1000)
    voice.pitch = 2
    after = left(audio, 9600)
    assert amplitude(after, 880) == pytest.approx(0.5, rel=0.01)
    assert largest_step(np.concatenate([before, after])) < 0.5 * 2 * np.pi * 881 / RATE


def test_on_end_is_called_once_from_the_tick(audio):
    calls = []
    voice = audio.play(sample([1, 1]), on_end=lambda: calls.append(voice.playing))
    assert voice.playing
    hear(audio, 2)
    assert calls == []
    audio.tick()
    audio.tick()
    assert calls == [False]


def test_a_stale_handle_cannot_reach_the_next_sound(audio):
    stale = audio.play(sample([1]))
    hear(audio, 10)
    audio.play(steady())
    stale.volume, stale.pan, stale.pitch = 0, 1, 2
    stale.stop()
    assert (hear(audio, 500) == 0.5).all()


@pytest.mark.parametrize(
    ("steal", "survivors"),
    [("oldest", "bcd"), ("quietest", "acd"), ("lowest_priority", "abd"), ("none", "abc")],
)
def test_stealing_policies(steal, survivors):
    audio, sound = ra.RetroAudio("offline", voices=3, steal=steal), steady(0.1)
    voices = {}
    for name, volume, priority in [("a", 1, 1), ("b", 0.25, 1), ("c", 0.5, 0), ("d", 0.75, 1)]:
        voices[name] = audio.play(sound, volume, priority=priority)
        out = left(audio, 500)
    assert "".join(name for name, voice in voices.items() if voice.playing) == survivors
    assert out[-1] == pytest.approx(0.1 * sum(voices[name].volume for name in survivors))
    assert largest_step(out) < 0.1 / RAMP * 1.01
    assert (audio.stats.steals, audio.stats.drops) == ((0, 1) if steal == "none" else (1, 0))


@pytest.mark.parametrize("steal", ["oldest", "quietest", "lowest_priority"])
def test_no_sound_steals_from_a_higher_priority_and_ties_go_by_age(steal):
    audio, sound = ra.RetroAudio("offline", voices=2, steal=steal), steady(0.1)
    voices = [audio.play(sound, priority=priority) for priority in (1, 1, 0, 1)]
    audio.tick()
    assert [voice.playing for voice in voices] == [False, True, False, True]


def test_music_cries_and_ui_sounds_are_outside_the_pool():
    audio = ra.RetroAudio("offline", voices=1)
    audio.music.play(steady())
    others = [audio.play_cry(ra.Cry.generate("newt"), exclusive=False), audio.ui.play("alarm_urgent")]
    effects = [audio.play(steady(), priority=9) for _ in range(3)]
    hear(audio, 500)
    assert [voice.playing for voice in others + effects] == [True, True, False, False, True]
    assert audio.music.playing


def test_a_slot_replaces_only_its_own_sound(audio):
    sound = steady(0.1)
    voices = [audio.play(sound, slot=slot) for slot in (None, 0, 1, 0)]
    audio.tick()
    assert [voice.playing for voice in voices] == [True, False, True, True]


def test_a_slot_gets_a_voice_even_when_stealing_is_off():
    audio = ra.RetroAudio("offline", voices=1, steal="none")
    first, second = audio.play(steady()), audio.play(steady(), slot=0)
    audio.tick()
    assert (first.playing, second.playing) == (False, True)


def test_a_delay_and_a_time_land_on_their_exact_frames(audio):
    hear(audio, 1000)
    audio.play(sample([1]), delay=0.25)
    audio.play(sample([1]), at=audio.time + 0.5)
    audio.play(sample([1]), delay=0.3).stop()
    assert list(np.flatnonzero(left(audio, RATE))) == [12000, 24000]


def test_stop_all_stops_everything_and_nothing_after_it(audio):
    audio.music.play(steady(0.1))
    voices = [audio.play(steady(0.1)), audio.play(steady(0.1), delay=0.1), audio.ui.play("alarm_urgent")]
    hear(audio, 500)
    audio.stop_all()
    audio.play(steady(0.25))
    assert (left(audio, 9600)[RAMP:] == 0.25).all()
    assert not any(voice.playing for voice in voices)
    assert not audio.music.playing


def test_in_a_flood_plays_are_dropped_and_counted_but_no_stop_or_last_value_is(audio):
    sound = steady(0.25)
    kept = audio.play(sound, loop=True, priority=1)
    hear(audio, 10)
    flood = [audio.play(sound, loop=True) for _ in range(10_000)]
    for index, voice in enumerate(flood):
        voice.pan = voice.volume = kept.volume = index / 19_998
        voice.stop()
    assert (left(audio, 1000)[RAMP:] == 0.125).all()
    assert audio.stats.drops > 5000
    assert audio.stats.voices == 1


def test_numbers_clamp_and_nonsense_raises(audio):
    voice = audio.play(steady(), volume=7, pan=-np.inf, pitch=np.float32(0))
    assert (voice.volume, voice.pan, voice.pitch) == (1, -1, 0.1)
    with pytest.raises(ValueError, match="volume is NaN"):
        voice.volume = np.nan
    with pytest.raises(TypeError, match="pan must be a number"):
        audio.play(steady(), pan="left")
    with pytest.raises(ra.ArgumentTypeError, match="play_cry"):
        audio.play(ra.Cry.generate("newt"))


def test_a_flood_of_effects_leaves_room_for_a_cry_and_a_ui_sound(audio):
    sound = steady()
    assert not [audio.play(sound) for _ in range(3000)][-1].playing
    assert audio.play_cry(ra.Cry.generate(1)).playing
    assert audio.ui.play("confirm").playing
