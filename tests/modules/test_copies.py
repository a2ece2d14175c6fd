import copy
import pickle
import subprocess
import sys

import numpy as np
import pytest
import tiny_modules as tiny
from module_probes import notes_in, play, run

import pygame_retroaudio as ra
from pygame_retroaudio.native import openmpt_api, xmp_api

PLAY_A_PICKLE = """
import pickle, sys
from pathlib import Path
module = pickle.loads(Path(sys.argv[1]).read_bytes())
import pygame_retroaudio as ra
with ra.RetroAudio(output="offline") as audio:
    audio.music.play(module, subsong=1)
    audio.tick()
    audio.render(24000).tofile(sys.argv[2])
"""


@pytest.fixture
def played(audio, format):
    module = audio.load(tiny.two_subsongs(format))
    module.cells(0)
    audio.music.play(module, subsong=1)
    run(audio, 0.1)
    return module


def test_a_copy_of_game_state_shares_its_module(played):
    assert copy.copy(played) is played
    assert copy.deepcopy({"tune": played})["tune"] is played


@pytest.mark.parametrize("protocol", [0, pickle.HIGHEST_PROTOCOL])
def test_an_unpickled_module_is_the_same_music(played, protocol):
    twin = pickle.loads(pickle.dumps(played, protocol))
    for member in ("title", "format", "tracker", "orders", "subsongs", "samples"):
        assert getattr(twin, member) == getattr(played, member)
    assert twin.cells(1) == played.cells(1)
    assert np.array_equal(play(twin, 0.2, "auto"), play(played, 0.2, "auto"))


def test_it_plays_the_same_in_another_process_with_its_file_gone(audio, tmp_path):
    file, saved, heard = tmp_path / "tune.it", tmp_path / "save", tmp_path / "heard"
    file.write_bytes(tiny.two_subsongs("it"))
    module = audio.load(file)
    audio.music.play(module, subsong=1)
    sound = run(audio, 0.5)
    saved.write_bytes(pickle.dumps(module))
    file.unlink()
    subprocess.run([sys.executable, "-c", PLAY_A_PICKLE, saved, heard], check=True, timeout=60)
    assert notes_in(sound) == {7}
    assert np.array_equal(np.fromfile(heard, sound.dtype), sound.ravel())


@pytest.mark.usefixtures("libopenmpt")
def test_the_other_library_reads_it_where_its_own_is_missing(played, tracker, monkeypatch):
    saved = pickle.dumps(played)
    monkeypatch.setattr(xmp_api if tracker == "xmp" else openmpt_api, "functions", lambda: None)
    twin = pickle.loads(saved)
    assert twin.tracker != tracker
    assert notes_in(play(twin, 0.3, "auto")) == {0}


@pytest.mark.usefixtures("libopenmpt")
def test_one_that_needs_a_missing_library_says_how_to_install_it(monkeypatch, tmp_path):
    (tmp_path / "old.mptm").write_bytes(b"tpm." + tiny.tone("it")[4:])
    with ra.RetroAudio(output="offline") as audio:
        saved = pickle.dumps(audio.load(tmp_path / "old.mptm"))
    monkeypatch.setattr(openmpt_api, "functions", lambda: None)
    with pytest.raises(ra.UnsupportedError, match=r"old\.mptm.*install libopenmpt"):
        pickle.loads(saved)
