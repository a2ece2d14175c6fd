"""Validated JSON to chip objects, with a JSON path on whatever does not add up."""

import re
from collections.abc import Callable, Collection, Sequence
from typing import Any, NamedTuple, TypeVar

from msgspec.structs import asdict

from ...errors import ArgumentError, FormatError, LimitError
from ..jsontext import Warn
from . import checks, layout, ranges
from .bank import InstrumentBank, checked_instruments
from .instrument import Envelope, Instrument, PitchEffects, Waveform
from .pattern import Note, Pattern
from .project import Project, instrument_ids, with_shared
from .sfx import Sfx
from .song import Song, checked_patterns

T = TypeVar("T")

_TYPE_THAT_USES = {"duty": "pulse", "wavetable": "custom", "mode": "noise"}


class _Library(NamedTuple):
    """What a project's songs can use without holding it."""

    instruments: Sequence[Instrument] = ()
    patterns: Sequence[Pattern] = ()


_NO_LIBRARY = _Library()


def check_version(version: object, name: str, path: str) -> None:
    """Refuses a format that this release cannot know."""
    if not isinstance(version, str | float | int) or (isinstance(version, int) and abs(version) > 1e9):
        return
    written = str(version).strip()
    match = re.fullmatch(r"[vV]?([0-9]{1,9})(?:\.([0-9]{1,9}))?(?:\.[0-9]+)?", written)
    if match is None:
        raise FormatError(f'{name}: {path}.version: {written[:40]!r} is not a version; write "1.0"')
    if (int(match[1]), int(match[2] or 0)) > (1, 0):
        raise FormatError(
            f"{name}: {path}.version: format {written[:40]} is newer than {ranges.VERSION}, which this "
            "release reads; upgrade pygame_retroaudio"
        )


class Builder:
    """Each method takes one part of a file and its JSON path."""

    def __init__(self, name: str, warn: Warn) -> None:
        self._name = name
        self._report = warn

    def instrument(self, data: layout.Instrument, path: str) -> Instrument:
        return self._make(
            Instrument,
            path,
            id=data.id,
            name=data.name,
            channel=data.channel,
            waveform=data.waveform and self._waveform(data.waveform, f"{path}.waveform"),
            envelope=data.envelope and self._make(Envelope, f"{path}.envelope", **asdict(data.envelope)),
            pitch=data.pitch and self._pitch(data.pitch, f"{path}.pitch"),
            bitcrush=data.effects and data.effects.bitcrush,
            volume=data.volume,
        )

    def bank(self, data: list[layout.Instrument], path: str) -> InstrumentBank:
        for index, item in enumerate(data):
            if item.id is None:
                raise self._error(
                    f"{path}[{index}]", "'id' is missing; a list holds instruments, each with an id"
                )
        instruments = [self.instrument(item, f"{path}[{index}]") for index, item in enumerate(data)]
        try:
            return InstrumentBank(instruments)
        except ArgumentError as error:
            raise FormatError(f"{self._name}: {path}{str(error).removeprefix('instruments')}") from None

    def sfx(self, data: layout.Sfx, path: str) -> Sfx:
        check_version(data.version, self._name, path)
        instrument = self.instrument(data.instrument, f"{path}.instrument")
        return self._make(
            Sfx, path, name=data.name, instrument=instrument, note=data.note, hold=data.duration
        )

    def pattern(self, data: layout.Pattern, path: str, known: Collection[str] | None = None) -> Pattern:
        """A pattern whose notes play only `known` instruments, or any if that is None."""
        empty = self._make(
            Pattern, path, id=data.id, name=data.name, steps=data.steps, steps_per_beat=data.steps_per_beat
        )
        channels = {
            channel: self._channel(notes, f"{path}.channels.{channel}", empty.steps, known)
            for channel, notes in asdict(data.channels).items()
        }
        return empty.replace(**channels)

    def song(self, data: layout.Song, path: str, library: _Library = _NO_LIBRARY) -> Song:
        check_version(data.version, self._name, path)
        if not data.sequence:
            raise self._error(
                f"{path}.sequence", "it is empty, so there is nothing to play; list pattern ids"
            )
        if (data.loop_point or 0) > (last := len(data.sequence) - 1):
            self._warn(f"{path}.loopPoint", f"it is past the end of the sequence; {last} is used")
        instruments = self._instruments(data.instruments, path)
        known = {each.id for each in (*instruments, *library.instruments)}
        patterns = with_shared(self._patterns(data.patterns, path, known), library.patterns, data.sequence)
        if not patterns:
            raise self._error(f"{path}.sequence[0]", checks.unknown_id("pattern", data.sequence[0], ()))
        return self._make(
            Song,
            path,
            name=data.name,
            author=data.author,
            bpm=data.bpm,
            instruments=with_shared(instruments, library.instruments, instrument_ids(patterns)),
            patterns=patterns,
            sequence=data.sequence,
            loop=data.loop,
            loop_point=data.loop_point,
        )

    def project(self, data: layout.Project, path: str) -> Project:
        check_version(data.version, self._name, path)
        instruments = self._instruments(data.instruments, path)
        # A shared pattern may leave it to each song to say what an instrument sounds like.
        known = {each.id or "" for song in data.songs for each in song.instruments}
        known |= {each.id for each in instruments}
        library = _Library(instruments, self._patterns(data.patterns, path, known))
        return self._make(
            Project,
            path,
            name=data.name,
            author=data.author,
            instruments=library.instruments,
            patterns=library.patterns,
            songs=[
                self.song(song, f"{path}.songs[{index}]", library) for index, song in enumerate(data.songs)
            ],
            created_at=data.created_at,
            modified_at=data.modified_at,
        )

    def _instruments(self, data: list[layout.Instrument], path: str) -> Sequence[Instrument]:
        built = [self.instrument(item, f"{path}.instruments[{index}]") for index, item in enumerate(data)]
        return self._make(checked_instruments, path, instruments=built)

    def _patterns(self, data: list[layout.Pattern], path: str, known: Collection[str]) -> Sequence[Pattern]:
        built = [self.pattern(item, f"{path}.patterns[{index}]", known) for index, item in enumerate(data)]
        return self._make(checked_patterns, path, patterns=built)

    def _waveform(self, data: layout.Waveform, path: str) -> Waveform:
        fields = asdict(data)
        for field, user in _TYPE_THAT_USES.items():
            if fields[field] is not None and data.type != user:
                self._warn(f"{path}.{field}", f"it has no effect unless the type is {user!r}")
        if data.type in ("pulse", "noise"):
            fields["wavetable"] = None
        return self._make(Waveform, path, **fields)

    def _pitch(self, data: layout.Pitch, path: str) -> PitchEffects:
        if data.slide and data.slide_time is None:
            self._warn(f"{path}.slide", "it has no effect without 'slideTime'")
        if data.vibrato_depth and data.vibrato_speed is None:
            self._warn(f"{path}.vibratoDepth", "it has no effect without 'vibratoSpeed'")
        return self._make(PitchEffects, path, **asdict(data))

    def _channel(
        self, data: list[layout.Note], path: str, steps: int, known: Collection[str] | None
    ) -> list[Note]:
        by_step: dict[int, Note] = {}
        for index, item in enumerate(data):
            place = f"{path}[{index}]"
            note = self._note(item, place, known)
            if note.step >= steps:
                self._warn(
                    f"{place}.step", f"{note.step} is past the last step, {steps - 1}; the note is ignored"
                )
            elif by_step.setdefault(note.step, note) is not note:
                self._warn(f"{place}.step", f"step {note.step} already has a note; this one is ignored")
        return list(by_step.values())

    def _note(self, data: layout.Note, path: str, known: Collection[str] | None) -> Note:
        if data.note is not None and data.instrument_id is None:
            raise self._error(path, "'instrumentId' is missing; add it")
        wanted = data.instrument_id or ""
        if data.note is not None and known is not None and wanted not in known:
            raise self._error(f"{path}.instrumentId", checks.unknown_id("instrument", wanted, known))
        effects = data.effects or layout.NoteEffects()
        try:
            if effects.slide_to_note is not None:
                checks.note_name("effects.slideToNote", effects.slide_to_note)
            return Note(
                data.step,
                data.note,
                wanted,
                data.duration,
                data.volume,
                effects.slide_to_note,
                effects.vibrato,
                effects.arpeggio,
            )
        except ArgumentError as error:
            raise FormatError(f"{self._name}: {path}.{error}") from None

    def _make(self, make: Callable[..., T], path: str, /, **fields: Any) -> T:
        try:
            return make(**{field: value for field, value in fields.items() if value is not None})
        except ArgumentError as error:
            raise FormatError(f"{self._name}: {path}.{error}") from None
        except LimitError as error:
            raise LimitError(f"{self._name}: {path}.{error}") from None

    def _error(self, path: str, problem: str) -> FormatError:
        return FormatError(f"{self._name}: {path}: {problem}")

    def _warn(self, path: str, problem: str) -> None:
        self._report(f"{self._name}: {path}: {problem}")
