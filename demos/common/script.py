"""Scripted input, for autoplay and tests.

A script is a generator that yields one list of events for each frame. It runs between frames, so it can
look at the demo before it decides. Join scripts with `yield from`. Positions are in canvas pixels.
"""

from collections.abc import Iterator
from os import PathLike, fspath

import pygame

Script = Iterator[list[pygame.Event]]


def key_event(key: int, down: bool = True, mod: int = 0, scancode: int = 0) -> pygame.Event:
    """What pygame sends when `key` goes down or up."""
    text = chr(key) if pygame.K_SPACE <= key <= pygame.K_z else ""
    return pygame.Event(
        pygame.KEYDOWN if down else pygame.KEYUP, key=key, mod=mod, unicode=text, scancode=scancode
    )


def wait(frames: int) -> Script:
    """Does nothing for `frames`."""
    for _ in range(frames):
        yield []


def press(key: int, frames: int = 1, *, mod: int = 0, scancode: int = 0) -> Script:
    """Holds `key` for `frames`, and takes one more to let go."""
    yield [key_event(key, True, mod, scancode)]
    yield from wait(frames - 1)
    yield [key_event(key, False, mod, scancode)]


def type_text(text: str) -> Script:
    """Types all of `text`, in one frame."""
    yield [pygame.Event(pygame.TEXTINPUT, text=text)]


def point(position: tuple[int, int]) -> Script:
    """Moves the mouse, in one frame."""
    yield [pygame.Event(pygame.MOUSEMOTION, pos=position, rel=(0, 0), buttons=(0, 0, 0))]


def click(position: tuple[int, int], button: int = pygame.BUTTON_LEFT) -> Script:
    """Moves the mouse, presses and lets go, in three frames."""
    yield from point(position)
    yield [pygame.Event(pygame.MOUSEBUTTONDOWN, pos=position, button=button)]
    yield [pygame.Event(pygame.MOUSEBUTTONUP, pos=position, button=button)]


def drag(start: tuple[int, int], end: tuple[int, int], frames: int = 10) -> Script:
    """Presses at `start`, moves for `frames` and lets go at `end`."""
    yield from point(start)
    yield [pygame.Event(pygame.MOUSEBUTTONDOWN, pos=start, button=pygame.BUTTON_LEFT)]
    for frame in range(1, frames + 1):
        x, y = pygame.Vector2(start).lerp(end, frame / frames)
        yield [pygame.Event(pygame.MOUSEMOTION, pos=(round(x), round(y)), rel=(0, 0), buttons=(1, 0, 0))]
    yield [pygame.Event(pygame.MOUSEBUTTONUP, pos=end, button=pygame.BUTTON_LEFT)]


def drop(path: str | PathLike[str]) -> Script:
    """Drops a file or folder on the window, in one frame."""
    yield [pygame.Event(pygame.DROPFILE, file=fspath(path))]
