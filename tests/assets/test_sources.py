import importlib
from pathlib import Path

import numpy as np
import pytest

CHECKOUT = Path(__file__).parents[2]


@pytest.fixture
def source(monkeypatch):
    """Imports from assets/sources, which is not part of the installed package."""
    monkeypatch.syspath_prepend(CHECKOUT)
    return lambda name: importlib.import_module(f"assets.sources.{name}")


def built_and_committed(source, path):
    return source("__main__").BUILDERS[path](), (CHECKOUT / "assets" / path).read_bytes()


@pytest.mark.parametrize(
    "path", ["music/meadow.p8song.json", "music/lantern.p8song.json", "music/parade.mid"]
)
def test_a_song_is_what_its_source_builds(source, path):
    built, committed = built_and_committed(source, path)
    assert built.splitlines() == committed.splitlines()


@pytest.mark.parametrize(
    "path",
    [
        *("music/cavern.xm", "music/harbour.mod", "music/nightdrive.it"),
        *("sounds/land.wav", "sounds/stomp.wav", "sounds/splash.wav"),
    ],
)
def test_a_file_of_samples_is_what_its_source_builds(source, path):
    built, committed = (np.frombuffer(data, np.uint8) for data in built_and_committed(source, path))
    assert len(built) == len(committed)
    # Another processor may round the odd frame the other way, which moves its bytes by one.
    difference = (built - committed).view(np.int8).astype(int)
    assert np.abs(difference).max() <= 1
    assert np.count_nonzero(difference) <= 8


@pytest.mark.parametrize("tune", ["cavern", "harbour", "nightdrive"])
def test_sample_loops_have_no_seam(source, tune):
    waves = [instrument.wave for instrument in source(f"tunes.{tune}").INSTRUMENTS]
    loops = [wave.data[wave.loop_start :] for wave in waves if wave.loop_start is not None]
    assert loops
    for loop in loops:
        across = np.concatenate([loop[-2:], loop[:2]])
        assert np.abs(np.diff(across, 2)).max() <= np.abs(np.diff(loop, 2)).max()


def test_a_melody_keeps_its_last_length_and_skips_rests(source):
    notes = source("notation").melody("flute", "A4:6 Bb4 r:2 C#5 | %")
    assert [(note.step, note.length, note.pitch) for note in notes[:4]] == [
        (0, 6, 69),
        (6, 6, 70),
        (14, 2, 73),
        (16, 6, 69),
    ]


def test_a_figure_follows_the_chords(source):
    notes = source("notation").figure("bass", source("harmony").Changes("C | Am F"), "C2", "1:4 3 5 8")
    assert [note.pitch for note in notes] == [36, 40, 43, 48, 45, 48, 48, 53]


def test_a_bar_that_does_not_add_up_is_refused(source):
    with pytest.raises(ValueError, match="bar 2 is not 16 steps"):
        source("notation").melody("flute", "C4:16 | C4:8 D4:4")
