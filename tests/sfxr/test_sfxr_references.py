"""Against what the programs themselves make. RETROAUDIO_JSFXR names a folder where npm has installed jsfxr."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from scenes import decibels_over
from sfxr_tools import correlation, sound

from pygame_retroaudio import Sfxr

SCRIPT = """
const {sfxr, SoundEffect} = require(process.argv[1]);
let state = 1;
Math.random = () => (state = state * 48271 % 2147483647) / 2147483647;
for (const kind of "pickupCoin laserShoot explosion powerUp hitHurt jump blipSelect synth random".split(" "))
  for (const sample_rate of [44100, 44100, 44100, 22050, 5512]) {
    const params = sfxr.generate(kind, {sample_rate});
    const frames = new SoundEffect(params).getRawBuffer().normalized.map(x => Math.round(x * 1e5) / 1e5 || 0);
    console.log(JSON.stringify([params, sfxr.b58encode(params), frames]));
  }
"""


def assert_alike(effect, expected):
    """Noise is another draw of the same dice, so its level is judged over several."""
    assert len(sound(effect)) == pytest.approx(len(expected), abs=2)
    if effect.wave == "noise":
        levels = [decibels_over(sound(effect.replace(noise_seed=seed)), expected) for seed in range(8)]
        assert abs(np.mean(levels)) < 0.5 + 3 * np.std(levels)
    else:
        assert correlation(sound(effect), expected) > 0.999
        assert abs(decibels_over(sound(effect), expected)) < 0.05


def test_real_files_load_and_sound_like_their_authors_exports(corpus, audio, caplog):
    if not (corpus / "sfxr").is_dir():
        pytest.skip("the folder has no sfxr/")
    compared = 0
    for path in sorted((corpus / "sfxr").glob("*.*")):
        effect = audio.load(path.read_bytes())
        assert isinstance(effect, Sfxr)
        if (export := path.parent / "exported" / f"{path.stem}.wav").exists():
            assert_alike(effect, audio.load(export).to_array()[:, 0])
            compared += 1
    assert compared
    assert not caplog.text


def test_jsfxrs_own_sounds_and_links_are_matched(audio):
    if "RETROAUDIO_JSFXR" not in os.environ or not (node := shutil.which("node")):
        pytest.skip("it needs node, and RETROAUDIO_JSFXR")
    library = Path(os.environ["RETROAUDIO_JSFXR"], "node_modules", "jsfxr", "sfxr.js").resolve()
    lines = subprocess.check_output([node, "-e", SCRIPT, library], timeout=120).splitlines()
    assert len(lines) == 45
    for params, code, frames in map(json.loads, lines):
        effect = audio.load(json.dumps(params).encode())
        assert effect.to_link() == f"https://sfxr.me/#{code}"
        assert_alike(effect, np.clip(frames, -1, 1))
