"""One line of text that is being typed."""

from __future__ import annotations

import pygame

from ...common import draw_panel, draw_text, palette, text_width
from .. import clipboard
from .layout import ACCENT

_CONTROL = pygame.KMOD_CTRL | pygame.KMOD_GUI
_LONGEST = 4096


def shortcut_of(event: pygame.Event) -> int | None:
    """The key that is pressed with Ctrl, if one is."""
    # Windows sends AltGr as Ctrl and Alt, and that types a character.
    if not event.mod & _CONTROL or event.mod & pygame.KMOD_ALT:
        return None
    # A layout with no Latin letters, such as the Russian one, has its shortcuts where a US keyboard does.
    if event.key > pygame.K_z and pygame.KSCAN_A <= event.scancode <= pygame.KSCAN_Z:
        return int(pygame.K_a + event.scancode - pygame.KSCAN_A)
    return int(event.key)


class TextField:
    """It starts with all its text selected, so that typing replaces it."""

    def __init__(self, text: str) -> None:
        self.set(text)

    def set(self, text: str) -> None:
        self.text, self._cursor, self._is_selected = text, len(text), True

    def handle(self, event: pygame.Event) -> None:
        if event.type == pygame.TEXTINPUT:
            self._replace(self._cursor, self._cursor, event.text)
        elif event.type == pygame.KEYDOWN:
            self._press(event.key, shortcut_of(event))

    def deselect(self) -> None:
        self._is_selected = False

    def draw(self, canvas: pygame.Surface, box: pygame.Rect) -> None:
        draw_panel(canvas, box, palette.INK, ACCENT)
        inside = box.inflate(-8, -4)
        # No more than this can be seen, and the text may be very long.
        first = max(0, self._cursor - inside.width // 2)
        text, cursor_x = self.text[first : first + inside.width], text_width(self.text[first : self._cursor])
        x = inside.x - max(0, cursor_x + 2 - inside.width)
        canvas.set_clip(inside.inflate(2, 0))
        if self._is_selected and text:
            canvas.fill(palette.NAVY, inside.inflate(2, 0).clip(x - 1, inside.y, cursor_x + 2, inside.height))
        draw_text(canvas, text, (x, inside.y + 2))
        canvas.fill(palette.GOLD, (x + cursor_x, inside.y, 1, inside.height))
        canvas.set_clip(None)

    def _press(self, key: int, shortcut: int | None) -> None:
        cursor, end = self._cursor, len(self.text)
        moves = {pygame.K_LEFT: cursor - 1, pygame.K_RIGHT: cursor + 1, pygame.K_HOME: 0, pygame.K_END: end}
        if key in moves:
            self._cursor, self._is_selected = min(max(moves[key], 0), end), False
        elif key == pygame.K_BACKSPACE:
            self._replace(max(cursor - 1, 0), cursor, "")
        elif key == pygame.K_DELETE:
            self._replace(cursor, cursor + 1, "")
        elif shortcut == pygame.K_a:
            self.set(self.text)
        elif shortcut == pygame.K_c:
            clipboard.copy(self.text)
        elif shortcut == pygame.K_v:
            self._replace(cursor, cursor, "".join(clipboard.paste()[:_LONGEST].splitlines()))

    def _replace(self, start: int, end: int, text: str) -> None:
        if self._is_selected:
            start, end = 0, len(self.text)
        self.text = self.text[:start] + text + self.text[end:]
        self._cursor, self._is_selected = start + len(text), False
