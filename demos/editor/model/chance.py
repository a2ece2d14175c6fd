"""Presets, random sounds and mutations. `keep_locked` then puts back what the user has locked."""

from __future__ import annotations

from collections.abc import Collection
from random import Random
from typing import Any

import numpy as np

import pygame_retroaudio as ra

from .chip_pages import instrument_of
from .creature import MOODS, TOP, Creature
from .pages import parameters_of
from .parameters import Curve, NoteName, Number, Switch
from .rendering import render
from .sounds import Sound

EFFECT_PRESETS = ("coin", "jump", "laser", "hit", "explosion", "powerup", "blip")
CRY_PRESETS = ("slime", "drake", "wolf", "bat", "frog", "ghost", "golem")
BANKS = ("nes", "sid")

_TRIES = 8
_AUDIBLE_PEAK = 0.08
_NOT_MUTATED = ("volume", "bitcrush", "size", "steps", "divisor")
# What a random sfxr sound may gain, over ranges that stay pleasant.
_SFXR_EXTRAS = {
    "slide": (-0.3, 0.3),
    "vibrato_depth": (0.05, 0.5),
    "change_amount": (-0.4, 0.7),
    "duty_sweep": (-0.4, 0.4),
    "repeat_speed": (0.4, 0.8),
    "phaser_offset": (-0.4, 0.4),
    "phaser_sweep": (-0.3, 0.3),
    "lowpass": (0.4, 0.9),
    "decay": (0.2, 0.55),
}


def preset(sound: Sound, name: str, seed: int | None) -> Sound:
    """A sound of the same kind, which keeps what the user named it and how its file plays it."""
    if isinstance(sound, Creature):
        return Creature.generate(name)
    if isinstance(sound, ra.Sfxr):
        kept = ("dialect", "volume", "sample_rate", "sample_size", "noise_seed")
        return ra.Sfxr.preset(name, seed or 1).replace(**{field: getattr(sound, field) for field in kept})
    if isinstance(sound, ra.Instrument):
        bank, id = name.split()
        return _named_as(sound, ra.InstrumentBank.preset(bank)[id])
    effect = ra.Sfx.preset(name, seed)
    if sound.name in EFFECT_PRESETS and sound.instrument.id == sound.name:
        return effect
    return effect.replace(name=sound.name, instrument=_named_as(sound.instrument, effect.instrument))


def instrument_presets(bank: str) -> list[str]:
    return [f"{bank} {id}" for id in ra.InstrumentBank.preset(bank)]


def keep_locked(old: Sound, new: Sound, locks: Collection[str]) -> Sound:
    """`new`, with the locked parameters as they are in `old`."""
    locked = [parameter for path, parameter in parameters_of(old).items() if path in locks]
    for parameter in locked * 2:  # putting one back can move another, as a slide does its time
        value = parameter.read(old)
        is_part_of_it = isinstance(parameter, Switch) or parameter.is_in_use(old) or parameter.is_in_use(new)
        if parameter.read(new) != value and is_part_of_it:
            new = parameter.write(new, value, [old])
    return new


def randomise(sound: Sound, locks: Collection[str], dice: Random) -> Sound:
    """Tries again if it is too quiet to hear, as a filter or a lock can make it."""
    for _ in range(_TRIES):
        rolled = keep_locked(sound, _roll(sound, dice), locks)
        if np.abs(render(rolled, 22050, longest=0.5)).max() > _AUDIBLE_PEAK:
            break
    return rolled


def mutate(sound: Sound, locks: Collection[str], dice: Random) -> Sound:
    """Moves each number a little. What is switched off stays off."""
    if isinstance(sound, ra.Sfxr):
        return keep_locked(sound, sound.mutate(dice.getrandbits(32), amount=0.15), locks)
    changed: Sound = sound
    for path, parameter in parameters_of(sound).items():
        value, factor = parameter.read(sound), dice.uniform(0.85, 1.18)
        if not value or not parameter.is_in_use(sound):
            continue
        if isinstance(parameter, NoteName):
            changed = parameter.write(changed, parameter.step(value, dice.randint(-2, 2), fine=True))
        elif isinstance(parameter, Number) and not path.endswith(_NOT_MUTATED):
            changed = parameter.write(changed, float(f"{value * factor:.3g}"))
        elif isinstance(parameter, Curve) and isinstance(sound, Creature):
            scales = np.linspace(factor, dice.uniform(0.85, 1.18), sound.steps)
            played = (value[: sound.steps] * scales).round().clip(0, TOP).astype(int).tolist()
            changed = parameter.write(changed, (*played, *value[sound.steps :]))
    return keep_locked(sound, changed, locks)


def _named_as(old: ra.Instrument, new: ra.Instrument) -> ra.Instrument:
    return new.replace(id=old.id, name=old.name)


def _roll(sound: Sound, dice: Random) -> Sound:
    """A preset with some surprises added, since sliders that are all random make mostly clicks and silence."""

    def between(low: float, high: float) -> float:
        return float(f"{dice.uniform(low, high):.2g}")

    if isinstance(sound, Creature):
        name = "".join(dice.choice("bdgkmnprstvz") + dice.choice("aeiou") for _ in range(3))
        return Creature.generate(name, round(dice.random(), 2), dice.choice(MOODS))
    if isinstance(sound, ra.Instrument):
        rolled = preset(sound, dice.choice(instrument_presets(dice.choice(BANKS))), None)
    else:
        rolled = preset(sound, dice.choice(EFFECT_PRESETS), dice.randrange(1, 10_000))
    if isinstance(rolled, ra.Sfxr):
        extras = {name: between(*_SFXR_EXTRAS[name]) for name in dice.sample(list(_SFXR_EXTRAS), 3)}
        return rolled.replace(vibrato_speed=between(0.2, 0.6), **extras)

    assert not isinstance(rolled, Creature)
    instrument = instrument_of(rolled)
    envelope, pitch = instrument.envelope, instrument.pitch
    fading = ra.Envelope(decay=between(0.05, 0.5), sustain=between(0, 0.5), release=envelope.release)
    chord = (0, *dice.sample((3, 4, 5, 7, 12), 2))
    surprises: list[dict[str, Any]] = [
        {"waveform": ra.Waveform(dice.choice(("triangle", "sawtooth", "sine"))), "duty_sweep": None},
        {"envelope": envelope.replace(release=between(0.05, 0.5))},
        {"pitch": pitch.replace(vibrato_depth=between(0.1, 1), vibrato_speed=between(4, 14))},
        {"pitch": pitch.replace(arpeggio=chord, arpeggio_speed=between(10, 40))},
        {"filter": ra.Filter(cutoff=between(500, 3000), resonance=between(0, 0.7), envelope=fading)},
        {"bitcrush": dice.randint(3, 6)},
    ]
    if instrument.waveform.type != "noise":
        surprises.append({"fm": ra.FM(dice.choice((0.5, 1, 2, 3, 3.5)), between(0.5, 4), envelope=fading)})
    for surprise in dice.sample(surprises, 2):
        instrument = instrument.replace(**surprise)
    return rolled.replace(instrument=instrument) if isinstance(rolled, ra.Sfx) else instrument
