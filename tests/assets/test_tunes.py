from functools import cache
from importlib.resources import files

import numpy as np
import pytest

import pygame_retroaudio as ra

RATE = 48000
MUSIC = files("pygame_retroaudio.assets") / "music"
INTRO_BARS = 4
TARGET_LUFS = -19

BARS_AND_BPM = {
    "meadow.p8song.json": (44, 150),
    "lantern.p8song.json": (32, 90),
    "cavern.xm": (40, 108),
    "harbour.mod": (40, 125),
    "nightdrive.it": (36, 100),
    "parade.mid": (28, 120),
}
SONGS = [name for name in BARS_AND_BPM if name.endswith((".json", ".mid"))]
MODULES = [name for name in BARS_AND_BPM if name not in SONGS]

every_tune = pytest.mark.parametrize(
    ("name", "tracker"),
    [(name, "auto") for name in SONGS]
    + [(name, library) for name in MODULES for library in ("openmpt", "xmp")],
)

# The two K-weighting filters of ITU-R BS.1770 at 48 kHz, as numerator and denominator.
K_WEIGHTING = (
    ((1.53512485958697, -2.69169618940638, 1.19839281085285), (1, -1.69065929318241, 0.73248077421585)),
    ((1, -2, 1), (1, -1.99004745483398, 0.99007225036621)),
)


def spectra(sound, frames):
    """The power in each frequency bin of each block, both sides together."""
    blocks = sound[: len(sound) // frames * frames].reshape(-1, frames, 2)
    return 2 * (np.abs(np.fft.rfft(blocks, axis=1) / frames) ** 2).sum(axis=2)


def loudness(sound):
    """Gated loudness in LUFS."""
    z = np.exp(2j * np.pi * np.fft.rfftfreq(RATE // 10))
    weights = np.prod([abs(np.polyval(b, z) / np.polyval(a, z)) ** 2 for b, a in K_WEIGHTING], axis=0)
    power = np.convolve(spectra(sound, RATE // 10) @ weights, np.full(4, 0.25), "valid")
    return -0.691 + 10 * np.log10(power[power > power.mean() / 10].mean())


def likeness(one, other):
    """Near 1 when the same notes sound at the same times, whatever their phases."""
    return np.corrcoef([spectra(sound, 2048).ravel() ** 0.25 for sound in (one, other)])[0, 1]


def bar_frames(name):
    return RATE * 240 / BARS_AND_BPM[name][1]


def load(audio, name):
    try:
        return audio.load(MUSIC / name)
    except ra.UnsupportedError as error:
        pytest.skip(str(error))


def render(name, tracker, bars, muted=()):
    with ra.RetroAudio(output="offline", tracker=tracker) as audio:
        audio.music.play(load(audio, name))
        for channel in muted:
            audio.music.mute(channel)
        audio.tick()
        return audio.render(round(bars * bar_frames(name)))


@cache
def measure(name, tracker):
    """Plays a tune once through and on into its loop, and keeps only what the tests ask about."""
    bars, bar = BARS_AND_BPM[name][0], bar_frames(name)
    sound = render(name, tracker, bars + 2.1)
    starts = [round(number * bar) for number in range(bars + 1)]
    # A library may round its ticks to whole frames, which moves a bar line by up to 10 ms.
    near = RATE // 80
    jumps = [np.abs(np.diff(sound[start - near : start + near], axis=0)).max() for start in starts[1:]]
    two_bars = [sound[start:][: round(2 * bar)] for start in (starts[0], starts[INTRO_BARS], starts[-1])]
    return {
        "loudness": loudness(sound[: starts[-1]]),
        "peak": np.abs(sound).max(),
        "jump at the seam": jumps[-1],
        "largest jump at other bar lines": max(jumps[:-1]),
        "like the intro": likeness(two_bars[0], two_bars[2]),
        "like the loop point": likeness(two_bars[1], two_bars[2]),
    }


def test_the_meter_reads_the_standards_reference_tone():
    tone = np.sin(2 * np.pi * 997 * np.arange(RATE) / RATE)
    assert loudness(np.stack([tone, 0 * tone], axis=1)) == pytest.approx(-3.01, abs=0.05)


def test_every_bundled_tune_is_checked_here_and_is_small():
    assert {path.name for path in MUSIC.iterdir()} == set(BARS_AND_BPM)
    assert max(len(path.read_bytes()) for path in MUSIC.iterdir()) < 150_000


@every_tune
@pytest.mark.filterwarnings("error")
def test_a_tune_loads_without_warnings_and_lasts_as_long_as_its_bars(name, tracker):
    bars, bpm = BARS_AND_BPM[name]
    with ra.RetroAudio(output="offline", tracker=tracker) as audio:
        duration = load(audio, name).duration
    assert duration == pytest.approx(bars * 240 / bpm, abs=0.02)
    assert duration > 45


@every_tune
def test_a_tune_is_as_loud_as_the_others(name, tracker):
    """The engine sets a MIDI file's level from an estimate, so its score's gain has no say."""
    tolerance = 1.5 if name.endswith(".mid") else 0.5
    assert measure(name, tracker)["loudness"] == pytest.approx(TARGET_LUFS, abs=tolerance)


@every_tune
def test_a_tune_leaves_headroom_for_effects(name, tracker):
    assert measure(name, tracker)["peak"] < 0.8


@every_tune
def test_a_tune_loops_to_the_bar_after_its_intro(name, tracker):
    measured = measure(name, tracker)
    assert measured["like the loop point"] > 0.9 > measured["like the intro"]


@every_tune
def test_the_seam_of_a_loop_is_no_sharper_than_other_bar_lines(name, tracker):
    measured = measure(name, tracker)
    assert measured["jump at the seam"] < 1.2 * measured["largest jump at other bar lines"]


@pytest.mark.parametrize("name", MODULES)
def test_both_libraries_play_the_same_music(name):
    assert likeness(render(name, "openmpt", 8), render(name, "xmp", 8)) > 0.9


@pytest.mark.parametrize(("name", "layer"), [("meadow.p8song.json", ["pulse2"]), ("cavern.xm", [6, 7])])
def test_the_power_up_layer_is_prominent_but_does_not_carry_the_tune(name, layer):
    whole, plain = render(name, "auto", 8), render(name, "auto", 8, muted=layer)
    assert loudness(whole - plain) > loudness(whole) - 10
    assert loudness(plain) > loudness(whole) - 1.5


@pytest.mark.parametrize(
    ("name", "title", "channels"),
    [("cavern.xm", "Cavern", 8), ("harbour.mod", "Harbour", 4), ("nightdrive.it", "Night Drive", 12)],
)
def test_a_module_names_itself_and_its_samples(audio, name, title, channels):
    module = load(audio, name)
    assert (module.title, module.channels, len(module.subsongs)) == (title, channels, 1)
    assert "kick" in module.samples


def test_night_drive_has_a_song_message(audio):
    assert load(audio, "nightdrive.it").message.startswith("NIGHT DRIVE\n")
