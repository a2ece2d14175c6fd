"""A tour of the playlist, with the input that a person would give."""

import pygame

from ..common import Script, script
from .views.transport import SEEK, TEMPO


def tap(key: int, then_wait: int, mod: int = 0) -> Script:
    yield from script.press(key, mod=mod)
    yield from script.wait(then_wait)


def tour() -> Script:
    while True:
        yield from script.wait(150)
        yield from script.drag(SEEK.midleft, (SEEK.x + SEEK.width * 2 // 5, SEEK.centery), 30)
        yield from script.wait(180)
        yield from tap(pygame.K_1, 90, pygame.KMOD_LSHIFT)
        yield from tap(pygame.K_3, 90, pygame.KMOD_LSHIFT)
        yield from tap(pygame.K_a, 60)
        yield from tap(pygame.K_1, 90)
        yield from tap(pygame.K_1, 30)
        yield from script.drag(TEMPO.center, (TEMPO.right - 18, TEMPO.centery), 40)
        yield from script.wait(120)
        yield from tap(pygame.K_BACKSPACE, 30)
        yield from tap(pygame.K_i, 120)
        yield from tap(pygame.K_i, 30)
        yield from tap(pygame.K_n, 60)
