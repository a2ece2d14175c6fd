import numpy as np
import pytest
from chip_measure import SQUARE, TRIANGLE, aliasing_db, between, render, semitones
from scenes import RATE, listen, rms

import pygame_retroaudio as ra

DUTIES = [0.125, 0.25, 0.5, 0.75]
LEVELS = [(step * 7) % 16 if step < 12 else 15 - step // 8 for step in range(32)]
TONES = {
    **{f"pulse {duty}": ra.Waveform(duty=duty) for duty in DUTIES},
    "triangle": ra.Waveform("triangle"),
    "sawtooth": ra.Waveform("sawtooth"),
    "wavetable": ra.Waveform("custom", wavetable=LEVELS),
}
BRIGHTEST = ra.Waveform("custom", wavetable=[0, 15] * 16)  # it has nothing below its 16th harmonic
every_tone = pytest.mark.parametrize("waveform", TONES.values(), ids=TONES)


def note_name(key):
    return ["C", "C#", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B"][key % 12] + str(key // 12)


def held(waveform, note, seconds):
    return render(TRIANGLE.replace(waveform=waveform).sfx(note, None), seconds + 0.01)[RATE // 100 :]


def harmonics(wave, count):
    """The amplitudes of the first harmonics of a second of A2, whose 110 cycles fit it exactly."""
    return 2 * np.abs(np.fft.rfft(wave))[110::110][:count] / len(wave)


def shift_register(bits, count):
    output = [1] * bits
    while len(output) < count:
        output.append(output[-bits] ^ output[-bits + 1])
    return np.array(output, bool)


@pytest.mark.parametrize("instrument", [TRIANGLE, SQUARE], ids=["triangle", "square"])
def test_every_note_from_c1_to_c8_is_within_a_cent(audio, instrument):
    for key in range(12, 97):
        audio.play(instrument.sfx(note_name(key), 0.3))
        assert semitones(between(listen(audio, 0.31), 0.01, 0.3)) == pytest.approx(key - 57, abs=0.01)


@pytest.mark.parametrize("waveform", [*TONES.values(), BRIGHTEST], ids=[*TONES, "brightest"])
def test_aliasing_is_80_db_down_on_every_note_from_c1(waveform):
    for key in range(12, 97):
        hz = 440 * 2 ** ((key - 57) / 12)
        if hz * 16 < RATE / 2 or waveform is not BRIGHTEST:
            # The measure needs 40 bins between harmonics.
            assert aliasing_db(held(waveform, note_name(key), max(40 / hz, 0.05)), hz) <= -80, key


def test_the_measure_of_aliasing_catches_a_naive_square():
    hz = 440 * 2 ** (26 / 12)
    assert -20 < aliasing_db(np.where(np.arange(RATE) * hz / RATE % 1 < 0.5, 1, -1), hz) < -12


@every_tone
def test_a_tone_has_no_offset(waveform):
    assert abs(held(waveform, "A2", 1).mean()) < 1e-4


@pytest.mark.parametrize("duty", DUTIES)
def test_a_pulse_is_high_for_its_duty_and_flat_on_both_levels(duty):
    wave = held(ra.Waveform(duty=duty), "A2", 1)
    high = wave > 0.5 - duty
    assert high.mean() == pytest.approx(duty, abs=0.002)
    assert (np.median(wave[high]), np.median(wave[~high])) == pytest.approx((1 - duty, -duty), abs=0.005)


def test_a_saw_and_a_triangle_have_their_fourier_series():
    order = np.arange(1, 21)
    assert harmonics(held(TONES["sawtooth"], "A2", 1), 20) == pytest.approx(1 / (np.pi * order), rel=0.01)
    expected = order % 2 * 4 / (np.pi * order) ** 2
    assert harmonics(held(TONES["triangle"], "A2", 1), 20) == pytest.approx(expected, abs=1e-4)


def test_a_wavetable_plays_its_levels_in_order():
    wave = render(TRIANGLE.replace(waveform=TONES["wavetable"]).sfx("A1", None), 0.1)
    middles = np.round((2 + (np.arange(32) + 0.5) / 32) / 55 * RATE).astype(int)
    assert wave[middles] == pytest.approx((LEVELS - np.mean(LEVELS)) / 15, abs=0.03)


@pytest.mark.parametrize(("mode", "bits", "period"), [("long", 15, 32767), ("short", 7, 127)])
def test_noise_is_a_shift_register_clocked_at_127_times_the_note(mode, bits, period):
    clock, count = 127 * 110, 2 * period + 100
    noise = TRIANGLE.replace(waveform=ra.Waveform("noise", mode=mode))
    wave = render(noise.sfx("A2", None), count / clock + 0.01)
    heard = wave[((np.arange(count) + 0.5) * RATE / clock).astype(int)] > 0
    assert heard.tobytes() in shift_register(bits, count + period).tobytes()
    assert heard.tobytes().find(heard[:100].tobytes(), 1) == period
    assert abs(wave[: round(period * RATE / clock)].mean()) < (1e-3 if mode == "long" else 0.05)


def test_noise_follows_a_slide():
    noise = TRIANGLE.replace(waveform=ra.Waveform("noise"), pitch=ra.PitchEffects(-24, 0.1))
    wave = between(render(noise.sfx("A2", None), 2.1), 0.1, 2.1)
    # Half of a register's steps change its output.
    assert np.count_nonzero(np.diff(wave > 0)) / 2 == pytest.approx(127 * 27.5 / 2, rel=0.1)


@pytest.mark.parametrize("bits", [2, 4, 6])
def test_bitcrush_leaves_only_as_many_levels_as_its_bits_allow(bits):
    clean = render(TRIANGLE.sfx("A2", None), 0.2)[480:]
    crushed = render(TRIANGLE.replace(bitcrush=bits).sfx("A2", None), 0.2)[480:]
    assert 2**bits - 1 <= len(np.unique(crushed.round(5))) <= 2**bits + 1
    assert np.abs(crushed - clean).max() <= 0.5 / (2**bits - 2)


def test_one_bit_still_sounds_when_the_instrument_is_quiet():
    assert rms(render(TRIANGLE.replace(bitcrush=1, volume=0.3).sfx("A2", None), 0.2)) > 0.03
