"""Keeps unsaved work when the editor is stopped with no chance to ask: by a signal, or by a bug."""

from __future__ import annotations

import ctypes
import os
import signal
import sys
from collections.abc import Callable
from contextlib import ExitStack, suppress
from itertools import count
from pathlib import Path

from .model import disk
from .model.document import Document
from .model.python_line import python_line

_CTRL_C_EVENT = 0


def rescue(document: Document, folder: Path) -> None:
    """Writes it under a new name, in `folder` or else the home folder. What no file holds is printed."""
    if not document.is_unsaved:
        return
    own = document.path or document.with_suffix(Path("sound"))
    lines, is_whole = [], False
    for place in (folder, Path(os.path.expanduser("~"))):  # noqa: PTH111 (Path's raises if there is none)
        names = (place / f"unsaved-{number}-{own.name}" for number in count(1))
        path = next(name for name in names if not disk.exists(name))
        with suppress(Exception):  # the bug that stopped the editor may be in saving
            draft = document.draft(own)
            disk.write(path, draft.data)
            lines, is_whole = [f"Your unsaved work is in {path}"], not draft.losses
            break
    if not is_whole:
        lines.append(f"Your unsaved sound, as Python: {python_line(document.sound)}")
    with suppress(OSError):  # the terminal may be gone
        print(*lines, sep="\n", file=sys.stderr, flush=True)


def catch_signals(save: Callable[[], None]) -> ExitStack:
    """Until the result is closed, a closed terminal or a `kill` acts like Ctrl+C, or else calls `save`."""
    undo = ExitStack()
    if sys.platform == "win32":
        # Windows ends the process as soon as this returns, before Python's own handlers could run.
        def on_event(event: int) -> bool:
            if event != _CTRL_C_EVENT:
                save()
            return False

        handler = ctypes.WINFUNCTYPE(ctypes.c_int, ctypes.c_uint)(on_event)
        ctypes.windll.kernel32.SetConsoleCtrlHandler(handler, True)
        undo.callback(ctypes.windll.kernel32.SetConsoleCtrlHandler, handler, False)
    else:
        for number in (signal.SIGHUP, signal.SIGTERM):
            if signal.getsignal(number) == signal.SIG_DFL:
                with suppress(ValueError):  # only the main thread may
                    undo.callback(signal.signal, number, signal.signal(number, signal.default_int_handler))
    return undo
