import itertools

import numpy as np
import pytest
from scenes import (
    RAMP,
    RATE,
    amplitude,
    beeps,
    decibels,
    hear,
    hiss,
    largest_step,
    left,
    posted,
    sample,
    sine,
    steady,
    write,
)

import pygame_retroaudio as ra

BEAT = 24000  # frames, at 120 a minute
RIGHT_ONLY = sample(np.tile([0, 0.5], (100, 1)))


def beats(audio):
    return [(event.bar, event.beat) for event in posted(audio, ra.BEAT)]


def test_a_crossfade_holds_its_power_even_when_a_third_piece_interrupts(audio):
    tones = (1000, 2000, 3000)
    audio.music.play(sample(sine(tones[0])))
    parts = [left(audio, 4800)]
    for tone, frames in zip(tones[1:], (19200, 57600), strict=True):
        audio.music.transition(sample(sine(tone)), fade=1)
        parts.append(left(audio, frames))
    power = np.concatenate(parts).reshape(-1, 480).std(axis=1)
    assert max(abs(decibels(level * 2**0.5 / 0.5)) for level in power) < 0.1
    assert [round(amplitude(parts[-1][-4800:], tone), 3) for tone in tones] == [0, 0, 0.5]


def test_interrupting_a_crossfade_makes_no_step(audio):
    audio.music.play(steady(0.5))
    parts = [left(audio, 100)]
    for level in (-0.5, 0.25, -0.25, 0.5):
        audio.music.transition(steady(level), fade=0.2)
        parts.append(left(audio, 3000))
    assert largest_step(np.concatenate(parts)) < 0.0002


def test_a_transition_on_every_frame_keeps_few_pieces_open(audio):
    for _ in range(300):
        audio.music.transition(steady(0.01), fade=10)
        hear(audio, 800)
    assert len(audio._music_state.entries) < 12


def test_without_overlap_the_old_piece_fades_out_and_then_the_new_starts(audio):
    audio.music.play(steady(0.5))
    hear(audio, 100)
    audio.music.transition(steady(-0.25), fade=0.1, overlap=False)
    out = left(audio, 6000)
    assert out[:4800] == pytest.approx(0.5 * np.cos(np.arange(4800) * np.pi / 9600), abs=1e-6)
    assert (out[4800:] == -0.25).all()


@pytest.mark.parametrize(("at", "frame"), [("beat", 2 * BEAT), ("bar", 4 * BEAT)])
@pytest.mark.parametrize("kind", ["song", "sample", "stream"])
def test_a_transition_lands_on_the_exact_frame_of_the_beat_or_bar(audio, tmp_path, kind, at, frame):
    quiet = np.zeros(5 * 44100)
    source = {
        "song": beeps(),
        "sample": sample(quiet, 44100),
        "stream": write(tmp_path / "a.wav", quiet, 44100),
    }[kind]
    audio.music.play(source, bpm=120)
    hear(audio, 30000)
    audio.music.transition(RIGHT_ONLY, fade=0, at=at)
    out = hear(audio, 4 * BEAT)
    assert 30000 + np.flatnonzero(out[:, 1] != out[:, 0])[0] == frame


def test_a_transition_asked_for_with_the_play_waits_a_whole_bar(audio):
    audio.music.play(beeps())
    audio.music.transition(RIGHT_ONLY, fade=0, at="bar")
    out = hear(audio, 5 * BEAT)
    assert np.flatnonzero(out[:, 1] != out[:, 0])[0] == 4 * BEAT


def test_with_no_beat_to_wait_for_things_start_at_once(audio):
    audio.music.play(steady(0))
    hear(audio, 100)
    audio.music.transition(RIGHT_ONLY, fade=0, at="bar")
    audio.play(sample([0.25]), at="beat")
    assert list(hear(audio, 1)[0]) == [0.25, 0.75]


def test_the_queue_joins_pieces_with_no_gap(audio, tmp_path, event_queue):
    parts = [hiss(length, seed=length) for length in (700, 33, 2000)]
    sources = [sample(parts[0]), write(tmp_path / "b.wav", parts[1]), sample(parts[2])]
    for source in sources:
        audio.music.queue(source)
    first = left(audio, 800)
    assert audio.music.source is sources[2]
    assert (np.concatenate([first, left(audio, 1933)]) == np.concatenate(parts)).all()
    assert [event.source for event in posted(audio, ra.MUSIC_END)] == sources


def test_a_looping_piece_gives_way_to_the_queue_at_the_end_of_its_pass(audio):
    audio.music.play(sample([0.25] * 100))
    hear(audio, 250)
    audio.music.queue(sample([0.5]), loop=True)
    assert list(left(audio, 60)) == [0.25] * 50 + [0.5] * 10


def test_play_clears_the_queue(audio):
    audio.music.play(steady(0.1), loop=False)
    audio.music.queue(steady(0.2))
    audio.music.play(sample([0.5]), loop=False)
    assert list(left(audio, 3)) == [0.5, 0, 0]
    assert not audio.music.playing


def test_a_jingle_hands_back_at_the_same_place(audio, event_queue):
    sound = hiss(9000)
    audio.music.play(sample(sound))
    hear(audio, 1000)
    audio.music.jingle(sample([0.25] * 2000))
    assert (left(audio, 2000)[RAMP:] == 0.25).all()
    assert audio.music.position * RATE == pytest.approx(1000 + RAMP, abs=0.01)
    assert (left(audio, 1000)[RAMP:] == sound[1000 + 2 * RAMP : 2000 + RAMP]).all()
    assert not posted(audio, ra.MUSIC_END)


def test_a_second_jingle_replaces_the_first_and_the_music_still_returns(audio):
    audio.music.play(steady(0.5))
    for level in (0.1, 0.25):
        hear(audio, 500)
        audio.music.jingle(sample([level] * 2000))
    out = left(audio, 3000)
    assert (out[RAMP:2000] == 0.25).all()
    assert (out[2000 + RAMP :] == 0.5).all()


@pytest.mark.parametrize(
    "source", [beeps(steps=32), sample(np.zeros(4 * 44100 + 1), 44100)], ids=["song", "sample"]
)
def test_each_beat_is_reported_once_across_loops_pauses_and_seeks(audio, event_queue, source):
    one_pass = list(itertools.product(range(2), range(4)))
    audio.music.play(source, bpm=120)
    hear(audio, 18 * BEAT - 100)
    assert beats(audio) == one_pass * 2 + one_pass[:2]
    for change in (audio.music.pause, audio.music.resume):
        change()
        hear(audio, BEAT // 2)
    assert beats(audio) == [(0, 2)]
    audio.music.seek(2.5)
    hear(audio, BEAT + 1)
    assert beats(audio) == [(1, 1), (1, 2)]
    audio.music.seek(0.25)
    hear(audio, BEAT)
    assert beats(audio) == [(0, 1)]


def test_the_downbeat_of_a_transition_is_reported_once(audio, event_queue):
    audio.music.play(beeps(patterns=2))
    hear(audio, BEAT)
    audio.music.transition(beeps(), at="bar", beats_per_bar=3)
    hear(audio, 7 * BEAT)
    assert beats(audio) == [(0, 0), (0, 1), (0, 2), (0, 3), (0, 0), (0, 1), (0, 2), (1, 0)]


def test_an_effect_can_wait_for_the_next_beat(audio):
    audio.music.play(steady(0, 4), bpm=120)
    hear(audio, 1000)
    audio.play(sample([1]), at="beat")
    audio.play(sample([1]), at="bar", delay=0.01)
    assert list(1000 + np.flatnonzero(left(audio, 5 * BEAT))) == [BEAT, 4 * BEAT + 480]


def test_a_channel_fades_in_as_a_layer(audio):
    reference = ra.RetroAudio("offline")
    for engine in (audio, reference):
        engine.music.play(beeps())
    audio.music.fade_channel("pulse1", 0, 0)
    audio.music.fade_channel("pulse1", 1, seconds=2)
    assert left(audio, 4 * BEAT) == pytest.approx(
        left(reference, 4 * BEAT) * np.arange(96000) / 96000, abs=1e-6
    )


def test_tempo_holds_for_later_pieces_and_position_counts_at_the_pieces_own(audio):
    audio.music.tempo = 2
    audio.music.play(beeps(patterns=2))
    hear(audio, RATE)
    assert (audio.music.position, audio.music.pattern) == (pytest.approx(2), 0)


def test_a_misspelt_option_is_named(audio):
    with pytest.raises(TypeError, match="did you mean 'subsong'"):
        audio.music.play(steady(), subsongs=1)
