"""The colours that all the demos share, as ramps from dark to light."""

Colour = tuple[int, int, int]

INK: Colour = (16, 14, 32)
NIGHT: Colour = (28, 26, 54)
DUSK: Colour = (45, 43, 82)
SLATE: Colour = (76, 78, 122)
GREY: Colour = (134, 140, 176)
MIST: Colour = (196, 204, 224)
WHITE: Colour = (250, 248, 240)

WINE: Colour = (122, 36, 72)
RED: Colour = (226, 66, 78)
ORANGE: Colour = (246, 138, 58)
GOLD: Colour = (255, 204, 74)
CREAM: Colour = (255, 238, 178)

PINE: Colour = (26, 84, 78)
GREEN: Colour = (58, 158, 86)
LIME: Colour = (150, 220, 92)

NAVY: Colour = (36, 62, 138)
BLUE: Colour = (58, 128, 220)
SKY: Colour = (122, 196, 246)
TEAL: Colour = (72, 222, 204)

PLUM: Colour = (92, 52, 134)
VIOLET: Colour = (162, 104, 226)
PINK: Colour = (250, 136, 184)

BARK: Colour = (78, 48, 52)
BROWN: Colour = (134, 84, 62)
TAN: Colour = (206, 150, 100)


def blend(start: Colour, end: Colour, amount: float) -> Colour:
    """The colour `amount` (0..1) of the way from `start` to `end`."""
    amount = max(0.0, min(1.0, amount))
    red, green, blue = (round(a + (b - a) * amount) for a, b in zip(start, end, strict=True))
    return red, green, blue
