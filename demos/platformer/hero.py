"""How the fox moves. Distances are in pixels and times in frames."""

from dataclasses import dataclass
from typing import NamedTuple

import pygame

from .level import TILE, WET, Level

HALF_WIDTH = 5
HEIGHT = 14

RUN_SPEED, STAR_SPEED, SWIM_SPEED = 2.3, 2.9, 1.3
GROUND_GRIP, AIR_GRIP = 0.26, 0.18
JUMP_SPEED, STROKE_SPEED, BOUNCE_SPEED, SPRING_SPEED = 5.9, 2.2, 5.2, 8.6
# A jump floats while its button is held and is cut short when it is let go; falling is brisker than rising.
HELD_GRAVITY, RELEASED_GRAVITY, FALL_GRAVITY, WATER_GRAVITY = 0.27, 0.75, 0.4, 0.09
FALL_SPEED, SINK_SPEED = 6.5, 1.1
COYOTE_FRAMES = 6  # a jump still works this long after running off an edge
BUFFER_FRAMES = 7  # a jump pressed this long before landing is remembered


class Intent(NamedTuple):
    """What the player asks for in one frame."""

    direction: int = 0
    jump_held: bool = False
    jump_pressed: bool = False


@dataclass(slots=True)
class Hero:
    """Plain numbers, so that autoplay can try a move on a copy."""

    x: float
    y: float
    speed_x: float = 0.0
    speed_y: float = 0.0
    facing: int = 1
    grounded: bool = True
    swimming: bool = False
    submerged: bool = False
    sprung: bool = False
    coyote: int = 0
    buffered: int = 0
    star_frames: int = 0
    safe_frames: int = 0

    @property
    def box(self) -> pygame.FRect:
        return pygame.FRect(self.x - HALF_WIDTH, self.y - HEIGHT, 2 * HALF_WIDTH, HEIGHT)

    def step(self, level: Level, intent: Intent) -> list[str]:
        """Moves by one frame, and says which of jump, stroke, spring, land and splash happened."""
        happened: list[str] = []
        self.star_frames = max(0, self.star_frames - 1)
        self.safe_frames = max(0, self.safe_frames - 1)
        self._run(level, intent.direction)
        self._jump(intent, happened)
        self._fall(level, intent.jump_held, happened)
        swimming = level.at(self.x, self.y - 5) in WET
        if swimming != self.swimming and abs(self.speed_y) > 1.5:
            happened.append("splash")
        self.swimming = swimming
        self.submerged = level.at(self.x, self.y - HEIGHT) in WET
        return happened

    def bounce(self) -> None:
        self.speed_y = -STROKE_SPEED if self.swimming else -BOUNCE_SPEED

    def _run(self, level: Level, direction: int) -> None:
        top_speed = SWIM_SPEED if self.swimming else STAR_SPEED if self.star_frames else RUN_SPEED
        grip = GROUND_GRIP if self.grounded else AIR_GRIP
        self.speed_x += max(-grip, min(grip, direction * top_speed - self.speed_x))
        self.facing = direction or self.facing
        self.x += self.speed_x
        side = HALF_WIDTH if self.speed_x > 0 else -HALF_WIDTH
        edge = self.x + side
        if level.at(edge, self.y - 0.5) == "#" or level.at(edge, self.y - HEIGHT) == "#":
            self.x = (edge // TILE + (side < 0)) * TILE - side
            self.speed_x = 0.0

    def _jump(self, intent: Intent, happened: list[str]) -> None:
        self.coyote = COYOTE_FRAMES + 1 if self.grounded else max(0, self.coyote - 1)
        self.buffered = BUFFER_FRAMES + 1 if intent.jump_pressed else max(0, self.buffered - 1)
        if self.buffered and (self.coyote or self.swimming):
            self.speed_y = -STROKE_SPEED if self.submerged else -JUMP_SPEED
            self.coyote = self.buffered = 0
            happened.append("stroke" if self.submerged else "jump")

    def _fall(self, level: Level, jump_held: bool, happened: list[str]) -> None:
        if self.swimming:
            self.speed_y = min(self.speed_y + WATER_GRAVITY, max(SINK_SPEED, self.speed_y * 0.85))
        elif self.speed_y < 0:
            self.speed_y += HELD_GRAVITY if jump_held or self.sprung else RELEASED_GRAVITY
        else:
            self.speed_y = min(self.speed_y + FALL_GRAVITY, FALL_SPEED)
            self.sprung = False
        before, self.y = self.y, self.y + self.speed_y
        self.grounded = False
        if self.speed_y < 0:
            if "#" in self._across(level, self.y - HEIGHT):
                self.y = ((self.y - HEIGHT) // TILE + 1) * TILE + HEIGHT
                self.speed_y = 0.0
            return
        floor, under = self.y // TILE * TILE, self._across(level, self.y)
        if "M" in under and self.speed_y > 1:
            self.speed_y, self.sprung, self.coyote = -SPRING_SPEED, True, 0
            happened.append("spring")
        elif "#" in under or ("=" in under and before <= floor):
            if self.speed_y > 2.5:
                happened.append("land")
            self.y, self.speed_y, self.grounded = floor, 0.0, True

    def _across(self, level: Level, y: float) -> str:
        """The tiles at both sides. The inset keeps a wall that is only touched from counting."""
        return level.at(self.x - HALF_WIDTH + 0.5, y) + level.at(self.x + HALF_WIDTH - 0.5, y)
