"""`retroaudio run`: starts a game as Python would, with our mixer in the place of pygame's."""

import builtins
import os
import pkgutil
import runpy
import sys
from collections.abc import Callable
from importlib.machinery import SourceFileLoader, SourcelessFileLoader
from pathlib import Path
from types import ModuleType, TracebackType

from ..errors import RetroAudioError
from .terminal import complain


def run(command: list[str], is_module: bool, record: str | None) -> int:
    """Whatever the game raises goes on to Python, which then prints it and sets the exit status."""
    name, *arguments = command
    if not (is_module or Path(name).exists()):
        complain(f"{name}: there is no such file; give a game's script, or -m and a module")
        return 2
    if not sys.flags.safe_path:
        del sys.path[0]  # the folder of this command
    try:
        _install(record)
    except (RetroAudioError, ImportError) as error:
        complain(error)
        return 1
    sys.argv[:] = ["-m" if is_module else name, *arguments]
    main = sys.modules["__main__"] = ModuleType("__main__")
    vars(main).update(__builtins__=builtins)
    if sys.version_info < (3, 14):
        main.__annotations__ = {}
    # `python -m` calls this very function, so tracebacks show the same frames.
    run_module: Callable[..., object] = vars(runpy)["_run_module_as_main"]
    try:
        if is_module:
            _put_first_on_path(Path.cwd())
            run_module(name)
        elif pkgutil.get_importer(name) is not None:  # a folder or a zip file
            _put_first_on_path(Path.cwd() / name, always=True)
            run_module("__main__", alter_argv=False)
        else:
            script = name if Path(name).is_absolute() else f"{Path.cwd()}{os.sep}{name}"
            _put_first_on_path(Path(name).resolve().parent)
            loader = (SourcelessFileLoader if name.endswith(".pyc") else SourceFileLoader)("__main__", script)
            vars(main).update(__file__=script, __cached__=None, __loader__=loader)
            if isinstance(loader, SourceFileLoader):
                exec(compile(loader.get_data(script), script, "exec", dont_inherit=True), vars(main))
            else:
                exec(loader.get_code("__main__") or "", vars(main))
    except BaseException as error:
        _hide_our_frames(error)
        raise
    return 0


def _install(record: str | None) -> None:
    from .. import RetroAudio, install
    from ..mixer.session import session

    if record is not None:
        record = str(Path(record).absolute())  # the game may change its folder
        # A bad path is refused now, and a game that makes no sound leaves a file too.
        with RetroAudio("offline") as audio:
            audio.record(record)
        session.record(record)
    install()


def _put_first_on_path(folder: Path, always: bool = False) -> None:
    """A module of the game's own must win over one of the same name that we have imported."""
    if always or not sys.flags.safe_path:
        sys.path.insert(0, str(folder))
        for found in pkgutil.iter_modules([str(folder)]):
            origin = getattr(getattr(sys.modules.get(found.name), "__spec__", None), "origin", "built-in")
            if origin not in ("built-in", "frozen", None) and not Path(origin).is_relative_to(folder):
                del sys.modules[found.name]


def _hide_our_frames(error: BaseException) -> None:
    """The game's own `sys.excepthook` still gets the error, with the traceback that Python would have given it."""
    hook, frames = sys.excepthook, error.__traceback__ and error.__traceback__.tb_next

    def report(kind: type[BaseException], value: BaseException, _: TracebackType | None) -> None:
        sys.excepthook = hook
        hook(kind, value.with_traceback(frames), frames)

    if not isinstance(error, SystemExit):
        sys.excepthook = report
