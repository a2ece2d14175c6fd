"""Standard MIDI files."""

import io
from collections.abc import Callable

import mido  # type: ignore[import-untyped]
import numpy as np

from ...errors import FormatError
from ...limits import MEGABYTE
from ..source import Source
from .events import Event
from .interpreter import Interpreter
from .tune import Tune, make_tune


def read_midi(source: Source, warn: Callable[[str], None]) -> Tune:
    data = source.read(8 * MEGABYTE)
    try:
        file = mido.MidiFile(file=io.BytesIO(data[data.find(b"MThd") :]), clip=True)
    except Exception as error:
        raise FormatError(f"{source.name}: the MIDI file is damaged; get a new copy") from error
    interpreter = Interpreter()
    events: list[Event] = []
    time, quarters, tempos = [0.0], [0.0], {0.0: 120.0}
    tempo = 500_000
    for message in mido.merge_tracks(file.tracks, skip_checks=True):
        quarters.append(quarters[-1] + message.time / file.ticks_per_beat)
        time.append(time[-1] + message.time / file.ticks_per_beat * tempo / 1e6)
        if message.type == "set_tempo" and message.tempo:
            tempo = message.tempo
            tempos[time[-1]] = 60e6 / tempo
        elif not message.is_meta and message.type != "sysex":
            events += interpreter.message(time[-1], *message.bytes())
    beats = np.interp(np.arange(max(quarters[-1], 1)), quarters, time)
    return make_tune(
        events,
        format="MIDI",
        duration=time[-1],
        beat_times=beats,
        bar_times=beats[::4],
        tempos=list(tempos.items()),
        drum_channels=interpreter.drum_channels,
    )
