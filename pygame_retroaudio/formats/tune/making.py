"""Puts a tune together from what a reader has found."""

from collections.abc import Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from .events import FIRST_OWN_PROGRAM, Event, Events, Kind, event_array
from .programs import PROGRAM_NAMES
from .timeline import Timeline
from .tune import Tune, Voicing

if TYPE_CHECKING:
    from ..chip import Instrument


def make_tune(
    events: Iterable[Event],
    *,
    format: str,
    duration: float,
    beat_times: ArrayLike,
    bar_times: ArrayLike,
    tempos: Sequence[tuple[float, float]],
    title: str = "",
    artist: str = "",
    copyright: str = "",
    channel_names: Mapping[int, str] = MappingProxyType({}),
    channels: int = 1,
    drum_channels: Iterable[int] = (),
    loop: bool = True,
    loop_start: float | None = None,
    loop_end: float | None = None,
    own_instruments: "Sequence[Instrument]" = (),
    voicing: Voicing = "fm",
) -> Tune:
    """A tune of at least so many `channels`. `tempos` has the time and the bpm of each, starting at time 0."""
    array = event_array(events)
    first_programs = _first_programs(array)
    channels = max(channels, max(first_programs, default=0) + 1)
    drums = tuple(sorted(channel for channel in drum_channels if channel in first_programs))
    programs = {
        channel: program
        for channel, program in first_programs.items()
        if channel not in drums and program < FIRST_OWN_PROGRAM
    }
    names = {channel: f"Channel {channel + 1}" for channel in first_programs} | dict.fromkeys(drums, "Drums")
    names |= {channel: PROGRAM_NAMES[program] for channel, program in programs.items()}
    names |= {channel: name for channel, name in channel_names.items() if name and channel in names}
    return Tune(
        title=title,
        artist=artist,
        copyright=copyright,
        format=format,
        duration=float(duration),
        channel_names=tuple(names.get(channel, "") for channel in range(channels)),
        programs=tuple(map(programs.get, range(channels))),
        drum_channels=drums,
        loop=loop,
        loop_start=loop_start,
        loop_end=loop_end,
        voicing=voicing,
        instruments=MappingProxyType({}),
        drums=MappingProxyType({}),
        _timeline=Timeline(
            events=array[array["channel"] < channels],
            beat_times=np.array(beat_times, float),
            bar_times=np.array(bar_times, float),
            tempo_times=np.array([time for time, _ in tempos], float),
            tempo_bpms=np.array([bpm for _, bpm in tempos], float),
            own_instruments=own_instruments,
        ),
    )


def _first_programs(events: Events) -> dict[int, int]:
    """The program of the first note, for each channel that has notes."""
    found = {}
    struck = np.flatnonzero(events["kind"] == Kind.NOTE_ON)
    changes = np.flatnonzero(events["kind"] == Kind.PROGRAM)
    for channel in set(events["channel"][struck].tolist()):
        first = struck[events["channel"][struck] == channel][0]
        earlier = changes[(events["channel"][changes] == channel) & (changes < first)]
        found[channel] = int(events["number"][earlier[-1]]) if len(earlier) else 0
    return found
