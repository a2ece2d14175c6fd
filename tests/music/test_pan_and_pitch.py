"""`audio.music.pan` and `pitch`, and where sampled music has its beats."""

import numpy as np
import pygame
import pytest
import tiny_modules as tiny
from module_probes import pitch as frequency_of
from scenes import RAMP, RATE, decibels, hear, hiss, in_blocks, largest_step, left, sample, sine, steady

import pygame_retroaudio as ra

ORGAN = ra.Instrument(
    "organ", waveform=ra.Waveform("triangle"), envelope=ra.Envelope(attack=0, decay=0, sustain=1, release=0)
)
HELD_NOTE = ra.Pattern(steps=16, pulse1=[ra.Note(0, "A4", "organ")]).song([ORGAN], bpm=120)


@pytest.mark.parametrize(
    ("law", "pan", "gains"),
    [
        ("balance", -1, (1, 0)),
        ("balance", 0.25, (0.75, 1)),
        ("balance", 7, (0, 1)),
        ("linear", 0, (1, 1)),
        ("linear", 0.5, (0.5, 1.5)),
        ("constant_power", 0, (1, 1)),
        ("constant_power", 1 / 3, (0.5**0.5, 1.5**0.5)),
    ],
)
def test_pan_follows_the_engines_law_and_keeps_the_centre_as_it_is(law, pan, gains):
    with ra.RetroAudio("offline", pan_law=law) as audio:
        audio.music.play(steady(0.5))
        audio.music.pan = pan
        assert hear(audio, 100) == pytest.approx(np.tile(gains, (100, 1)) / 2)
        assert audio.music.pan == min(pan, 1)


def test_pan_moves_in_a_straight_ramp(audio):
    audio.music.play(steady(0.5))
    hear(audio, 100)
    audio.music.pan = -1
    heard = hear(audio, 1000)
    assert (heard[:, 0] == 0.5).all()
    assert heard[:, 1] == pytest.approx(0.5 * np.maximum(1 - np.arange(1000) / RAMP, 0), abs=1e-6)


def test_pan_holds_for_every_later_piece(audio):
    music = audio.music
    music.pan = 1
    for change in (
        lambda: music.play(HELD_NOTE),
        lambda: music.seek(1),
        lambda: music.transition(tiny.tone(), 0.01),
        lambda: music.jingle(steady(0.5, 0.01)),
        lambda: (music.play(steady(0.5, 0.01), loop=False), music.queue(steady())),
    ):
        change()
        heard = hear(audio, 4800)
        assert not heard[:, 0].any()
        assert heard[-1000:, 1].any()


@pytest.mark.parametrize("name", ["pan", "pitch"])
def test_nonsense_is_refused(audio, name):
    with pytest.raises(ra.ArgumentError, match=name):
        setattr(audio.music, name, float("nan"))
    with pytest.raises(ra.ArgumentTypeError, match=name):
        setattr(audio.music, name, "1")
    assert (audio.music.pan, audio.music.pitch) == (0, 1)


@pytest.mark.parametrize("pitch", [0.1, 0.75, 1.6, 4])
def test_pitch_plays_sampled_music_as_a_tape_would_round_its_loop(audio, music, pitch):
    audio.music.pitch = pitch
    audio.music.play(music(sine(1000, 0.3, 44100), 44100))
    error = left(audio, RATE) - sine(1000 * pitch)
    assert decibels(np.abs(error[1000:]).max() / 0.5) < -70
    assert audio.music.position == pytest.approx(pitch % 0.3, abs=1e-4)


def test_pitch_clamps(audio):
    for given, kept in [(0, 0.1), (99, 4)]:
        audio.music.pitch = given
        assert audio.music.pitch == kept


def test_a_change_of_pitch_keeps_the_phase(audio, music):
    audio.music.play(music(sine(200, 3)))
    pitches = [1, 1.01, 4, 0.1, 1, 2, 0.5, 1]
    heard = []
    for audio.music.pitch in pitches:
        heard.append(left(audio, 801))
    phase = 2 * np.pi * 200 / RATE * np.cumsum([0, *np.repeat(pitches, 801)[:-1]])
    assert np.concatenate(heard) == pytest.approx(0.5 * np.sin(phase), abs=2e-4)
    assert audio.music.position == pytest.approx(801 * sum(pitches) / RATE, abs=1e-6)


@pytest.mark.parametrize(("source_rate", "rate"), [(44100, 48000), (48000, 8000), (768000, 8000)])
@pytest.mark.parametrize("music", ["streamed"], indirect=True)
def test_a_stream_keeps_up_with_the_highest_pitch(music, source_rate, rate):
    path = music(hiss(source_rate), source_rate)
    takes = []
    for load in (lambda audio: path, lambda audio: audio.load(path)):
        with ra.RetroAudio("offline", rate) as audio:
            audio.music.play(load(audio))
            hear(audio, 100)
            audio.music.pitch = 4
            takes.append(hear(audio, 2 * rate))
            assert audio.stats.underruns == 0
    assert np.abs(takes[0] - takes[1]).max() < 1e-6


def test_pitched_pieces_join_with_no_seam(audio, music):
    audio.music.play(music(sine(1000, 0.1)), loop=False)
    audio.music.queue(music(sine(1000, 0.1)), times=3)
    audio.music.pitch = 1.37
    assert np.abs(left(audio, 12_000) - sine(1370, 0.25))[1000:].max() < 2e-4


def test_a_jingle_ignores_pitch(audio):
    audio.music.pitch = 2
    audio.music.jingle(sample(sound := hiss(1000)))
    assert (left(audio, 1000) == sound).all()


@pytest.mark.parametrize("start", [0, 0.5])
def test_pitch_and_tempo_multiply_in_a_song(audio, start):
    audio.music.pitch, audio.music.tempo = 1.5, 2
    audio.music.play(HELD_NOTE, start=start)
    assert frequency_of(hear(audio, 12_000)[1000:]) == pytest.approx(660, abs=1)
    audio.music.pitch = 0.5
    assert frequency_of(hear(audio, 12_000)[1000:]) == pytest.approx(220, abs=1)
    assert audio.music.position == pytest.approx(start + 0.25 * 3 + 0.25)


@pytest.mark.parametrize("pitch", [0.5, 1.5, 4])
def test_pitch_plays_a_module_as_a_tape_would_to_its_end(tracker, pitch):
    with ra.RetroAudio("offline", tracker=tracker) as audio:
        audio.music.play(tiny.tone("xm"), times=2)
        usual = hear(audio, 4800)
        audio.music.pitch = pitch
        heard = hear(audio, 9600)
        assert frequency_of(heard) == pytest.approx(tiny.frequency(0) * pitch, rel=0.003)
        assert audio.music.position == pytest.approx(0.1 + 0.2 * pitch)
        whole = np.concatenate([usual, heard, hear(audio, 8 * RATE)])[:, 0]
        assert np.flatnonzero(whole)[-1] / RATE == pytest.approx(0.1 + (2 * tiny.BAR - 0.1) / pitch, abs=0.03)
        assert largest_step(whole[2400 : RATE // 2]) < 1.1 * max(pitch, 1) * largest_step(usual[2400:, 0])
        assert largest_step(np.trim_zeros(whole)[-RATE // 8 :]) < 1.1 * pitch * largest_step(usual[2400:, 0])


def test_block_size_does_not_change_pan_or_pitch(tracker, music):
    def perform(source, sizes):
        with ra.RetroAudio("offline", tracker=tracker) as audio:
            audio.music.play(source)
            parts = []
            for audio.music.pitch, audio.music.pan in [(1, 0), (3.3, -1), (0.4, 0.5), (1, 0)]:
                audio.tick()
                parts.append(in_blocks(audio, 2000, sizes))
        return np.concatenate(parts)

    for source in (music(hiss(3000, 2), 44100), HELD_NOTE, tiny.chord("it")):
        assert (perform(source, [1, 7, 300]) == perform(source, [2000])).all()


def beat_frames(audio, count):
    """The frames, from now, on which sounds that wait for a beat are heard."""
    found, now = [], 0
    while len(found) < count:
        if not found or found[-1] >= now - 100:
            audio.play(sample([0.5]), at="beat")
        found += list(now + np.flatnonzero(left(audio, 100)))
        now += 100
    return found


@pytest.mark.parametrize(("pitch", "options"), [(1, {}), (2, {}), (1, {"loop_start": 0.1})])
def test_beats_count_from_the_first_beat_and_follow_pitch(audio, music, pitch, options):
    audio.music.pitch = pitch
    audio.music.play(music(np.zeros(round(1.1 * RATE))), bpm=120, first_beat=0.1, **options)
    seconds = [0.1, 0.6, 1.1, 1.6] if options else [0.1, 0.6, 1.2, 1.7]
    assert beat_frames(audio, 4) == [round(time * RATE / pitch) for time in seconds]


def test_the_first_beat_begins_bar_zero_after_a_seek_too(audio, music, event_queue):
    audio.music.play(music(np.zeros(4 * RATE)), bpm=120, first_beat=0.7, beats_per_bar=2)
    hear(audio, round(0.69 * RATE))
    audio.tick()
    assert not pygame.event.get(ra.BEAT)
    hear(audio, RATE // 10)
    audio.music.seek(2.1)
    hear(audio, RATE)
    audio.tick()
    assert [(event.bar, event.beat) for event in pygame.event.get(ra.BEAT)] == [(0, 0), (1, 1), (2, 0)]


def test_a_first_beat_needs_a_bpm(audio):
    with pytest.raises(ra.ArgumentError, match="give its bpm too"):
        audio.music.play(steady(), first_beat=0.1)
