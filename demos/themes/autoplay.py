"""A tour of the screen, with the input that a person would give."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pygame

from ..common import Script, script

if TYPE_CHECKING:
    from .screen import Settings


def press(screen: Settings, label: str, then_wait: int = 0) -> Script:
    """Clicks the widget or the tab that has this label."""
    boxes = {page.title: screen.tab_box(page) for page in screen.pages}
    boxes |= {widget.label: widget.box for widget in screen.widgets}
    yield from script.click(boxes[label].center)
    yield from script.wait(then_wait)


def choose(screen: Settings, theme: str) -> Script:
    """Picks a theme from the dropdown."""
    yield from press(screen, "Theme", 25)
    if screen.dropdown.is_open:
        yield from script.point(screen.dropdown.row_box(theme).center)
        yield from script.wait(15)
        yield from script.click(screen.dropdown.row_box(theme).center)
        yield from script.wait(40)


def tour(screen: Settings) -> Script:
    """Goes round for ever, and stops if someone takes over and turns the page."""
    try:
        while True:
            yield from _once_round(screen)
    except (KeyError, ValueError):
        return


def _once_round(screen: Settings) -> Script:
    yield from script.wait(20)
    yield from press(screen, "Test beep", 40)
    yield from choose(screen, "retro")
    yield from press(screen, "Test beep", 40)
    yield from press(screen, "UI volume", 10)
    for _ in range(14):
        yield from script.press(pygame.K_RIGHT, 4)
    yield from press(screen, "Sounds", 30)
    for theme in ("glass", "arcade"):
        yield from choose(screen, theme)
        for name, frames in (("button_tap", 25), ("toggle_on", 30), ("level_complete", 100)):
            yield from press(screen, name, frames)
    yield from press(screen, "Priorities", 30)
    yield from press(screen, "Show me", 260)
    yield from _with_switch_off(screen, "UI sounds", "UI tap", "Event")
    yield from _with_switch_off(screen, "All sounds", "Alarm")
    yield from press(screen, "Your own", 150)
    yield from press(screen, "General", 30)
    yield from press(screen, "Reset all", 40)


def _with_switch_off(screen: Settings, switch: str, *buttons: str) -> Script:
    yield from press(screen, switch, 20)
    for button in buttons:
        yield from press(screen, button, 65)
    yield from press(screen, switch, 40)
