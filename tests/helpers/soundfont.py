"""Single notes from FluidSynth and the TimGM6mb SoundFont, and loudness, to compare our MIDI bank with."""

import shutil
import subprocess
from pathlib import Path

import mido
import numpy as np
from scenes import RATE

SOUNDFONT = Path("/usr/share/sounds/sf2/TimGM6mb.sf2")
INSTALLED = SOUNDFONT.exists() and shutil.which("fluidsynth") is not None

TAIL = 0.4
"""Seconds after its release for which a note is measured."""

_SLOW_PROGRAMS = {49, *range(88, 96), 97, 101, 119, 122, 125, 126}

_LOWEST_KEYS = {
    **dict.fromkeys([*range(32, 40), 43, 58], 31),
    **dict.fromkeys([28, 29, 30, 42, 47, 57, 67, 70, 116], 41),
    **dict.fromkeys([8, 9, 10, 13, 40, 72, 73, 74, 75, 78, 79, 110, 112], 65),
}


def usual_keys(program):
    """Five keys, over the two octaves that most of its parts lie in."""
    lowest = _LOWEST_KEYS.get(program, 53)
    return [lowest + step for step in (0, 5, 11, 16, 22)]


def usual_hold(program):
    """Seconds that a key is down."""
    return 1.6 if program in _SLOW_PROGRAMS else 0.4


def render_notes(notes, folder):
    """Stereo frames for each (program, key), without reverb. A program of None is the drum kit."""
    track = mido.MidiTrack()
    spans, start, pause = [], 0, 0.1
    for program, key in notes:
        channel, hold = 9 if program is None else 0, usual_hold(program)
        track += [
            mido.Message("program_change", channel=channel, program=program or 0),
            mido.Message("note_on", channel=channel, note=key, velocity=100),
            mido.Message("note_off", channel=channel, note=key, time=round(hold * 1000)),
            mido.Message("control_change", channel=channel, control=120, time=round(TAIL * 1000)),
            mido.Message("control_change", channel=channel, control=123, time=round(pause * 1000)),
        ]
        spans.append(slice(start, start + round((hold + TAIL) * RATE)))
        start = spans[-1].stop + round(pause * RATE)
    mido.MidiFile(ticks_per_beat=500, tracks=[track]).save(folder / "notes.mid")
    options = ["-niq", "-R0", "-C0", f"-r{RATE}", "-Traw", "-Ofloat", "-F", "-"]
    done = subprocess.run(
        ["fluidsynth", *options, SOUNDFONT, folder / "notes.mid"], check=True, capture_output=True
    )
    sound = np.frombuffer(done.stdout, np.float32).reshape(-1, 2)
    return [sound[span] for span in spans]


def weighted_db(sound):
    """The energy of all its channels, with the K-weighting of ITU-R BS.1770."""
    z = np.exp(2j * np.pi * np.fft.rfftfreq(len(sound)))
    shelf = np.polyval([1.53512486, -2.69169619, 1.19839281], z) / np.polyval([1, -1.69065929, 0.73248077], z)
    low_cut = np.polyval([1, -2, 1], z) / np.polyval([1, -1.99004745, 0.99007225], z)
    power = np.abs(np.fft.rfft(sound.T) * shelf * low_cut) ** 2
    return 10 * np.log10(power.sum() / len(sound) ** 2 + 1e-20)
