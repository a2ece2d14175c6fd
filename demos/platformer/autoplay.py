"""Plays the game by pressing keys. It tries a few moves on a copy of the fox, and makes the best."""

from __future__ import annotations

import math
from collections.abc import Iterator
from copy import copy
from typing import TYPE_CHECKING, NamedTuple

import pygame

from ..common import Script, script
from .hero import Hero, Intent
from .hilltop import Victory
from .playing import Playing
from .talk import Talking
from .world import PIT, World, on_spikes

if TYPE_CHECKING:
    from .game import Platformer

WORTH = {"coin": 25, "heart": 25, "star": 400, "creature": 60, "speed": 4, "jump": -8}  # in pixels
ARROWS = {-1: {pygame.K_LEFT}, 0: set(), 1: {pygame.K_RIGHT}}
LONGEST_MOVE = 110
SIGHT = 200


class Move(NamedTuple):
    """Keys to hold for at least `frames`, and then until there is ground or water under the fox."""

    direction: int
    frames: int
    jump_frames: int = 0
    steer_frames: int = LONGEST_MOVE
    jump_every: int = LONGEST_MOVE

    def intent(self, frame: int) -> Intent:
        beat = frame % self.jump_every
        held = beat < self.jump_frames
        return Intent(self.direction if frame < self.steer_frames else 0, held, held and beat == 0)


class Trial(NamedTuple):
    move: Move
    score: float
    frames: int
    hero: Hero  # as the move leaves it
    safe: bool


RUN, WAIT, RETREAT = Move(1, 7), Move(0, 10), Move(-1, 10)
LAND_MOVES = (RUN, Move(1, 7, 6), Move(1, 7, 22), Move(1, 7, 22, steer_frames=22), WAIT, RETREAT)
WATER_MOVES = (Move(1, 14), Move(1, 14, 6), Move(1, 90, 13, jump_every=15), Move(0, 14, 6), WAIT, RETREAT)


def play_through(game: Platformer) -> Script:
    """From the title to the victory, with a look at the pause menu between the levels."""
    yield from script.wait(90)
    shown_menu = False
    while not isinstance(screen := game.screen, Victory):
        if isinstance(screen, Talking):
            yield from _listen(screen)
        elif not isinstance(screen, Playing):
            yield from script.wait(30)
            if game.screen is screen:
                yield from script.press(pygame.K_RETURN)
        elif screen.age < 40 or screen.world.won or not screen.world.progress.hearts:
            yield []
        elif screen.index == 1 and not shown_menu:
            shown_menu = True
            for key in (pygame.K_ESCAPE, pygame.K_DOWN, pygame.K_RIGHT, pygame.K_RIGHT, pygame.K_ESCAPE):
                yield from script.wait(30)
                yield from script.press(key)
        else:
            yield from _steer(game, screen)


def _listen(screen: Talking) -> Script:
    """Waits for a line to end and goes on to the next. It skips half of the second line."""
    while screen.voice.playing:
        if screen.line == 1 and screen.voice.spoken > len(screen.voice.text) // 2:
            yield from script.press(pygame.K_SPACE)
        yield []
    yield from script.wait(40)
    yield from script.press(pygame.K_SPACE)


def _steer(game: Platformer, screen: Playing) -> Script:
    """Plays until the level ends or is paused."""
    world, held = screen.world, set[int]()
    while game.screen is screen and not world.won and world.progress.hearts:
        best = _choose(world)
        for frame in range(best.frames):
            if game.screen is not screen:
                break
            intent = best.move.intent(frame)
            wanted = ARROWS[intent.direction] | ({pygame.K_SPACE} if intent.jump_held else set())
            kept = held & wanted - ({pygame.K_SPACE} if intent.jump_pressed else set())
            releases = [script.key_event(key, False) for key in held - kept]
            yield releases + [script.key_event(key) for key in wanted - kept]
            held = wanted
    yield [script.key_event(key, False) for key in held]


def _choose(world: World) -> Trial:
    """The best move that leaves a safe one to follow it."""
    trials = sorted(_trials(world, world.hero, world.frame), key=lambda trial: -trial.score)
    for trial in trials:
        if trial.safe and any(after.safe for after in _trials(world, trial.hero, world.frame + trial.frames)):
            return trial
    return trials[0]


def _trials(world: World, hero: Hero, frame: int) -> Iterator[Trial]:
    return (_try(world, hero, frame, move) for move in (WATER_MOVES if hero.swimming else LAND_MOVES))


def _try(world: World, start: Hero, frame: int, move: Move) -> Trial:
    """Scores a move by what it gains in each frame that it takes."""
    hero = copy(start)
    items = [item for item in world.items if abs(item.box.x - hero.x) < SIGHT]
    creatures = [each for each in world.creatures if abs(each.position(frame)[0] - hero.x) < SIGHT]
    gain, frames, safe = WORTH["jump"] if move.jump_frames else 0, 0, True
    while frames < move.frames or not (hero.grounded or hero.swimming or frames == LONGEST_MOVE):
        hero.step(world.level, move.intent(frames))
        frames += 1
        if hero.y > PIT:
            return Trial(move, -math.inf, frames, hero, False)
        if (index := hero.box.collidelist([item.box for item in items])) >= 0:
            gain += WORTH[items.pop(index).kind]
        outcomes = {creature.meet(hero, frame + frames): creature for creature in creatures}
        safe = safe and "hurts" not in outcomes and not on_spikes(world.level, hero)
        if "beaten" in outcomes:
            creatures.remove(outcomes["beaten"])
            gain += WORTH["creature"]
            if hero.speed_y > 0:
                hero.bounce()
    progress = hero.x - start.x + WORTH["speed"] * (hero.speed_x - start.speed_x)
    return Trial(move, (gain + progress) / frames, frames, hero, safe)
