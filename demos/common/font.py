"""Measures and draws text in the pixel font."""

import unicodedata
from functools import lru_cache
from typing import Literal

import pygame

from .glyphs import GLYPHS
from .palette import WHITE, Colour

CAP_HEIGHT = 7
LINE_HEIGHT = 10
CELL_WIDTH = 6  # of every character when mono=True

_LAST_CYRILLIC = "\u04ff"


def draw_text(
    surface: pygame.Surface,
    text: str,
    position: tuple[float, float],
    colour: Colour = WHITE,
    *,
    align: Literal["left", "centre", "right"] = "left",
    scale: int = 1,
    shadow: Colour | None = None,
    mono: bool = False,
) -> pygame.Rect:
    """Draws one line with the top of its capitals at `position`, and returns where it went."""
    image = _line(text, colour, scale, mono)
    offset = {"left": 0, "centre": image.get_width() // 2, "right": image.get_width()}[align]
    place = image.get_rect(topleft=(round(position[0]) - offset, round(position[1])))
    if shadow is not None:
        surface.blit(_line(text, shadow, scale, mono), place.move(scale, scale))
    surface.blit(image, place)
    return place


def text_width(text: str, *, scale: int = 1, mono: bool = False) -> int:
    """The width of one line in pixels."""
    return max(0, sum(_advance(character, mono) for character in text) - 1) * scale


def fit_text(text: str, width: int, *, mono: bool = False) -> str:
    """`text`, cut short with an ellipsis if it is wider than `width`."""
    if text_width(text, mono=mono) <= width:
        return text
    return text[: _fitting(text, width - _advance("…", mono), mono)].rstrip() + "…"


def wrap_text(text: str, width: int) -> list[str]:
    """`text` as lines no wider than `width`, broken at spaces where it has them."""
    lines = []
    for rest in text.splitlines():
        while (count := max(1, _fitting(rest, width, False))) < len(rest):
            space = rest.rfind(" ", 1, count + 1)
            count = space if space > 0 else count
            lines.append(rest[:count])
            rest = rest[count:].lstrip()
        lines.append(rest)
    return lines


def _fitting(text: str, width: int, mono: bool) -> int:
    """How many of the first characters fit in `width`."""
    used = -1
    for count, character in enumerate(text):
        used += _advance(character, mono)
        if used > width:
            return count
    return len(text)


@lru_cache(maxsize=2048)
def _rows(character: str) -> tuple[str, ...]:
    """A character's picture. Accented letters lose their accents, and what no font has is a question mark."""
    if rows := GLYPHS.get(character) or GLYPHS.get(unicodedata.normalize("NFKD", character)[0]):
        return rows
    if not character.isalpha() or character > _LAST_CYRILLIC:
        return GLYPHS["?"]
    # pygame's own font has Greek and Cyrillic, and at this size its capitals are as high as ours.
    pygame.font.init()
    letter = pygame.mask.from_surface(pygame.Font(None, 14).render(character, False, WHITE))
    width, height = letter.get_size()
    columns = [x for x in range(width) if any(letter.get_at((x, y)) for y in range(height))] or [0]
    return tuple(
        "".join(".#"[letter.get_at((x, y))] for x in range(columns[0], columns[-1] + 1))
        for y in range(1, min(height, LINE_HEIGHT))
    )


def _advance(character: str, mono: bool) -> int:
    return CELL_WIDTH if mono else len(_rows(character)[0]) + 1


@lru_cache(maxsize=2048)
def _glyph(character: str, colour: Colour) -> pygame.Surface:
    rows = _rows(character)
    image = pygame.Surface((len(rows[0]), len(rows)), pygame.SRCALPHA)
    for y, row in enumerate(rows):
        for x, mark in enumerate(row):
            if mark == "#":
                image.set_at((x, y), colour)
    return image


@lru_cache(maxsize=2048)
def _line(text: str, colour: Colour, scale: int, mono: bool) -> pygame.Surface:
    image = pygame.Surface((text_width(text, mono=mono), LINE_HEIGHT - 1), pygame.SRCALPHA)
    x = 0
    for character in text:
        glyph, advance = _glyph(character, colour), _advance(character, mono)
        image.blit(glyph, (x + (advance - 1 - glyph.get_width()) // 2, 0))
        x += advance
    return pygame.transform.scale_by(image, scale) if scale > 1 else image
