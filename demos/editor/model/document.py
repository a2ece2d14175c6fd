"""The work in hand: its sounds, their history, their locks and their file."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple, Self

import pygame_retroaudio as ra

from . import disk, saving
from .chance import EFFECT_PRESETS, keep_locked
from .contents import Contents, parse, read
from .creature import TRAITS, Creature
from .parameters import Parameter
from .saving import LINK_SUFFIX, SFXR_SUFFIXES, Draft
from .sounds import Sound, asset_of, new_sound

# The endings that a name may have for each kind. The first is the usual one.
SUFFIXES: dict[type, tuple[str, ...]] = {
    ra.Sfx: (".p8sfx.json", ".json", ".jsonc"),
    ra.Instrument: (".instrument.json", ".json", ".jsonc"),
    ra.Sfxr: (".sfs", ".sfxr", ".rfx", ".sfxj", LINK_SUFFIX, ".json"),
    Creature: (".wcryseq",),
}
_NOT_STARTED_HERE = (".p8song.json", ".project.json", ".pattern.json", ".instruments.json")


class State(NamedTuple):
    sounds: tuple[Sound, ...]
    """One, unless the file is a bank, a song or a project."""
    chosen: int = 0


class Document:
    def __init__(self, *sounds: Sound, path: Path | None = None, contents: Contents | None = None) -> None:
        self.path = path
        self.contents = contents
        """The file as it was last read or written, if it has been."""
        self.locks: set[str] = set()
        self._state = State(sounds)
        self._saved = sounds
        self._past: list[State] = []
        self._future: list[State] = []
        self._gesture: object = None

    @classmethod
    def open(cls, path: Path) -> Self:
        contents = read(path)
        return cls(*contents.sounds, path=path.absolute(), contents=contents)

    @classmethod
    def create(cls, path: Path) -> Self:
        """A new sound, of the kind that the name suggests. Nothing is written until it is saved."""
        name = path.name.lower() if path.suffix else ".json"
        kinds = [kind for kind, endings in SUFFIXES.items() if name.endswith(endings[0])]
        kinds += [kind for kind, endings in SUFFIXES.items() if name.endswith(endings)]
        if not kinds or name.endswith(_NOT_STARTED_HERE):
            usual = ", ".join(endings[0] for endings in SUFFIXES.values())
            raise ra.MissingFileError(
                f"{path.name}: there is no such file; to start one, end its name in {usual}"
            )
        stem = path.name.partition(".")[0]
        sound = new_sound(kinds[0], stem)
        if isinstance(sound, ra.Sfxr):  # as that format will play it
            sound = parse(saving.fresh(sound, path.suffix.lower()).data, path.name).sounds[0]
        elif isinstance(sound, ra.Instrument):
            sound = sound.replace(id=stem, name=stem)
        elif isinstance(sound, ra.Sfx):
            sound = ra.Sfx.preset(stem) if stem in EFFECT_PRESETS else sound
            sound = sound.replace(name=stem, instrument=sound.instrument.replace(id="", name=""))
        document = cls(sound)
        document.path = document.with_suffix(path.absolute())
        return cls.open(document.path) if disk.exists(document.path) else document

    @property
    def sound(self) -> Sound:
        return self._state.sounds[self.chosen]

    @property
    def chosen(self) -> int:
        """Which of the file's sounds is being edited."""
        return self._state.chosen

    @property
    def is_collection(self) -> bool:
        return self.contents is not None and self.contents.is_collection

    @property
    def is_unsaved(self) -> bool:
        return self._state.sounds != self._saved

    @property
    def is_in_gesture(self) -> bool:
        return self._gesture is not None

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    def choose(self, index: int) -> None:
        self.end_gesture()
        self._state = self._state._replace(chosen=index)

    def edit(self, parameter: Parameter, value: object, gesture: object = None) -> None:
        sound = self.sound
        if value == parameter.read(sound):
            return
        if parameter.path == "id" and self.is_collection:
            raise ra.ArgumentError("notes find this instrument by its id, so that cannot be changed here")
        changed = parameter.write(sound, value, [state.sounds[self.chosen] for state in reversed(self._past)])
        if isinstance(sound, Creature) and parameter.path in TRAITS:
            changed = keep_locked(sound, changed, self.locks - {parameter.path})
        self.change(changed, gesture)

    def change(self, sound: Sound, gesture: object = None) -> None:
        """Changes that share a `gesture`, such as those of one drag, are one step until `end_gesture()`."""
        if sound == self.sound:
            return
        if gesture is None or gesture != self._gesture:
            self._past.append(self._state)
        self._gesture = gesture
        self._future.clear()
        sounds = list(self._state.sounds)
        sounds[self.chosen] = sound
        self._state = State(tuple(sounds), self.chosen)

    def end_gesture(self) -> None:
        if self._gesture is not None and self._past[-1] == self._state:
            self._past.pop()
        self._gesture = None

    def undo(self) -> None:
        self._move(self._past, self._future)

    def redo(self) -> None:
        self._move(self._future, self._past)

    def with_suffix(self, path: Path) -> Path:
        """`path`, with the usual ending added unless it has one that fits."""
        endings = SUFFIXES[type(self.sound)]
        if path == self.path or path.name.lower().endswith(endings):
            return path
        usual = SFXR_SUFFIXES[self.sound.dialect] if isinstance(self.sound, ra.Sfxr) else endings[0]
        return path.with_name(path.name + (".json" if self.is_collection else usual))

    def change_on_disk(self) -> bytes | None:
        """What another program has written to the file since it was read or saved, if one has."""
        if self.path is None or not disk.exists(self.path):
            return None
        try:
            data = disk.read(self.path)
        except ra.RetroAudioError:
            return b""
        return None if self.contents and data == self.contents.data else data

    def draft(self, path: Path) -> Draft:
        """What saving to `path` would write. A file keeps its format, unless a new name picks another."""
        suffix = path.suffix.lower().replace(".sfxr", ".sfs")
        if self.contents and (
            path == self.path
            or not isinstance(self.sound, ra.Sfxr)
            or suffix == saving.format_of(self.contents)
        ):
            return saving.edited(self.contents, self._state.sounds)
        return saving.fresh(self.sound, suffix)

    def save(self, path: Path, draft: Draft) -> None:
        """If the format changed the sound, the document changes with it, so what is heard is what is saved."""
        contents = parse(draft.data, path.name)
        disk.write(path, draft.data)
        self.path, self.contents = path, contents
        self.end_gesture()
        if asset_of(written := contents.sounds[self.chosen]) != asset_of(self.sound):
            self.change(written)
        self._saved = self._state.sounds

    def _move(self, source: list[State], other: list[State]) -> None:
        """Shows the sound that the step changed, which in a bank may not be the one on show."""
        self.end_gesture()
        if source:
            other.append(self._state._replace(chosen=source[-1].chosen))
            self._state = source.pop()
