"""Three buttons of rising priority, and a timeline of which sound gave way to which."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

import pygame

from ...common import FRAME_RATE, Colour, draw_panel, draw_text, palette
from ...common.widgets import Button
from ..art import Look
from ..sounds import Play, Priority, Sounds
from .page import PAGE, Page, draw_paragraph, switches

LANES: dict[Priority, tuple[str, str, Colour]] = {
    "alarm": ("Alarm", "alarm_urgent", palette.RED),
    "event": ("Event", "level_complete", palette.GOLD),
    "ui": ("UI tap", "button_tap", palette.SKY),
}
EXAMPLE: dict[int, Priority] = {1: "ui", 20: "ui", 40: "event", 52: "ui", 66: "alarm", 86: "event", 104: "ui"}
"""What "Show me" plays, by frame."""

TIMELINE = pygame.Rect(PAGE.x + 77, PAGE.y + 31, 384, 68)


def lane_top(priority: Priority) -> int:
    return TIMELINE.y + list(LANES).index(priority) * 23


@dataclass
class Mark:
    """A play on the timeline, in frames."""

    play: Play
    start: int
    end: int
    cut: bool = False


class PrioritiesPage(Page):
    title = "Priorities"

    def __init__(self, sounds: Sounds) -> None:
        super().__init__(sounds)
        self.marks: list[Mark] = []
        self._frame = 0
        self._example_frame = max(EXAMPLE)
        y = PAGE.bottom - 26
        self.widgets = [
            *(
                Button((PAGE.x + 7, lane_top(priority) + 1, 64, 20), label, partial(self._play, priority))
                for priority, (label, _, _) in LANES.items()
            ),
            Button((PAGE.x + 7, y, 64, 20), "Show me", self._start_example),
            *switches(sounds, pygame.Rect(TIMELINE.x, y, 100, 19), pygame.Rect(TIMELINE.x + 104, y, 100, 19)),
        ]

    def update(self, plays: list[Play]) -> None:
        self._frame += 1
        for play in plays:
            if not play.silence:
                self._mark_cut()
            if play.priority and self._has(play.name):
                self.marks.append(Mark(play, self._frame, self._frame))
        for mark in self.marks:
            if mark.play.voice.playing and not mark.play.silence:
                mark.end = self._frame
        self.marks = [mark for mark in self.marks if self._frame - mark.end < TIMELINE.width]
        self._example_frame += 1
        if self._example_frame in EXAMPLE:
            self._play(EXAMPLE[self._example_frame])

    def draw(self, canvas: pygame.Surface, look: Look) -> None:
        rule = (
            "One UI sound plays at a time. A new one cuts off a sound of the same or a lower priority, and is"
            " dropped while a higher one plays. Start the alarm, then try the other two."
        )
        draw_paragraph(canvas, rule, pygame.Rect(PAGE.x + 7, PAGE.y + 7, PAGE.width - 14, 20))
        for priority in LANES:
            lane = pygame.Rect(TIMELINE.x, lane_top(priority), TIMELINE.width, 22)
            canvas.fill(palette.INK, lane)
            for x in range(lane.right - 1 - self._frame % FRAME_RATE, lane.x, -FRAME_RATE):
                canvas.fill(palette.NIGHT, (x, lane.y, 1, lane.height))
            label = draw_text(canvas, f'"{priority}"', (lane.x + 5, lane.y + 7), palette.SLATE)
            if not self._has(name := LANES[priority][1]):
                note = f"This theme has no {name}. Press T for another."
                draw_text(canvas, note, (label.right + 10, label.y), palette.ORANGE)
        canvas.set_clip(TIMELINE)
        for mark in self.marks:
            self._draw_mark(canvas, mark)
        canvas.set_clip(None)
        canvas.fill(palette.SLATE, (self._x(self._frame), TIMELINE.y, 1, TIMELINE.height))
        self._draw_legend(canvas)
        note = "With UI sounds off, events and alarms are still heard."
        draw_paragraph(canvas, note, pygame.Rect(TIMELINE.x + 216, PAGE.bottom - 25, 168, 20), palette.GREY)

    def _has(self, name: str) -> bool:
        return name in self.sounds.audio.ui.theme.names

    def _play(self, priority: Priority) -> None:
        self.sounds.play(LANES[priority][1], priority)

    def _start_example(self) -> None:
        self._example_frame = 0

    def _mark_cut(self) -> None:
        for mark in self.marks:
            mark.cut |= mark.end == self._frame - 1 and not mark.play.silence

    def _x(self, frame: int) -> int:
        return TIMELINE.right - 24 - (self._frame - frame)

    def _draw_mark(self, canvas: pygame.Surface, mark: Mark) -> None:
        priority = mark.play.priority or "ui"
        x, y, colour = self._x(mark.start), lane_top(priority) + 11, LANES[priority][2]
        if mark.play.silence:
            draw_cross(canvas, x, y, colour)
        else:
            draw_bar(canvas, pygame.Rect(x, y - 5, max(3, mark.end - mark.start), 10), colour, mark.cut)

    def _draw_legend(self, canvas: pygame.Surface) -> None:
        x, y = TIMELINE.right - 170, TIMELINE.bottom + 5
        draw_bar(canvas, pygame.Rect(x, y + 1, 12, 6), palette.GREY, False)
        draw_bar(canvas, pygame.Rect(x + 56, y + 1, 12, 6), palette.GREY, True)
        draw_cross(canvas, x + 122, y + 3, palette.GREY)
        for offset, label in ((16, "heard"), (73, "cut off"), (130, "dropped")):
            draw_text(canvas, label, (x + offset, y), palette.GREY)


def draw_bar(canvas: pygame.Surface, box: pygame.Rect, colour: Colour, cut: bool) -> None:
    draw_panel(canvas, box, colour, colour)
    if cut:
        canvas.fill(palette.WHITE, (box.right - 1, box.y - 2, 2, box.height + 4))


def draw_cross(canvas: pygame.Surface, x: int, y: int, colour: Colour) -> None:
    pygame.draw.line(canvas, colour, (x - 3, y - 3), (x + 3, y + 3), 2)
    pygame.draw.line(canvas, colour, (x - 3, y + 3), (x + 3, y - 3), 2)
