"""The same random calls on pygame's mixer and on ours give the same results, events and sound."""

import itertools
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
SIDE_BY_SIDE = 4
ROUNDS = 30
ROUNDING = 10  # SDL_mixer rounds each channel down to 16 bits, twice if it is panned


def start(folder, seed, whose):
    (folder := folder / whose).mkdir()
    command = [sys.executable, PROGRAM, str(seed), str(ROUNDS), whose]
    with (folder / "printed").open("w") as printed:  # a pipe would fill while another seed is judged
        return folder, subprocess.Popen(
            command, cwd=folder, stdout=printed, stderr=subprocess.PIPE, text=True
        )


def log_of(folder, process):
    _, complaints = process.communicate(timeout=600)
    assert process.returncode == 0, complaints
    frames, printed = emitted(folder, np.int16), (folder / "printed").read_text()
    return [each | {"heard": frames[each["heard"]].tolist()} for each in json.loads(printed.splitlines()[-1])]


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    """Gives a seed's two programs. They mostly wait, so those of the next seeds are started beside them."""
    started = {}

    def of(seed):
        for each in SEEDS[seed : seed + SIDE_BY_SIDE]:
            if each not in started:
                folder = tmp_path_factory.mktemp("program")
                started[each] = [start(folder, each, whose) for whose in ("theirs", "ours")]
        return started[seed]

    yield of
    for _, process in itertools.chain(*started.values()):
        with process:
            process.kill()


@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_program_does_the_same_on_both(seed, programs):
    theirs, ours = (log_of(*each) for each in programs(seed))
    assert any(any(each["heard"]) for each in theirs)
    for number, (expected, found) in enumerate(zip(theirs, ours, strict=True)):
        expected["heard"] = pytest.approx(expected["heard"], abs=ROUNDING)
        assert found == expected, f"round {number}"
