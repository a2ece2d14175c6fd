"""The same random calls on pygame's mixer and on ours give the same results, events and sound."""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from live_games import emitted

PROGRAM = Path(__file__).parents[1] / "helpers" / "mixer_program.py"
SEEDS = range(int(os.environ.get("RETROAUDIO_MIXER_SEEDS", 4)))
ROUNDS = 30
ROUNDING = 10  # SDL_mixer rounds each channel down to 16 bits, twice if it is panned


def start(folder, seed, whose):
    (folder := folder / whose).mkdir()
    command = [sys.executable, PROGRAM, str(seed), str(ROUNDS), whose]
    return folder, subprocess.Popen(
        command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    )


def log_of(folder, process):
    printed, complaints = process.communicate(timeout=600)
    assert process.returncode == 0, complaints
    frames = emitted(folder, np.int16)
    return [each | {"heard": frames[each["heard"]].tolist()} for each in json.loads(printed.splitlines()[-1])]


@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_program_does_the_same_on_both(seed, tmp_path):
    started = [start(tmp_path, seed, whose) for whose in ("theirs", "ours")]
    theirs, ours = (log_of(*each) for each in started)
    assert any(any(each["heard"]) for each in theirs)
    for number, (expected, found) in enumerate(zip(theirs, ours, strict=True)):
        expected["heard"] = pytest.approx(expected["heard"], abs=ROUNDING)
        assert found == expected, f"round {number}"
