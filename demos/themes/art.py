"""Each theme's emblem and colour, and the backdrop."""

from functools import cache
from typing import NamedTuple

import pygame

from ..common import HEIGHT, WIDTH, Colour, palette

INKS = {
    "k": palette.INK, "s": palette.SLATE, "g": palette.GREY, "m": palette.MIST, "w": palette.WHITE,
    "r": palette.RED, "e": palette.WINE, "o": palette.ORANGE, "y": palette.GOLD, "c": palette.CREAM,
    "l": palette.LIME, "p": palette.PINE, "b": palette.BLUE, "a": palette.SKY, "t": palette.TEAL,
    "v": palette.VIOLET, "u": palette.PLUM, "i": palette.PINK, "n": palette.BROWN,
}  # fmt: skip

EMBLEMS = """
default          minimal          retro            glass            arcade           other
.......nn....... ................ ..mmmmmmmmmmmm.. ...awwwwwwwwa... ......rrrr...... ..wwwwwwwwm.....
......n..n...... .....gggggg..... ..mssssssssssg.. ...a........a.w. .....rwirrr..... ..wwwwwwwwmm....
......yyyy...... ...gg......gg... ..msllllllllsg.. ...aw.......awww .....rirrrr..... ..wwwwwwwwmmm...
.....ycyyyo..... ..g..........g.. ..mslllpplllsg.. ...awaaaaaaaa.w. .....rrrrre..... ..wwwwwwwwgggg..
....ycyyyyyo.... ..g...mmmm...g.. ..mslllpllllsg.. ...awbbbbbbba... .....rrrree..... ..wwwwwwppwwwm..
....ycyyyyyo.... .g...m....m...g. ..msllppllllsg.. ...aabbbbbbba... ......eeee...... ..wwwwwwpppwwm..
....ycyyyyyo.... .g..m......m..g. ..msllllllllsg.. ....abbbbbba.... .......mg....... ..wwwwwwpwppwm..
....ycyyyyyo.... .g..m..ww..m..g. ..mssssssssssg.. .w...aabbaa..... .......mg....... ..wwwwwwpwwpwm..
...ycyyyyyyoo... .g..m..ww..m..g. ..mmmmmmmmmmmg.. www....aa....... .......mg....... ..wwwwwwpwwwwm..
...ycyyyyyyoo... .g..m......m..g. ..mmkmmmmmmrmg.. .w.....wa....... .yy...kmgk...tt. ..wwwwpppwwwwm..
..ycyyyyyyyyoo.. .g...m....m...g. ..mkkkmmmrmemg.. .......wa....... vooivvkkkkvvibbv ..wwwppppwwwwm..
.yyyyyyyyyyyooo. ..g...mmmm...g.. ..mmkmmmmemmmg.. .......wa....... vvvvvvvvvvvvvvvv ..wwwwppwwwwwm..
.nnnnnnnnnnnnnn. ..g..........g.. ..mmmmmmmmmmmg.. .......wa....... uuuuuuuuuuuuuuuu ..wwwwwwwwwwwm..
......oyyo...... ...gg......gg... ..mmmssmssmmgg.. ......awaa...... uuiiuuiiuuiiuuiu ..wwtttttttwwm..
.......oo....... .....gggggg..... ..mmmmmmmmmgg... ....awwwaaaa.... uuuuuuuuuuuuuuuu ..wwwwwwwwwwwm..
................ ................ ..gggggggggg.... ................ .ss..........ss. ..mmmmmmmmmmmm..
"""

ACCENTS = {
    "default": palette.GOLD,
    "minimal": palette.MIST,
    "retro": palette.LIME,
    "glass": palette.SKY,
    "arcade": palette.PINK,
}


class Look(NamedTuple):
    accent: Colour
    emblem: pygame.Surface


@cache
def look(theme: str) -> Look:
    """A theme that is not bundled gets a picture of a file."""
    pictures = {name: rows for name, *rows in zip(*map(str.split, EMBLEMS.strip().splitlines()), strict=True)}
    emblem = pygame.Surface((16, 16), pygame.SRCALPHA)
    for y, row in enumerate(pictures.get(theme, pictures["other"])):
        for x, mark in enumerate(row):
            if mark in INKS:
                emblem.set_at((x, y), INKS[mark])
    return Look(ACCENTS.get(theme, palette.TEAL), emblem)


@cache
def backdrop(accent: Colour) -> pygame.Surface:
    """Diagonal stripes with a trace of the theme's colour."""
    surface = pygame.Surface((WIDTH, HEIGHT))
    surface.fill(palette.blend(palette.INK, accent, 0.05))
    for x in range(0, WIDTH + HEIGHT, 16):
        pygame.draw.line(surface, palette.blend(palette.INK, accent, 0.1), (x, 0), (x - HEIGHT, HEIGHT), 8)
    return surface
