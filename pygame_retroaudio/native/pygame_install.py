"""Tells what is wrong with the installed pygame, and how to mend it.

pygame and pygame-ce put their files in one folder. pip lets either overwrite the other, and uninstalling either
takes away files that the other needs.
"""

import os
import sys
import warnings
from functools import cache
from pathlib import Path
from types import ModuleType

from ..errors import RetroAudioWarning

_INSTALL = "-m pip install pygame-ce"
_UNINSTALL = "-m pip uninstall -y pygame pygame-ce"


@cache
def require_pygame() -> None:
    """Raises ImportError if pygame is unusable. Warns, once, if it works but is not pygame-ce alone."""
    problem = pygame_problem(import_pygame())
    # A player can do nothing about a frozen game's packages.
    if problem and not getattr(sys, "frozen", False):
        warnings.warn(problem, RetroAudioWarning, stacklevel=2)


def require_pygame_ce() -> None:
    """For what cannot work with the original pygame."""
    if not getattr(import_pygame(), "IS_CE", False):
        raise ImportError(
            f"install() needs pygame-ce, and this is the original pygame; {_remedy()}", name="pygame"
        )


def import_pygame() -> ModuleType:
    """pygame, or an ImportError with the remedy."""
    try:
        import pygame
    except Exception as error:
        if isinstance(error, ModuleNotFoundError) and error.name == "pygame":
            # pip may still list pygame-ce as installed, and would then install nothing.
            raise ModuleNotFoundError(f"pygame-ce is not installed; {_remedy()}", name="pygame") from None
        raise ImportError(f"pygame cannot be imported ({error}); {_remedy()}", name="pygame") from error
    if not hasattr(pygame, "__path__"):
        raise ImportError(f"{pygame.__file__} hides pygame-ce; give that file another name", name="pygame")
    if not hasattr(pygame, "NUMEVENTS"):
        raise ImportError(
            f"pygame's files are missing, as they are after uninstalling one of pygame and pygame-ce; {_remedy()}",
            name="pygame",
        )
    return pygame


def pygame_problem(pygame: ModuleType) -> str | None:
    """What is amiss with a pygame that can be imported."""
    installed = _distributions_in(Path(pygame.__path__[0]).parent)
    if {"pygame", "pygame_ce"} <= installed:
        return (
            f"pygame and pygame-ce are both installed, and have overwritten each other's files; {_remedy()}"
        )
    if not getattr(pygame, "IS_CE", False):
        return (
            f"the original pygame is installed in place of pygame-ce, so some files may not play; {_remedy()}"
        )
    return None


def _distributions_in(folder: Path) -> set[str]:
    """Importing importlib.metadata would slow every game's start."""
    try:
        names = os.listdir(folder)  # noqa: PTH208
    except OSError:
        return set()
    return {name.partition("-")[0].lower() for name in names if name.endswith((".dist-info", ".egg-info"))}


def _remedy() -> str:
    # An editor's Python is often not the one that `python` starts.
    python = (sys.executable or "python").replace("pythonw.exe", "python.exe")
    python = f'"{python}"' if " " in python else python
    return f"run `{python} {_UNINSTALL}` and then `{python} {_INSTALL}`"
