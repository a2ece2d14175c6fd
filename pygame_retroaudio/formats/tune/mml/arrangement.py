"""Lays the channels side by side, and finds the shortest loop that fits all of theirs."""

import math
from collections.abc import Iterator, Sequence
from itertools import chain, cycle

import numpy as np

from ....errors import FormatError, LimitError
from ...source import Warn
from ..events import MAX_EVENTS, MAX_SECONDS
from ..making import make_tune
from ..timeline import Times
from ..tune import Tune
from .notes import MAX_COMMANDS, TICKS_PER_BEAT, Note, Part, TimedNote
from .old_syntax import is_old_syntax, read_old_syntax
from .parser import parse
from .performer import perform
from .sound import INSTRUMENTS, channel_events, most_events
from .text import ChannelText

_BEATS_PER_BAR = 4
_MOST_PASSES_WITHOUT_WARNING = 4


class _Clock:
    """Counts time in a unit that divides every tick of every tempo, so that channels stay exactly in step."""

    def __init__(self, parts: Sequence[Part]) -> None:
        notes = (note for part in parts for note in chain(part.intro, part.loop))
        self.per_second = math.lcm(*{note.tick_seconds.denominator for note in notes})

    def length(self, note: Note) -> int:
        return note.ticks * note.tick_seconds.numerator * (self.per_second // note.tick_seconds.denominator)

    def total(self, notes: Sequence[Note]) -> int:
        return sum(map(self.length, notes))

    def count(self, part: Part, end: int) -> int:
        """About how many notes start before `end`."""
        passes = (end - self.total(part.intro)) // self.total(part.loop) if part.loop else 0
        return len(part.intro) + passes * len(part.loop)

    def timed(self, part: Part, end: int) -> Iterator[TimedNote]:
        """Each note that starts before `end`."""
        time = 0
        for note in chain(part.intro, cycle(part.loop)):
            if time >= end:
                return
            start, time = time, time + self.length(note)
            yield TimedNote(start / self.per_second, time / self.per_second, note)


def arrange(texts: Sequence[ChannelText], origin: str, warn: Warn) -> Tune:
    """`origin` starts each message about the tune as a whole."""
    parts = _read_parts(texts, warn)
    playing = {text: part for text, part in zip(texts, parts, strict=True) if part.intro or part.loop}
    if not playing:
        raise FormatError(f"{origin}: there are no notes; write some, such as T120 L8 CDEFG")
    _check_tempos(playing, origin, warn)
    clock = _Clock(parts)
    loop_start = max(clock.total(part.intro) for part in parts)
    loop_length = _loop_length(playing, clock, origin, warn)
    end = loop_start + loop_length
    if end > int(MAX_SECONDS) * clock.per_second:
        raise LimitError(
            f"{origin}: it lasts over {MAX_SECONDS / 3600:g} hours; repeat less, or raise the tempo"
        )

    if sum(clock.count(part, end) for part in parts) > MAX_COMMANDS:
        raise LimitError(
            f"{origin}: an endless repeat plays over {MAX_COMMANDS:,} notes before the other channels come round; "
            "make it longer, or make them shorter"
        )
    timed = [list(clock.timed(part, end)) for part in parts]
    if sum(most_events(each.note) for notes in timed for each in notes) > MAX_EVENTS:
        raise LimitError(
            f"{origin}: its notes, envelopes and vibratos come to over {MAX_EVENTS:,} events; "
            "repeat less, or lengthen the vibrato's period"
        )
    duration = end / clock.per_second
    tempos = _tempos(next(filter(None, timed)))
    beats = _beats(tempos, duration)
    return make_tune(
        (event for channel, notes in enumerate(timed) for event in channel_events(channel, notes)),
        format="MML",
        duration=duration,
        beat_times=beats,
        bar_times=beats[::_BEATS_PER_BAR],
        tempos=tempos,
        channel_names={channel: text.name for channel, text in enumerate(texts)},
        channels=len(texts),
        loop_start=loop_start / clock.per_second if loop_length else None,
        loop_end=duration if loop_length else None,
        own_instruments=INSTRUMENTS,
        voicing="chip",
    )


def _read_parts(texts: Sequence[ChannelText], warn: Warn) -> list[Part]:
    parts = []
    room = MAX_COMMANDS
    for text in texts:
        if is_old_syntax(text):
            part = read_old_syntax(text, room)
        else:
            commands, sets_tempo = parse(text, room, warn)
            part = Part(*perform(commands), commands.size, sets_tempo)
        parts.append(part)
        room -= part.commands
    return parts


def _check_tempos(playing: dict[ChannelText, Part], origin: str, warn: Warn) -> None:
    """Many other dialects have one tempo for all channels."""
    given = {
        note.tick_seconds for part in playing.values() if part.sets_tempo for note in part.intro + part.loop
    }
    for text, part in playing.items():
        if not part.sets_tempo and given - {(part.intro or part.loop)[0].tick_seconds}:
            warn(
                f"{origin}: {text.label} has no T, and does not follow another channel's tempo; give it a T too"
            )


def _loop_length(playing: dict[ChannelText, Part], clock: _Clock, origin: str, warn: Warn) -> int:
    """The time after which every endless repeat is back at the same place, or 0 if there is none."""
    lengths = {text: clock.total(part.loop) for text, part in playing.items() if part.loop}
    if not lengths:
        return 0
    common, longest = math.lcm(*lengths.values()), max(lengths.values())
    each = ", ".join(
        f"{text.label} every {length / clock.per_second:g} s" for text, length in lengths.items()
    )
    problem = f"{origin}: the endless repeats differ in length ({each})"
    remedy = "make them the same length, or make the shorter fit the longer a whole number of times"
    notes = sum(len(playing[text].loop) * (common // length) for text, length in lengths.items())
    if common > longest and (notes > MAX_COMMANDS or common > int(MAX_SECONDS) * clock.per_second):
        raise LimitError(f"{problem}, and would take too long to come round together; {remedy}")
    if common > _MOST_PASSES_WITHOUT_WARNING * longest:
        warn(f"{problem}, and come round together only every {common / clock.per_second:g} s; {remedy}")
    return common


def _tempos(notes: list[TimedNote]) -> list[tuple[float, float]]:
    """When each of a channel's tempos starts, and its beats a minute."""
    tempos: list[tuple[float, float]] = []
    for start, _, note in notes:
        tick = note.tick_seconds
        bpm = 60 * tick.denominator / (tick.numerator * TICKS_PER_BEAT)
        if not tempos or bpm != tempos[-1][1]:
            tempos.append((start, bpm))
    return tempos


def _beats(tempos: list[tuple[float, float]], duration: float) -> Times:
    """The last tempo goes on to the end."""
    times = np.array([*(time for time, _ in tempos), duration])
    counts = np.cumsum([0, *np.diff(times) * [bpm / 60 for _, bpm in tempos]])
    beats: Times = np.interp(np.arange(max(round(counts[-1], 6), 1)), counts, times)
    return beats
