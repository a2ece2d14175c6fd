"""Standard MIDI files."""

from collections.abc import Sequence
from operator import itemgetter
from typing import Any

from ....errors import FormatError, LimitError
from ....limits import MEGABYTE
from ...source import Source, Warn
from ..events import CHANNELS, MAX_EVENTS, MAX_SECONDS, Event, Kind
from ..interpreter import NOTE_ON, Interpreter
from ..making import make_tune
from ..tune import Tune
from .chunks import Layout, read_layout
from .clock import Clock
from .loops import LoopTicks, find_loop
from .names import channel_names, tags_of
from .pairing import SHORTEST_NOTE, paired
from .tracks import SYSEX, Message, Track, read_tracks

MAX_BYTES = 16 * MEGABYTE
_SHORTEST_PASS = 0.05
_TICK = itemgetter(0)


def read_midi(source: Source, header: int, warn: Warn) -> Tune:
    """The tune in a file whose MIDI header is at byte `header`."""
    name, data = source.name, source.read(MAX_BYTES, "export it without embedded sounds, or split the tune")
    layout = read_layout(name, data, header)
    tracks = read_tracks(name, data, layout)
    messages = sorted((each for track in tracks for each in track.messages), key=_TICK)
    meta = sorted((each for track in tracks for each in track.meta), key=_TICK)
    clock = Clock(layout.division, meta)
    events, drum_channels = _interpret(name, tracks, messages, clock)
    last_start = next((time for time, kind, *_ in reversed(events) if kind == Kind.NOTE_ON), None)
    if damage := _damage(layout, tracks):
        if last_start is None:
            raise FormatError(f"{name}: {damage}, and no notes are left; get a whole copy of the file")
        warn(f"{name}: {damage}, so some of the music is missing; get a whole copy of the file")
    duration = _duration(name, events, float(clock.seconds(max(track.end for track in tracks))), last_start)
    beat_times, bar_times = clock.beats_and_bars(name, meta, duration)
    tags = layout.tags.filled_from(tags_of(tracks))
    return make_tune(
        paired([event for event in events if event[0] <= duration], duration),
        format="MIDI",
        duration=duration,
        beat_times=beat_times,
        bar_times=bar_times,
        tempos=clock.tempos,
        title=tags.title,
        artist=tags.artist,
        copyright=tags.copyright,
        channel_names=channel_names(tracks),
        drum_channels=drum_channels,
        **_loop(name, find_loop(meta, messages), clock, duration, last_start, warn),
    )


def _interpret(
    name: str, tracks: Sequence[Track], messages: list[Message], clock: Clock
) -> tuple[list[Event], list[int]]:
    """The events, and the channels on which most notes are drums."""
    sysex = [each for track in tracks for each in track.sysex]
    # Sysex goes first, so that a reset in a later track does not undo what the earlier ones set on its tick.
    merged = sorted([(tick, SYSEX, index, 0) for index, (tick, _) in enumerate(sysex)] + messages, key=_TICK)
    times = clock.seconds(list(map(_TICK, merged))).tolist()
    interpreter = Interpreter()
    events: list[Event] = []
    drum_votes = [0] * CHANNELS
    for time, (_, status, first, second) in zip(times, merged, strict=True):
        if status == SYSEX:
            events += interpreter.sysex(time, sysex[first][1])
        else:
            events += interpreter.message(time, status, first, second)
        if status & 0xF0 == NOTE_ON and second:
            drum_votes[status & 0x0F] += 1 if status & 0x0F in interpreter.drum_channels else -1
        if len(events) > MAX_EVENTS:
            raise LimitError(f"{name}: it is over the limit of {MAX_EVENTS:,} events; split the tune")
    return events, [channel for channel, votes in enumerate(drum_votes) if votes > 0]


def _damage(layout: Layout, tracks: Sequence[Track]) -> str | None:
    for number, track in enumerate(tracks, 1):
        if track.damage is not None:
            return f"byte {track.damage}: track {number} is cut short or damaged"
    return f"byte {layout.tracks[-1].stop}: the MIDI file is cut short" if layout.is_cut_short else None


def _duration(name: str, events: list[Event], written: float, last_start: float | None) -> float:
    """The rest after the last note counts, as it keeps a loop in time; unless it is so long that it is a mistake."""
    if written > MAX_SECONDS:
        notes = (time for time, kind, *_ in reversed(events) if kind in (Kind.NOTE_ON, Kind.NOTE_OFF))
        written = next(notes, 0.0)
    if written > MAX_SECONDS:
        raise LimitError(
            f"{name}: it lasts {written / 3600:,.1f} hours, over the limit of {MAX_SECONDS / 3600:g};"
            " check its tempo, or split the tune"
        )
    return max(written, (last_start or 0.0) + SHORTEST_NOTE, _SHORTEST_PASS)


def _loop(
    name: str,
    ticks: LoopTicks,
    clock: Clock,
    duration: float,
    last_start: float | None,
    warn: Warn,
) -> dict[str, Any]:
    """The tune's fields for its loop."""
    if ticks == LoopTicks():
        return {}
    start = float(clock.seconds(ticks.start or 0))
    end = duration if ticks.end is None else min(float(clock.seconds(ticks.end)), duration)
    # A loop with nothing in it is how a file for RPG Maker asks to be played once.
    if ticks.end is None and last_start is not None and start > last_start:
        return {"loop": False}
    if end - start < _SHORTEST_PASS:
        warn(
            f"{name}: its loop from {start:.2f} s to {end:.2f} s is empty, so all of it repeats; move the marks"
        )
        return {}
    return {"loop_start": start, "loop_end": end}
