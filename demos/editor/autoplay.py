"""A tour of the editor, with the input that a person would give."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pygame

from ..common import Script, script
from ..common.widgets import Widget

if TYPE_CHECKING:
    from .screen import Editor


def find(editor: Editor, label: str) -> Widget:
    """The button, tab or control that has this label, in the dialog if one is open."""
    widgets = editor.tasks.dialog.buttons if editor.tasks.dialog else editor.widgets
    return {widget.label: widget for widget in widgets}[label]


def press(editor: Editor, label: str, then_wait: int = 0) -> Script:
    yield from script.click(find(editor, label).box.center)
    yield from script.wait(then_wait)


def tour(editor: Editor) -> Script:
    """It leaves a file that was opened alone, and stops if someone takes over and turns the page."""
    if editor.files:
        return
    try:
        yield from script.wait(40)
        for label in ("Laser", "Laser", "Explosion", "Mutate", "Powerup"):
            yield from press(editor, label, 45)
        x, y = find(editor, "Vibrato").box.center
        yield from script.drag((x - 10, y), (x + 25, y), 70)
        for label in ("Randomise", "Randomise", "Undo", "Undo", "Undo"):
            yield from script.wait(45)
            yield from press(editor, label)
        for scancode in (pygame.KSCAN_Q, pygame.KSCAN_E, pygame.KSCAN_T, pygame.KSCAN_I):
            yield from script.wait(5)
            yield from script.press(pygame.K_UNKNOWN, 15, scancode=scancode)
    except KeyError:
        return
