"""`retroaudio doctor`: what a bug report needs, and whether sound reaches the device.

Any part of the installation may be broken, so each is imported by the step that looks at it.
"""

import ctypes
import os
import platform
import sys
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module, metadata
from pathlib import Path
from typing import TypeAlias

from .. import __version__
from ..errors import DeviceError, RetroAudioError, RetroAudioWarning
from .terminal import say

Rows: TypeAlias = Iterator[tuple[str, object]]
Step: TypeAlias = Callable[[], Rows]

_PACKAGES = ("numpy", "soundfile", "msgspec", "mido", "platformdirs")
_VARIABLE_PREFIXES = ("SDL_AUDIO", "SDL_DISKAUDIO", "RETROAUDIO_")


def doctor(device: str | None, silent: bool) -> int:
    """The exit status is 1 if anything needs mending."""
    problems: list[str] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        _show(_system, problems)
        has_pygame = _show(_pygame, problems)
        others: list[Step] = [*(partial(_package, name) for name in _PACKAGES), _kernel]
        usable = [_show(step, problems) for step in others]
        if has_pygame:
            _show(_libraries, problems)
        if has_pygame and all(usable):
            _show(partial(_sound, device, silent), problems)
        else:
            _row("sound", "not tried")
    problems += [str(each.message) for each in caught if each.category is RetroAudioWarning]
    say("")
    for problem in dict.fromkeys(problems):
        say(f"problem: {problem}")
    if not problems:
        say("No problem was found.")
    return 1 if problems else 0


def _show(step: Step, problems: list[str]) -> bool:
    """Prints a step's rows, and returns whether it came to its end."""
    try:
        for name, value in step():
            _row(name, value)
    except (ImportError, RetroAudioError) as error:
        problems.append(str(error))
    except Exception as error:
        problems.append(f"{type(error).__name__}: {error}; please report this, with all that is printed here")
    else:
        return True
    return False


def _row(name: str, value: object) -> None:
    say(f"{name + ':' if name else '':14}{value}")


def _system() -> Rows:
    yield "retroaudio", f"{__version__}, in {Path(__file__).parents[1]}"
    yield "Python", f"{platform.python_version()}, {sys.executable}"
    yield "system", f"{platform.platform()}, {platform.machine()}"
    for name in sorted(os.environ):
        if name.startswith(_VARIABLE_PREFIXES):
            yield "environment", f"{name}={os.environ[name]}"


def _pygame() -> Rows:
    from ..native.pygame_install import import_pygame, require_pygame

    installed = [f"{name} {found}" for name in ("pygame-ce", "pygame") if (found := _installed_version(name))]
    yield "pip lists", " and ".join(installed) or "neither pygame-ce nor pygame"
    pygame = import_pygame()
    yield "pygame", f"{'pygame-ce' if getattr(pygame, 'IS_CE', False) else 'the original'} {pygame.ver}"
    require_pygame()
    from ..native.pygame_mixer import mixer

    try:
        mixer_version = mixer.get_sdl_mixer_version()
    except NotImplementedError as error:
        raise ImportError(f"{error}; install pygame-ce again, from its wheel") from None
    yield "SDL", f"{_dotted(*pygame.get_sdl_version())}, with SDL_mixer {_dotted(*mixer_version)}"


def _package(name: str) -> Rows:
    try:
        import_module(name)
    except Exception as error:
        remedy = f"run `python -m pip install --force-reinstall {name}`"
        raise ImportError(f"{name} cannot be imported ({error}); {remedy}") from None
    yield name, _installed_version(name) or "of an unknown version"


def _kernel() -> Rows:
    import_module("..kernel", __package__)  # in an unbuilt checkout, this says how to build
    try:
        from ..kernel.mixer.core import USES_AVX2
    except Exception as error:
        raise ImportError(f"the kernel cannot be loaded ({error}); install pygame_retroaudio again") from None
    yield "kernel", f"compiled, with AVX2 {'on' if USES_AVX2 else 'off'}"


def _libraries() -> Rows:
    from ..native import openmpt_api, xmp_api
    from ..native.libraries import file_of, openmpt_library, pygame_library

    openmpt, xmp = openmpt_library(), pygame_library("xmp")
    versions = {}
    if openmpt:
        code = openmpt.openmpt_get_library_version()
        versions["openmpt"] = _dotted(code >> 24, code >> 16 & 0xFF, code & 0xFFFF)
    if xmp:
        versions["xmp"] = _dotted(*ctypes.c_uint.in_dll(xmp, "xmp_vercode").value.to_bytes(3))
    found = {"openmpt": openmpt, "xmp": xmp}
    found |= {name: pygame_library(name) for name in ("opus", "wavpack", "SDL2_mixer")}
    for name, library in found.items():
        version = f"{versions[name]}, " if name in versions else ""
        label = name if name == "SDL2_mixer" else f"lib{name}"
        yield label, f"{version}{file_of(name, library)}" if library else "not found"
    tracker = "libopenmpt" if openmpt_api.functions() else "libxmp" if xmp_api.functions() else None
    yield (
        "tracker",
        tracker or "none, so modules cannot play; install pygame-ce from its wheel, or libopenmpt",
    )


def _sound(device: str | None, silent: bool) -> Rows:
    from ..engine import RetroAudio
    from ..native.pygame_mixer import mixer
    from ..outputs.opening import mixer_format
    from .sound_check import check_sound

    names = RetroAudio.devices()
    for index, name in enumerate(names or ["none"]):
        yield "" if index else "devices", name
    if device is not None and device not in names:
        raise DeviceError(f"there is no sound card {device!r}; give one of the devices above")
    with RetroAudio(device=device) as audio:
        if (format := mixer_format()) is None:
            yield "sound", "cannot flow, with no device"
            return  # the engine has warned, with SDL's reason
        driver = mixer.get_driver() if hasattr(mixer, "get_driver") else os.environ.get("SDL_AUDIODRIVER")
        yield "driver", driver or "unknown"
        yield "mixer", f"{format.rate} Hz, {abs(format.size)} bits, {format.channels} channels"
        flow = check_sound(audio, silent)
        yield "output", audio.output
        yield "latency", f"{flow.latency * 1000:.0f} ms, and what the device adds"
        yield "late blocks", audio.stats.late_blocks
    yield "sound", flow.summary
    if flow.problem:
        raise DeviceError(flow.problem)
    if driver == "dummy":
        raise DeviceError(
            "SDL's dummy driver throws the sound away; take SDL_AUDIODRIVER out of the environment"
        )


def _installed_version(name: str) -> str | None:
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return None


def _dotted(*numbers: int) -> str:
    return ".".join(map(str, numbers))
