"""Reads what stands between the braces of @ENV, @VIB and @GLI."""

from collections.abc import Callable

from .commands import Effect, Glide
from .notes import Curve, Vibrato
from .text import Cursor

LARGEST = 2**31 - 1


def _read_envelope(cursor: Cursor) -> Curve:
    remedy = "write a volume and then pairs of ticks and a volume, as in @ENV1{127, 24, 60}"
    tick = 0
    corners = [(tick, cursor.number("the first volume", 0, 127) / 127)]
    while cursor.take(","):
        tick += cursor.number("the number of ticks", 0, LARGEST)
        cursor.expect(",", remedy)
        corners.append((tick, cursor.number("the volume", 0, 127) / 127))
    cursor.expect("}", remedy)
    return tuple(corners)


def _read_vibrato(cursor: Cursor) -> Vibrato:
    remedy = "write the delay and the period in ticks, and the depth in cents, as in @VIB1{24, 16, 30}"
    delay = cursor.number("the delay", 0, LARGEST)
    cursor.expect(",", remedy)
    period = cursor.number("the period", 0, LARGEST)
    cursor.expect(",", remedy)
    cents = cursor.number("the depth", -LARGEST, LARGEST)
    cursor.expect("}", remedy)
    return Vibrato(delay, period, cents / 100)


def _read_glide(cursor: Cursor) -> Glide:
    remedy = "write the cents that it starts from and its ticks, or * for either, as in @GLI1{-200, 12}"
    semitones = None if cursor.take("*") else cursor.number("the number of cents", -LARGEST, LARGEST) / 100
    cursor.expect(",", remedy)
    ticks = None if cursor.take("*") else cursor.number("the number of ticks", 0, LARGEST)
    cursor.expect("}", remedy)
    return Glide(semitones, ticks)


EFFECT_READERS: dict[str, Callable[[Cursor], Effect]] = {
    "@ENV": _read_envelope,
    "@VIB": _read_vibrato,
    "@GLI": _read_glide,
}
