"""`glide()` on voices and buses."""

import json

import numpy as np
import pytest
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
    sample,
    sine,
    steady,
)

import pygame_retroaudio as ra
from pygame_retroaudio.playback import preferences

FLUTE = ra.Instrument(
    "flute", waveform=ra.Waveform("triangle"), envelope=ra.Envelope(attack=0, decay=0, sustain=1, release=0)
)


@pytest.fixture(params=["voice", "bus"])
def playing(request, audio):
    """Plays a sound, and returns the voice or the bus to steer it by."""

    def play(sound):
        voice = audio.play(sound)
        return voice if request.param == "voice" else audio.buses.effects

    return play


def test_volume_moves_in_a_straight_line_and_reads_as_its_goal(audio, playing):
    steered = playing(steady(1))
    left(audio, 100)
    steered.glide(0.1, volume=0.2)
    assert steered.volume == 0.2
    assert left(audio, 6000) == pytest.approx(line(1, 0.2, 4800, 6000), abs=1e-6)


def test_a_new_glide_starts_from_where_the_last_has_got_to(audio, playing):
    steered = playing(steady(1))
    steered.glide(0.1, volume=0)
    left(audio, 3600)
    steered.glide(0.05, volume=0.75)
    assert left(audio, 3000) == pytest.approx(line(0.25, 0.75, 2400, 3000), abs=1e-6)


def test_a_glide_starts_from_an_assignment_of_the_same_frame(audio, playing):
    steered = playing(steady(1))
    steered.volume = 0
    steered.glide(0.1, volume=1)
    assert left(audio, 5000) == pytest.approx(line(0, 1, 4800, 5000), abs=1e-6)
    steered.glide(5, volume=0.9)
    steered.volume = 0.5
    steered.glide(0.1, volume=0)
    expected = line(0.5, 0, 4800)
    expected[:RAMP] = line(1, expected[RAMP], RAMP)  # in mid-sound the jump is ramped
    assert left(audio, 4800) == pytest.approx(expected, abs=1e-6)


def test_an_assignment_ends_that_glide_and_no_other(audio, playing):
    steered = playing(sample(sine(2000)))
    steered.lowpass = 4000
    steered.glide(0.2, volume=0, lowpass=1000)
    left(audio, 2400)
    steered.volume = 0.5
    heard = left(audio, 12000)[-4800:]
    assert amplitude(heard, 2000) == pytest.approx(0.25 * butterworth(2000, 1000), rel=1e-3)


def test_a_pause_holds_a_glide(audio, playing):
    steered = playing(steady(1))
    steered.glide(0.1, volume=0)
    left(audio, 1000)
    steered.pause()
    left(audio, 20000)
    steered.resume()
    assert left(audio, 2000)[RAMP:] == pytest.approx(line(1, 0, 4800)[1000 + RAMP :][RAMP:2000], abs=1e-6)


@pytest.mark.parametrize(("start", "end"), [(8000, 500), (None, 312.5), (312.5, None)])
def test_a_lowpass_moves_evenly_in_octaves_and_off_counts_as_20_khz(audio, playing, start, end):
    steered = playing(sample(sine(2000)))
    steered.lowpass = start
    steered.glide(1, lowpass=end)
    assert steered.lowpass == end
    heard, cutoffs = left(audio, RATE), octaves(start or 20000, end or 20000, RATE)
    for frame in range(2400, RATE, 4800):
        expected = 0.5 * butterworth(2000, cutoffs[frame])
        assert amplitude(heard[frame - 240 : frame + 240], 2000) == pytest.approx(expected, rel=0.01)


def test_a_highpass_glides_from_20_hz(audio):
    audio.play(sample(sine(1000)))
    audio.buses.effects.glide(1, highpass=5120)
    heard, cutoffs = left(audio, RATE), octaves(20, 5120, RATE)
    for frame in range(2400, RATE, 4800):
        expected = 0.5 * butterworth(1000, cutoffs[frame], high=True)
        assert amplitude(heard[frame - 240 : frame + 240], 1000) == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize(("owner", "name"), [("voice", "lowpass"), ("bus", "lowpass"), ("bus", "highpass")])
def test_a_cutoff_glides_on_and_off_with_no_click_and_leaves_no_trace(audio, owner, name):
    values = sine(220)
    voice = audio.play(sample(values))
    parts = [left(audio, 1001)]
    for goal, frames in ((300, 10001), (None, 5001), (300, 3001), (None, 12001)):
        (voice if owner == "voice" else audio.buses.effects).glide(0.2, **{name: goal})
        parts.append(left(audio, frames))
    heard = np.concatenate(parts)
    assert loudest_above(heard, 3000) < -80
    assert (heard[-1000:] == values[len(heard) - 1000 : len(heard)]).all()


@pytest.mark.parametrize("law", ["balance", "linear", "constant_power"])
def test_pan_follows_the_law_all_the_way(law):
    pans = line(-1, 1, 24000, 25000)
    gain = {
        "balance": lambda pan: np.minimum(1 + pan, 1),
        "linear": lambda pan: (1 + pan) / 2,
        "constant_power": lambda pan: np.sin((1 + pan) * np.pi / 4),
    }[law]
    with ra.RetroAudio("offline", pan_law=law) as audio:
        audio.play(steady(1), pan=-1).glide(0.5, pan=1)
        assert hear(audio, 25000) == pytest.approx(np.stack([gain(-pans), gain(pans)], 1), abs=1e-4)


def test_a_moving_listener_does_not_end_a_glide_of_pan(audio):
    voice = audio.play(steady(1), position=(100, 0))
    voice.glide(0.1, pan=-1)
    parts = []
    for _ in range(8):
        audio.listener.position = (0, 0)
        parts.append(hear(audio, 800))
    expected = np.minimum(1 + line(0.25, -0.75, 4800, 6400), 1)
    assert np.concatenate(parts)[:, 1] == pytest.approx(expected, abs=0.02)


@pytest.mark.parametrize(("start", "end"), [(1, 2), (2, 0.5)])
def test_pitch_moves_evenly_in_octaves_with_no_zipper(audio, start, end):
    audio.play(sample(sine(1000, 3)), pitch=start).glide(1, pitch=end)
    expected = swept_sine(1000, octaves(start, end, RATE, 50000))
    assert left(audio, 50000)[100:] == pytest.approx(expected[100:], abs=5e-4)


def test_a_synth_note_glides_in_pitch_at_a_steady_level(audio):
    audio.synth(FLUTE).note_on("A4").glide(1, pitch=2)
    heard = left(audio, 55000)
    for frame in (12000, 24000, 36000, 52000):
        assert frequency_at(heard, frame) == pytest.approx(440 * 2 ** min(frame / RATE, 1), rel=2e-3)
    peaks = np.abs(heard[1000:]).reshape(-1, 1000).max(axis=1)
    assert peaks.min() > 0.95 * peaks.max()


def test_a_glide_waits_for_a_delayed_voice_to_start(audio):
    audio.play(steady(1), delay=0.1).glide(0.1, volume=0)
    assert left(audio, 9600)[4800:] == pytest.approx(line(1, 0, 4800), abs=1e-6)


def test_a_follower_starts_as_a_gliding_voice_ends(audio):
    first = audio.play(steady(0.5, 0.1), pan=-1)
    first.glide(1, pitch=4)
    audio.play(steady(0.5), pan=1, after=first)
    heard = hear(audio, 6000)
    ends = np.searchsorted(np.cumsum(octaves(1, 4, RATE)), 4800) + 1
    assert np.flatnonzero(heard[:, 0])[-1] + 1 == np.flatnonzero(heard[:, 1])[0] == pytest.approx(ends, abs=1)


def test_a_glide_and_a_fade_take_over_from_each_other(audio):
    voice = audio.play(steady(1))
    voice.fade_to(0, 0.1)
    left(audio, 2400)
    voice.glide(0.1, volume=1)
    assert left(audio, 2400) == pytest.approx(line(0.5, 0.75, 2400), abs=1e-6)
    voice.fade_to(0.25, 0.01)
    assert left(audio, 4000) == pytest.approx(line(0.75, 0.25, 480, 4000), abs=1e-6)


def test_the_next_voice_does_not_inherit_a_glide(audio):
    audio.play(steady(0.5, 0.01)).glide(5, volume=0, pan=1, pitch=3, lowpass=100)
    left(audio, 2000)
    audio.tick()
    audio.play(steady(0.5))
    assert (hear(audio, 2000) == 0.5).all()


def test_a_bus_glides_on_while_it_is_silent_or_muted(audio):
    bus = audio.buses.effects
    bus.glide(0.1, volume=0)
    left(audio, 1000)
    audio.play(steady(1))
    assert left(audio, 1000) == pytest.approx(line(1, 0, 4800)[1000:2000], abs=1e-6)
    bus.muted = True
    assert not left(audio, 1000)[RAMP:].any()
    bus.muted = False
    assert left(audio, 1000)[RAMP:] == pytest.approx(line(1, 0, 4800)[3000 + RAMP : 4000], abs=1e-6)


def test_a_glide_of_no_time_is_an_assignment(audio, playing):
    playing(steady(1)).glide(-1, volume=0.25)
    assert (left(audio, 100) == 0.25).all()


@pytest.mark.parametrize(
    ("seconds", "targets", "error", "words"),
    [
        (1, {"lowpas": 1}, ra.ArgumentTypeError, "did you mean 'lowpass'"),
        (1, {"tempo": 1}, ra.ArgumentTypeError, "cannot glide 'tempo'; use volume"),
        (1, {"lowpass": float("nan")}, ra.ArgumentError, "lowpass is NaN"),
        (1, {"lowpass": "low"}, ra.ArgumentTypeError, "lowpass must be a number"),
        (None, {}, ra.ArgumentTypeError, "seconds must be a number"),
    ],
)
def test_a_refused_glide_changes_nothing(audio, playing, seconds, targets, error, words):
    steered = playing(steady(1))
    with pytest.raises(error, match=words):
        steered.glide(seconds, volume=0, **targets)
    assert steered.volume == 1
    assert (left(audio, 500) == 1).all()


def test_a_bus_glide_saves_its_goal_once(monkeypatch):
    writes, write = [], preferences.write_settings
    monkeypatch.setattr(preferences, "write_settings", lambda *given: (writes.append(given), write(*given)))
    monkeypatch.setattr(preferences, "_LOOK_INTERVAL", 0)
    with ra.RetroAudio("offline", game="glider") as audio:
        audio.buses.music.glide(0.5, volume=0.25)
        for _ in range(60):
            hear(audio, 800)
    assert len(writes) == 1
    assert json.loads(writes[0][0].read_text())["volumes"]["music"] == 0.25


def random_scene(seed, sizes):
    random = np.random.default_rng(seed)
    goals = {
        "volume": lambda: random.random(),
        "gain": lambda: random.random(),
        "pan": lambda: random.uniform(-1, 1),
        "pitch": lambda: 2 ** random.uniform(-2, 2),
        "tempo": lambda: random.uniform(0.5, 2),
        "lowpass": lambda: random.choice([None, 60, 900, 20000]),
        "highpass": lambda: random.choice([None, 60, 900]),
    }
    sounds = [sample(hiss(900, level=0.1)), sample(hiss(3000, 2, level=0.1), 44100), ra.Sfx.preset("jump")]
    parts = []
    with ra.RetroAudio("offline") as audio:
        cave = audio.buses.add("cave", parent="effects")
        audio.listener.far_lowpass = 300
        audio.music.play(beeps(300))
        voice = audio.play(sounds[0])
        for _ in range(40):
            if random.random() < 0.5:
                voice = audio.play(
                    sounds[random.integers(3)],
                    bus=cave,
                    after=voice if random.random() < 0.4 else None,
                    position=(random.uniform(-200, 200), 0),
                )
            audio.listener.position = (0, random.choice([0, 300]))
            for owner, names in (
                (voice, ["volume", "pan", "pitch", "lowpass"]),
                (cave, ["volume", "lowpass", "highpass"]),
                (audio.music, ["gain", "pan", "pitch", "tempo"]),
            ):
                for name in random.choice(names, 2):
                    owner.glide(random.choice([0, 0.001, 0.013, 0.1]), **{name: goals[name]()})
                if random.random() < 0.3:
                    (owner.pause if random.random() < 0.3 else owner.resume)()
            audio.tick()
            parts.append(in_blocks(audio, int(random.integers(1, 2500)), sizes))
    return np.concatenate(parts)


@pytest.mark.parametrize("seed", range(8))
def test_block_size_never_changes_a_glide(seed):
    whole = random_scene(seed, [5000])
    assert np.abs(whole).max() > 0.02
    assert np.array_equal(whole, random_scene(seed, [1, 7, 64, 333]))
