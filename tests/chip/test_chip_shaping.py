"""FM, the filter and the duty sweep sound as their formulas say."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from chip_measure import A4, FLAT, SQUARE, TRIANGLE, aliasing_db, between, largest_jump, render
from scenes import RATE, listen, rms

import pygame_retroaudio as ra

SINE = TRIANGLE.replace(waveform=ra.Waveform("sine"))
SAW = TRIANGLE.replace(waveform=ra.Waveform("sawtooth"))
FALL = ra.Envelope(0, 0.4, 0, 0.1, decay_curve="linear")
SNAP = ra.Envelope(0.01, 0.05, 0.2, 0.03)
TIME = np.arange(RATE // 2) / RATE
ANGLE = 2 * np.pi * A4 * TIME
AFTER_ATTACK = slice(100, None)

BUSY = ra.Instrument(
    envelope=ra.Envelope(0.01, 0.07, 0.5, 0.05),
    pitch=ra.PitchEffects(slide=5, slide_time=0.05, vibrato_depth=0.5, vibrato_speed=7),
    fm=ra.FM(1.5, 2, 0.6, SNAP),
    filter=ra.Filter("lowpass", 500, 0.7, SNAP, 3, 0.5),
    duty_sweep=ra.DutySweep(0.1, 0.03, repeat=True),
    waveform=ra.Waveform("pulse"),
    volume=0.5,
)


def held(instrument, note="A4", seconds=0.5):
    return render(instrument.sfx(note, None), seconds)


def harmonics(wave, hz, count):
    """The complex amplitude of each, over a whole number of cycles."""
    angle = 2 * np.pi * hz * np.arange(len(wave)) / RATE
    return np.array([2 * np.mean(wave * np.exp(-1j * k * angle)) for k in range(1, count + 1)])


def test_a_sine_is_a_sine():
    assert held(SINE)[AFTER_ATTACK] == pytest.approx(0.5 * np.sin(ANGLE)[AFTER_ATTACK], abs=1e-4)


def test_a_sine_above_half_the_sample_rate_is_silent():
    with ra.RetroAudio("offline", sample_rate=16000) as audio:
        audio.play(SINE.sfx("E9"))
        assert not listen(audio, 0.1).any()


@pytest.mark.parametrize(("ratio", "index"), [(1, 2), (3.5, 4), (0.5, 12)])
def test_fm_adds_a_sine_to_the_phase(ratio, index):
    expected = 0.5 * np.sin(ANGLE + index * np.sin(ratio * ANGLE))
    assert held(SINE.replace(fm=ra.FM(ratio, index)))[AFTER_ATTACK] == pytest.approx(
        expected[AFTER_ATTACK], abs=1e-3
    )


def test_fm_bends_any_other_wave_too():
    expected = np.arcsin(np.sin(ANGLE / 4 + np.sin(ANGLE / 2))) / np.pi
    wave = held(TRIANGLE.replace(fm=ra.FM(2, 1)), "A2")
    assert wave[AFTER_ATTACK] == pytest.approx(expected[AFTER_ATTACK], abs=0.005)


def test_the_fm_envelope_scales_the_index():
    index = 3 * np.clip(1 - (TIME - 0.001) / 0.4, 0, 1)
    expected = 0.5 * np.sin(ANGLE + index * np.sin(2 * ANGLE))
    wave = held(SINE.replace(fm=ra.FM(2, 3, envelope=FALL)))
    assert wave[AFTER_ATTACK] == pytest.approx(expected[AFTER_ATTACK], abs=1e-3)


def test_the_fm_envelope_is_released_with_the_note():
    fm = ra.FM(2, 3, envelope=ra.Envelope(0, 0, 1, 0.05))
    wave = render(
        SINE.replace(fm=fm, envelope=ra.Envelope(0, 0, 1, 5, release_curve="linear")).sfx("A4", 0.2), 0.5
    )
    before, after = (abs(harmonics(between(wave, at, at + 0.1), A4, 5)) for at in (0.1, 0.3))
    assert before[4] > 0.2
    assert after[4] < 1e-3


def test_feedback_is_close_to_a_sine_that_is_fed_its_last_value():
    angle = ANGLE / 4
    modulator = np.zeros(len(angle))
    for frame in range(1, len(angle)):
        modulator[frame] = np.sin(angle[frame] + 0.5 * modulator[frame - 1])
    wave = held(SINE.replace(fm=ra.FM(1, 2, feedback=0.5)), "A2")
    assert rms((wave - 0.5 * np.sin(angle + 2 * modulator))[AFTER_ATTACK]) < 0.015
    assert rms(wave - 0.5 * np.sin(angle + 2 * np.sin(angle))) > 0.1


@pytest.mark.parametrize("note", ["A2", "A4", "F#5", "A6", "C8"])
@pytest.mark.parametrize(
    "fm", [ra.FM(1, 32), ra.FM(14, 5), ra.FM(3, 8, 0.4), ra.FM(1, 6, 1), ra.FM(2, 32, 1)], ids=str
)
@pytest.mark.parametrize("carrier", [SINE, SAW], ids=["sine", "saw"])
def test_fm_gives_up_brightness_rather_than_alias(carrier, fm, note):
    wave = between(held(carrier.replace(fm=fm), note), 0.1, 0.5)
    assert rms(wave) > 0.1
    assert aliasing_db(wave, ra.note_to_frequency(note)) < -45


@pytest.mark.parametrize(("resonance", "q"), [(0, 0.5**0.5), (1, 10)])
@pytest.mark.parametrize("kind", ["lowpass", "highpass", "bandpass"])
def test_the_filter_has_the_response_of_a_two_pole_filter(kind, resonance, q):
    quiet = SAW.replace(volume=0.3)
    plain, filtered = (
        harmonics(between(held(quiet.replace(filter=filter), "A2"), 0.3, 0.5), 110, 60)
        for filter in (None, ra.Filter(kind, 880, resonance))
    )
    s = 1j * np.tan(np.pi * 110 * np.arange(1, 61) / RATE) / np.tan(np.pi * 880 / RATE)
    response = {"lowpass": 1, "bandpass": s, "highpass": s * s}[kind] / (s * s + s / q + 1)
    assert filtered / plain == pytest.approx(response * (0.5**0.5 / q) ** 0.5, rel=0.005)


@pytest.mark.parametrize(("cutoff", "octaves"), [(110, 4), (1760, -4)])
def test_the_filter_envelope_moves_the_cutoff_in_octaves(cutoff, octaves):
    slow_fall = FALL.replace(decay=2)
    wave = held(
        SINE.replace(filter=ra.Filter("lowpass", cutoff, envelope=slow_fall, octaves=octaves)), seconds=2.2
    )
    for middle in (0.5, 1.0, 1.5, 2.1):
        now = cutoff * 2 ** (octaves * max(1 - middle / 2, 0))
        expected = 0.5**1.5 / np.sqrt(1 + (A4 / now) ** 4)
        assert rms(between(wave, middle - 0.025, middle + 0.025)) == pytest.approx(expected, rel=0.03)


@pytest.mark.parametrize(("tracking", "note", "cutoff"), [(1, "C6", 800), (0.5, "C6", 400), (1, "C3", 100)])
def test_the_cutoff_follows_the_note_from_middle_c(tracking, note, cutoff):
    tracked = held(SAW.replace(filter=ra.Filter(cutoff=200, tracking=tracking)), note)
    assert tracked == pytest.approx(held(SAW.replace(filter=ra.Filter(cutoff=cutoff)), note), abs=1e-4)


@pytest.mark.parametrize("rate", [8000, 48000, 192000])
@pytest.mark.parametrize("kind", ["lowpass", "highpass", "bandpass"])
@pytest.mark.parametrize(("cutoff", "octaves"), [(20, 10), (20, -10), (20000, -10), (20000, 10)])
def test_the_filter_is_stable_at_its_extremes(rate, kind, cutoff, octaves):
    filter = ra.Filter(kind, cutoff, 1, ra.Envelope(0, 0.01, 0.01, 0), octaves, 1)
    with ra.RetroAudio("offline", sample_rate=rate) as audio:
        audio.play(SQUARE.replace(filter=filter, volume=0.1).sfx("C4", 1))
        assert np.abs(listen(audio, rate / RATE)).max() < 0.3


def test_a_filter_sweep_adds_nothing_audible_to_a_sine():
    wave = held(SINE.replace(filter=ra.Filter("lowpass", 110, 0.5, FALL, 4)))[960:]
    power = np.abs(np.fft.rfft(wave * np.kaiser(len(wave), 12))) ** 2
    assert power[np.fft.rfftfreq(len(wave), 1 / RATE) > 1500].sum() < 1e-5 * power.sum()


@pytest.mark.parametrize(
    ("repeat", "duties"), [(False, [0.4, 0.2, 0.1, 0.1, 0.1]), (True, [0.4, 0.2, 0.2, 0.4, 0.4])]
)
def test_the_duty_moves_in_a_line_and_stays_or_returns(repeat, duties):
    wave = held(SQUARE.replace(duty_sweep=ra.DutySweep(0.1, 0.2, repeat), volume=0.5), "A3")
    shares = [np.mean(between(wave, start, start + 0.1) > 0) for start in np.arange(5) / 10]
    assert shares == pytest.approx(duties, abs=0.01)


def test_a_sweeping_pulse_is_two_saws_that_slide_apart():
    k = np.arange(1, 13)[:, None]
    duty = 0.5 - 0.4 * TIME / 0.5
    saws = np.sin(4 * k * ANGLE) - np.sin(k * (4 * ANGLE - 2 * np.pi * duty))
    wave = held(SQUARE.replace(duty_sweep=ra.DutySweep(0.1, 0.5), volume=0.5), "A6")
    assert wave[AFTER_ATTACK] == pytest.approx((0.25 * 2 / np.pi * saws / k).sum(0)[AFTER_ATTACK], abs=2e-3)


def test_notes_that_cut_each_other_off_do_not_click():
    bell = SINE.replace(
        id="bell",
        envelope=FLAT.replace(attack=0.005),
        fm=ra.FM(1, 1, 0.3, SNAP),
        filter=ra.Filter("lowpass", 400, 0, SNAP),
    )
    notes = [ra.Note(step, "A2", "bell") for step in range(8)]
    wave = render(ra.Pattern("p", steps=8, wave=notes).song([bell], bpm=290), 0.5)
    steepest = 0.25 * 2 * np.pi * 110 / RATE * (1 + 1 / (1 - 0.3))
    assert 0 < largest_jump(wave) < 2 * steepest


def busy_song():
    instruments = [BUSY.replace(id=wave, waveform=ra.Waveform(wave)) for wave in ("pulse", "sine", "noise")]
    pulse, sine, noise = (
        [ra.Note(0, "A3", each.id, duration=1.3), ra.Note(2, "E5", each.id), ra.Note(3, "C2", each.id)]
        for each in instruments
    )
    return ra.Pattern("p", steps=5, pulse1=pulse, wave=sine, noise=noise).song(instruments, bpm=290)


def test_block_size_never_changes_the_sound():
    whole = render(busy_song(), 0.3)
    sizes = np.random.default_rng(1).choice([1, 2, 3, 7, 8, 9, 61, 515], 1000)
    with ra.RetroAudio("offline") as audio:
        audio.music.play(busy_song())
        audio.tick()
        pieces = np.concatenate([audio.render(int(size))[:, 0] for size in sizes])
    assert rms(whole) > 0.005
    assert np.array_equal(pieces[: len(whole)], whole)


def test_the_portable_loops_agree_to_the_bit(tmp_path):
    code = f"from {Path(__file__).stem} import *; render(busy_song(), 0.3).tofile('out')"
    folders = os.pathsep.join([str(Path(__file__).parent), *sys.path])
    environment = os.environ | {"RETROAUDIO_PORTABLE": "1", "PYTHONPATH": folders}
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, env=environment, check=True)
    assert np.array_equal(np.fromfile(tmp_path / "out"), render(busy_song(), 0.3))
