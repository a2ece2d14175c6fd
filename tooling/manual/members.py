"""Finds all that is public, with its docstring, in the order of the API page."""

import inspect
import pkgutil
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from types import ModuleType
from typing import Any

import pygame_retroaudio as ra
from tooling.manual.docstrings import explained, under_assignments

CHAPTERS = {
    "The engine": "RetroAudio Limits Recording Stats",
    "Sounds that are playing": "Voice Speech Cue Listener Synth",
    "Background music": "Music",
    "Assets": "Sample Stream Stems Module Subsong Cell Tune TuneNote Sfxr Cry CryChannel Speaker",
    "Chip assets": "Sfx Instrument Waveform Envelope PitchEffects FM Filter DutySweep InstrumentBank"
    " Note Pattern Song Project note_to_frequency frequency_to_note",
    "Buses and effects": "Buses Bus Reverb Echo EQ Bitcrush Distortion Compressor",
    "Menu sounds and buzzers": "UiSounds Theme ToneBackend PwmBackend M300Backend",
    "Events": "MUSIC_END BEAT CRY_END",
    "The pygame.mixer layer": "install mixer",
    "Errors": "RetroAudioError ArgumentError ArgumentTypeError FormatError LimitError FileError MissingFileError"
    " UnsupportedError DeviceError ClosedError RetroAudioWarning",
}

# The classes that a game is handed, but cannot import.
_UNEXPORTED = {
    "Buses": "playback.bus_tree",
    "Cell": "native.tracker",
    "Listener": "playback.listener",
    "Music": "playback.music.player",
    "Recording": "playback.recording",
    "Stats": "playback.stats",
    "Subsong": "formats.module",
    "TuneNote": "formats.tune.tune",
    "UiSounds": "playback.ui.sounds",
}

# What a game writes before a member's name, where that is not the name of its class.
_PREFIXES = {
    "RetroAudio": "audio",
    "Buses": "audio.buses",
    "Listener": "audio.listener",
    "Music": "audio.music",
    "UiSounds": "audio.ui",
}

# Python cannot read the signatures of these two, which are compiled.
_STAND_INS: dict[str, Callable[..., None]] = {
    "mixer.Channel": lambda id: None,
    "mixer.Channel.set_volume": lambda value, right=..., /: None,
}


@dataclass(frozen=True)
class Member:
    label: str
    docstring: str
    value: Any = None
    """None for a plain attribute, or for what is only another name for something."""

    @property
    def parameters(self) -> list[inspect.Parameter] | None:
        """None if a game does not call it. It calls a class whose docstring has `Args:`."""
        constructed = inspect.isclass(self.value) and explained(self.docstring, "Args")
        if not (constructed or inspect.isroutine(self.value)):
            return None
        signature = inspect.signature(_STAND_INS.get(self.label, self.value))
        return [parameter for parameter in signature.parameters.values() if parameter.name != "self"]


def topics(chapter: str) -> list[Member]:
    return [_topic(name) for name in CHAPTERS[chapter].split()]


def members_of(topic: Member) -> Iterator[Member]:
    if inspect.ismodule(topic.value):
        yield from _module_members(topic.label, topic.value)
    elif inspect.isclass(topic.value):
        yield from _class_members(topic)


def everything() -> list[Member]:
    return [each for chapter in CHAPTERS for topic in topics(chapter) for each in (topic, *members_of(topic))]


def _topic(name: str) -> Member:
    if name in _UNEXPORTED:
        return _member(name, pkgutil.resolve_name(f"{ra.__name__}.{_UNEXPORTED[name]}:{name}"))
    event = under_assignments(f"{ra.__name__}.events").get(name)
    return Member(name, event) if event else _member(name, getattr(ra, name))


def _member(label: str, value: object) -> Member:
    """Not `inspect.getdoc`, which would give a subclass the words of its base."""
    return Member(label, inspect.cleandoc(value.__doc__ or ""), value)


def _module_members(prefix: str, module: ModuleType) -> Iterator[Member]:
    aliases = under_assignments(module.__name__)
    # Functions come first, since each class or module is followed by members of its own.
    for name in sorted(module.__all__, key=lambda name: not inspect.isroutine(getattr(module, name))):
        label = f"{prefix}.{name}"
        member = Member(label, aliases[name]) if name in aliases else _member(label, getattr(module, name))
        yield member
        yield from members_of(member)


def _class_members(topic: Member) -> Iterator[Member]:
    """Without the attributes that the class's docstring explains, or the members of an exported base class."""
    kind, prefix = topic.value, _PREFIXES.get(topic.label, topic.label)
    exported_bases = [base for base in kind.__mro__[1:] if base.__name__ in dir(ra)]
    covered = explained(topic.docstring, "Args")
    for each in (kind, *exported_bases):
        covered |= explained(inspect.cleandoc(each.__doc__ or ""), "Attributes")
    owners = {
        name: base
        for base in reversed(kind.__mro__)
        if base.__module__.startswith(ra.__name__)
        for name in (*inspect.get_annotations(base), *vars(base))
        if not name.startswith("_")
    }
    for name, owner in owners.items():
        if any(issubclass(base, owner) for base in exported_bases):
            continue
        value, label = getattr(kind, name, None), f"{prefix}.{name}"
        if inspect.isroutine(value) or isinstance(value, property) or inspect.isgetsetdescriptor(value):
            yield _member(label, value)
        elif name not in covered:
            yield Member(label, under_assignments(owner.__module__, owner.__name__).get(name, ""))
