"""Draws a world, and the hearts, coins and captions over it."""

import math
from dataclasses import dataclass

import pygame

from ..common import WIDTH, Colour, draw_panel, draw_text, palette, text_width
from .backdrop import draw_backdrop
from .sprites import shine, sprite, stand
from .terrain import terrain_of
from .world import MAX_HEARTS, STAR_FRAMES, World

CAPTION_FRAMES = 170
CRY_FRAMES = 60
MUSIC_CAPTIONS = {
    "meadow": "A chip song, synthesised as it plays",
    "cavern": "A tracker module, and a reverb on the effects",
}


@dataclass
class Beat:
    """The music's beat, for the scenery to move to."""

    count: int = 0
    pulse: float = 0.0
    """1 on a beat, and falling to 0."""

    def strike(self) -> None:
        self.count += 1
        self.pulse = 1.0

    def update(self) -> None:
        self.pulse = max(0.0, self.pulse - 1 / 16)


class View:
    def __init__(self, world: World, beat: Beat) -> None:
        self._world, self._beat = world, beat
        self._terrain = terrain_of(world.level)
        self._springs = world.level.feet_of("M")

    def draw(self, canvas: pygame.Surface) -> None:
        world, beat = self._world, self._beat
        shake = (2 if world.frame % 4 < 2 else -2) if world.since("hurt") < 12 else 0
        camera = max(0, min(world.level.width - WIDTH, round(world.camera) + shake))
        draw_backdrop(canvas, world.level.place, camera, world.frame, beat.pulse)
        self._terrain.draw(canvas, camera, beat.count, beat.pulse)
        self._terrain.draw_water(canvas, camera, world.frame, opacity=150)
        self._draw_goal(canvas, camera)
        for left, floor in self._springs:
            stand(canvas, sprite("spring", world.since("spring") < 8), left - camera, floor)
        if world.owl:
            stand(canvas, sprite("owl"), world.owl[0] - camera, world.owl[1])
        for kind, box in world.items:
            if -32 < box.x - camera < WIDTH + 16:
                if kind != "coin":
                    shine(canvas, (box.centerx - camera, box.centery - 1), 16 + 6 * beat.pulse, palette.GOLD)
                image = sprite(kind, 0 if kind == "heart" else world.frame // 8 + box.x // 16)
                stand(canvas, image, box.centerx - camera, box.bottom - 3 - 2 * beat.pulse)
        for creature in world.creatures:
            x, y = creature.position(world.frame)
            pace = 5 if creature.species.home == "air" else 11
            image = sprite(creature.species.name, world.frame // pace, creature.facing(world.frame))
            stand(canvas, image, x - camera, y)
            if creature is world.crying and world.since("cry") < CRY_FRAMES:
                draw_cry(canvas, x - camera, y - 6, world.since("cry"))
        if world.progress.hearts:
            self._draw_hero(canvas, camera)
        self._terrain.draw_water(canvas, camera, world.frame, opacity=45)
        world.particles.draw(canvas, camera)

    def draw_status(self, canvas: pygame.Surface) -> None:
        world = self._world
        for index in range(MAX_HEARTS):
            canvas.blit(sprite("heart", index >= world.progress.hearts), (6 + 12 * index, 6))
        canvas.blit(sprite("coin"), (50, 5))
        draw_text(canvas, str(world.progress.coins), (63, 7), shadow=palette.INK)
        draw_text(canvas, world.level.title, (WIDTH - 7, 7), align="right", shadow=palette.INK)
        if world.hero.star_frames:
            draw_panel(canvas, (6, 19, 66, 6), palette.INK, palette.INK)
            canvas.fill(palette.GOLD, (8, 21, math.ceil(62 * world.hero.star_frames / STAR_FRAMES), 2))

    def draw_caption(self, canvas: pygame.Surface) -> None:
        """Says what the sound is doing, since that is what the game is here to show."""
        world = self._world
        if world.crying and world.since("cry") < CAPTION_FRAMES:
            species = world.crying.species
            _caption(canvas, f"A {species.name}! {species.advice}", "Its cry pauses the music", palette.PINK)
        elif world.hero.submerged:
            _caption(
                canvas, "Under water. Jump to swim.", "A low-pass filter glides over the mix", palette.SKY
            )
        elif world.since("star") < CAPTION_FRAMES:
            _caption(canvas, "Star power!", "The tune gains a layer and speeds up", palette.GOLD)
        elif world.frame < CAPTION_FRAMES + 60:
            _caption(
                canvas, "Light the lantern at the far end →", MUSIC_CAPTIONS[world.level.place], palette.LIME
            )

    def _draw_goal(self, canvas: pygame.Surface, camera: int) -> None:
        x, y = self._world.goal[0] - camera, self._world.goal[1]
        pygame.draw.rect(canvas, palette.INK, (x - 2, y - 32, 4, 32))
        pygame.draw.rect(canvas, palette.BROWN, (x - 1, y - 32, 2, 32))
        draw_panel(canvas, (x - 5, y - 4, 10, 5), palette.GREY, palette.INK)
        if self._world.won:
            shine(
                canvas,
                (x, y - 37),
                min(self._world.since("goal") * 2, 40 + 8 * self._beat.pulse),
                palette.GOLD,
            )
        stand(canvas, sprite("lantern", self._world.won), x, y - 31)

    def _draw_hero(self, canvas: pygame.Surface, camera: int) -> None:
        world, hero = self._world, self._world.hero
        if hero.safe_frames % 8 >= 5 and not world.won:
            return
        if not hero.grounded:
            image = sprite("fox_air", hero.speed_y > 0, hero.facing)
        elif abs(hero.speed_x) > 0.3:
            image = sprite("fox_run", world.frame // 5, hero.facing)
        else:
            image = sprite("fox_stand", self._beat.count, hero.facing)
        squash = 3 if world.since("land") < 5 else -2 if world.since("jump") < 7 else 0
        image = pygame.transform.scale(image, (image.get_width() + squash, image.get_height() - squash))
        if hero.star_frames:
            shine(canvas, (hero.x - camera, hero.y - 8), 20 + 6 * self._beat.pulse, palette.GOLD)
            if world.frame % 12 < 6:
                image.fill((50, 60, 60), special_flags=pygame.BLEND_RGB_ADD)
        elif world.level.place == "cavern":
            shine(canvas, (hero.x - camera, hero.y - 8), 40, palette.BROWN)
        stand(canvas, image, hero.x - camera, hero.y)


def draw_cry(canvas: pygame.Surface, x: float, y: float, age: int) -> None:
    """Rings that spread from a creature."""
    for ring in range(3):
        pygame.draw.circle(canvas, palette.WHITE, (x, y), 10 + (age * 0.7 + ring * 8) % 24, 1)


def _caption(canvas: pygame.Surface, headline: str, detail: str, colour: Colour) -> None:
    detail = f"♪ {detail}"
    width = max(text_width(headline), text_width(detail)) + 16
    draw_panel(canvas, ((WIDTH - width) // 2, 5, width, 29), palette.INK, colour)
    draw_text(canvas, headline, (WIDTH / 2, 10), colour, align="centre")
    draw_text(canvas, detail, (WIDTH / 2, 21), palette.MIST, align="centre")
