"""Describes the public API, one line to a name, and adds what is new to public_api.txt:

    python tests/promises/public_api.py

It never removes a line and never makes the file. See README.md beside it.
"""

import argparse
import inspect
import tempfile
import typing
from importlib.resources import files
from pathlib import Path

import pygame_retroaudio as ra
from pygame_retroaudio.cli import _parser

SNAPSHOT = Path(__file__).with_name("public_api.txt")

# Only the engine and class methods make these, so their constructors are no part of the API.
MADE_FOR_THE_GAME = {"Bus", "Cry", "Module", "Sample", "Speech", "Synth", "Theme", "Tune", "Voice"}
COUNTS = {None: "one", "?": "optional", "*": "any number", "+": "one or more", "...": "all the rest"}
OPERATORS = {"__contains__", "__enter__", "__exit__", "__getitem__", "__iter__", "__len__", "__or__"}


def promised():
    return set(SNAPSHOT.read_text("utf-8").splitlines())


def current():
    lines = {"ra.__version__", *command_lines()}
    for name in ra.__all__:
        lines.update(export_lines(name, getattr(ra, name)))
    for label, kind in handed_out().items():
        lines.update(member_lines(label, kind))
    return lines


def handed_out():
    """The classes that are not exported, by how a game reaches them. Their own names are private."""
    with tempfile.TemporaryDirectory() as folder, ra.RetroAudio("offline") as audio:
        module = audio.load(files("pygame_retroaudio.assets") / "music" / "harbour.mod")
        return {
            "audio.buses": type(audio.buses),
            "audio.listener": type(audio.listener),
            "audio.music": type(audio.music),
            "audio.record()": type(audio.record(Path(folder, "out.wav"))),
            "audio.stats": type(audio.stats),
            "audio.ui": type(audio.ui),
            "module.cells()[][]": type(module.cells(0)[0][0]),
            "module.subsongs[]": type(module.subsongs[0]),
            "tune.notes()[]": type(ra.Tune.from_mml("C").notes()[0]),
        }


def export_lines(name, value):
    label = f"ra.{name}"
    if inspect.ismodule(value):  # the tests of the mixer compare its signatures with pygame's
        for member in value.__all__:
            inner = getattr(value, member)
            yield from (
                export_lines(f"{name}.{member}", inner) if inspect.ismodule(inner) else [f"{label}.{member}"]
            )
        if name == "mixer":
            yield from (f"{label}.Channel.{member}" for member in dir(value.Channel) if member[0] != "_")
    elif not isinstance(value, type):
        yield label + (signature(value) if callable(value) else "")
        if callable(value):
            yield from (f"{label} takes {option}=" for option in keyword_options(value))
    elif issubclass(value, BaseException):
        yield from (f"{label} is a kind of {base.__name__}" for base in value.__bases__)
    else:
        yield label + ("" if name in MADE_FOR_THE_GAME else signature(value))
        yield from member_lines(label, value)


def member_lines(label, kind):
    fields = {name for base in kind.__mro__ for name in inspect.get_annotations(base)}
    inherited = dir(tuple) if issubclass(kind, tuple) else ()
    for name in {*dir(kind), *fields}.difference(inherited):
        if name.startswith("_") and name not in OPERATORS:
            continue
        member = getattr(kind, name, None)
        if name in OPERATORS:
            yield f"{label}.{name}"
        elif inspect.isroutine(member):
            yield f"{label}.{name}{signature(member)}"
            yield from (f"{label}.{name} takes {option}=" for option in keyword_options(member))
            if getattr(member, "__isabstractmethod__", False):
                yield f"{label}.{name} must be written by a subclass"
        else:
            yield f"{label}.{name}"
            if getattr(member, "fset", None):
                yield f"{label}.{name} can be assigned"


def signature(function):
    """Without annotations, which name private classes and print differently in each Python."""
    parameters = [
        parameter.replace(annotation=parameter.empty, default=shortened(parameter.default))
        for parameter in inspect.signature(function).parameters.values()
        if parameter.name != "self"
    ]
    return str(inspect.Signature(parameters))


class Shown(str):
    __repr__ = str.__str__


def shortened(default):
    """`Envelope()` for a default envelope, whose own line has its values."""
    kind = type(default)
    return Shown(f"{kind.__name__}()") if kind.__name__ in ra.__all__ and default == kind() else default


def keyword_options(function):
    """The keys of a `**options: Unpack[...]`."""
    for parameter in inspect.signature(function).parameters.values():
        if parameter.kind is parameter.VAR_KEYWORD:
            annotation = parameter.annotation
            if isinstance(annotation, str):
                annotation = eval(annotation, function.__globals__)
            for options in typing.get_args(annotation):
                yield from options.__annotations__


def command_lines(label="retroaudio", parser=None):
    positions = 0
    for action in (parser or _parser())._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, command in action.choices.items():
                yield f"{label} {name}"
                yield from command_lines(f"{label} {name}", command)
            continue
        if action.dest == "help":
            continue
        positions += not action.option_strings
        for flag in action.option_strings or [f"<argument {positions}>"]:
            line = f"{label} {flag}"
            if not action.option_strings:
                yield f"{line} ({COUNTS[action.nargs]})"
            elif action.nargs == 0:
                yield line
            else:
                yield f"{line} VALUE" + ("" if action.default is None else f" (default {action.default})")
            yield from (f"{line} can be {choice}" for choice in action.choices or ())


if __name__ == "__main__":
    old, new = promised(), current()
    SNAPSHOT.write_text("".join(f"{line}\n" for line in sorted(old | new)), "utf-8", newline="\n")
    print(*(f"added: {line}" for line in sorted(new - old)), sep="\n")
    print(*(f"no longer true: {line}" for line in sorted(old - new)), sep="\n")
