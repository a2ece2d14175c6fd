"""A control for each kind of parameter. Each has a lock, and a right click resets it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Generic, TypeVar

import pygame
from pygame.typing import RectLike

from ...common import Colour, draw_panel, draw_text, fit_text, palette
from ...common.widgets import Point, Widget
from ..model.document import Document
from ..model.parameters import Choice, Curve, Number, Parameter
from .layout import ROW_HEIGHT

Kind = TypeVar("Kind", bound=Parameter)

LOCK_HINT = "A lock keeps this as it is through presets, Randomise and Mutate. Ctrl+L locks it too."
_LABEL_WIDTH = 82
_TRACK_WIDTH = 60
_FINE_DRAG = 0.1


class Control(Widget, Generic[Kind]):
    """By itself, a value that can only be typed."""

    def __init__(
        self, box: RectLike, parameter: Kind, document: Document, ask_for: Callable[[Parameter], None]
    ) -> None:
        super().__init__(box, parameter.label)
        self.parameter = parameter
        self.hint = parameter.hint
        self.lock_box = pygame.Rect(self.box.topleft, (10, ROW_HEIGHT))
        self.is_fine = False  # Shift is held
        self._document = document
        self._ask_for = ask_for

    @property
    def value(self) -> Any:
        return self.parameter.read(self._document.sound)

    def toggle_lock(self) -> None:
        self._document.locks ^= {self.parameter.path}

    def reset(self) -> None:
        if type(self.parameter) is not Parameter:  # a name has no default worth going back to
            self._document.edit(self.parameter, self.parameter.default(self._document.sound))

    def activate(self) -> None:
        self._ask_for(self.parameter)

    def draw(self, canvas: pygame.Surface, accent: Colour, focused: bool) -> None:
        if focused:
            canvas.fill(palette.DUSK, (self.box.topleft, (self.box.width, ROW_HEIGHT)))
        is_locked = self.parameter.path in self._document.locks
        _draw_lock(canvas, self.lock_box.move(2, 2).topleft, is_locked)
        in_use = self.parameter.is_in_use(self._document.sound)
        usual, lit = (palette.MIST, palette.WHITE) if in_use else (palette.SLATE, palette.GREY)
        colour = lit if focused else usual
        draw_text(canvas, self.label, (self.box.x + 11, self.box.y + 2), colour)
        self._draw_value(canvas, accent if in_use else palette.SLATE, colour)

    def _draw_value(self, canvas: pygame.Surface, accent: Colour, colour: Colour) -> None:
        field = pygame.Rect(self.box.x + _LABEL_WIDTH, self.box.y, self.box.width - _LABEL_WIDTH, ROW_HEIGHT)
        canvas.fill(palette.INK, field.inflate(0, -1).move(0, 1))
        text = fit_text(self.parameter.show(self.value), field.width - 6)
        draw_text(canvas, text, (field.x + 3, field.y + 2), colour)

    def _set(self, value: Any) -> None:
        self._document.edit(self.parameter, value, gesture=self)


class Chooser(Control[Choice]):
    def activate(self) -> None:
        self._document.edit(self.parameter, self.parameter.step(self.value, 1))

    def press(self, position: Point) -> None:
        if (x := position[0] - self.box.x - _LABEL_WIDTH) >= -4:
            self._document.edit(self.parameter, self.parameter.step(self.value, -1 if x < 12 else 1))

    def adjust(self, step: int) -> bool:
        self._set(self.parameter.step(self.value, step))
        return True

    def _draw_value(self, canvas: pygame.Surface, accent: Colour, colour: Colour) -> None:
        left, right, y = self.box.x + _LABEL_WIDTH, self.box.right - 2, self.box.y + 2
        draw_text(canvas, "◀", (left, y), accent)
        draw_text(canvas, self.parameter.show(self.value), ((left + right) // 2, y), colour, align="centre")
        draw_text(canvas, "▶", (right, y), accent, align="right")


class NumberSlider(Control[Number]):
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.track = pygame.Rect(self.box.x + _LABEL_WIDTH + 1, self.box.y + 4, _TRACK_WIDTH, 3)
        self._mouse_x: int | None = None
        self._position = 0.0

    def press(self, position: Point) -> None:
        x, self._mouse_x = position[0], None
        if x > self.track.right + 4:
            self.activate()
        elif x >= self.track.x - 4:
            self._mouse_x, self._position = x, self.parameter.position(self.value)
            # Taking hold of the knob leaves an exact value as it is.
            if not self.is_fine and abs(x - self._x_of(self.value)) > 1:
                self._position = (x - self.track.x) / self.track.width
                self._set(self.parameter.at(self._position))

    def drag(self, position: Point) -> None:
        if self._mouse_x is None or position[0] == self._mouse_x:
            return
        if self.is_fine:
            self._position += _FINE_DRAG * (position[0] - self._mouse_x) / self.track.width
        else:
            self._position = (position[0] - self.track.x) / self.track.width
        self._mouse_x = position[0]
        self._set(self.parameter.at(self._position))

    def adjust(self, step: int) -> bool:
        self._set(self.parameter.step(self.value, step, self.is_fine))
        return True

    def _x_of(self, value: float | None) -> int:
        return self.track.x + round(self.parameter.position(value) * self.track.width)

    def _draw_value(self, canvas: pygame.Surface, accent: Colour, colour: Colour) -> None:
        knob = self._x_of(self.value)
        left, right = sorted((self._x_of(0), knob))
        canvas.fill(palette.INK, self.track)
        if self.value is not None:
            canvas.fill(accent, (left, self.track.y, right - left, self.track.height))
            canvas.fill(colour, (knob - 1, self.track.y - 2, 3, 7))
        text = fit_text(self.parameter.show(self.value), self.box.right - self.track.right - 5)
        draw_text(canvas, text, (self.box.right - 2, self.box.y + 2), colour, align="right")


class Sketch(Control[Curve]):
    """A curve to draw in."""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.area = pygame.Rect(
            self.box.x + 2, self.box.y + ROW_HEIGHT + 1, 192, self.box.height - ROW_HEIGHT - 3
        )
        self._last: Point | None = None

    def activate(self) -> None:
        """A curve is not typed."""

    def press(self, position: Point) -> None:
        self._last = self._point_at(position) if position[1] >= self.area.top - 2 else None
        self.drag(position)

    def drag(self, position: Point) -> None:
        if self._last is not None:
            start, self._last = self._last, self._point_at(position)
            self._set(self.parameter.with_line(self.value, start, self._last))

    def _point_at(self, position: Point) -> Point:
        """The step and the level under the mouse, or the nearest if it has left the box."""
        steps, top = self.parameter.steps(self._document.sound), self.parameter.top
        step = (position[0] - self.area.x) * steps // self.area.width
        level = round((self.area.bottom - 1 - position[1]) * top / (self.area.height - 1))
        return min(max(step, 0), steps - 1), min(max(level, 0), top)

    def _draw_value(self, canvas: pygame.Surface, accent: Colour, colour: Colour) -> None:
        area, steps = self.area, self.parameter.steps(self._document.sound)
        if not self.parameter.is_in_use(self._document.sound):
            draw_text(canvas, "not heard", (area.right - 1, self.box.y + 2), colour, align="right")
        draw_panel(canvas, area.inflate(2, 2), palette.INK, palette.DUSK)
        body = palette.blend(accent, palette.INK, 0.7)
        for step, level in enumerate(self.value[:steps]):
            left, right = (area.x + edge * area.width // steps for edge in (step, step + 1))
            top = area.bottom - 1 - round(level * (area.height - 1) / self.parameter.top)
            canvas.fill(body, (left, top, right - left - 1, area.bottom - top))
            canvas.fill(accent, (left, top, right - left, 1))


def _draw_lock(canvas: pygame.Surface, position: Point, is_locked: bool) -> None:
    x, y = position
    colour = palette.GOLD if is_locked else palette.SLATE
    shackle = [(x + 1, y + 3), (x + 1, y), (x + 4, y), (x + 4, y + (3 if is_locked else 1))]
    pygame.draw.lines(canvas, colour, False, shackle)
    pygame.draw.rect(canvas, colour, (x, y + 3, 6, 4), 0 if is_locked else 1)
