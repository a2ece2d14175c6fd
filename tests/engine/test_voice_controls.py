"""Starting part-way, repeats, durations, pauses, following on, and stopping by sound."""

from importlib.resources import files

import numpy as np
import pygame
import pytest
from scenes import RAMP, RATE, hear, hiss, in_blocks, largest_step, left, sample, sine, steady, write

import pygame_retroaudio as ra

BEEP = ra.Instrument(envelope=ra.Envelope(attack=0, decay=0, sustain=1, release=0)).sfx("A4", duration=0.1)


def rendered(play, frames, **options):
    with ra.RetroAudio("offline", **options) as audio:
        play(audio)
        return left(audio, frames)


def test_a_start_part_way_ramps_in_on_the_right_frame(audio):
    wave = hiss(4800)
    audio.play(sample(wave), start=0.05)
    out = left(audio, 2500)
    assert (out[RAMP:2400] == wave[2400 + RAMP :]).all()
    assert out[:RAMP] == pytest.approx(wave[2400 : 2400 + RAMP] * np.arange(RAMP) / RAMP, abs=1e-6)
    assert not out[2400:].any()


def test_an_sfx_can_start_part_way(audio):
    voice = audio.play(BEEP, start=0.06)
    out = left(audio, 4800)
    assert np.flatnonzero(abs(out) > 0.01)[-1] == pytest.approx((BEEP.duration - 0.06) * RATE, abs=RAMP)
    assert not voice.playing


@pytest.mark.parametrize("sound", [steady(0.5, 0.1), BEEP])
def test_a_start_beyond_the_end_plays_nothing_unless_it_repeats(audio, sound):
    voice = audio.play(sound, start=5)
    assert not left(audio, 500).any()
    assert not voice.playing
    audio.play(sound, start=5, times=2)
    assert left(audio, 500).any()
    audio.stop()
    hear(audio, RAMP)
    audio.play(sound, start=5, loop=True)
    assert left(audio, 500).any()


@pytest.mark.parametrize("rate", [48000, 44100, 8000])
@pytest.mark.parametrize("frames", [1, 7, 900])
@pytest.mark.parametrize("pitch", [1, 3.3])
def test_repeats_sound_as_the_sound_written_out(rate, frames, pitch):
    wave = hiss(frames)
    repeated = rendered(lambda audio: audio.play(sample(wave, rate), 0.5, 0, pitch, times=200), 9000)
    whole = rendered(lambda audio: audio.play(sample(np.tile(wave, 200), rate), 0.5, 0, pitch), 9000)
    assert repeated == pytest.approx(whole, abs=2e-4)


def test_repeats_of_a_loop_have_the_intro_before_and_the_rest_after(audio):
    audio.play(sample([0.1, 0.2, 0.3, 0.4]), times=3, loop_start=1 / RATE, loop_end=3 / RATE)
    assert left(audio, 9) == pytest.approx([0.1, 0.2, 0.3, 0.2, 0.3, 0.2, 0.3, 0.4, 0])


def test_only_the_first_pass_starts_part_way(audio):
    voice = audio.play(steady(0.5, 0.1), start=0.05, times=2)
    assert np.flatnonzero(left(audio, 9600))[-1] == 7199
    assert not voice.playing


def test_an_sfx_repeats(audio):
    audio.play(BEEP, times=3)
    assert np.flatnonzero(abs(left(audio, RATE)) > 0.01)[-1] == pytest.approx(
        3 * BEEP.duration * RATE, abs=RAMP
    )


def test_a_pygame_sound_repeats_on_its_first_play_and_later_ones(audio):
    pygame.mixer.init(RATE, -16, 2, allowedchanges=0)
    try:
        sound = pygame.mixer.Sound(array=np.full((100, 2), 8192, np.int16))
        for _ in range(2):
            audio.play(sound, times=3)
            assert np.count_nonzero(left(audio, 500)) == 300
    finally:
        pygame.mixer.quit()


@pytest.mark.parametrize(
    "options",
    [{"times": 2, "loop": True}, {"times": 1.5}, {"start": "1"}, {"duration": float("nan")}, {"after": 1}],
)
def test_bad_controls_are_refused(audio, options):
    with pytest.raises(ra.RetroAudioError):
        audio.play(steady(), **options)
    assert not audio.busy


@pytest.mark.parametrize("pitch", [0.5, 1, 2])
def test_a_duration_is_in_real_seconds_and_ends_without_a_click(audio, pitch):
    voice = audio.play(steady(), pitch=pitch, loop=True, duration=0.05)
    out = left(audio, 3000)
    assert np.flatnonzero(out)[-1] == 2399
    assert largest_step(out[200:]) < 0.51 / RAMP
    assert not voice.playing


def test_a_duration_of_nothing_plays_nothing(audio):
    voice = audio.play(steady(), duration=0)
    assert not left(audio, 100).any()
    assert not voice.playing


def test_a_pause_holds_one_voice_where_it_is(audio):
    wave = hiss(4800, level=0.25)
    voice = audio.play(sample(wave), pan=-1)
    audio.play(steady(), pan=1)
    hear(audio, 1000)
    voice.pause()
    out = hear(audio, 9000)
    assert not out[RAMP:, 0].any()
    assert (out[:, 1] == 0.5).all()
    assert (voice.playing, voice.paused, voice.time) == (True, True, pytest.approx((1000 + RAMP) / RATE))
    voice.resume()
    assert (left(audio, 1000)[RAMP:] == wave[1000 + 2 * RAMP : 2000 + RAMP]).all()
    assert not voice.paused


@pytest.mark.parametrize("options", [{}, {"delay": 0.01}, {"duration": 0.02}])
def test_a_voice_that_is_paused_before_it_sounds_loses_nothing(audio, options):
    voice = audio.play(sample(hiss(2000)), **options)
    voice.pause()
    assert not left(audio, 5000).any()
    voice.resume()
    assert (
        left(audio, 3000) == rendered(lambda other: other.play(sample(hiss(2000)), **options), 3000)
    ).all()


@pytest.mark.parametrize("wait", [0, 100, 1000])
def test_a_paused_voice_stops_at_once(audio, wait):
    ended = []
    voice = audio.play(steady(), on_end=lambda: ended.append(1))
    hear(audio, 100)
    voice.pause()
    hear(audio, wait)
    voice.stop(fade=5)
    assert not voice.playing
    hear(audio, RAMP)
    audio.tick()
    assert ended == [1]


def test_time_follows_pitch_and_loops_and_stays_when_it_is_over(audio):
    voice = audio.play(steady(0.5, 1, 24000), pitch=2, start=0.25, times=2)
    assert voice.time == 0.25
    hear(audio, 12000)
    assert voice.time == pytest.approx(0.75)
    hear(audio, 12000)
    assert voice.time == pytest.approx(0.25)
    hear(audio, RATE)
    audio.play(steady())
    assert voice.time == 1


def test_an_sfx_tells_its_time(audio):
    voice = audio.play(BEEP)
    hear(audio, 2400)
    assert voice.time == pytest.approx(0.05)


@pytest.mark.parametrize("rate", [48000, 44100, 22050])
def test_sounds_that_follow_on_are_as_one(rate):
    wave = sine(440, 0.3, rate)

    def in_parts(audio):
        voice = None
        for part in np.split(wave, [1001, 3000, 3777]):
            voice = audio.play(sample(part, rate), after=voice)

    whole = rendered(lambda audio: audio.play(sample(wave, rate)), 16000)
    assert rendered(in_parts, 16000) == pytest.approx(whole, abs=2e-4)


@pytest.mark.parametrize(
    ("options", "frame"),
    [({"times": 3}, 300), ({"loop": True, "duration": 0.01}, 480), ({"delay": 0.01}, 580)],
)
def test_a_follower_starts_on_the_frame_after_the_last(audio, options, frame):
    audio.play(sample([1]), after=audio.play(sample(np.zeros(100)), **options), delay=10 / RATE)
    assert list(np.flatnonzero(left(audio, 2000))) == [frame + 10]


def test_a_follower_waits_through_a_pause_and_starts_after_a_stop(audio):
    first = audio.play(sample(np.zeros(100)))
    first.pause()
    audio.play(sample([1]), after=first)
    assert not left(audio, 1000).any()
    first.stop()
    assert left(audio, 1)[0] == 1
    audio.play(sample([1]), after=first)
    assert left(audio, 1)[0] == 1


def test_stopping_the_middle_of_a_chain_closes_it_up(audio):
    middle = audio.play(steady(), after=audio.play(sample(np.zeros(100))))
    audio.play(sample([1]), after=middle)
    middle.stop()
    assert list(np.flatnonzero(left(audio, 1000))) == [100]


def test_block_size_changes_none_of_this():
    def scene(sizes):
        with ra.RetroAudio("offline") as audio:
            first = audio.play(sample(hiss(700, level=0.2), 44100), times=3, start=0.003)
            second = audio.play(BEEP, 0.3, after=first, duration=0.03)
            audio.play(sample(hiss(900, level=0.2), 32000), after=second, times=2)
            held = audio.play(sample(hiss(9000, level=0.2)), duration=0.1)
            parts = []
            for change in (held.pause, held.resume, held.pause, held.resume):
                audio.tick()
                parts.append(in_blocks(audio, 2100, sizes))
                change()
            return np.concatenate(parts)

    assert (scene([4096]) == scene([1, 7, 64, 333])).all()


def test_stop_by_sound_leaves_the_others_and_keeps_it_loaded(audio):
    one, other = steady(0.1), steady(0.2)
    voices = [audio.play(one), audio.play(one), audio.play(other)]
    hear(audio, 100)
    audio.stop(one, fade=0.01)
    assert left(audio, 481)[[0, 240, 480]] == pytest.approx([0.4, 0.3, 0.2])
    assert [voice.playing for voice in voices] == [False, False, True]
    assert audio.play(one).playing


def test_stop_takes_a_path_or_a_cue(audio, tmp_path):
    path, shared = write(tmp_path / "a.wav", hiss(4800)), steady()
    cue = ra.Cue(shared)
    voices = [audio.play(path), audio.play(cue), audio.play(shared)]
    audio.stop(str(path))
    assert [voice.playing for voice in voices] == [False, True, True]
    audio.stop(cue)
    assert [voice.playing for voice in voices] == [False, False, True]


def test_stop_with_no_sound_stops_every_effect_and_not_the_music(audio):
    audio.music.play(steady(0.25))
    audio.play(steady(), loop=True)
    audio.stop()
    assert left(audio, 1000)[-1] == 0.25
    assert not audio.busy


def test_stop_says_what_to_do_with_a_voice(audio):
    with pytest.raises(ra.ArgumentTypeError, match=r"voice\.stop"):
        audio.stop(audio.play(steady()))


def test_busy_is_true_from_the_call_until_the_end(audio):
    assert not audio.busy
    audio.play(sample(np.ones(100)), delay=0.01)
    assert audio.busy
    hear(audio, 579)
    assert audio.busy
    hear(audio, 1)
    assert not audio.busy


def test_get_fps_is_known_after_ten_frames(audio):
    for _ in range(9):
        audio.tick(50)
    assert audio.get_fps() == 0
    audio.tick(50)
    assert audio.get_fps() == pytest.approx(50)


def test_a_module_plays_as_an_effect_over_the_music(tracker):
    data = (files("pygame_retroaudio.assets") / "music" / "harbour.mod").read_bytes()
    alone = rendered(lambda audio: audio.music.play(data), RATE, tracker=tracker)
    with ra.RetroAudio("offline", tracker=tracker) as audio:
        module = audio.load(data)
        audio.music.play(steady(0.125))
        voice = audio.play(module, 0.5)
        assert (left(audio, RATE) - 0.125)[RAMP:] == pytest.approx(alone[RAMP:] / 2, abs=1e-4)
        audio.stop(module)
        assert (voice.playing, audio.music.playing) == (False, True)


def test_a_module_that_is_too_long_for_the_limit_is_refused_as_an_effect():
    with ra.RetroAudio("offline", limits=ra.Limits(sound_bytes=1 << 20)) as audio:
        with pytest.raises(ra.LimitError, match=r"harbour.*music\.play"):
            audio.play(files("pygame_retroaudio.assets") / "music" / "harbour.mod")
        assert not audio.busy


def test_a_follower_starts_on_the_frame_that_a_scheduled_sound_replaces_its_paused_leader(audio):
    leader = audio.play(steady(0.125), slot=0)
    leader.pause()
    audio.play(steady(0.25), after=leader)
    audio.play(steady(0), slot=0, delay=0.01)
    audio.play(steady(0), after=audio.play(steady(0)))  # its wait also cuts the block
    assert (left(audio, 2000) == np.repeat([0, 0.25], [480, 1520])).all()
