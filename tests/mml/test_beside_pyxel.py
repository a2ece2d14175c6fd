"""Pyxel is the reference for pitch and timing. RETROAUDIO_MML_SEEDS compares more random channels."""

import json
import os
import random
import subprocess
import sys
from importlib.util import find_spec

import numpy as np
import pytest
import soundfile
from mml_examples import random_channel
from mml_measure import edges, key_at, level_at, render
from scenes import RATE

import pygame_retroaudio as ra

pytestmark = pytest.mark.skipif(find_spec("pyxel") is None, reason="pyxel is not installed")

SEEDS = range(int(os.environ.get("RETROAUDIO_MML_SEEDS", "20")))
CHANNELS = [
    "C4&C4 D&E F4&4 G",
    "Q100 [C Q50 D]2 [C Q20 D]2",
    "[C K12 V50 T200 D]2",
    "Q50 C& V30 @1 K2 C D [E&]2 E F",
    "@VIB1{0,36,100} C C R C @VIB2{12,24,-100} C C @VIB0 C @VIB1 C",
    "@GLI1{*,*} C G R C2 @GLI2{-500,24} E E",
    "@ENV1{40,12,127,0,30,12,30,0,127,12,60} Q100 C2 T60 C8",
    "x0:7654 o2 c2 v7 d~ e&e q4 f g16 q2 g8 q7 r8 c&d",
    "t120 o2 x1:7543 c8&c8 c8&d8 @1 v5 q8 c2~ > c4. r4 @2 c-",
    *(random_channel(random.Random(seed)) for seed in SEEDS),
]
# It has an SDL of its own, so it gets a process of its own.
PYXEL = """
import json, os, sys, pyxel
folder = os.getcwd()
pyxel.init(8, 8, headless=True)
for index, text in enumerate(json.load(sys.stdin)):
    sound = pyxel.Sound()
    sound.mml(text)
    sound.save(os.path.join(folder, str(index)), sound.total_sec())
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pyxel")
    subprocess.run(
        [sys.executable, "-c", PYXEL], cwd=folder, input=json.dumps(CHANNELS), text=True, check=True
    )
    return folder


@pytest.mark.parametrize("index", range(len(CHANNELS)))
def test_a_channel_has_pyxels_length_edges_pitches_and_levels(folder, index):
    text = CHANNELS[index]
    theirs, rate = soundfile.read(folder / f"{index}.wav")
    ours = render(text)
    assert len(ours) / RATE == pytest.approx(len(theirs) / rate, rel=1e-4, abs=1e-4)
    notes = ra.Tune.from_mml(text).notes()
    if not notes:
        assert not theirs.any()
        return
    # A gap that is near the shortest that counts may be found in only one of the two.
    assert any(
        list(edges(ours, RATE, gap)) == pytest.approx(list(edges(theirs, rate, gap)), abs=0.011)
        for gap in (0.012, 0.018, 0.027)
    )
    times = [note.time + note.duration * part for note in notes if note.duration > 0.1 for part in (0.3, 0.7)]
    for time in times:
        # Pyxel rounds each of a triangle's 32 steps to its clock, and moves a pitch a few ms late.
        slack = 0.25 + abs(key_at(ours, time) - key_at(ours, time - 0.008))
        assert key_at(ours, time) == pytest.approx(key_at(theirs, time, rate=rate), abs=slack)
    ratios = np.array([level_at(ours, time) / level_at(theirs, time, rate=rate) for time in times])
    assert ratios == pytest.approx(ratios[:1].repeat(len(ratios)), rel=0.12)
