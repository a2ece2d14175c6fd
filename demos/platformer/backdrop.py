"""The sky and the parallax layers behind each place, painted once from a seed."""

import math
import random
from collections.abc import Sequence
from functools import cache
from itertools import pairwise

import pygame

from ..common import HELP_TOP, WIDTH, Colour, palette
from ..common.palette import blend
from .sprites import shine

SPAN = 720  # a layer repeats after this many pixels
CLEAR = (255, 0, 255)

Layer = tuple[float, pygame.Surface]  # how fast it scrolls, and its picture


@cache
def backdrop_of(place: str) -> tuple[pygame.Surface, list[Layer]]:
    """A place's sky and layers. Painting them takes more than a frame, so ask before the first one."""
    return {"meadow": _meadow, "cavern": _cavern, "hilltop": _hilltop}[place]()


def draw_backdrop(canvas: pygame.Surface, place: str, camera: float, frame: int, pulse: float) -> None:
    """`pulse` is 1 on a beat and falls to 0."""
    sky, layers = backdrop_of(place)
    canvas.blit(sky)
    if place == "meadow":
        shine(canvas, (392, 58), 44 + 10 * pulse, palette.GOLD)
        pygame.draw.circle(canvas, palette.CREAM, (392, 58), 15 + round(2 * pulse))
    elif place == "hilltop":
        shine(canvas, (420, 44), 34 + 6 * pulse, palette.GREY)
        pygame.draw.circle(canvas, palette.CREAM, (420, 44), 13)
        for x, y, radius in ((416, 40, 3), (425, 47, 2), (418, 50, 1)):
            pygame.draw.circle(canvas, blend(palette.CREAM, palette.TAN, 0.4), (x, y), radius)
    for index, (speed, layer) in enumerate(layers):
        drift = frame * 0.06 if index == 0 and place == "meadow" else 0
        x = -(round(camera * speed + drift) % SPAN)
        canvas.blit(layer, (x, 0))
        canvas.blit(layer, (x + SPAN, 0))
    if place != "meadow":
        _draw_motes(canvas, palette.TEAL if place == "cavern" else palette.CREAM, camera, frame, pulse)


def new_layer(width: int = SPAN, height: int = HELP_TOP) -> pygame.Surface:
    """A clear surface to paint on. It has no `RLEACCEL`, which would make its first blit take milliseconds."""
    layer = pygame.Surface((width, height))
    layer.fill(CLEAR)
    layer.set_colorkey(CLEAR)
    return layer


def _draw_motes(canvas: pygame.Surface, colour: Colour, camera: float, frame: int, pulse: float) -> None:
    for index in range(26):
        x = (index * 113 - camera * 0.7 + 14 * math.sin(frame / 70 + index)) % WIDTH
        y = 110 + index * 47 % 110 + 9 * math.sin(frame / 50 + index * 2)
        if pulse > 0.4:
            shine(canvas, (x, y), 4, colour)
        canvas.set_at((int(x), int(y)), blend(palette.SLATE, colour, 0.45 + pulse))


def _sky(*colours: Colour) -> pygame.Surface:
    """Bands from top to bottom, each dithered into the one above."""
    sky = pygame.Surface((WIDTH, HELP_TOP))
    bands = [blend(a, b, step / 5) for a, b in pairwise(colours) for step in range(5)]
    height = 210 // len(bands)
    for index, colour in enumerate(bands):
        top = index * height
        sky.fill(colour, (0, top, WIDTH, HELP_TOP))
        for x in range(WIDTH):
            sky.set_at((x, top - 1 - x % 2), colour)
    return sky


def _skyline(seed: int, base: float, waves: dict[int, float], jagged: bool = False) -> list[int]:
    """A height for each column. `waves` maps whole cycles across the layer to heights, so that it tiles."""
    phases = {cycles: random.Random(seed + cycles).random() for cycles in waves}

    def shape(turns: float) -> float:
        return abs(turns % 1 * 4 - 2) - 1 if jagged else math.sin(turns * math.tau)

    return [
        round(base + sum(size * shape(x * cycles / SPAN + phases[cycles]) for cycles, size in waves.items()))
        for x in range(SPAN)
    ]


def _ridge(skyline: Sequence[int], colour: Colour, rim: Colour, snow_line: int = 0) -> pygame.Surface:
    layer = new_layer()
    for x, top in enumerate(skyline):
        layer.fill(colour, (x, top, 1, HELP_TOP))
        layer.fill(rim, (x, top, 1, max(2, snow_line - top + abs(x % 12 - 6))))
    return layer


def _wooded(seed: int, base: int, colour: Colour, rim: Colour, trees: Colour, size: int) -> pygame.Surface:
    skyline, chance = _skyline(seed, base, {2: 9, 5: 6}), random.Random(seed)
    layer = _ridge(skyline, colour, rim)
    for x in chance.sample(range(size, SPAN - size, 5), 34):
        foot, height = skyline[x] + chance.randint(2, 14), size + chance.randint(0, size // 2)
        for tier in range(3):
            top, half = foot - height + tier * height // 4, (tier + 2) * height // 12
            points = [(x, top), (x - half, top + height // 2), (x + half, top + height // 2)]
            pygame.draw.polygon(layer, trees, points)
    return layer


def _shaded(layer: pygame.Surface, colour: Colour) -> pygame.Surface:
    """Darkens a layer's foot, so that a gap in the ground looks like a drop."""
    for band, top in enumerate(range(220, HELP_TOP, 6), 1):
        shade = blend(colour, blend(palette.PINE, palette.INK, 0.6), band / 6)
        layer.fill(shade, (0, top, SPAN, 6))
        for x in range(SPAN):
            layer.set_at((x, top - 1 - x % 2), shade)
    return layer


def _clouds() -> pygame.Surface:
    layer, chance = new_layer(), random.Random(4)
    for left in range(10, SPAN - 90, 120):
        floor, x = chance.randint(44, 104), left
        puffs = [
            (x := x + radius, radius) for radius in (7, chance.randint(10, 15), chance.randint(8, 13), 7)
        ]
        layer.set_clip((0, 0, SPAN, floor))
        for colour, rise in ((blend(palette.WHITE, palette.SKY, 0.4), 2), (palette.WHITE, 5)):
            for centre, radius in puffs:
                pygame.draw.circle(layer, colour, (centre - radius // 2, floor - rise), radius)
            layer.set_clip((0, 0, SPAN, floor - 3))
    layer.set_clip(None)
    return layer


def _grotto(seed: int, gap: int, colour: Colour, rim: Colour) -> pygame.Surface:
    """Rock that rises from below and hangs from above."""
    layer = _ridge(_skyline(seed, 128 + gap, {3: 14, 8: 18, 23: 9}, jagged=True), colour, rim)
    for x, bottom in enumerate(_skyline(seed + 50, 120 - gap, {4: 12, 11: 16, 31: 13}, jagged=True)):
        layer.fill(rim, (x, 0, 1, bottom))
        layer.fill(colour, (x, 0, 1, bottom - 2))
    return layer


def _meadow() -> tuple[pygame.Surface, list[Layer]]:
    haze = blend(palette.SKY, palette.WHITE, 0.45)
    peaks = _skyline(3, 136, {3: 20, 7: 12, 19: 3}, jagged=True)
    far, near = blend(palette.GREEN, haze, 0.58), blend(palette.GREEN, haze, 0.3)
    woods = _wooded(2, 192, near, blend(near, palette.LIME, 0.5), blend(near, palette.PINE, 0.35), 26)
    return _sky(blend(palette.BLUE, palette.SKY, 0.35), palette.SKY, blend(haze, palette.CREAM, 0.6)), [
        (0.05, _clouds()),
        (0.12, _ridge(peaks, blend(palette.BLUE, haze, 0.62), blend(palette.WHITE, haze, 0.3), 122)),
        (0.25, _wooded(1, 166, far, blend(far, palette.CREAM, 0.3), blend(far, palette.PINE, 0.18), 14)),
        (0.45, _shaded(woods, near)),
    ]


def _cavern() -> tuple[pygame.Surface, list[Layer]]:
    glow = blend(palette.NAVY, palette.PLUM, 0.4)
    shades = [blend(glow, palette.INK, depth) for depth in (0.25, 0.5, 0.72)]
    return _sky(palette.DUSK, glow, blend(palette.NAVY, palette.TEAL, 0.2)), [
        (0.15 * (index + 1), _grotto(index * 7, 26 + index * 20, shade, blend(shade, palette.BLUE, 0.16)))
        for index, shade in enumerate(shades)
    ]


def _hilltop() -> tuple[pygame.Surface, list[Layer]]:
    sky = _sky(palette.INK, palette.DUSK, palette.PLUM, blend(palette.PINK, palette.ORANGE, 0.5))
    chance = random.Random(2)
    for _ in range(110):
        colour = blend(palette.SLATE, palette.WHITE, chance.random() ** 2)
        sky.set_at((chance.randrange(WIDTH), chance.randrange(130)), colour)
    peaks = _skyline(3, 168, {3: 14, 7: 9, 19: 2}, jagged=True)
    return sky, [
        (0.12, _ridge(peaks, blend(palette.PLUM, palette.DUSK, 0.4), blend(palette.PLUM, palette.PINK, 0.2))),
        (0.3, _wooded(2, 192, palette.DUSK, blend(palette.DUSK, palette.PLUM, 0.5), palette.NIGHT, 20)),
    ]
