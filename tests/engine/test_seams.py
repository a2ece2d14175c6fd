"""A wave that is cut in pieces, and played end to end, must sound like the uncut wave."""

import numpy as np
import pytest
import soundfile
from scenes import RATE, decibels, hear, hiss, in_blocks, left, sample

import pygame_retroaudio as ra

RATES = [8000, 22050, 44100, 48000, 96000, 192000]


def queue(audio, pieces):
    audio.music.play(pieces[0], loop=False)
    for piece in pieces[1:]:
        audio.music.queue(piece)


def leave_loop(audio, pieces):
    audio.music.play(pieces[0], loop=True)
    for piece in pieces[1:]:
        audio.music.queue(piece)


def delay(audio, pieces, pitch=1, **options):
    starts = np.cumsum([0] + [piece.duration / pitch for piece in pieces])
    for piece, start in zip(pieces, starts, strict=False):
        audio.play(piece, delay=start, pitch=pitch, **options)


def on_the_clock(audio, pieces):
    starts = audio.time + np.cumsum([0] + [piece.duration for piece in pieces])
    for piece, start in zip(pieces, starts, strict=False):
        audio.play(piece, at=start)


def played(schedule, pieces, seconds, sizes=(512,), **options):
    with ra.RetroAudio("offline", **options) as audio:
        schedule(audio, pieces)
        audio.tick()
        return in_blocks(audio, round(seconds * audio.sample_rate), sizes)


def cut(wave, rate, dtype="float32"):
    wave = (wave * 32767).astype(dtype) if dtype == "int16" else wave
    cuts = np.cumsum([rate // 50 + extra for extra in (1, 7, 20, 33, 58, 91)])
    return ra.Sample.from_array(wave, rate), [
        ra.Sample.from_array(part, rate) for part in np.split(wave, cuts)
    ]


@pytest.mark.parametrize("schedule", [queue, leave_loop, delay, on_the_clock])
@pytest.mark.parametrize("rate", RATES)
@pytest.mark.parametrize(("dtype", "channels"), [("int16", 1), ("int16", 2), ("float32", 2)])
def test_pieces_at_one_rate_sound_exactly_like_the_whole(schedule, rate, dtype, channels):
    whole, pieces = cut(hiss(rate // 4, channels, level=0.3), rate, dtype)
    expected = played(delay, [whole], 0.26)
    assert expected.any() and (played(schedule, pieces, 0.26)[:12000] == expected[:12000]).all()


@pytest.mark.parametrize("pitch", [0.1, 0.77, 1.3, 4])
def test_pitched_effects_join(pitch):
    whole, pieces = cut(hiss(11025, level=0.3), 44100)
    heard, expected = (
        played(lambda audio, sounds: delay(audio, sounds, pitch), sounds, 0.25 / pitch)
        for sounds in (pieces, [whole])
    )
    assert (heard == expected).all()


def test_a_chain_of_effects_needs_only_one_voice():
    whole, pieces = cut(hiss(11025, level=0.3), 44100)
    assert (played(delay, pieces, 0.25, voices=1, steal="none") == played(delay, [whole], 0.25)).all()


def test_two_chains_that_turn_together_are_each_joined():
    waves = [cut(hiss(11025, seed=seed, level=0.2), 44100) for seed in (1, 2)]

    def both(audio, chains):
        for chain, pan in zip(chains, (-1, 1), strict=True):
            delay(audio, chain, pan=pan)

    heard = played(both, [pieces for _, pieces in waves], 0.25)
    assert (heard == played(both, [[whole] for whole, _ in waves], 0.25)).all()


@pytest.mark.parametrize("schedule", [queue, leave_loop])
@pytest.mark.parametrize("rate", [22050, 44100, 96000])
@pytest.mark.parametrize("streamed", [(0, 2, 4, 6), (1, 3, 5), range(7)])
def test_streams_join_each_other_and_loaded_pieces(tmp_path, schedule, rate, streamed):
    whole, pieces = cut(hiss(rate // 4, 2, level=0.3), rate, "int16")
    for index in streamed:
        soundfile.write(tmp_path / f"{index}.wav", pieces[index].to_array(), rate, "FLOAT")
        pieces[index] = tmp_path / f"{index}.wav"
    assert np.abs(played(schedule, pieces, 0.25) - played(queue, [whole], 0.25)).max() < 1e-6


def chord(times):
    return sum(0.15 * np.cos(2 * np.pi * hz * times + hz) for hz in (110, 440, 1234, 3000))


def chord_in_pieces(rates):
    """The pieces, and their length in all."""
    pieces, time = [], 0.0
    for index, rate in enumerate(rates):
        wave = chord(time + np.arange(rate // 20 + 7 * index + 3) / rate)
        frames = np.stack([wave] * (1 + index // 2 % 2), 1)
        pieces.append(
            ra.Sample.from_array(np.round(frames * 32768).astype(np.int16) if index % 3 else frames, rate)
        )
        time += pieces[-1].duration
    return pieces, time


@pytest.mark.parametrize("schedule", [queue, delay])
@pytest.mark.parametrize("engine_rate", [16000, 44100, 48000])
@pytest.mark.parametrize("rate", RATES)
def test_pieces_at_different_rates_join(schedule, engine_rate, rate):
    pieces, seconds = chord_in_pieces([each for other in RATES for each in (rate, other)])
    heard = played(schedule, pieces, seconds, sample_rate=engine_rate)[:, 1]
    error = np.abs(heard - chord(np.arange(len(heard)) / engine_rate))[400:-400]
    assert decibels(error.max() / 0.6) < -55


@pytest.mark.parametrize("rate", [8000, 44100, 96000])
@pytest.mark.parametrize("size", [1, 97, 512])
def test_effects_that_each_last_a_beat_join(audio, rate, size):
    beat = rate // 4 + 7
    wave = chord(np.arange(6 * beat) / rate)
    audio.music.play(sample(np.zeros(2 * rate), rate), bpm=60 * rate / beat)
    heard = []
    for index, piece in enumerate(np.split(wave, 6)):
        audio.play(sample(piece, rate), at="beat" if index else "now")
        audio.tick()
        heard.append(in_blocks(audio, 12000 if index else 6000, [size])[:, 0])
    error = np.abs(np.concatenate(heard) - chord(np.arange(66000) / RATE))[400:]
    assert decibels(error.max() / 0.6) < -55


@pytest.mark.parametrize("schedule", [queue, delay])
@pytest.mark.parametrize("sizes", [(1,), (7, 64), (100000,)])
def test_block_size_does_not_change_a_join(schedule, sizes):
    pieces, seconds = chord_in_pieces([44100, 44100, 8000, 48000, 96000])
    assert (played(schedule, pieces, seconds, sizes) == played(schedule, pieces, seconds)).all()


@pytest.mark.parametrize("schedule", [queue, delay])
@pytest.mark.parametrize("rate", [22050, 44100])
def test_a_piece_at_the_engines_rate_is_unchanged_after_one_that_ends_on_a_frame(schedule, rate):
    noise = hiss(1000)
    heard = played(schedule, [sample(hiss(rate, seed=1, level=0.2), rate), sample(noise)], 1.1)
    assert (heard[RATE : RATE + 1000, 0] == noise).all()


def test_a_sample_that_follows_nothing_starts_on_its_first_frame(audio):
    audio.play(sample([0.5] * 441, 44100))
    audio.play(sample([0.5] * 441, 44100), delay=0.02)
    heard = left(audio, 2000)
    assert heard[0] == pytest.approx(0.5, abs=1e-4) and not heard[480:960].any()
    assert (heard[960:1440] == heard[:480]).all()


def test_a_successor_that_is_stopped_leaves_no_trace():
    def heard(with_successor):
        with ra.RetroAudio("offline") as audio:
            audio.play(sample(hiss(441), 44100))
            later = audio.play(sample(hiss(441, seed=1), 44100), delay=0.01 if with_successor else 1)
            start = hear(audio, 400)
            later.stop()
            return np.concatenate([start, hear(audio, 400)])

    assert (heard(True) == heard(False)).all()
