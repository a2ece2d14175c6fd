"""Draws names that come from files. Those that the pixel font cannot spell get one of the system's fonts."""

from __future__ import annotations

import unicodedata
from functools import cache, lru_cache

import pygame

from ...common import LINE_HEIGHT, Colour, draw_text, fit_text, text_width

WIDE_FONTS = "notosanscjkjp, notosanscjksc, wenquanyimicrohei, droidsansfallback, msgothic, hiraginosansgb"
FIRST_WIDE = "\u2e80"  # pygame's own font has Greek and Cyrillic, and nothing from here on


def name_image(name: str, width: int, colour: Colour, scale: int = 1) -> pygame.Surface:
    """One line, cut short if it is wider than `width`."""
    return _render(name[:width], width, colour, scale)


@cache
def wide_font_path() -> str | None:
    """A font for Chinese, Japanese and Korean, if there is one. The search is slow, so ask before the first frame."""
    return pygame.font.match_font(WIDE_FONTS)


@lru_cache(maxsize=256)
def _render(name: str, width: int, colour: Colour, scale: int) -> pygame.Surface:
    name = "".join(each if each.isprintable() else "?" for each in unicodedata.normalize("NFC", name))
    if all(each in "…·" or unicodedata.normalize("NFKD", each)[0].isascii() for each in name):
        name = fit_text(name, width // scale)
        image = pygame.Surface((text_width(name, scale=scale), LINE_HEIGHT * scale), pygame.SRCALPHA)
        draw_text(image, name, (0, scale), colour, scale=scale)
        return image
    pygame.font.init()
    path = wide_font_path() if max(name) >= FIRST_WIDE else None
    font = pygame.Font(path, (9 if path else 14) * scale)
    while len(name) > 1 and font.size(name)[0] > width:
        name = name[:-2] + "…"
    image = pygame.Surface((font.size(name)[0], (LINE_HEIGHT + 1) * scale), pygame.SRCALPHA)
    if image.width:
        image.blit(font.render(name, True, colour), (0, 8 * scale - font.get_ascent()))
    return image
