"""A pattern of notes in four channels, and a song, which is patterns in an order. Each refers to the other."""

import math
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from typing import TypeVar

from ...errors import ArgumentError, LimitError
from .bank import INSTRUMENTS, Instruments, checked_instruments, read_instruments
from .bounds import MAX_NOTES, MAX_PATTERNS, MAX_STEPS
from .document import ValueDocument
from .instrument import CHANNELS, Instrument
from .note import Note, read_notes
from .reading import ChipFile, Given, JsonPlace, check_version
from .rules import FLAG, TEXT, instance_of, list_of, list_with_ids, number, optional, unknown_id, whole_number
from .value import chip_type, declare, never

_NOTES = list_of(instance_of(Note), MAX_STEPS)


@chip_type()
class Pattern(ValueDocument):
    """A few bars of chip music: notes on a grid of equal steps, in four channels.

    Each channel plays one note at a time, with any instrument, and keeps its notes in order of step. A `Song`
    puts patterns in an order, and `song()` makes one of this pattern alone. It never changes, and each
    argument is also an attribute. See docs/chip-format.md#patterns.

    Args:
        id: What a song's `sequence` calls it.
        name: A name for people to read.
        steps: Its length in steps, from 1.
        steps_per_beat: How many steps make one beat, from 1 to 96. With 4, 16 steps are a bar of four beats.
        pulse1: The first channel's list of `Note`, usually the melody.
        pulse2: The second channel's, usually a harmony.
        wave: The third channel's, usually the bass.
        noise: The fourth channel's, usually the drums.

    Raises:
        ArgumentError: A note is past the last step, or a channel has two notes on one step.

    Example:
        beat = ra.Pattern("beat", steps=8, noise=[ra.Note(0, "C4", "kick"), ra.Note(4, "C4", "snare")])
        audio.music.play(beat.song(ra.InstrumentBank.preset("nes")))
    """

    id: str = declare(TEXT, default="")
    name: str = declare(TEXT, default="")
    steps: int = declare(whole_number(1), default=16)
    steps_per_beat: int = declare(whole_number(1, 96), default=4)
    pulse1: Sequence[Note] = declare(_NOTES, default=(), key="channels.pulse1")
    pulse2: Sequence[Note] = declare(_NOTES, default=(), key="channels.pulse2")
    wave: Sequence[Note] = declare(_NOTES, default=(), key="channels.wave")
    noise: Sequence[Note] = declare(_NOTES, default=(), key="channels.noise")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.steps > MAX_STEPS:
            raise LimitError(f"steps: it is over the limit of {MAX_STEPS:,}; shorten the pattern")
        for channel, notes in _channels_of(self).items():
            self._set(channel, self._in_order(channel, notes))

    def song(self, instruments: Instruments, bpm: float = 120, loop: bool = True) -> "Song":
        """Returns a `Song` of this pattern alone, for `audio.music.play()`.

        Args:
            instruments: The instruments that its notes name: a list, an `InstrumentBank`, one instrument, or
                the path of a file of them. The song keeps only those that it plays.
            bpm: The tempo in beats a minute, from 30 to 300.
            loop: Whether the song repeats.

        Raises:
            ArgumentError: A note names an instrument that is not among them.
        """
        offered = checked_instruments(instruments)
        check_instruments([self], {instrument.id for instrument in offered})
        played = [instrument for instrument in offered if instrument.id in self._instrument_ids]
        return Song(self.name or self.id, bpm=bpm, instruments=played, patterns=[self], loop=loop)

    @staticmethod
    def _read(file: ChipFile) -> "Pattern":
        return file.read(Pattern, _read_pattern)

    @cached_property
    def _instrument_ids(self) -> frozenset[str]:
        return frozenset(
            note.instrument_id for notes in _channels_of(self).values() for note in notes if note.note
        )

    def _in_order(self, channel: str, notes: Sequence[Note]) -> tuple[Note, ...]:
        by_step: dict[int, Note] = {}
        for index, note in enumerate(notes):
            place, step = f"{channel}[{index}]", note.step
            if step >= self.steps:
                raise ArgumentError(f"{place}: step {step} is past the last, {self.steps - 1}; raise `steps`")
            if step in by_step:
                raise ArgumentError(f"{place}: step {step} already has a note; put one in another channel")
            by_step[step] = note
        return tuple(by_step[step] for step in sorted(by_step))


PATTERNS = list_with_ids(Pattern, MAX_PATTERNS)


@chip_type("song")
class Song(ValueDocument):
    """A piece of chip music, for `audio.music.play()`: patterns in an order, and their instruments.

    It never changes, and each argument is also an attribute. See docs/chip-format.md#songs.

    Args:
        name: Its title.
        author: Who wrote it.
        bpm: The tempo in beats a minute, from 30 to 300.
        instruments: Every `Instrument` that its notes name, as a list or an `InstrumentBank`.
        patterns: A list of every `Pattern` that it plays, each with its own id. It needs at least one.
        sequence: The patterns' ids in playing order. An id may come many times. If it is left out, each
            pattern plays once.
        loop: Whether it repeats when `audio.music.play()` is given neither `loop` nor `times`.
        loop_point: The place in `sequence` that a loop goes back to, counted from 0. What comes before it
            plays once.

    Raises:
        ArgumentError: It has no patterns, or an id names a pattern or an instrument that it lacks.
        LimitError: It is too long. See docs/chip-format.md#limits.
    """

    name: str = declare(TEXT, default="")
    author: str = declare(optional(TEXT, instead=""), default="", save_default=never)
    bpm: float = declare(number(30.0, 300.0), default=120.0)
    instruments: Sequence[Instrument] = declare(INSTRUMENTS, default=())
    patterns: Sequence[Pattern] = declare(PATTERNS, default=())
    sequence: Sequence[str] = declare(list_of(TEXT, MAX_STEPS, "an id in {name}"), default=(), required=True)
    loop: bool = declare(FLAG, default=False)
    loop_point: int = declare(whole_number(0), default=0, save_default=never)

    def __post_init__(self) -> None:
        super().__post_init__()
        self._set("sequence", self.sequence or tuple(pattern.id for pattern in self.patterns))
        if not self.sequence:
            raise ArgumentError("patterns: there are none, so there is nothing to play; add one")
        self._set("loop_point", min(self.loop_point, len(self.sequence) - 1))
        check_instruments(self.patterns, {instrument.id for instrument in self.instruments})
        self._check_length()

    @property
    def duration(self) -> float:
        """The seconds in one pass through the sequence, at the song's own tempo."""
        return math.fsum(each.steps / each.steps_per_beat for each in played_patterns(self)) * 60 / self.bpm

    @staticmethod
    def _read(file: ChipFile) -> "Song":
        return file.read(Song, read_song)

    def _check_length(self) -> None:
        """A song is written out in full for playing, so a small file can stand for a huge one."""
        played = played_patterns(self)
        notes_in = {pattern.id: sum(map(len, _channels_of(pattern).values())) for pattern in self.patterns}
        for things, count, limit in (
            ("steps", sum(pattern.steps for pattern in played), MAX_STEPS),
            ("notes", sum(notes_in[pattern.id] for pattern in played), MAX_NOTES),
        ):
            if count > limit:
                raise LimitError(
                    f"sequence: it plays {count:,} {things}, over the limit of {limit:,}; shorten it"
                )


Shared = TypeVar("Shared", bound=Instrument | Pattern)


def played_patterns(song: Song) -> list[Pattern]:
    """The pattern at each place in the song's sequence."""
    by_id = {pattern.id: pattern for pattern in song.patterns}
    for index, wanted in enumerate(song.sequence):
        if wanted not in by_id:
            raise ArgumentError(f"sequence[{index}]: {unknown_id('pattern', wanted, by_id)}")
    return [by_id[wanted] for wanted in song.sequence]


def instrument_ids(patterns: Iterable[Pattern]) -> set[str]:
    """The ids of the instruments that `patterns` play."""
    return {wanted for pattern in patterns for wanted in pattern._instrument_ids}


def check_instruments(patterns: Iterable[Pattern], known: Collection[str]) -> None:
    """Raises at the first note whose instrument is not among the `known` ids."""
    for pattern in patterns:
        if all(wanted in known for wanted in pattern._instrument_ids):
            continue
        for channel, notes in _channels_of(pattern).items():
            for note in notes:
                if note.note and note.instrument_id not in known:
                    problem = unknown_id("instrument", note.instrument_id, known)
                    place = f"pattern {pattern.id[:60]!r}, {channel}, step {note.step}"
                    raise ArgumentError(f"instruments: {place}: {problem}")


def with_shared(own: Sequence[Shared], shared: Sequence[Shared], wanted: Iterable[str]) -> tuple[Shared, ...]:
    """A song's own patterns or instruments, then those of its project that it wants and lacks."""
    lacking = set(wanted) - {item.id for item in own}
    return (*own, *(item for item in shared if item.id in lacking))


def read_song(
    given: Given,
    place: JsonPlace,
    shared_instruments: Sequence[Instrument] = (),
    shared_patterns: Sequence[Pattern] = (),
) -> Song:
    """A song, which may use what its project shares without holding it."""
    check_version(given.pop("version", None), place)
    sequence = given["sequence"]
    if not sequence:
        raise place.at("sequence").error("it is empty, so there is nothing to play; list pattern ids")
    if given.get("loop_point", 0) >= len(sequence):
        place.at("loopPoint").warn(f"it is past the end of the sequence; {len(sequence) - 1} is used")
    instruments = read_instruments(given, place)
    known = {each.id for each in (*instruments, *shared_instruments)}
    patterns = with_shared(read_patterns(given, place, known), shared_patterns, sequence)
    if not patterns:
        raise place.at("sequence", 0).error(unknown_id("pattern", sequence[0], ()))
    given["instruments"] = with_shared(instruments, shared_instruments, instrument_ids(patterns))
    given["patterns"] = patterns
    return place.make(Song, **given)


def read_patterns(owner: Given, place: JsonPlace, known: Collection[str]) -> Sequence[Pattern]:
    """The "patterns" of a song or a project, which may play only `known` instruments."""
    listed = enumerate(owner.get("patterns", ()))
    built = [_read_pattern(given, place.at("patterns", index), known) for index, given in listed]
    checked: Sequence[Pattern] = place.make(PATTERNS.check, "patterns", built)
    return checked


def _read_pattern(given: Given, place: JsonPlace, known: Collection[str] | None = None) -> Pattern:
    listed = {channel: given.pop(channel, []) for channel in CHANNELS}
    empty = place.make(Pattern, **given)
    notes: Given = {
        channel: read_notes(listed[channel], place.at("channels", channel), empty.steps, known)
        for channel in CHANNELS
    }
    return empty.replace(**notes)


def _channels_of(pattern: Pattern) -> dict[str, Sequence[Note]]:
    return {channel: getattr(pattern, channel) for channel in CHANNELS}
