import socket
from pathlib import Path

import mido
import numpy as np
import pytest
from command_line import rendered
from scenes import RATE, amplitude, strongest_hertz

import pygame_retroaudio as ra
from pygame_retroaudio.cli import main

BEEP = ra.Sfxr(wave="sine", dialect="jsfxr", volume=0.25)
# A wave of sfxr's lasts a whole number of eighths of a frame at 44100 Hz.
BEEP_HERTZ = 8 * 44100 / int(100 / (0.3**2 + 0.001))
BEEP_SECONDS = (0.3**2 + 0.4**2) * 100_000 / 44100


def write_midi():
    """A flute holds A4 for one second."""
    track = [
        mido.Message("program_change", channel=2, program=73),
        mido.Message("note_on", channel=2, note=69, velocity=100),
        mido.Message("note_off", channel=2, note=69, time=960),
    ]
    mido.MidiFile(ticks_per_beat=480, tracks=[mido.MidiTrack(track)]).save("a.mid")


def test_mml_renders_once_through_or_loops_to_fill_the_seconds():
    Path("a.mml").write_text("A [>A<]")
    once, looped = rendered("a.mml"), rendered("a.mml", "--seconds", "3")
    assert len(once) == pytest.approx(RATE, abs=RATE / 50)
    pitches = [strongest_hertz(half) for half in np.split(looped, 6)]
    assert pitches == pytest.approx([440, *[880] * 5], abs=1)


def test_a_midi_file_renders_in_either_voicing_until_its_last_note_has_died_away():
    write_midi()
    fm, chip = rendered("a.mid", "--voicing", "fm"), rendered("a.mid", "--voicing", "chip")
    for sound in (fm, chip):
        assert strongest_hertz(sound) == pytest.approx(440, rel=0.01)
        assert amplitude(sound[RATE - 4800 : RATE], 440) > 0.01
        assert np.abs(sound[-48:]).max() < 0.001
        assert RATE < len(sound) < 2 * RATE
    assert np.abs(fm[:RATE] - chip[:RATE]).max() > 0.01


def test_only_a_midi_file_takes_a_voicing(capsys):
    Path("a.mml").write_text("C")
    assert main(["render", "a.mml", "out.wav", "--voicing", "chip"]) == 1
    assert "leave --voicing out" in capsys.readouterr().err


def test_info_lists_the_channels_of_a_tune(capsys):
    write_midi()
    Path("a.mml").write_text("lead: T60 C [DE]\nbass: T60 C")
    assert main(["info", "a.mid"]) == main(["info", "a.mml"]) == 0
    printed = capsys.readouterr().out
    assert (
        "format:      MIDI\nduration:    1.000 s\nbpm:         120\nchannels:    2: Flute (1 note)\n"
        in printed
    )
    assert (
        "loop:        1.000 s to 3.000 s\nchannels:    0: lead (3 notes)\n             1: bass (1 note)\n"
        in printed
    )


@pytest.mark.parametrize("command", ["check", "info", "play"])
def test_a_fault_in_mml_is_shown_with_its_line_and_a_caret(capsys, command):
    Path("a.mml").write_text("C\nD E5")
    assert main([command, "a.mml"]) == 1
    first, *place = "".join(capsys.readouterr()).splitlines()
    assert "a.mml: line 2, column 4: " in first
    assert place == ["    D E5", "       ^"]


@pytest.mark.parametrize(
    "name", ["a.sfs", "a.json", "a.txt", BEEP.to_link(), BEEP.to_link().partition("#")[2]]
)
@pytest.mark.filterwarnings("ignore::pygame_retroaudio.RetroAudioWarning")
def test_an_sfxr_file_or_link_is_rendered_described_and_checked_with_no_network(capsys, monkeypatch, name):
    monkeypatch.delattr(socket, "socket")
    if name.startswith("a."):
        BEEP.save(name)
    sound = rendered(name)
    assert len(sound) / RATE == pytest.approx(BEEP_SECONDS, abs=0.001)
    assert strongest_hertz(sound) == pytest.approx(BEEP_HERTZ, abs=1)
    assert main(["info", name]) == main(["check", name]) == 0
    printed = capsys.readouterr().out
    assert "kind:        Sfxr\n" in printed
    assert "wave:        sine\n" in printed
    assert f"ok: {name}: Sfxr, 0.57 s" in printed


def test_a_damaged_link_is_refused_as_a_link_and_no_link_can_be_watched(capsys):
    assert (
        main(["render", BEEP.to_link() + "z" * 300, "out.wav"]) == main(["check", BEEP.to_link()[:-9]]) == 1
    )
    assert "cut short" in capsys.readouterr().out
    assert main(["play", "--watch", BEEP.to_link()]) == 1
    assert "leave --watch out" in capsys.readouterr().err
