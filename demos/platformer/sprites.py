"""Turns the pictures into surfaces, and draws them."""

from functools import cache

import pygame

from ..common import Colour, palette
from .pictures import COLOURS, PICTURES

SCENERY = ("poppy", "daisy", "crystal", "toadstool")  # no outline, so that they stay in the background


@cache
def frames(name: str, facing: int = 1) -> tuple[pygame.Surface, ...]:
    """Every frame of a picture."""
    lines = (line.split() for line in PICTURES[name].strip().splitlines())
    images = (_paint(rows, outlined=name not in SCENERY) for rows in zip(*lines, strict=True))
    return tuple(pygame.transform.flip(image, facing < 0, False) for image in images)


def sprite(name: str, frame: int = 0, facing: int = 1) -> pygame.Surface:
    """One frame of a picture. Counting past the last goes round again."""
    images = frames(name, facing)
    return images[frame % len(images)]


def stand(canvas: pygame.Surface, image: pygame.Surface, x: float, y: float) -> None:
    """Draws `image` with its feet at (x, y); its outline sinks into the ground."""
    canvas.blit(image, (round(x) - image.get_width() // 2, round(y) + 1 - image.get_height()))


def shine(canvas: pygame.Surface, centre: tuple[float, float], radius: float, colour: Colour) -> None:
    """Adds rings of light."""
    image = _halo(round(radius), colour)
    canvas.blit(image, image.get_rect(center=centre), special_flags=pygame.BLEND_RGB_ADD)


@cache
def _halo(radius: int, colour: Colour) -> pygame.Surface:
    image = pygame.Surface((2 * radius, 2 * radius))
    for share, strength in ((1.0, 0.07), (0.72, 0.15), (0.46, 0.26)):
        pygame.draw.circle(
            image, palette.blend((0, 0, 0), colour, strength), (radius, radius), radius * share
        )
    return image


def _paint(rows: tuple[str, ...], outlined: bool) -> pygame.Surface:
    image = pygame.Surface((len(rows[0]) + 2, len(rows) + 2), pygame.SRCALPHA)
    pixels = [(x, y, mark) for y, row in enumerate(rows, 1) for x, mark in enumerate(row, 1) if mark != "."]
    for x, y, _ in pixels if outlined else ():
        image.fill(palette.INK, (x - 1, y, 3, 1))
        image.fill(palette.INK, (x, y - 1, 1, 3))
    for x, y, mark in pixels:
        image.set_at((x, y), COLOURS[mark])
    return image
