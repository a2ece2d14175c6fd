"""Boxes that ask something. While one is open it takes every event."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import pygame

import pygame_retroaudio as ra

from ...common import (
    HELP_TOP,
    LINE_HEIGHT,
    WIDTH,
    KeyHelp,
    draw_panel,
    draw_text,
    fit_text,
    palette,
    text_width,
    wrap_text,
)
from ...common.widgets import ENTER_KEYS, Button
from .layout import ACCENT
from .text_field import TextField

CANCEL = "Cancel"
_WIDTH, _MARGIN = 330, 10
_MOST_LINES = 14


class Dialog:
    """Once it `is_done`, `answer` is the label of the button that was pressed, or None if it was cancelled."""

    def __init__(self, title: str, text: str, *labels: str, room: int = 0) -> None:
        """`room` is the height of `body`, which a subclass fills."""
        self.title, self.text = title, text
        self.is_done = False
        self.answer: Any = None
        lines = wrap_text(text[:2000], _WIDTH - 2 * _MARGIN)
        self._lines = lines if len(lines) <= _MOST_LINES else [*lines[: _MOST_LINES - 1], "…"]
        self.box = pygame.Rect(0, 0, _WIDTH, 50 + len(self._lines) * LINE_HEIGHT + room)
        self.box.center = WIDTH // 2, HELP_TOP // 2
        self.body = pygame.Rect(self.box.x + _MARGIN, self.box.bottom - 26 - room, _WIDTH - 2 * _MARGIN, room)
        self.buttons: list[Button] = []
        right = self.body.right
        for label in reversed(labels or ["OK"]):
            width = max(48, text_width(label) + 14)
            box = (right - width, self.box.bottom - 22, width, 16)
            self.buttons.insert(0, Button(box, label, partial(self._press, label)))
            right -= width + 5
        self._focus = 0

    def keys(self) -> KeyHelp:
        return [("Enter", self.buttons[self._focus].label), ("←→", "choose"), ("Esc", "go back")]

    def handle(self, event: pygame.Event) -> None:
        if event.type == pygame.MOUSEBUTTONDOWN and event.button == pygame.BUTTON_LEFT:
            for button in self.buttons:
                if button.box.collidepoint(event.pos):
                    button.activate()
        elif event.type == pygame.KEYDOWN:
            if event.key == pygame.K_ESCAPE:
                self._press(CANCEL)
            elif event.key in ENTER_KEYS:
                self.buttons[self._focus].activate()
            else:
                self._move_focus(event.key)

    def draw(self, canvas: pygame.Surface) -> None:
        canvas.fill((110, 110, 120), special_flags=pygame.BLEND_MULT)
        draw_panel(canvas, self.box.move(2, 2), palette.INK, palette.INK)
        draw_panel(canvas, self.box, palette.NIGHT, ACCENT)
        draw_text(canvas, fit_text(self.title, self.body.width), (self.body.x, self.box.y + 8), palette.GOLD)
        for index, line in enumerate(self._lines):
            draw_text(canvas, line, (self.body.x, self.box.y + 21 + index * LINE_HEIGHT), palette.MIST)
        for index, button in enumerate(self.buttons):
            button.draw(canvas, ACCENT, index == self._focus)

    def _move_focus(self, key: int) -> None:
        step = {pygame.K_LEFT: -1, pygame.K_RIGHT: 1, pygame.K_TAB: 1}.get(key, 0)
        self._focus = (self._focus + step) % len(self.buttons)

    def _press(self, label: str) -> None:
        self.is_done, self.answer = True, None if label == CANCEL else label


class Prompt(Dialog):
    """Asks for a line of text. Its answer is what `accept` makes of that; if `accept` raises, it asks again."""

    def __init__(
        self, title: str, text: str, value: str, accept: Callable[[str], Any], verb: str = "OK", room: int = 0
    ) -> None:
        super().__init__(title, text, verb, CANCEL, room=room + 17 + 2 * LINE_HEIGHT)
        self.field = TextField(value)
        self.problem = ""
        self._field_box = pygame.Rect(self.body.x, self.body.y + room, self.body.width, 15)
        self._accept = accept

    def keys(self) -> KeyHelp:
        return [("Enter", self.buttons[0].label), ("Ctrl+V", "paste"), ("Esc", "go back")]

    def handle(self, event: pygame.Event) -> None:
        if event.type == pygame.MOUSEBUTTONDOWN and self._field_box.collidepoint(event.pos):
            self.field.deselect()
        self.field.handle(event)
        super().handle(event)

    def draw(self, canvas: pygame.Surface) -> None:
        super().draw(canvas)
        self.field.draw(canvas, self._field_box)
        first, *rest = wrap_text(self.problem, self.body.width) or [""]
        for index, line in enumerate((first, fit_text(" ".join(rest), self.body.width))):
            draw_text(
                canvas, line, (self.body.x, self._field_box.bottom + 3 + index * LINE_HEIGHT), palette.ORANGE
            )

    def _move_focus(self, key: int) -> None:
        """The arrow keys belong to the text."""

    def _press(self, label: str) -> None:
        try:
            self.answer = None if label == CANCEL else self._accept(self.field.text)
            self.is_done = True
        except (ValueError, ra.RetroAudioError) as error:
            self.problem = str(error)
