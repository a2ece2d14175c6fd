"""Whole tunes on the built-in bank: beside FluidSynth, and beside our other music."""

import subprocess
from importlib.resources import files

import numpy as np
import pytest
import soundfont
from chip_measure import between
from scenes import RATE
from tune_playing import control, load_tune, message, midi_bytes, note, played

import pygame_retroaudio as ra

needs_fluidsynth = pytest.mark.skipif(
    not soundfont.INSTALLED, reason="FluidSynth and TimGM6mb are not installed"
)
voicings = pytest.mark.parametrize("voicing", ["fm", "chip"])


def both(tmp_path, voicing, *parts):
    """Our sound and FluidSynth's, in mono."""
    (tmp_path / "a.mid").write_bytes(midi_bytes(*parts))
    options = ["-niq", "-R0", "-C0", f"-r{RATE}", "-Traw", "-Ofloat", "-F", "-"]
    command = ["fluidsynth", *options, soundfont.SOUNDFONT, tmp_path / "a.mid"]
    theirs = np.frombuffer(subprocess.run(command, check=True, capture_output=True).stdout, np.float32)
    ours = played(load_tune(*parts).replace(voicing=voicing), len(theirs) / 2 / RATE, loop=False)
    return ours.sum(axis=1), theirs.reshape(-1, 2).sum(axis=1)


def cents(wave, near):
    """The strongest frequency within half an octave of a key, as its distance from the key."""
    spectrum = np.abs(np.fft.rfft(wave * np.hanning(len(wave)), 8 * RATE))[1:]
    distances = 1200 * np.log2(np.arange(1, len(spectrum) + 1) / 8 / 440) - 100 * (near - 69)
    return distances[np.argmax(spectrum * (np.abs(distances) < 600))]


def loudness(wave):
    return soundfont.weighted_db(wave)


def band(size, velocity, seconds=8):
    """So many notes at once, on every channel, struck together four times a second."""
    random = np.random.default_rng(size)
    parts = [message(0, "program_change", channel=channel, program=8 * channel) for channel in range(16)]
    for step in range(4 * seconds):
        parts += [
            note(step / 4, 0.24, int(random.integers(40, 80)), velocity, index % 16) for index in range(size)
        ]
    return parts


@needs_fluidsynth
@voicings
def test_onsets_agree_with_fluidsynth(tmp_path, voicing):
    times = [0.25, 1.013, 1.777, 2.5, 3.301]
    hits = [
        note(time, 0.1, key, 100, channel)
        for time, key, channel in zip(times, (60, 38, 72, 37, 55), (0, 9, 0, 9, 0), strict=True)
    ]
    silences = [control(time - 0.1, 120, 0, channel) for time in times for channel in (0, 9)]
    ours, theirs = both(tmp_path, voicing, *hits, *silences)
    for time in times:
        pieces = [np.abs(between(wave, time - 0.05, time + 0.1)) for wave in (ours, theirs)]
        first, second = (np.argmax(piece > piece.max() / 10) / RATE for piece in pieces)
        assert first == pytest.approx(second, abs=0.008)  # FluidSynth's player works in blocks, a little late


@needs_fluidsynth
@voicings
def test_pitch_bend_and_tuning_agree_with_fluidsynth(tmp_path, voicing):
    def parameter(time, number, value):
        return control(time, 101, 0) + control(time, 100, number) + control(time, 6, value)

    changes = (
        message(1, "pitchwheel", pitch=4096),
        parameter(2, 0, 7),
        parameter(3, 2, 62),
        parameter(4, 1, 96),
    )
    notes = [note(step + 0.01, 0.9, 69, 100) for step in range(5)]
    waves = both(tmp_path, voicing, message(0, "program_change", program=71), *changes, *notes)
    for step in range(5):
        ours, theirs = (cents(between(wave, step + 0.2, step + 0.8), 69) for wave in waves)
        assert ours == pytest.approx(theirs, abs=10)


@voicings
@pytest.mark.parametrize(("size", "velocity"), [(4, 90), (12, 60), (12, 127), (32, 127)])
def test_thin_and_dense_tunes_are_as_loud_as_a_song_and_clear_of_the_limiter(size, velocity, voicing):
    song = played(files("pygame_retroaudio.assets") / "music/meadow.p8song.json", 8)
    wave = played(load_tune(*band(size, velocity, 128 // size + 1)).replace(voicing=voicing), 4)
    assert loudness(wave) == pytest.approx(loudness(song), abs=5)
    assert np.abs(wave).max() < 0.95


@voicings
@pytest.mark.parametrize("program", [0, 19, 30, 80, 81])
def test_a_unison_of_every_channel_on_one_side_stays_clear_of_the_limiter(program, voicing):
    parts = []
    for channel in set(range(16)) - {9}:
        parts += [
            message(0, "program_change", channel=channel, program=program),
            note(0, 1, 48, 127, channel),
        ]
        parts += [control(0, 7, 127, channel), control(0, 10, 0, channel)]
    assert 0.2 < np.abs(played(load_tune(*parts).replace(voicing=voicing), 1)).max() < 0.99


def melody(notes, velocity=100):
    return [note(step / 8, 0.12, 48 + 5 * step % 24, velocity) for step in range(notes)]


@pytest.mark.parametrize("notes", [1, 8, 100])
def test_small_files_keep_the_level_that_was_written(notes):
    def level(velocity, *controls):
        return loudness(played(load_tune(*controls, *melody(notes, velocity)), 1))

    square_law = pytest.approx(40 * np.log10(120 / 40), abs=0.01)
    assert level(120) - level(40) == square_law
    assert level(120, control(0, 7, 120)) - level(120, control(0, 7, 40)) == square_law
    assert level(120, control(0, 11, 120)) - level(120, control(0, 11, 40)) == square_law


def test_a_whole_piece_that_is_played_harder_is_still_the_louder():
    levels = [loudness(played(load_tune(*band(8, velocity, 16)), 2)) for velocity in (64, 80)]
    assert levels[1] - levels[0] == pytest.approx(0.3 * 40 * np.log10(80 / 64), abs=0.05)


def test_a_long_quiet_piece_is_not_blown_up():
    few, many = (loudness(played(load_tune(*melody(notes, 20)), 1)) for notes in (9, 600))
    assert 0 < many - few < 4


def test_at_pygames_level_a_midi_file_is_louder_and_mml_is_not():
    for tune, more in (load_tune(*band(4, 90, 2)), 4.6), (ra.Tune.from_mml("CDEF"), 0):
        gained = loudness(played(tune, 2, level="pygame")) - loudness(played(tune, 2))
        assert gained == pytest.approx(more, abs=0.1)


@voicings
def test_real_files_are_as_loud_as_a_song_and_clear_of_the_limiter(corpus, audio, voicing):
    for path in sorted(corpus.glob("midi/*.mid")):
        tune = audio.load(path).replace(voicing=voicing)
        wave = played(tune, min(tune.duration, 30), start=tune.duration / 3 * (tune.duration > 45))
        assert -27 < 10 * np.log10(np.mean(wave**2)) < -17, path.name
        assert np.abs(wave).max() < 1, path.name
