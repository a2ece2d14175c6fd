"""`install()`: puts our mixer in the place of pygame's."""

import pkgutil
import sys
from contextlib import suppress
from importlib import import_module
from types import ModuleType
from typing import Any, Literal, TypedDict, Unpack, get_args

from . import mixer
from .arguments import choice
from .engine import RetroAudio
from .limits import Limits
from .mixer.music_players import MidiPlayer
from .mixer.session import session
from .native.pygame_mixer import mixer as pygame_mixer
from .outputs import choose

# tests/mixer/test_preloading.py names any module that these two lists lack.
_MUSIC_FORMATS = (
    "formats.decoder",
    "formats.sampled.wav",
    "formats.sampled.ogg",
    "formats.sampled.mpeg",
    "native.sndfile",
    "formats.cry",
    "formats.jsontext",
    "playback.music.sampled",
    "playback.music.module",
    "formats.sfxr.reading",
    "formats.tune.mml",
)
_MIDI_FORMATS = ("formats.tune.midi", "playback.music.tune")


class EngineOptions(TypedDict, total=False):
    """The arguments of RetroAudio."""

    output: Literal["auto", "mixer", "queue", "silent", "offline"]
    sample_rate: int
    buffer: int
    voices: int
    steal: Literal["oldest", "quietest", "lowest_priority", "none"]
    tracker: Literal["auto", "openmpt", "xmp"]
    device: str | None
    interpolation: Literal["linear", "nearest", "sinc"]
    pan_law: Literal["balance", "linear", "constant_power"]
    overload: Literal["limit", "clamp"]
    limits: Limits | None
    game: str | None


class InstallOptions(EngineOptions, total=False):
    midi: MidiPlayer


def install(**options: Unpack[InstallOptions]) -> None:
    """Makes a game that uses `pygame.mixer` play through the engine, with no other change to the game.

    From here on `pygame.mixer` is `ra.mixer`. Call it before any sound is loaded: before or after
    `pygame.init()`, and as often as you like. See docs/from-pygame-mixer.md.

    Args:
        **options: As for `RetroAudio`, apart from the following.
        voices: It is 256 if left out, since the game's channels already limit its sounds.
        sample_rate: It applies if `pygame.mixer.init()` is given no `frequency`.
        buffer: It applies if `pygame.mixer.init()` is given no `buffer`.
        midi: What plays MIDI music: the engine's "fm" instruments, which is the default; its "chip" ones; or
            "pygame", with those of the system. See docs/from-pygame-mixer.md#midi.

    Example:
        import pygame
        import pygame_retroaudio as ra

        ra.install()
        pygame.init()
    """
    engine_options: dict[str, Any] = dict(options)
    choice("midi", engine_options.pop("midi", "fm"), get_args(MidiPlayer))
    if engine_options:
        _check(engine_options)
    if sys.modules.get("pygame.mixer") is not mixer:
        sys.modules["pygame.mixer"] = mixer
        sys.modules["pygame.mixer.music"] = sys.modules["pygame.mixer_music"] = mixer.music
        _rebind_imports()
        _import_music_formats()
    session.music.midi = options.get("midi", session.music.midi)
    session.configure(engine_options)


def _check(options: dict[str, Any]) -> None:
    """The engine may be made inside `pygame.init()`, which hides errors. So one is tried here, with no device."""
    choice("output", options.get("output", "auto"), choose.NAMES)
    RetroAudio(**{**options, "output": "offline"}).close()


def _import_music_formats() -> None:
    """Importing them later would cost the game a few frames at its first music.

    They need standard modules with names that a game may have used, such as `select`. For now those come first.
    """
    # In a frozen game or an embedded Python, the path starts with the standard library and not the game's folder.
    game_folder = [] if getattr(sys, "frozen", False) or sys.flags.safe_path else sys.path[:1]
    clashes = {found.name for found in pkgutil.iter_modules(game_folder)} & sys.stdlib_module_names
    set_aside = {name: sys.modules.pop(name) for name in clashes if name in sys.modules}
    path = sys.path[:]
    if clashes:
        sys.path.append(sys.path.pop(0))
    try:
        # Few games have MIDI, and its reader is slow to import, so it waits unless this is its only chance.
        for name in _MUSIC_FORMATS + (_MIDI_FORMATS if clashes else ()):
            with suppress(ImportError, OSError):  # such files then go to pygame
                import_module(f".{name}", __package__)
    finally:
        sys.path[:] = path
        for name in clashes:
            sys.modules.pop(name, None)
        sys.modules.update(set_aside)


def _rebind_imports() -> None:
    """Mends the names that modules have imported already, as by `from pygame import mixer`.

    One that was given another name, as in `original = pygame.mixer`, is taken to be wanted as it is.
    """
    ours = {("mixer", id(pygame_mixer)): mixer, ("mixer_music", id(pygame_mixer.music)): mixer.music}
    for theirs, module in ((pygame_mixer, mixer), (pygame_mixer.music, mixer.music)):
        for name in set(module.__all__) & set(vars(theirs)):
            ours[name, id(getattr(theirs, name))] = getattr(module, name)
    identities = {identity for _, identity in ours}
    for module_name, module in list(sys.modules.items()):
        if type(module) is not ModuleType or module_name.partition(".")[0] == __package__:
            continue
        names = vars(module)
        for name, value in list(names.items()):
            if id(value) in identities:
                names[name] = ours.get((name.lstrip("_"), id(value)), value)
