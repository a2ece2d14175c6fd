"""What steps sound like, measured from rendered audio."""

import json
import re

import numpy as np
import pytest
from scenes import RATE, butterworth, decibels, listen, strongest_hertz
from theme_tools import amplitude, cycles, hear, theme_of, times, tone

FUNDAMENTALS = {"sine": 1 / 2, "triangle": 4 / np.pi**2, "saw": 1 / np.pi, "square": 2 / np.pi}
"""The first Fourier coefficient of each wave, swinging 1 from peak to peak."""


@pytest.mark.parametrize(
    ("wave", "second", "third"),
    [("sine", 0, 0), ("triangle", 0, 1 / 9), ("saw", 1 / 2, 1 / 3), ("square", 0, 1 / 3)],
)
def test_each_wave_has_its_fourier_series(audio, wave, second, third):
    heard = hear(audio, tone(400, wave=wave, vel=0.5))
    expected = 0.5 * FUNDAMENTALS[wave] * np.array([1, second, third])
    assert [amplitude(heard, 400 * harmonic) for harmonic in (1, 2, 3)] == pytest.approx(expected, abs=0.002)


def test_a_quarter_pulse_lacks_its_fourth_harmonic(audio):
    heard = hear(audio, tone(400, wave="square", duty=0.25))
    expected = [2 / np.pi / harmonic * np.sin(np.pi * harmonic / 4) for harmonic in (1, 2, 4)]
    assert [amplitude(heard, 400 * harmonic) for harmonic in (1, 2, 4)] == pytest.approx(expected, abs=0.003)


@pytest.mark.parametrize(("note", "hertz"), [("C0", 16.352), ("A4", 440), ("Db5", 554.365), ("B8", 7902.13)])
def test_notes_have_their_pitch(audio, note, hertz):
    assert strongest_hertz(hear(audio, tone(dur=1000, note=note))) == pytest.approx(hertz, abs=0.25)


def test_the_envelope_is_four_straight_lines(audio):
    at, _, level = cycles(hear(audio, tone(2000, 300, vel=0.8, env={"a": 40, "d": 60, "s": 0.25, "r": 100})))
    assert level == pytest.approx(
        0.4 * np.interp(at, [0, 0.04, 0.1, 0.2, 0.3], [0, 1, 0.25, 0.25, 0]), abs=0.003
    )


def test_a_sweep_is_linear_in_hertz_over_the_stretched_step(audio):
    step = tone(500, 10, env={"a": 1, "d": 198, "s": 1, "r": 1}, sweep={"target": "freq", "end": 2500})
    at, hertz, _ = cycles(hear(audio, step)[100:-100])
    assert hertz == pytest.approx(500 + 2000 * (at + 100 / RATE) / 0.2, abs=8)


def test_a_frequency_lfo_adds_hertz_and_restarts_with_each_step(audio):
    step = tone(2000, 130, lfo={"target": "freq", "rate": 10, "depth": 300})
    for half in np.split(hear(audio, [step, step]), 2):
        at, hertz, _ = cycles(half)
        assert hertz[8:-8] == pytest.approx(2000 + 300 * np.sin(2 * np.pi * 10 * at[8:-8]), abs=12)


def test_an_amplitude_lfo_adds_to_the_level(audio):
    at, _, level = cycles(
        hear(audio, tone(2000, 250, vel=0.5, lfo={"target": "amplitude", "rate": 8, "depth": 0.3}))
    )
    assert level[12:-12] == pytest.approx((0.5 + 0.3 * np.sin(2 * np.pi * 8 * at[12:-12])) / 2, abs=0.005)


def test_a_duty_lfo_adds_to_the_pulse_width(audio):
    heard = hear(
        audio, tone(240, 1000, wave="square", duty=0.4, lfo={"target": "duty", "rate": 2, "depth": 0.25})
    )
    periods = heard.reshape(240, 200)[2:-2]
    middles = (periods.max(axis=1) + periods.min(axis=1))[:, None] / 2
    expected = 0.4 + 0.25 * np.sin(2 * np.pi * 2 * (np.arange(2, 238) + 0.5) / 240)
    assert (periods > middles).mean(axis=1) == pytest.approx(expected, abs=0.015)


def test_a_chord_shares_its_volume_and_sweeps_as_one(audio):
    notes = [500, 800, 1300, 2100]
    heard = hear(audio, tone(dur=400, notes=notes, sweep={"end": 750}))
    glide = 1 + 0.5 * times(heard) / 0.4
    assert [amplitude(heard, note * glide) for note in notes] == pytest.approx([0.5 / 4] * 4, abs=0.003)


@pytest.mark.parametrize("kind", ["lowpass", "highpass"])
@pytest.mark.parametrize("cutoff", [200, 1000, 4000])
@pytest.mark.parametrize("ratio", [0.25, 0.5, 1, 2, 4])
def test_filters_are_butterworth(audio, kind, cutoff, ratio):
    hertz = cutoff * ratio
    heard = hear(audio, tone(hertz, 300, filter={"type": kind, "cutoff": cutoff}))
    assert abs(decibels(amplitude(heard, hertz) / 0.5 / butterworth(hertz, cutoff, kind == "highpass"))) < 0.1


@pytest.mark.parametrize("kind", ["lowpass", "highpass"])
def test_a_swept_filter_is_butterworth_all_the_way(audio, kind):
    at, _, level = cycles(
        hear(audio, tone(2000, 500, filter={"type": kind, "cutoff": 500, "sweep_to": 6000}))
    )
    error = decibels(level / 0.5 / butterworth(2000, 500 + 5500 * at / 0.5, kind == "highpass"))
    assert abs(error[20:-20]).max() < 0.5


def test_pauses_and_repeats_keep_time_to_the_sample(audio):
    heard = hear(audio, {"repeat": 200, "steps": [tone(4000, 5.01), {"pause": 5}]}, tail=0.1)
    sounding = np.flatnonzero(abs(heard) > 1e-4)
    starts = sounding[1:][np.diff(sounding) > 48]
    assert starts == pytest.approx(np.arange(1, 200) * 0.01001 * RATE, abs=3)


def test_the_handle_plays_through_a_closing_pause(audio):
    hear(audio, [tone(dur=50), {"pause": 50}])
    voice = audio.ui.play("it")
    listen(audio, 0.095)
    audio.tick()
    assert voice.playing
    listen(audio, 0.01)
    audio.tick()
    assert not voice.playing


def test_the_longest_sound_allowed_starts(audio):
    audio.ui.theme = theme_of(
        it={"repeat": 1000, "steps": [tone(dur=30000, notes=[300, 400, 500, 600])] * 16}
    )
    audio.ui.play("it")
    assert amplitude(listen(audio, 0.2), 400) == pytest.approx(0.125, abs=0.002)


def implied_frames(step, sound, defaults):
    """The frequency and the amplitude of the fundamental at each frame, worked out from the JSON alone."""
    attack, decay, sustain, release = (step.get("env", defaults["env"])[key] for key in "adsr")
    length = step["dur"]
    if isinstance(length, str):
        length = 240000 / sound["bpm"] / int(length.rstrip("n.")) * (1.5 if length.endswith(".") else 1)
    length = max(length, attack + decay + release)
    ms = np.arange(round(length * RATE / 1000)) * 1000 / RATE
    hertz = step.get("freq")
    if "note" in step:
        letter, octave = re.fullmatch(r"([A-G])(\d)", step["note"]).groups()
        hertz = 440 * 2 ** (int(octave) - 4 + ("C D EF G A B".index(letter) - 9) / 12)
    hertz = np.interp(ms, [0, length], [hertz, step.get("sweep", {}).get("end", hertz)])
    corners = [0, attack, attack + decay, length - release, length]
    level = step.get("vel", defaults["vel"]) * np.interp(ms, corners, [0, 1, sustain, sustain, 0])
    if lfo := step.get("lfo"):
        wobble = lfo["depth"] * np.sin(2 * np.pi * lfo["rate"] * ms / 1000)
        hertz = hertz + wobble * (lfo["target"] == "freq")
        level = np.clip(level + wobble * (lfo["target"] == "amplitude"), 0, 1)
    if shape := step.get("filter"):
        cutoff = np.interp(ms, [0, length], [shape["cutoff"], shape["sweep_to"]])
        level = level * butterworth(hertz, cutoff, shape["type"] == "highpass")
    level = level * FUNDAMENTALS[step.get("wave", defaults["wave"])] * np.sin(np.pi * step.get("duty", 0.5))
    return length / 1000, hertz, level


@pytest.mark.parametrize("file", ["default.json", "minimal.json", "retro.json"])
def test_other_peoples_themes_sound_as_their_json_implies(audio, corpus, file):
    audio.ui.theme = corpus / "themes" / file
    written = json.loads((corpus / "themes" / file).read_bytes())
    for name, sound in written["sounds"].items():
        audio.ui.play(name)
        heard = listen(audio, audio.ui.theme.duration(name) + 0.05)
        audio.tick()
        start = 0.0
        for step in sound["steps"] * sound.get("repeat", 1):
            first = round(start * RATE)
            if "pause" in step:
                start += step["pause"] / 1000
                assert abs(heard[first + 240 : round(start * RATE) - 1]).max() < 1e-3, name
                continue
            length, hertz, level = implied_frames(step, sound, written["defaults"])
            start += length
            # Over the whole step, a wrong pitch drifts out of phase. Short windows follow the envelope.
            short = min(len(level), max(480, round(6 * RATE / hertz.min())))
            windows = [slice(at, at + short) for at in range(0, len(level) - short + 1, short // 2)]
            for window in [slice(None), *windows]:
                expected = np.average(level[window], weights=np.hanning(len(level[window])))
                measured = amplitude(heard[first : first + len(level)][window], hertz[window])
                assert measured == pytest.approx(expected, rel=0.04, abs=0.004), (name, step, window)
        assert audio.ui.theme.duration(name) == pytest.approx(start), name
        assert abs(heard[round(start * RATE) + 240 :]).max() < 1e-4, name
