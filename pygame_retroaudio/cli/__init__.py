"""The `retroaudio` command."""

import argparse
import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module

from .. import __version__
from ..errors import RetroAudioError
from ..native.pygame_install import require_pygame
from .terminal import complain, say


def main(arguments: Sequence[str] | None = None) -> int:
    parser = _parser()
    options = parser.parse_args(arguments)
    if options.command == "run":  # the game's warnings, errors and environment stay its own
        from .run import run

        if not options.game:
            parser.error("run needs a game: its script, or -m and its module")
        return run(options.game, options.module, options.record)
    os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: say(f"retroaudio: {message}", sys.stderr)
            return _run(options)
    except (RetroAudioError, ImportError) as error:
        complain(error)
        return 1
    except KeyboardInterrupt:
        return 130


def _run(options: argparse.Namespace) -> int:
    if options.command == "doctor":
        from .doctor import doctor

        return doctor(options.device, options.silent)
    if options.command in ("demo", "edit"):
        import_module("pygame_retroaudio.kernel")  # in an unbuilt checkout, this says how to build
        require_pygame()
        demos = import_module("pygame_retroaudio.demos")
        if options.command == "edit":
            files = [options.file] if options.file else []
            return int(demos.run("editor", files=files, frames=options.frames, screenshot=options.screenshot))
        keywords = {
            name: getattr(options, name) for name in ("files", "frames", "autoplay", "record", "screenshot")
        }
        return int(demos.run(options.name, **keywords))
    if options.command == "check":
        from .check import check

        return check(options.files)
    if options.command == "info":
        from .info import info

        return info(options.file, options.tracker)
    from .perform import play, render

    return play(options) if options.command == "play" else render(options)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="retroaudio", description="A retro audio engine for pygame-ce.")
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    run = commands.add_parser("run", help="run a pygame game, with the engine in the place of pygame.mixer")
    run.add_argument("--record", metavar="OUT.wav", help="save the game's sound")
    run.add_argument("-m", dest="module", action="store_true", help="GAME is a module, as for python -m")
    run.add_argument(
        "game", nargs=argparse.REMAINDER, metavar="GAME ...", help="its script, and its arguments"
    )

    demo = commands.add_parser("demo", help="run a demo, or open the launcher")
    demo.add_argument("name", nargs="?", choices=["platformer", "themes", "jukebox", "hello", "editor"])
    demo.add_argument("files", nargs="*", metavar="FILE", help="music or folders for the jukebox")
    demo.add_argument("--autoplay", action="store_true", help="let it play itself")
    demo.add_argument("--record", metavar="OUT.wav", help="write the sound of those N frames")

    edit = commands.add_parser("edit", help="make or change a sound effect, an instrument or a cry")
    edit.add_argument("file", nargs="?", metavar="FILE", help="a file, a new file's name or an sfxr.me link")
    for command in (demo, edit):
        command.add_argument("--frames", type=int, metavar="N", help="stop after N frames; needs no screen")
        command.add_argument("--screenshot", metavar="OUT.png", help="save the last frame")

    play = commands.add_parser("play", help="play a file")
    info = commands.add_parser("info", help="describe a file")
    render = commands.add_parser("render", help="render a file to a 16-bit WAV")
    for command in (play, info, render):
        command.add_argument(
            "file", metavar="FILE", help="a file of any kind, a theme's name or an sfxr.me link"
        )
        command.add_argument(
            "--tracker", choices=["auto", "openmpt", "xmp"], default="auto", help="the library for modules"
        )
    render.add_argument("out", metavar="OUT.wav")
    render.add_argument(
        "--rate", type=int, default=48000, metavar="HZ", help="the sample rate (default: 48000)"
    )
    play.add_argument("--device", metavar="NAME", help="the sound card")
    play.add_argument("--watch", action="store_true", help="play it again each time that it is saved")
    for command in (play, render):
        command.add_argument(
            "--seconds",
            type=_seconds,
            metavar="N",
            help="this long, with music looping (default: once through)",
        )
        command.add_argument(
            "--sound", metavar="NAME", help="a theme's sound, a project's song or a bank's instrument"
        )
        command.add_argument("--instruments", metavar="FILE", help="the instruments for a lone pattern")
        command.add_argument("--subsong", type=int, default=0, metavar="N", help="one of a module's songs")
        command.add_argument("--voicing", choices=["fm", "chip"], help="the instruments for a MIDI file")

    check = commands.add_parser(
        "check", help="report errors in files, and what loading would ignore or clamp"
    )
    check.add_argument("files", nargs="+", metavar="FILE")

    doctor = commands.add_parser("doctor", help="print what a bug report needs, and check that sound flows")
    doctor.add_argument("--device", metavar="NAME", help="the sound card")
    doctor.add_argument("--silent", action="store_true", help="check with a tone too quiet to hear")
    return parser


def _seconds(text: str) -> float:
    value = float(text)
    if not 0 < value <= 6 * 3600:
        raise argparse.ArgumentTypeError(f"{text} is out of range; give more than 0 and up to 21600")
    return value
