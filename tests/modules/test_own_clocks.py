"""Tempo in every format. MED and FAR count time in units of their own, which libxmp's releases report differently."""

import pytest
import rare_modules as rare
import tiny_modules as tiny
from module_probes import run

import pygame_retroaudio as ra

_MED_TEMPO, _MED_FLAGS, _MED_BPM_FLAGS = 816, 819, 820


def med_in_bpm(bpm, rows_a_beat):
    return tiny.patched(
        rare.octamed(), {_MED_TEMPO: bytes([0, bpm]), _MED_BPM_FLAGS: bytes([31 + rows_a_beat])}
    )


FILES = {
    "far": tiny.farandole(),
    "669": tiny.composer_669(),
    "med": rare.octamed(),
    "med-mmd3": rare.octamed(3),
    "med-slow": tiny.patched(rare.octamed(), {_MED_TEMPO: bytes([0, 14])}),
    "med-8-channels": tiny.patched(rare.octamed(), {_MED_TEMPO: bytes([0, 6]), _MED_FLAGS: b"\x40"}),
    "med-1-row-a-beat": med_in_bpm(240, 1),
    "med-8-rows-a-beat": med_in_bpm(120, 8),
    "digibooster": rare.digibooster(),
    "oktalyzer": rare.oktalyzer(),
    "soundfx": rare.soundfx(),
    "stm": rare.scream_tracker_2(),
    "xm-that-sets-its-bpm-at-once": tiny.build(
        "xm", [tiny.bar(0) | {(0, 1): tiny.Cell(effect="tempo", value=200)}]
    ),
}


def seconds_to_the_end(audio):
    """Rendered in steps of 10 ms."""
    steps = 0
    while audio.music.playing:
        run(audio, 0.01)
        steps += 1
    return steps / 100


@pytest.fixture
def audio():
    with ra.RetroAudio(output="offline", tracker="xmp") as engine:
        yield engine


@pytest.mark.parametrize("tempo", [0.5, 0.9, 2])
@pytest.mark.parametrize("name", FILES)
def test_a_piece_lasts_its_duration_divided_by_the_tempo(audio, name, tempo):
    module = audio.load(FILES[name])
    audio.music.tempo = tempo
    audio.music.play(module, loop=False)
    assert seconds_to_the_end(audio) == pytest.approx(module.duration / tempo, rel=0.003, abs=0.025)


@pytest.mark.parametrize("name", FILES)
def test_going_back_to_normal_tempo_leaves_no_trace(audio, name):
    module = audio.load(FILES[name])
    audio.music.play(module, loop=False)
    usual = seconds_to_the_end(audio)
    audio.music.tempo = 2
    audio.music.play(module, loop=False)
    run(audio, 0.1)
    audio.music.tempo = 1
    # It has played 0.2 s of the piece, give or take the tick that is under way.
    assert seconds_to_the_end(audio) == pytest.approx(usual - 0.2, abs=0.05)
