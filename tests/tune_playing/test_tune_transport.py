import numpy as np
import pytest
from chip_measure import TRIANGLE, between, largest_jump, onsets, semitones
from scenes import RATE, listen, posted, rms, sample
from tune_playing import control, load_tune, message, meta, note, plain_tune, played, stereo, strength

import pygame_retroaudio as ra
from pygame_retroaudio.formats.tune.making import make_tune

RINGING = TRIANGLE.replace(envelope=ra.Envelope(0, 0, 1, 0.4, release_curve="linear"))
RIGHT_ONLY = sample(np.tile([0, 0.5], (100, 1)))


def beeps(count=4):
    """One on each beat, each a semitone higher."""
    return plain_tune(*[note(index / 2, 0.1, 69 + index) for index in range(count)], length=count / 2)


def keys_of(wave):
    return [round(69 + semitones(wave[start + 200 : start + 2000])) for start in onsets(wave)]


def changing_metre():
    """A bar of three beats at 120, and then bars of two at 60."""
    return plain_tune(
        meta(0, "time_signature", numerator=3, denominator=4),
        note(0, 0.1),
        meta(1.5, "time_signature", numerator=2, denominator=4),
        meta(1.5, "set_tempo", tempo=1_000_000),
        length=3.5,
    )


def test_a_seek_replays_the_controllers_and_takes_up_the_note_that_is_held(audio):
    changes = message(0.2, "pitchwheel", pitch=-8192), control(0.3, 7, 50), control(0.4, 10, 0)
    tune = plain_tune(note(0, 2), *changes, note(0.1, 0.5, 90))
    straight = played(tune, 1.5)
    audio.music.play(tune)
    listen(audio, 0.05)
    audio.music.seek(1.0)
    wave = stereo(audio, 0.5)
    assert semitones(between(wave[:, 0], 0.1, 0.5)) == pytest.approx(-2, abs=0.01)
    assert rms(between(wave[:, 0], 0.1, 0.5)) == pytest.approx(
        rms(between(straight[:, 0], 1.1, 1.5)), rel=0.01
    )
    assert not between(wave[:, 1], 0.01, 0.5).any()
    assert audio.music.position == pytest.approx(1.5)


def test_a_start_on_a_note_plays_it():
    assert keys_of(played(beeps(), 1.4, start=1.0)[:, 0]) == [71, 72, 69]


@pytest.mark.parametrize(("name", "value", "shift"), [("tempo", 2, 0), ("pitch", 2, 12), ("bpm", 240, 0)])
def test_tempo_and_bpm_keep_the_pitch_and_pitch_does_not(audio, name, value, shift):
    audio.music.play(beeps())
    setattr(audio.music, name, value)
    wave = listen(audio, 0.99)
    assert onsets(wave) == pytest.approx(np.arange(4) * RATE / 4, abs=1)
    assert keys_of(wave) == [69 + shift, 70 + shift, 71 + shift, 72 + shift]


def test_bpm_follows_the_tempo_map_and_scales_it(audio):
    audio.music.play(changing_metre(), bpm=240)
    assert audio.music.bpm == 240
    listen(audio, 1)
    assert (audio.music.bpm, audio.music.position) == pytest.approx((120, 2))
    audio.music.bpm = 30
    listen(audio, 1)
    assert (audio.music.bpm, audio.music.position) == pytest.approx((30, 2.5))


def test_beats_and_bars_follow_the_files_metre_and_tempo(audio, event_queue):
    audio.music.play(changing_metre())
    heard = []
    for step in range(24):
        listen(audio, 0.25)
        heard += [(step / 4, event.bar, event.beat) for event in posted(audio, ra.BEAT)]
    times = [0, 0.5, 1, 1.5, 2.5, 3.5, 4.5, 5.5]
    assert heard == list(zip(times, [0, 0, 0, 1, 1, 2, 2, 0], [0, 1, 2, 0, 1, 0, 1, 0], strict=True))


@pytest.mark.parametrize(
    ("asked", "at", "begins"), [(0.2, "beat", 0.5), (0.2, "bar", 1.5), (1.6, "bar", 3.5)]
)
def test_a_transition_lands_on_the_files_own_beat_or_bar(audio, asked, at, begins):
    audio.music.play(changing_metre())
    listen(audio, asked)
    audio.music.transition(RIGHT_ONLY, fade=0, at=at)
    wave = stereo(audio, 2)
    assert np.flatnonzero(wave[:, 1] != wave[:, 0])[0] == round((begins - asked) * RATE)


def test_beats_per_bar_replaces_a_tunes_own_metre(audio, event_queue):
    audio.music.play(beeps(5), beats_per_bar=3)
    listen(audio, 2.2)
    assert [(event.bar, event.beat) for event in posted(audio, ra.BEAT)] == [divmod(n, 3) for n in range(5)]


@pytest.mark.parametrize(("options", "beats"), [({}, 3), ({"beats_per_bar": 4}, 4)])
def test_a_waltz_keeps_its_metre_unless_it_is_given_even_the_usual_one(audio, event_queue, options, beats):
    audio.music.play(plain_tune(meta(0, "time_signature", numerator=3), note(0, 3)), **options)
    listen(audio, 2.2)
    assert [(event.bar, event.beat) for event in posted(audio, ra.BEAT)] == [
        divmod(n, beats) for n in range(5)
    ]


def test_a_glide_of_tempo_moves_the_notes_and_not_their_pitch(audio):
    audio.music.play(beeps(6), loop=False)
    audio.music.glide(2.0, tempo=2)
    wave = listen(audio, 2)
    assert keys_of(wave) == [69, 70, 71, 72, 73, 74]
    assert (np.diff(onsets(wave), 2) < 0).all()


def test_a_loop_with_no_bar_line_in_it_lets_a_transition_in_at_its_start(audio):
    audio.music.play(beeps(), start=0.6, loop_start=0.6, loop_end=0.9)
    audio.music.transition(RIGHT_ONLY, fade=0, at="bar")
    assert np.flatnonzero(stereo(audio, 1)[:, 1])[0] == 0.3 * RATE


def test_channels_are_muted_soloed_faded_and_metered(audio):
    audio.music.play(plain_tune(note(0, 9, 69), note(0, 9, 76, channel=2)))
    assert audio.music.channels == (0, 1, 2)

    def heard():
        wave = listen(audio, 0.3)
        return np.array([strength(wave, key, 0.1, 0.3) for key in (69, 76)])

    full = heard()
    assert audio.music.levels == pytest.approx((1, 0, 1), abs=0.01)
    audio.music.mute(0)
    assert heard() / full == pytest.approx([0, 1], abs=0.001)
    audio.music.mute(0, False)
    audio.music.solo(0)
    audio.music.fade_channel(0, 0.5, 0.05)
    assert heard() / full == pytest.approx([0.5, 0], abs=0.001)
    assert audio.music.levels == pytest.approx((0.5, 0, 0), abs=0.01)


def test_times_plays_the_intro_the_loop_and_then_the_rest(audio):
    audio.music.play(beeps(), loop_start=0.5, loop_end=1.5, times=2)
    assert keys_of(listen(audio, 4)) == [69, 70, 71, 70, 71, 72]
    audio.tick()
    assert not audio.music.playing


def test_a_tunes_own_loop_is_used_and_can_be_left(audio):
    audio.music.play(beeps().replace(loop_start=0.5, loop_end=1.0))
    assert keys_of(listen(audio, 1.75)) == [69, 70, 70, 70]
    audio.music.loop = False
    assert keys_of(listen(audio, 2)) == [71, 72]


def test_a_tune_that_plays_once_loops_if_it_is_given_loop_points():
    once = beeps(2).replace(loop=False)
    assert keys_of(played(once, 1.9)[:, 0]) == [69, 70]
    assert keys_of(played(once, 1.9, loop_start=0.5)[:, 0]) == [69, 70, 70, 70]


def test_loop_points_a_hair_after_the_notes_count_as_on_them():
    assert keys_of(played(beeps(), 2.4, loop_start=0.5004, loop_end=1.5004)[:, 0]) == [69, 70, 71, 70, 71]


def test_a_loop_restores_the_controllers_of_its_start():
    tune = plain_tune(
        note(0.1, 0.2), message(0.4, "pitchwheel", pitch=-8192), control(0.4, 7, 10), length=0.5
    )
    wave = played(tune, 1)
    assert np.array_equal(wave[: RATE // 2], wave[RATE // 2 :])


def test_a_loop_of_no_whole_number_of_frames_does_not_drift():
    wave = played(plain_tune(note(0, 0.02), length=1), 20, loop_end=0.05001)[:, 0]
    assert onsets(wave) == pytest.approx(np.arange(400) * 0.05001 * RATE + 1, abs=0.51)


def test_a_note_that_a_loop_cuts_short_is_released_and_rings_across_the_jump():
    wave = played(plain_tune(note(0.8, 5), instrument=RINGING), 1.7, loop_end=1)[:, 0]
    assert rms(between(wave, 1.19, 1.21)) == pytest.approx(rms(between(wave, 0.9, 1)) / 2, rel=0.02)
    assert np.flatnonzero(wave)[-1] == pytest.approx(1.4 * RATE, abs=2)


def test_a_note_held_through_the_whole_loop_is_unbroken():
    tune = plain_tune(note(0, 2))
    assert played(tune, 1.5, loop_start=0.2, loop_end=0.47) == pytest.approx(played(tune, 1.5), abs=1e-5)


def test_a_note_held_across_the_loops_start_comes_back_without_a_click():
    wave = played(plain_tune(note(0, 0.5, 45), length=1), 1.4, loop_start=0.2)[:, 0]
    assert onsets(wave) == pytest.approx([0, RATE], abs=2)
    assert np.flatnonzero(wave)[-1] == pytest.approx(1.303 * RATE, abs=2)
    assert largest_jump(between(wave, 0.9, 1.2)) < 0.02 * np.abs(wave).max()


def test_an_empty_loop_is_refused_and_a_tiny_one_is_drawn_out(audio):
    audio.music.play(beeps(), loop_end=1e-9)
    with pytest.raises(ra.ArgumentError, match="is empty"):
        audio.music.play(beeps(), loop_start=1, loop_end=1)
    listen(audio, 0.505)
    assert audio.music.position == pytest.approx(0.005)


def test_a_tune_of_no_length_ends_at_once_even_if_it_loops(audio):
    empty = make_tune([], format="MML", duration=0, beat_times=[], bar_times=[], tempos=[(0, 120)])
    audio.music.play(empty, loop=True)
    assert not listen(audio, 0.1).any()
    audio.tick()
    assert not audio.music.playing


def test_a_queued_piece_starts_on_the_last_frame_while_the_last_note_rings_out(audio):
    audio.music.play(plain_tune(note(0, 0.5), instrument=RINGING))
    audio.music.queue(RIGHT_ONLY, loop=True)
    wave = stereo(audio, 1)
    assert np.flatnonzero(wave[:, 1] != wave[:, 0])[0] == RATE // 2
    assert np.flatnonzero(wave[:, 0])[-1] == pytest.approx(0.9 * RATE, abs=2)


@pytest.mark.parametrize("how", ["pause", "jingle", "cry"])
def test_it_goes_on_from_where_it_was_interrupted(audio, how):
    audio.music.play(beeps(), loop=False)
    listen(audio, 0.3)
    if how == "pause":
        audio.music.pause()
    elif how == "jingle":
        audio.music.jingle(plain_tune(note(0, 0.1, 90), length=3))
    else:
        audio.play_cry(ra.Cry.generate("slime"))
    listen(audio, 0.25)
    assert audio.music.position == pytest.approx(0.3, abs=0.04)
    audio.music.resume()
    assert keys_of(listen(audio, 6))[-3:] == [70, 71, 72]


@pytest.mark.parametrize("voicing", ["fm", "chip"])
def test_block_size_never_changes_the_output(voicing):
    random = np.random.default_rng(5)
    parts = []
    for _ in range(400):
        time, channel = random.uniform(0, 1), int(random.integers(16))
        key, value = random.integers(30, 100), int(random.integers(1, 128))
        parts += [
            note(time, random.uniform(0, 0.4), int(key), value, channel),
            control(random.uniform(0, 1), int(random.choice([1, 7, 10, 11, 64])), value, channel),
            message(random.uniform(0, 1), "pitchwheel", pitch=value * 64, channel=channel),
            message(random.uniform(0, 1), "program_change", program=value // 16 * 16, channel=channel),
        ]
    tune = load_tune(*parts).replace(voicing=voicing)

    def in_blocks(size):
        with ra.RetroAudio("offline") as audio:
            audio.music.play(tune, loop_start=0.3, loop_end=0.9)
            audio.music.fade_channel(3, 0.2, 0.7)
            waves = []
            for audio.music.tempo in (1, 1.7):
                audio.tick()
                waves += [audio.render(min(size, RATE - done)) for done in range(0, RATE, size)]
            return np.concatenate(waves)

    whole = in_blocks(RATE)
    assert whole.any()
    assert np.array_equal(whole, in_blocks(37))
    assert np.array_equal(whole, in_blocks(500))
