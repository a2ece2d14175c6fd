"""Asks for a file's name, under a list of the folder."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pygame

from ...common import KeyHelp, draw_panel, draw_text, fit_text, palette, text_width
from ..model import disk
from .dialogs import CANCEL, Prompt
from .layout import ACCENT, ROW_HEIGHT

ROWS = 11
_PARENT = "../"


class FilePrompt(Prompt):
    """`accept` is given a path. Entering a folder's name goes into that folder."""

    def __init__(self, verb: str, folder: Path, name: str, accept: Callable[[Path], Any]) -> None:
        super().__init__(verb, "", name, lambda _: accept(self.path), verb, room=ROWS * ROW_HEIGHT + 18)
        self._list = pygame.Rect(self.body.x, self.body.y + 10, self.body.width, ROWS * ROW_HEIGHT + 4)
        self._file_name = name
        self._enter(folder)

    @property
    def path(self) -> Path:
        """Windows puts quotes round a path that is copied."""
        typed = os.path.expanduser(self.field.text.strip().strip('"'))  # noqa: PTH111 (Path's raises for "~x")
        return Path(os.path.normpath(self.folder / typed))

    def row_box(self, name: str) -> pygame.Rect:
        top = self._list.y + 2 + (self.names.index(name) - self._first) * ROW_HEIGHT
        return pygame.Rect(self._list.x + 2, top, self._list.width - 7, ROW_HEIGHT)

    def keys(self) -> KeyHelp:
        return [("↑↓", "choose"), *super().keys()]

    def handle(self, event: pygame.Event) -> None:
        if event.type == pygame.MOUSEWHEEL:
            self._scroll_to(self._first - 3 * event.y)
        elif event.type == pygame.KEYDOWN and event.key in (pygame.K_UP, pygame.K_DOWN):
            now = self.names.index(self.field.text) if self.field.text in self.names else -1
            index = min(max(now + (1 if event.key == pygame.K_DOWN else -1), 0), len(self.names) - 1)
            self.field.set(self.names[index])
            self._scroll_to(min(max(self._first, index - ROWS + 1), index))
        elif event.type == pygame.MOUSEBUTTONDOWN and event.button == pygame.BUTTON_LEFT:
            for name in self._shown():
                if self.row_box(name).collidepoint(event.pos):
                    self._click(name)
                    return
        super().handle(event)

    def draw(self, canvas: pygame.Surface) -> None:
        super().draw(canvas)
        folder = str(self.folder)
        if text_width(folder) > self.body.width:
            folder = fit_text(folder[::-1], self.body.width)[::-1]  # its end says more than its start
        draw_text(canvas, folder, (self.body.x, self.body.y - 2), palette.GREY)
        draw_panel(canvas, self._list, palette.INK)
        for name in self._shown():
            box = self.row_box(name)
            if name == self.field.text:
                canvas.fill(palette.SLATE, box)
            colour = palette.SKY if name.endswith("/") else palette.WHITE
            draw_text(canvas, fit_text(name, box.width - 6), (box.x + 3, box.y + 2), colour)
        if len(self.names) > ROWS:
            share = (self._list.height - 4) / len(self.names)
            bar = (self._list.right - 4, self._list.y + 2 + self._first * share, 2, max(2, ROWS * share))
            canvas.fill(ACCENT, bar)

    def _click(self, name: str) -> None:
        """One click enters a folder or picks a file, and a second takes that file."""
        was_picked = name == self.field.text
        self.field.set(name)
        if was_picked or name.endswith("/"):
            self.buttons[0].activate()

    def _press(self, label: str) -> None:
        if label != CANCEL and disk.is_folder(self.path):
            self._enter(self.path)
            self.field.set(self._file_name)
        else:
            super()._press(label)

    def _enter(self, folder: Path) -> None:
        self.folder, self.problem, self._first = folder, "", 0
        try:
            names = [
                path.name + "/" * disk.is_folder(path) for path in folder.iterdir() if path.name[0] != "."
            ]
        except OSError as error:
            names, self.problem = [], f"This folder cannot be listed: {error.strerror}"
        self.names = [_PARENT, *sorted(names, key=lambda name: (not name.endswith("/"), name.casefold()))]

    def _shown(self) -> list[str]:
        return self.names[self._first : self._first + ROWS]

    def _scroll_to(self, first: int) -> None:
        self._first = max(0, min(first, len(self.names) - ROWS))
