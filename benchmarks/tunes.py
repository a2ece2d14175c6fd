"""What a MIDI file costs to play and to start, beside FluidSynth with a small SoundFont.

python -m benchmarks.tunes [FILE.mid ...]
"""

import ctypes
import ctypes.util
import statistics
import sys
import tempfile
from collections.abc import Callable, Iterator
from ctypes import c_char_p, c_double, c_void_p
from functools import partial
from pathlib import Path

import mido
import numpy as np

import pygame_retroaudio as ra

from .measure import BLOCK, RATE, MissingPeerError, Row, in_own_process, race
from .music import ours

SOUNDFONT = Path("/usr/share/sounds/sf2/TimGM6mb.sf2")
_SECONDS = 60
_ROUNDS = 20
_LONGEST_START_MS = 200


def fluidsynth(path: Path, effects: bool) -> Callable[[], object]:
    """Its own player, looping, with its default polyphony and interpolation."""
    name = ctypes.util.find_library("fluidsynth")
    if name is None or not SOUNDFONT.exists():
        raise MissingPeerError("FluidSynth (Debian: libfluidsynth3 and timgm6mb-soundfont)")
    library = ctypes.CDLL(name)

    def new(kind: str, *arguments: c_void_p) -> c_void_p:
        create = library[f"new_fluid_{kind}"]
        create.restype = c_void_p
        return c_void_p(create(*arguments))

    settings = new("settings")
    library["fluid_settings_setnum"](settings, b"synth.sample-rate", c_double(RATE))
    library["fluid_settings_setint"](settings, b"synth.lock-memory", 0)
    for effect in (b"synth.reverb.active", b"synth.chorus.active"):
        library["fluid_settings_setint"](settings, effect, effects)
    synth = new("synth", settings)
    library["fluid_synth_sfload"](synth, c_char_p(bytes(SOUNDFONT)), 1)
    player = new("player", synth)
    library["fluid_player_add"](player, c_char_p(bytes(path)))
    library["fluid_player_set_loop"](player, -1)
    library["fluid_player_play"](player)
    out = np.zeros((BLOCK, 2), np.float32).ctypes.data_as(c_void_p)
    return partial(library["fluid_synth_write_float"], synth, BLOCK, out, 0, 2, out, 1, 2)


def write_band(path: Path) -> None:
    """Two minutes for bass, piano, strings, guitar, brass, flute and drums, with 13 notes held at once."""
    random = np.random.default_rng(1)
    beat = 480
    # Channel, program, lowest key, notes at once, and ticks from one to the next.
    parts = [(0, 33, 36, 1, 240), (1, 0, 55, 3, 480), (2, 48, 60, 4, 1920), (3, 25, 52, 2, 240)]
    parts += [(4, 61, 60, 2, 960), (5, 73, 72, 1, 240), (9, 0, 0, 2, 240)]
    midi = mido.MidiFile(ticks_per_beat=beat)
    for channel, program, lowest, size, ticks in parts:
        track = midi.add_track()
        track.append(mido.Message("program_change", channel=channel, program=program))
        track.append(mido.Message("control_change", channel=channel, control=10, value=24 + 9 * channel))
        for step in range(240 * beat // ticks):
            keys = (lowest + random.choice([0, 2, 4, 7, 9, 12], size, replace=False)).tolist()
            if channel == 9:
                keys = [49 if step % 32 == 0 else 42, (36, 42, 38, 46)[step % 4]]
            track.extend(mido.Message("note_on", channel=channel, note=key, velocity=90) for key in keys)
            for index, key in enumerate(keys):
                track.append(mido.Message("note_off", channel=channel, note=key, time=0 if index else ticks))
    midi.save(path)


def rows_of(path: Path, work: str) -> Iterator[Row]:
    tune = ra.Tune.load(path)
    rivals = ours(tune), ours(tune.replace(voicing="chip")), fluidsynth(path, True), fluidsynth(path, False)
    fm, chip, usual, dry = race(*rivals, calls=_SECONDS * RATE // BLOCK // _ROUNDS, rounds=_ROUNDS)
    for voicing, cost in (("FM", fm), ("chip", chip)):
        yield Row(f"{work}, {voicing}", cost, usual, "us", "FluidSynth", 0.5)
        yield Row(f"{work}, {voicing}", cost, dry, "us", "FluidSynth without reverb and chorus", 0.5)
    first = statistics.median(
        in_own_process("benchmarks.tunes_start", path, PYGAME_HIDE_SUPPORT_PROMPT="1")[0] for _ in range(3)
    )
    yield Row(f"{work}, loaded and started", first, _LONGEST_START_MS, "ms", "the target", 1.0)


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        write_band(Path(folder, "band.mid"))
        yield from rows_of(Path(folder, "band.mid"), "A seven-part MIDI file")


if __name__ == "__main__":
    for given in map(Path, sys.argv[1:]):
        print(*rows_of(given, given.name), sep="\n")
    if not sys.argv[1:]:
        print(*rows(), sep="\n")
