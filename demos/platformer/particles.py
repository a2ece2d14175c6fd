"""Dust, sparks, droplets and fireworks."""

import math
import random
from collections.abc import Sequence
from dataclasses import dataclass

import pygame

from ..common import Colour


@dataclass(slots=True)
class Particle:
    position: pygame.Vector2
    velocity: pygame.Vector2
    gravity: float
    colour: Colour
    life: int


class Particles:
    def __init__(self) -> None:
        self._live: list[Particle] = []
        self._random = random.Random(1)

    def burst(
        self,
        position: tuple[float, float],
        colours: Sequence[Colour],
        count: int,
        *,
        speed: float = 1.5,
        lift: float = 0.0,
        gravity: float = 0.0,
        life: int = 22,
    ) -> None:
        """Throws `count` particles every way, and upwards by `lift`."""
        for _ in range(count):
            velocity = pygame.Vector2(speed * math.sqrt(self._random.uniform(0.1, 1)), 0)
            velocity = velocity.rotate(self._random.uniform(0, 360)) - pygame.Vector2(0, lift)
            colour, frames = self._random.choice(colours), self._random.randint(life * 2 // 3, life)
            self._live.append(Particle(pygame.Vector2(position), velocity, gravity, colour, frames))

    def update(self) -> None:
        for particle in self._live:
            particle.position += particle.velocity
            particle.velocity *= 0.95
            particle.velocity.y += particle.gravity
            particle.life -= 1
        self._live = [particle for particle in self._live if particle.life > 0]

    def draw(self, canvas: pygame.Surface, camera: int = 0) -> None:
        for particle in self._live:
            size = 2 if particle.life > 8 else 1
            x, y = particle.position
            pygame.draw.rect(canvas, particle.colour, (x - camera, y, size, size))
