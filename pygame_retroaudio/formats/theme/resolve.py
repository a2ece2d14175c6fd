"""From a theme file's entries to sounds that are ready to play."""

import re
from collections.abc import Mapping
from typing import Any

from ...errors import ArgumentError, FormatError, LimitError
from ..jsontext import child_path
from ..notes import note_to_frequency
from ..source import Warn
from .document import (
    LONGEST_MS,
    SHORTEST_MS,
    Defaults,
    FilterEntry,
    LfoEntry,
    SoundEntry,
    StepEntry,
    SweepEntry,
    ThemeEntry,
)
from .files import SoundFiles
from .steps import LOWEST_HZ, FileStep, Pause, Priority, Step, ThemeSound, ToneStep

MAX_CHORD_NOTES = 4
MAX_REPEATS = 1000
MAX_PLAYED_STEPS = 16384
"""In one sound, with its repeats."""

_USUAL_PRIORITIES: dict[str, Priority] = {
    "print_complete": "event",
    "print_cancelled": "event",
    "error_alert": "event",
    "error_tone": "event",
    "level_complete": "event",
    "game_over": "event",
    "alarm_urgent": "alarm",
}

_TONE_FIELDS = {"dur", "vel", "wave", "duty", "env", "lfo", "sweep", "filter"}
_KINDS = {
    "pause": set[str](),
    "file": {"dur", "vel"},
    "notes": _TONE_FIELDS,
    "note": _TONE_FIELDS,
    "freq": _TONE_FIELDS,
}
"""The fields that say what a step is, strongest first, each with the fields that go with it."""

_NOTE_VALUE = re.compile(r"(1|2|4|8|16|32|64)(n|n\.|t)")
_STRETCH = {"n": 1.0, "n.": 3 / 2, "t": 2 / 3}
_LOWEST_NOTE_HZ = note_to_frequency("C0")


def resolve_sounds(
    document: ThemeEntry,
    name: str,
    warn: Warn,
    files: SoundFiles,
    defaults: Defaults,
    inherited: Mapping[str, ThemeSound],
) -> dict[str, ThemeSound]:
    """The inherited sounds by name, with the document's in their place. One that has no steps is left out."""
    sounds = dict(inherited)
    for key, entry in document.sounds.items():
        if not isinstance(key, str):
            raise FormatError(f"{name}: $.sounds: a sound's name is not text; put it in quotes")
        place = f"{name}: {child_path('$.sounds', key)}"
        _check_length(entry, place)
        resolver = _StepResolver(defaults, entry.bpm, warn, files)
        steps = tuple(
            resolver.step(step, f"{place}.steps[{index}]") for index, step in enumerate(entry.steps)
        )
        usual = inherited[key].priority if key in inherited else _USUAL_PRIORITIES.get(key, "ui")
        if steps:
            sounds[key] = ThemeSound(steps, entry.repeat, entry.priority or usual)
        else:
            sounds.pop(key, None)
    return sounds


def _check_length(entry: SoundEntry, place: str) -> None:
    if entry.repeat > MAX_REPEATS:
        raise LimitError(f"{place}.repeat: it is over the limit of {MAX_REPEATS:,}; use fewer repeats")
    if entry.repeat * len(entry.steps) > MAX_PLAYED_STEPS:
        raise LimitError(f"{place}: it has over {MAX_PLAYED_STEPS:,} steps, counting repeats; shorten it")


class _StepResolver:
    """Resolves the steps of one sound. A `place` is the start of a message: a file and a JSON path."""

    def __init__(self, defaults: Defaults, bpm: float | None, warn: Warn, files: SoundFiles) -> None:
        self._defaults = defaults
        self._bpm = bpm
        self._warn = warn
        self._files = files

    def step(self, entry: StepEntry, place: str) -> Step:
        given = [field for field in entry.__struct_fields__ if getattr(entry, field) is not None]
        kind = next((kind for kind in _KINDS if kind in given), None)
        if kind is None:
            raise FormatError(
                f"{place}: it has nothing to play; add 'note', 'notes', 'freq', 'file' or 'pause'"
            )
        for field in given:
            if field != kind and field not in _KINDS[kind]:
                self._warn(f"{place}.{field}: ignored, since the step has {kind!r}; remove one of them")
        if entry.pause is not None:
            return Pause(self._seconds(entry.pause, f"{place}.pause") or SHORTEST_MS / 1000)
        duration = 0.0 if entry.dur is None else self._seconds(entry.dur, f"{place}.dur")
        if entry.file is not None:
            return self._file(entry.file, entry.vel, duration, place)
        return self._tone(entry, duration, place)

    def _file(self, written: str, volume: float | None, duration: float, place: str) -> FileStep:
        sound = self._files.load(written, f"{place}.file")
        if not duration and sound.duration == float("inf"):
            raise FormatError(f"{place}: this sfx sustains for ever; give the step a 'dur'")
        duration = max(duration or sound.duration, SHORTEST_MS / 1000)
        self._files.count_cut(sound, duration, place)
        return FileStep(sound, 1.0 if volume is None else volume, duration)

    def _tone(self, entry: StepEntry, duration: float, place: str) -> ToneStep:
        envelope = entry.env or self._defaults.env
        attack, decay, release = envelope.a / 1000, envelope.d / 1000, envelope.r / 1000
        # An envelope of all zeros means no shaping, and not a level of zero.
        flat = not (attack or decay or envelope.s or release)
        return ToneStep(
            frequencies=_frequencies(entry, place),
            duration=max(duration, attack + decay + release, SHORTEST_MS / 1000),
            wave=entry.wave or self._defaults.wave,
            volume=self._defaults.vel if entry.vel is None else entry.vel,
            duty=self._defaults.duty if entry.duty is None else entry.duty,
            attack=attack,
            decay=decay,
            sustain=1.0 if flat else envelope.s,
            release=release,
            sweep_to=self._sweep(entry.sweep, f"{place}.sweep"),
            **self._lfo(entry.lfo, f"{place}.lfo"),
            **self._filter(entry.filter, f"{place}.filter"),
        )

    def _seconds(self, length: float | str, place: str) -> float:
        """The length in seconds, or 0 for a note value that has no tempo to go by."""
        if not isinstance(length, str):
            return length / 1000
        value = _NOTE_VALUE.fullmatch(length.strip().lower())
        if value is None:
            raise FormatError(
                f"{place}: {length[:40]!r} is not a duration; "
                "write milliseconds with no unit, or a note value such as '8n', '4n.' or '8t'"
            )
        if self._bpm is None:
            self._warn(f"{place}: {value[0]!r} is ignored, since the sound has no 'bpm'; add one")
            return 0.0
        milliseconds = 4 * 60000 / self._bpm / int(value[1]) * _STRETCH[value[2]]
        nearest = min(max(milliseconds, SHORTEST_MS), LONGEST_MS)
        if nearest != milliseconds:
            self._warn(f"{place}: {value[0]!r} comes to {milliseconds:g} ms; {nearest:g} is used")
        return nearest / 1000

    def _sweep(self, sweep: SweepEntry | None, place: str) -> float | None:
        if sweep is None:
            return None
        if sweep.target.strip().lower() != "freq":
            self._warn(f"{place}: ignored, since only 'freq' can be its target")
        elif sweep.end is None:
            self._warn(f"{place}: ignored, since it has no 'end'; add one")
        else:
            return _hertz(sweep.end, f"{place}.end")
        return None

    def _lfo(self, lfo: LfoEntry | None, place: str) -> dict[str, Any]:
        if lfo is None:
            return {}
        if not (lfo.target and lfo.rate and lfo.depth):
            self._warn(f"{place}: ignored, since it needs a 'target', a 'rate' and a 'depth'")
            return {}
        depth = lfo.depth if lfo.target == "freq" else min(max(lfo.depth, -1.0), 1.0)
        if depth != lfo.depth:
            self._warn(f"{place}.depth: {lfo.depth:g} is outside -1 to 1; {depth:g} is used")
        return {"lfo_target": lfo.target, "lfo_rate": lfo.rate, "lfo_depth": depth}

    def _filter(self, entry: FilterEntry | None, place: str) -> dict[str, Any]:
        if entry is None:
            return {}
        if entry.type is None or entry.cutoff is None:
            self._warn(f"{place}: ignored, since it needs a 'type' and a 'cutoff'")
            return {}
        end = max(entry.sweep_to or entry.cutoff, LOWEST_HZ)
        return {"filter": entry.type, "cutoff": entry.cutoff, "cutoff_to": end}


def _frequencies(entry: StepEntry, place: str) -> tuple[float, ...]:
    if entry.notes is not None:
        if not entry.notes:
            raise FormatError(f"{place}.notes: the chord is empty; give it one to four notes")
        if (count := len(entry.notes)) > MAX_CHORD_NOTES:
            raise FormatError(f"{place}.notes: it has {count:,} items; give at most {MAX_CHORD_NOTES}")
        return tuple(_hertz(note, f"{place}.notes[{index}]") for index, note in enumerate(entry.notes))
    if entry.note is not None:
        return (_hertz(entry.note, f"{place}.note"),)
    assert entry.freq is not None
    return (entry.freq,)


def _hertz(pitch: float | str, place: str) -> float:
    if not isinstance(pitch, str):
        return pitch
    try:
        hertz = note_to_frequency(pitch)
    except ArgumentError as error:
        raise FormatError(f"{place}: {error}") from None
    if hertz < _LOWEST_NOTE_HZ:
        raise FormatError(f"{place}: {pitch.strip()!r} is below C0; use a higher octave, with no dash")
    return hertz
