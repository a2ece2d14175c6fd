"""One tab's controls, in two columns."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import pygame

from ...common import draw_panel, draw_text, palette
from ..model.document import Document
from ..model.parameters import Choice, Column, Curve, Number, Parameter
from .controls import Chooser, Control, NumberSlider, Sketch
from .layout import COLUMN_WIDTH, PAGE, ROW_HEIGHT

_CONTROLS: dict[type, type[Control[Any]]] = {
    Curve: Sketch,
    Choice: Chooser,
    Number: NumberSlider,
    Parameter: Control,
}


class Page:
    def __init__(
        self, columns: tuple[Column, Column], document: Document, ask_for: Callable[[Parameter], None]
    ) -> None:
        self.controls: list[Control[Any]] = []
        self._headings: list[tuple[str, pygame.Rect]] = []
        for x, column in zip((PAGE.x + 2, PAGE.right - 2 - COLUMN_WIDTH), columns, strict=True):
            curves = sum(isinstance(row, Curve) for row in column)
            curve_height = (PAGE.height - 5 - (len(column) - curves) * ROW_HEIGHT) // max(curves, 1)
            y = PAGE.y + 3
            for row in column:
                box = pygame.Rect(x, y, COLUMN_WIDTH, curve_height if isinstance(row, Curve) else ROW_HEIGHT)
                y = box.bottom
                if isinstance(row, str):
                    self._headings.append((row, box))
                else:
                    control = next(control for kind, control in _CONTROLS.items() if isinstance(row, kind))
                    self.controls.append(control(box, row, document, ask_for))

    def draw(self, canvas: pygame.Surface) -> None:
        """All but the controls."""
        draw_panel(canvas, PAGE)
        for heading, box in self._headings:
            end = draw_text(canvas, heading, (box.x + 2, box.y + 2), palette.GOLD).right + 4
            canvas.fill(palette.DUSK, (end, box.centery, box.right - 2 - end, 1))
