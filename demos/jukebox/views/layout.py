"""Where the parts of the window go, and what they all need."""

import pygame

from ...common import palette

HEADER = pygame.Rect(4, 4, 472, 44)
LIST = pygame.Rect(4, 51, 120, 164)
MAIN = pygame.Rect(127, 51, 349, 164)
TRANSPORT = pygame.Rect(4, 218, 472, 36)

_CHANNEL_COLOURS = (palette.TEAL, palette.PINK, palette.GOLD, palette.SKY, palette.LIME, palette.ORANGE)


def channel_colour(channel: int) -> palette.Colour:
    return _CHANNEL_COLOURS[channel % len(_CHANNEL_COLOURS)]


def is_click(event: pygame.Event, box: pygame.Rect) -> bool:
    return (
        event.type == pygame.MOUSEBUTTONDOWN
        and event.button == pygame.BUTTON_LEFT
        and box.collidepoint(event.pos)
    )


def clamp(value: int, lowest: int, highest: int) -> int:
    """`lowest` wins if the two cross."""
    return max(lowest, min(highest, value))


def draw_scroll_bar(canvas: pygame.Surface, track: pygame.Rect, first: int, shown: int, total: int) -> None:
    if total > shown:
        height = max(6, track.height * shown // total)
        top = track.y + (track.height - height) * first // (total - shown)
        canvas.fill(palette.DUSK, track)
        canvas.fill(palette.GREY, (track.x, top, track.width, height))
