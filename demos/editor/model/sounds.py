"""The four kinds of sound, and their fields by path, such as "envelope.attack"."""

from __future__ import annotations

import dataclasses
from typing import Any, TypeAlias

import pygame_retroaudio as ra

from .creature import Creature

Sound: TypeAlias = ra.Sfx | ra.Instrument | ra.Sfxr | Creature
Asset: TypeAlias = ra.Sfx | ra.Instrument | ra.Sfxr | ra.Cry

KINDS: dict[type, str] = {
    ra.Sfx: "Effect",
    ra.Instrument: "Instrument",
    ra.Sfxr: "sfxr sound",
    Creature: "Cry",
}
# The parts that can be None, as they are when they are first switched on.
OPTIONAL_PARTS = {
    "fm": ra.FM(),
    "filter": ra.Filter(),
    "duty_sweep": ra.DutySweep(),
    "envelope": ra.Envelope(decay=0.2, sustain=0.2, release=0.2),
}


def new_sound(kind: type, name: str = "slime") -> Sound:
    """Something to start from. `name` is for a cry."""
    if kind is ra.Sfx:
        return ra.Sfx.preset("coin")
    if kind is ra.Instrument:
        return ra.InstrumentBank.preset("nes")["lead"].replace(id="instrument", name="")
    return ra.Sfxr.preset("coin", seed=1) if kind is ra.Sfxr else Creature.generate(name)


def asset_of(sound: Sound) -> Asset:
    return sound.cry if isinstance(sound, Creature) else sound


def value_at(owner: Any, path: str) -> Any:
    """A field's value. A part that is switched off gives what it would hold if it were switched on."""
    name, _, rest = path.partition(".")
    return value_at(_part(owner, name), rest) if rest else getattr(owner, name)


def with_value(owner: Any, path: str, value: object) -> Sound:
    """A copy with one field changed, and with the parts that hold it switched on."""
    name, _, rest = path.partition(".")
    changed: Sound = owner.replace(**{name: with_value(_part(owner, name), rest, value) if rest else value})
    return changed


def default_at(owner: Any, path: str) -> Any:
    name, _, rest = path.partition(".")
    if rest:
        return default_at(_part(owner, name), rest)
    return next(field.default for field in dataclasses.fields(owner) if field.name == name)


def is_switched_on(owner: Any, path: str) -> bool:
    """Whether every part that holds the field is there."""
    name, _, rest = path.partition(".")
    return not rest or (getattr(owner, name) is not None and is_switched_on(getattr(owner, name), rest))


def _part(owner: Any, name: str) -> Any:
    return getattr(owner, name) or OPTIONAL_PARTS[name]
