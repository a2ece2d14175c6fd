"""A sound as one line of Python, for a game that has `import pygame_retroaudio as ra`."""

from __future__ import annotations

import dataclasses
from contextlib import suppress
from typing import Any

import pygame_retroaudio as ra

from .creature import CHANNELS, CURVES, TOP, Creature
from .sounds import Sound


def python_line(sound: Sound) -> str:
    if isinstance(sound, Creature):
        return _cry(sound)
    return f"ra.{sound!r}" if repr(sound).startswith("Sfx.preset(") else _source(sound)


def _source(value: Any) -> str:
    if isinstance(value, tuple):
        return f"[{', '.join(map(_source, value))}]"
    if not dataclasses.is_dataclass(value):
        return repr(value).removesuffix(".0")
    kind: Any = type(value)
    needed = {field.name: getattr(value, field.name) for field in dataclasses.fields(value) if field.init}
    # Some defaults depend on other fields, so each argument is left out only if that makes an equal value.
    for name in list(needed):
        fewer = {other: held for other, held in needed.items() if other != name}
        with suppress(ra.RetroAudioError):
            needed = fewer if kind(**fewer) == value else needed
    return f"ra.{kind.__name__}({_arguments(needed)})"


def _arguments(values: dict[str, Any]) -> str:
    return ", ".join(f"{name}={_source(value)}" for name, value in values.items())


def _cry(creature: Creature) -> str:
    cry = creature.cry
    if cry == ra.Cry.generate(creature.name, size=creature.size, mood=creature.mood):
        traits = {name: value for name in ("size", "mood") if (value := getattr(creature, name)) is not None}
        return f"ra.Cry.generate({creature.name!r}, {_arguments(traits)}".removesuffix(", ") + ")"
    arguments: dict[str, Any] = {"divisor": cry.divisor}
    for name in CHANNELS:
        curves = {curve: getattr(getattr(creature, name), curve)[: cry.steps] for curve in CURVES}
        if any(map(any, curves.values())):
            arguments[name] = ra.CryChannel(**{curve: _points(levels) for curve, levels in curves.items()})
    if ra.Cry.from_curves(cry.duration, **arguments) == cry:
        return f"ra.Cry.from_curves({cry.duration}, {_arguments(arguments)})"
    return f"ra.Cry.from_bytes(bytes.fromhex({cry.to_bytes().hex()!r}))"  # it has values past its last step


def _points(levels: tuple[int, ...]) -> float | list[float]:
    points = [round(level / TOP, 3) for level in levels]
    return points[0] if len(set(points)) == 1 else points
