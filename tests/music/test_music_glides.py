"""`audio.music.glide()`."""

import numpy as np
import pytest
import tiny_modules as tiny
from gliding import frequency_at, line, loudest_above, octaves, swept_sine
from scenes import (
    RAMP,
    RATE,
    amplitude,
    beeps,
    butterworth,
    hear,
    hiss,
    in_blocks,
    left,
    posted,
    sample,
    sine,
    steady,
)

import pygame_retroaudio as ra

FLUTE = ra.Instrument(
    "flute", waveform=ra.Waveform("triangle"), envelope=ra.Envelope(attack=0, decay=0, sustain=1, release=0)
)
HELD_NOTE = ra.Pattern(steps=16, pulse1=[ra.Note(0, "A4", "flute")]).song([FLUTE], bpm=60)


@pytest.fixture(params=["song", "openmpt", "xmp"])
def sequenced(request):
    """An engine that plays one long note from a song or a module, and the note's frequency."""
    if request.param == "openmpt":
        request.getfixturevalue("libopenmpt")
    with ra.RetroAudio("offline", tracker="xmp" if request.param == "song" else request.param) as audio:
        audio.music.play(HELD_NOTE if request.param == "song" else tiny.tone())
        yield audio, frequency_at(left(audio, 4800), 3000)


def test_sampled_music_glides_in_pitch_and_keeps_its_position(audio, music):
    audio.music.play(music(sine(500, 3)))
    audio.music.glide(1, pitch=2)
    assert audio.music.pitch == 2
    expected = swept_sine(500, octaves(1, 2, RATE, 60000))
    assert left(audio, 60000)[100:] == pytest.approx(expected[100:], abs=5e-4)
    assert audio.music.position == pytest.approx(1 / np.log(2) + 0.5, abs=1e-4)


def test_a_stream_keeps_ahead_of_a_glide_to_the_highest_pitch(audio, music):
    audio.music.pitch = 0.25
    audio.music.play(music(sine(100, 1)))
    audio.music.glide(0.5, pitch=4)
    expected = swept_sine(100, octaves(0.25, 4, RATE // 2, 3 * RATE))
    assert np.abs(left(audio, 3 * RATE) - expected)[200:].max() < 1e-3
    assert audio.stats.underruns == 0


def test_a_song_or_a_module_glides_in_pitch(sequenced):
    audio, frequency = sequenced
    audio.music.glide(0.5, pitch=2)
    heard = left(audio, 30000)
    for frame in (6000, 12000, 18000, 28000):
        assert frequency_at(heard, frame) == pytest.approx(frequency * 2 ** min(frame / 24000, 1), rel=4e-3)
    assert audio.music.position == pytest.approx(0.1 + 0.5 / np.log(2) + 0.25, abs=1e-3)


def test_a_song_or_a_module_glides_in_tempo_at_one_pitch(sequenced):
    audio, frequency = sequenced
    audio.music.glide(0.8, tempo=2)
    assert frequency_at(left(audio, 38400), 20000) == pytest.approx(frequency, rel=2e-3)
    assert audio.music.position == pytest.approx(0.1 + 0.8 * 1.5, abs=1e-3)
    audio.tick()
    seconds_a_row = 0.25 if audio.music.row is None else 0.12
    assert (audio.music.row or audio.music.step) == int(1.3 / seconds_a_row)


def test_beats_come_when_a_gliding_tempo_reaches_them(audio):
    audio.music.play(beeps(120), bpm=240)
    audio.music.glide(1, tempo=2)
    loud = np.flatnonzero(np.abs(left(audio, RATE - 2000)) > 1e-3)
    onsets = loud[np.diff(loud, prepend=-RATE) > 1000]
    # The song's time is t + t * t / 2.
    assert onsets == pytest.approx((np.sqrt(1 + 2 * 0.25 * np.arange(6)) - 1) * RATE, abs=8)


def test_sampled_beats_follow_a_gliding_pitch(audio, music, event_queue):
    audio.music.play(music(sine(100, 4)), bpm=120)
    audio.music.glide(1, pitch=2)
    due = round(np.log2(1 + np.log(2)) * RATE)  # when one second of it has passed
    hear(audio, due - 2)
    assert len(posted(audio, ra.BEAT)) == 2
    hear(audio, 4)
    assert [event.beat for event in posted(audio, ra.BEAT)] == [2]


def test_a_glide_goes_on_across_a_queue_with_no_seam(audio, music):
    values = sine(500, 2)
    audio.music.play(music(values[:20011]), loop=False)
    audio.music.queue(music(values[20011:]))
    audio.music.glide(1, pitch=2, gain=0.5)
    expected = swept_sine(500, octaves(1, 2, RATE)) * line(1, 0.5, RATE)
    heard = left(audio, RATE)
    assert heard[100:] == pytest.approx(expected[100:], abs=2e-3)


@pytest.mark.parametrize(
    "change",
    [
        lambda music, source: music.seek(1),
        lambda music, source: music.play(source),
        lambda music, source: music.transition(source, 0.05),
        lambda music, source: music.jingle(steady(0.1, 0.05)),
        lambda music, source: setattr(music, "loop", False),
    ],
    ids=["seek", "play", "transition", "jingle", "loop"],
)
def test_a_glide_goes_on_through_a_change_of_deck(audio, music, change):
    source = music(sine(1000, 3))
    audio.music.play(source)
    audio.music.glide(1, pitch=2, gain=0)
    left(audio, 12000)
    change(audio.music, source)
    heard = left(audio, 14000)
    assert frequency_at(heard, 12000) == pytest.approx(1000 * 2**0.5, rel=1e-3)
    assert np.abs(heard[11950:12050]).max() == pytest.approx(0.25, rel=0.01)


def test_a_jingle_keeps_its_own_pitch(audio):
    audio.music.glide(0.1, pitch=2)
    audio.music.jingle(sample(values := hiss(2000)))
    assert (left(audio, 2000) == values).all()


@pytest.mark.parametrize("play_first", [True, False])
def test_gain_fades_in_from_an_assignment_of_the_same_frame(audio, play_first):
    if play_first:
        audio.music.play(steady(1))
    audio.music.gain = 0
    audio.music.glide(0.1, gain=1)
    if not play_first:
        audio.music.play(steady(1))
    assert left(audio, 5000) == pytest.approx(line(0, 1, 4800, 5000), abs=1e-6)


def test_gain_and_pan_glide_each_by_itself(audio):
    audio.music.play(steady(1))
    audio.music.glide(0.2, gain=0.5)
    left(audio, 1001)
    audio.music.glide(0.1, pan=1)
    heard, gains = hear(audio, 9000), line(1, 0.5, 9600, 10001)[1001:]
    assert heard[:, 1] == pytest.approx(gains, abs=1e-6)
    assert heard[:, 0] == pytest.approx(gains * line(1, 0, 4800, 9000), abs=1e-3)


def test_a_pause_holds_the_musics_own_glides_but_not_its_buss(audio):
    audio.music.play(steady(1))
    audio.music.glide(0.1, gain=0, volume=0.5)
    left(audio, 1000)
    audio.music.pause()
    left(audio, 20000)
    audio.music.resume()
    expected = 0.5 * line(1, 0, 4800)[1000 + RAMP :]
    assert left(audio, 2000)[RAMP:] == pytest.approx(expected[RAMP:2000], abs=1e-6)


def test_a_glide_runs_its_course_with_no_music(audio):
    audio.music.glide(0.1, pitch=2, gain=0.5)
    left(audio, 4800)
    audio.music.play(sample(sine(500)))
    assert amplitude(left(audio, 2400), 1000) == pytest.approx(0.25, rel=1e-3)


def test_the_cutoffs_are_those_of_the_musics_bus(audio):
    audio.music.play(sample(sine(1000)))
    audio.music.glide(0.1, lowpass=500, highpass=100)
    assert (audio.buses.music.lowpass, audio.buses.music.highpass) == (500, 100)
    heard = left(audio, 9600)
    level = 0.5 * butterworth(1000, 500) * butterworth(1000, 100, high=True)
    assert amplitude(heard[5000:], 1000) == pytest.approx(level, rel=1e-3)
    assert loudest_above(heard[500:], 5000) < -80


def test_sampled_music_refuses_a_tempo_and_nothing_glides(audio):
    audio.music.play(steady(1))
    with pytest.raises(ra.UnsupportedError, match="set pitch"):
        audio.music.glide(1, gain=0, volume=0, tempo=2)
    assert (left(audio, 1000) == 1).all()


def test_a_tempo_that_glides_leaves_later_sampled_music_alone(audio):
    audio.music.play(beeps())
    audio.music.glide(1, tempo=2)
    audio.music.play(sample(values := hiss(9000)))
    assert (left(audio, 4800) == values[:4800]).all()
    assert audio.music.position == pytest.approx(0.1)


def test_block_size_never_changes_a_glide_of_music(tracker):
    def render(sizes):
        with ra.RetroAudio("offline", tracker=tracker) as audio:
            audio.music.play(tiny.chord())
            audio.music.glide(0.3, tempo=1.7, pitch=0.6, pan=0.5)
            audio.tick()
            first = in_blocks(audio, 9001, sizes)
            audio.music.transition(sample(hiss(5000, 2), 44100), 0.1, loop=False)
            audio.music.queue(sample(hiss(9000, 2, seed=1), 44100))
            audio.music.glide(0.3, pitch=3, gain=0.3)
            audio.tick()
            return np.concatenate([first, in_blocks(audio, 12000, sizes)])

    assert np.array_equal(render([50000]), render([1, 7, 64, 333]))


def test_stems_glide_as_one(audio):
    values = sine(500, 3)
    audio.music.play(ra.Stems({"a": sample(values), "b": sample(values * -0.5)}))
    audio.music.glide(1, pitch=2)
    expected = swept_sine(500, octaves(1, 2, RATE, 60000), level=0.25)
    assert left(audio, 60000)[100:] == pytest.approx(expected[100:], abs=5e-4)


def test_a_tune_glides_in_pitch_and_tempo(audio):
    audio.music.play(ra.Tune.from_mml("T60 O4 A1"))
    frequency = frequency_at(left(audio, 4800), 3000)
    audio.music.glide(0.5, pitch=2, tempo=1.5)
    assert frequency_at(left(audio, 24000), 12000) == pytest.approx(frequency * 2**0.5, rel=4e-3)
    travelled = (octaves(1, 2, 24000) * line(1, 1.5, 24000)).sum() / RATE
    assert audio.music.position == pytest.approx(0.1 + travelled, abs=1e-3)
