"""Paints a level's ground once, and draws it with the plants and the water that move."""

import math
import random
from functools import cache
from typing import NamedTuple

import pygame

from ..common import WIDTH, Colour, palette
from ..common.palette import blend
from .backdrop import CLEAR, new_layer
from .level import TILE, WET, Level, foot_of
from .sprites import frames, shine, sprite, stand


class Style(NamedTuple):
    soil: Colour
    turf: Colour
    turf_light: Colour
    water: Colour
    plants: tuple[str, ...]


STYLES = {
    "meadow": Style(palette.BROWN, palette.GREEN, palette.LIME, palette.BLUE, ("poppy", "daisy", "tree")),
    "cavern": Style(
        palette.SLATE,
        palette.VIOLET,
        palette.PINK,
        blend(palette.TEAL, palette.BLUE, 0.6),
        ("crystal", "toadstool"),
    ),
    "hilltop": Style(palette.BARK, palette.PINE, palette.GREEN, palette.NAVY, ("daisy", "poppy")),
}


class Terrain:
    """It is slow to make and never changes, so get it from `terrain_of`."""

    def __init__(self, level: Level) -> None:
        self._style = style = STYLES[level.place]
        self._ground = new_layer(level.width)
        self._plants: list[tuple[str, int, int]] = []
        self._water = [
            (c * TILE, r * TILE, level.tile(c, r - 1) not in WET + "#") for _, c, r in level.find(WET)
        ]
        chance = random.Random(level.place)
        for mark, column, row in level.find("#=^"):
            above, below = level.tile(column, row - 1), level.tile(column, row + 1)
            left, right = level.tile(column - 1, row), level.tile(column + 1, row)
            if mark == "#":
                bare = (left != "#", right != "#", above != "#", below != "#")
                image = _soil(style, bare, above not in WET + "#", chance.randrange(6))
                self._ground.blit(image, (column * TILE, row * TILE))
            elif mark == "=":
                _paint_plank(self._ground, column * TILE, row * TILE)
            else:
                stand(self._ground, sprite("spikes"), *foot_of(column, row))
            # Nothing grows beside spikes or a spring, where it could be taken for one.
            is_clear = above == "." and not any(
                level.tile(column + step, row - 1) in "^M" for step in (-1, 1)
            )
            if mark == "#" and is_clear and chance.random() < 0.36:
                plant = chance.choice(style.plants)
                if plant != "tree" or (left == right == "#" and column % 3 == 0):
                    self._plants.append((plant, column * TILE + chance.randint(5, 11), row * TILE))
        self._plants.sort(key=lambda plant: plant[0] != "tree")

    def draw(self, canvas: pygame.Surface, camera: int, beats: int, pulse: float) -> None:
        """The ground, and plants that dance: `beats` counts them and `pulse` falls from 1 after each."""
        for plant, x, y in self._plants:
            if not -32 < x - camera < WIDTH + 32:
                continue
            if plant == "tree":
                stand(canvas, _tree(x % 3, round(pulse * 2)), x - camera, y)
                continue
            poses = frames(plant)
            stand(canvas, poses[1 + beats % (len(poses) - 1) if pulse > 0.35 else 0], x - camera, y)
            if plant == "crystal":
                shine(canvas, (x - camera, y - 5), 12 + 12 * pulse, palette.TEAL)
        canvas.blit(self._ground, (-camera, 0))

    def draw_water(self, canvas: pygame.Surface, camera: int, frame: int, opacity: int) -> None:
        """Drawn twice: thickly behind whatever swims in it, and thinly in front."""
        tint = _water(self._style.water, opacity)
        for x, y, is_surface in self._water:
            if not -TILE < x - camera < WIDTH:
                continue
            if not is_surface:
                canvas.blit(tint, (x - camera, y))
                continue
            for part in range(x, x + TILE, 4):
                dip = round(2 + 1.4 * math.sin(part / 9 + frame / 12))
                canvas.blit(tint, (part - camera, y + dip), (0, 0, 4, TILE - dip))
                pygame.draw.rect(canvas, palette.WHITE, (part - camera, y + dip, 4, 1))


@cache
def terrain_of(level: Level) -> Terrain:
    return Terrain(level)


@cache
def _water(colour: Colour, opacity: int) -> pygame.Surface:
    tile = pygame.Surface((TILE, TILE), pygame.SRCALPHA)
    tile.fill((*colour, opacity))
    return tile


@cache
def _soil(style: Style, bare: tuple[bool, bool, bool, bool], turfed: bool, variant: int) -> pygame.Surface:
    """One tile of ground. `bare` says which of its left, right, top and bottom are open."""
    left, right, top, bottom = bare
    chance, last = random.Random(variant), TILE - 1
    shade, edge = blend(style.soil, palette.INK, 0.25), blend(style.soil, palette.INK, 0.65)
    tile = new_layer(TILE, TILE)
    tile.fill(style.soil)
    for _ in range(4):
        tile.fill(shade, (chance.randrange(14), chance.randrange(15), chance.randint(1, 3), 1))
    if variant < 2:
        x, y = chance.randint(2, 9), chance.randint(8, 11)
        pygame.draw.rect(tile, shade, (x, y + 1, 5, 3), border_radius=1)
        pygame.draw.rect(tile, blend(style.soil, palette.CREAM, 0.22), (x, y, 4, 3), border_radius=1)
    sides = ((0, 0, 3, TILE), (TILE - 3, 0, 3, TILE), (0, 0, TILE, 2), (0, TILE - 4, TILE, 4))
    for is_bare, side in zip(bare, sides, strict=True):
        if is_bare:
            tile.fill(shade, side)
    for x in range(TILE if turfed else 0):
        depth = 4 + (x // 2 + variant) % 3 % 2 + chance.randrange(2)
        tile.fill(shade, (x, 0, 1, depth + 2))
        tile.fill(style.turf, (x, 0, 1, depth))
        tile.fill(style.turf_light, (x, 0, 1, 2 + (chance.random() < 0.25)))
    lines = ((0, 0, 1, TILE), (last, 0, 1, TILE), (0, 0, TILE, 1), (0, last, TILE, 1))
    for is_bare, line in zip(bare, lines, strict=True):
        if is_bare:
            tile.fill(edge, line)
    for x, y, is_corner in (
        (0, 0, left and top),
        (last, 0, right and top),
        (0, last, left and bottom),
        (last, last, right and bottom),
    ):
        if is_corner:
            pygame.draw.rect(tile, edge, (x - 1, y - 1, 3, 3))
            pygame.draw.rect(tile, CLEAR, (x - 1, y, 3, 1))
            pygame.draw.rect(tile, CLEAR, (x, y - 1, 1, 3))
    return tile


def _paint_plank(surface: pygame.Surface, x: int, y: int) -> None:
    surface.fill(palette.BARK, (x, y, TILE, 7))
    surface.fill(palette.BROWN, (x + 1, y + 1, TILE - 1, 5))
    surface.fill(palette.TAN, (x + 1, y + 1, TILE - 1, 3))
    for nail in (3, 13):
        surface.set_at((x + nail, y + 3), palette.BARK)


@cache
def _tree(variant: int, swell: int) -> pygame.Surface:
    tree, top = new_layer(56, 68), 18 + variant * 5
    tree.fill(palette.BARK, (25, top, 6, 68))
    tree.fill(palette.BROWN, (26, top, 2, 68))
    clumps = ((28, top, 14), (16, top + 12, 11), (40, top + 11, 11), (28, top + 14, 11))
    leaves = (palette.PINE, blend(palette.PINE, palette.GREEN, 0.6), palette.GREEN)
    for colour, inset in zip(leaves, (0, 1, 4), strict=True):
        for x, y, radius in clumps:
            pygame.draw.circle(tree, colour, (x - inset // 2, y - inset // 2), radius + swell - inset)
    chance = random.Random(variant)
    for x, y, radius in clumps * 3:
        spot = (x - chance.randint(-2, radius - 5), y - chance.randint(-2, radius - 5) - swell)
        tree.fill(palette.LIME, (*spot, 2, 1))
    return tree
