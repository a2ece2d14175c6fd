"""Where things are on the canvas."""

import pygame

from ...common import palette

ACCENT = palette.TEAL
ROW_HEIGHT = 11
BUTTON_HEIGHT = 14

TOOLBAR_TOP = 2
SIDE = pygame.Rect(4, 20, 70, 161)
PIANO = pygame.Rect(SIDE.x, SIDE.bottom - 28, SIDE.width, 28)
PAGE = pygame.Rect(78, 32, 398, 149)
COLUMN_WIDTH = 195
TAB_WIDTH = 44
WAVEFORM = pygame.Rect(4, 183, 235, 60)
SPECTROGRAM = pygame.Rect(241, 183, 235, 60)
HINT = pygame.Rect(5, 246, 470, 9)


def tab_box(index: int) -> pygame.Rect:
    return pygame.Rect(PAGE.x + index * (TAB_WIDTH + 1), PAGE.y - 13, TAB_WIDTH, 14)
