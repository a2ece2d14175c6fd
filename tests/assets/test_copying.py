"""Game state that holds chip assets, cries, themes or limits can be copied and pickled."""

import copy
import pickle
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest
from chip_examples import EXAMPLES, FLUTE, INTRO, PROJECT, SONG
from theme_tools import listen, tone, write_theme, write_wav

import pygame_retroaudio as ra

TESTS = Path(__file__).parents[1]


@dataclass(frozen=True)
class Weapon(ra.Sfx):
    damage: int = 3


@dataclass(frozen=True, kw_only=True)
class NamedChannel(ra.CryChannel):
    name: str = "growl"


@dataclass(frozen=True, kw_only=True)
class NamedLimits(ra.Limits):
    name: str = "small"


class Creature(ra.Cry):
    def __init__(self, name):
        super().__init__(ra.Cry.generate(name).to_bytes())
        self.name = name


class Band(ra.InstrumentBank):
    def __init__(self, name):
        super().__init__(FLUTE)
        self.name = name


VALUES = [
    *EXAMPLES.values(),
    FLUTE.waveform,
    FLUTE.envelope,
    FLUTE.pitch,
    INTRO.pulse2[1],
    ra.Sfx.preset("coin", seed=4),
    ra.Cry.generate("owl"),
    ra.CryChannel(pitch=[0, 1]),
    ra.Limits(sounds=3),
    Weapon("sword", damage=9),
    NamedChannel(name="purr"),
    NamedLimits(name="tiny"),
    Creature("fox"),
    Band("trio"),
]


def copies(thing):
    pickled = [pickle.dumps(thing, protocol) for protocol in range(pickle.HIGHEST_PROTOCOL + 1)]
    return [copy.copy(thing), copy.deepcopy(thing), *map(pickle.loads, pickled)]


def rendered(asset):
    with ra.RetroAudio("offline") as audio:
        if isinstance(asset, ra.Theme):
            audio.ui.theme = asset
            audio.ui.hot_reload = True
            audio.ui.play("it")
        elif isinstance(asset, ra.Song):
            audio.music.play(asset)
        elif isinstance(asset, ra.Cry):
            audio.play_cry(asset)
        else:
            audio.play(asset)
        return listen(audio, 0.4)


@pytest.fixture
def playable(audio, tmp_path):
    """Among them is a theme whose files are gone."""
    folder = tmp_path / "theme"
    write_wav(folder / "thud.wav", 0.25, 4800)
    ra.Sfx.preset("blip").save(folder / "blip.json")
    steps = [tone(), {"file": "thud.wav", "dur": 50}, {"file": "blip.json"}, {"file": "thud.wav"}]
    theme = audio.load(write_theme(folder / "theme.json", it=steps))
    shutil.rmtree(folder)
    return [theme, SONG, ra.Sfx.preset("laser"), ra.Cry.from_curves(0.3, tone=NamedChannel())]


@pytest.mark.parametrize("value", VALUES, ids=lambda value: type(value).__name__)
def test_a_copy_is_equal_and_keeps_its_class_and_attributes(value):
    for twin in copies(value):
        assert (type(twin), twin, hash(twin), repr(twin)) == (type(value), value, hash(value), repr(value))
        assert getattr(twin, "__dict__", None) == getattr(value, "__dict__", None)


def test_a_copied_project_still_shares_its_instruments_with_its_songs():
    assert all(twin.to_dict() == PROJECT.to_dict() for twin in copies(PROJECT))


def test_a_copy_of_what_has_been_played_plays_the_same(playable):
    for asset in (*playable, Weapon(), Creature("fox")):
        original = rendered(asset)
        assert original.any()
        assert all(np.array_equal(rendered(twin), original) for twin in copies(asset))


def test_a_pickle_plays_the_same_in_another_process(playable):
    originals = [rendered(asset) for asset in playable]
    script = (
        "import pickle, sys; sys.path += sys.argv[1:]; from test_copying import rendered;"
        "pickle.dump([rendered(asset) for asset in pickle.load(sys.stdin.buffer)], sys.stdout.buffer)"
    )
    command = [sys.executable, "-c", script, Path(__file__).parent, TESTS / "helpers"]
    result = subprocess.run(
        command, input=pickle.dumps(playable), capture_output=True, check=True, timeout=60
    )
    assert np.array_equal(pickle.loads(result.stdout), originals)


def test_a_pickle_from_the_first_release_opens():
    stored = pickle.loads(Path(__file__).with_name("first_release.pickle").read_bytes())
    assert stored == [*EXAMPLES.values(), ra.Cry.generate("owl")]
