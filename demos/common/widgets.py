"""Buttons, toggles and sliders. They show a value that lives elsewhere, and call back to change it."""

from __future__ import annotations

from collections.abc import Callable

import pygame
from pygame.typing import RectLike

from . import palette
from .font import draw_text
from .palette import Colour
from .panels import draw_panel

Point = tuple[int, int]

ARROWS = {pygame.K_LEFT: (-1, 0), pygame.K_RIGHT: (1, 0), pygame.K_UP: (0, -1), pygame.K_DOWN: (0, 1)}
ENTER_KEYS = (pygame.K_RETURN, pygame.K_KP_ENTER)


class Widget:
    hint = ""  # a line about it, for a screen that shows one

    def __init__(self, box: RectLike, label: str) -> None:
        self.box = pygame.Rect(box)
        self.label = label

    def activate(self) -> None:
        """Enter was pressed on it."""

    def press(self, position: Point) -> None:
        self.activate()

    def drag(self, position: Point) -> None:
        """The mouse moved while held down on it."""

    def adjust(self, step: int) -> bool:
        """Left or right was pressed on it. False lets the key move the focus."""
        return False

    def draw(self, canvas: pygame.Surface, accent: Colour, focused: bool) -> None:
        """By default, a row with its label at the left."""
        if focused:
            draw_panel(canvas, self.box, palette.DUSK, accent)
        colour = palette.WHITE if focused else palette.MIST
        draw_text(canvas, self.label, (self.box.x + 6, self.box.centery - 4), colour)


class Button(Widget):
    def __init__(self, box: RectLike, label: str, action: Callable[[], None]) -> None:
        super().__init__(box, label)
        self._action = action
        self._sunk_frames = 0

    def activate(self) -> None:
        self._sunk_frames = 6
        self._action()

    def draw(self, canvas: pygame.Surface, accent: Colour, focused: bool) -> None:
        self._sunk_frames = max(0, self._sunk_frames - 1)
        face = pygame.Rect(self.box.topleft, (self.box.width, self.box.height - 2))
        draw_panel(canvas, face.move(0, 2), palette.INK, palette.INK)
        face.y += 2 if self._sunk_frames else 0
        draw_panel(canvas, face, accent if focused else palette.SLATE, accent if focused else palette.SLATE)
        colour = palette.INK if focused else palette.WHITE
        draw_text(
            canvas, self.label, (face.centerx, max(face.centery - 4, face.y + 2)), colour, align="centre"
        )


class Toggle(Widget):
    def __init__(
        self, box: RectLike, label: str, value: Callable[[], bool], change: Callable[[bool], None]
    ) -> None:
        super().__init__(box, label)
        self._value = value
        self._change = change

    def activate(self) -> None:
        self._change(not self._value())

    def draw(self, canvas: pygame.Surface, accent: Colour, focused: bool) -> None:
        super().draw(canvas, accent, focused)
        on = self._value()
        track = pygame.Rect(self.box.right - 38, self.box.centery - 6, 33, 11)
        draw_panel(
            canvas, track, palette.GREEN if on else palette.INK, palette.GREEN if on else palette.SLATE
        )
        knob = (track.right - 11 if on else track.x + 1, track.y + 1, 10, 9)
        draw_panel(canvas, knob, palette.WHITE, palette.WHITE)
        colour = palette.WHITE if on else palette.GREY
        draw_text(canvas, "On" if on else "Off", (track.x + (6 if on else 15), track.y + 2), colour)


class Slider(Widget):
    NOTCHES = 20

    def __init__(
        self, box: RectLike, label: str, value: Callable[[], float], change: Callable[[float], None]
    ) -> None:
        super().__init__(box, label)
        self.track = pygame.Rect(self.box.right - 140, self.box.centery - 2, 100, 3)
        self._value = value
        self._change = change
        self._held = False

    def press(self, position: Point) -> None:
        self._held = position[0] >= self.track.x - 6  # a click on the label must not mute the bus
        self.drag(position)

    def drag(self, position: Point) -> None:
        if self._held:
            self._move_to(round((position[0] - self.track.x) / self.track.width * self.NOTCHES))

    def adjust(self, step: int) -> bool:
        self._move_to(round(self._value() * self.NOTCHES) + step)
        return True

    def draw(self, canvas: pygame.Surface, accent: Colour, focused: bool) -> None:
        super().draw(canvas, accent, focused)
        filled = round(self._value() * self.track.width)
        canvas.fill(palette.SLATE, self.track)
        canvas.fill(accent, (self.track.topleft, (filled, 3)))
        draw_panel(canvas, (self.track.x + filled - 2, self.track.y - 4, 5, 11), palette.WHITE, palette.WHITE)
        position = (self.box.right - 6, self.box.centery - 4)
        draw_text(canvas, f"{self._value():.0%}", position, palette.MIST, align="right")

    def _move_to(self, notch: int) -> None:
        value = max(0, min(self.NOTCHES, notch)) / self.NOTCHES
        if value != self._value():
            self._change(value)


def neighbour(widgets: list[Widget], start: Widget, direction: Point) -> Widget:
    """The nearest widget in a direction, favouring those in line; or `start` if there is none."""

    def along(widget: Widget) -> float:
        return (pygame.Vector2(widget.box.center) - start.box.center).dot(direction)

    def aside(widget: Widget) -> float:
        a, b = widget.box, start.box
        return (
            max(0, a.top - b.bottom, b.top - a.bottom)
            if direction[0]
            else max(0, a.x - b.right, b.x - a.right)
        )

    ahead = [widget for widget in widgets if along(widget) > 4 and not (direction[0] and aside(widget) > 30)]
    weight = 20 if direction[0] else 4  # rows are much closer together than columns
    return min(ahead, key=lambda widget: along(widget) + weight * aside(widget), default=start)
