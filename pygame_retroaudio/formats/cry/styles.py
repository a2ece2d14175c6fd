"""The styles of call and the moods that generated cries are made from.

Games store a name and expect its cry for ever, so no number or order here may change.
"""

from typing import NamedTuple

Profile = tuple[int, ...]
"""Percentages, spread evenly over a syllable."""
Span = tuple[int, int]
"""The least and the most."""

RISE = (0, 25, 60, 100)
FALL = (100, 85, 50, 0)
SCOOP = (0, 75, 100, 95)
ARCH = (0, 80, 100, 70, 10)
DIP = (80, 15, 0, 40, 100)
DIVE = (100, 40, 12, 0)
SIGH = (40, 100, 90, 70, 40, 0)
BREAK = (0, 10, 15, 95, 100, 90, 80)
WAVE = (20, 100, 30, 85, 0)

BURST = (100, 100, 75, 40)
SWELL = (45, 80, 100, 100, 55)
HOLD = (75, 100, 100, 90, 80, 45)


class CallStyle(NamedTuple):
    """A kind of call, for a creature of middle size."""

    hertz: Span
    """The bottom of a contour."""
    rise: Span
    """How far a contour's top is above its bottom, in percent."""
    steps: Span
    """The length of a syllable."""
    syllables: tuple[int, ...]
    contours: tuple[Profile, ...]
    swells: tuple[Profile, ...]
    levels: tuple[Span, Span, Span, Span]
    """Of the tone, square, noise and bass channels, in percent of one another."""
    vibrato: Span
    """The square's speed byte."""
    warble: Span = (0, 0)
    """A pitch wobble drawn into the tracks, in percent."""
    roughness: Span = (0, 0)
    """How far the tone is detuned from the square, in hertz. They beat at that rate."""


CALL_STYLES = {
    "chirp": CallStyle(
        hertz=(750, 1100), rise=(45, 90), steps=(3, 5), syllables=(2, 3, 3),
        contours=(RISE, DIVE, ARCH, SCOOP, DIP), swells=(BURST, HOLD),
        levels=((100, 100), (0, 45), (0, 0), (0, 0)), vibrato=(0, 30),
    ),
    "warble": CallStyle(
        hertz=(520, 900), rise=(25, 60), steps=(10, 15), syllables=(1, 1, 2),
        contours=(RISE, FALL, ARCH, DIP), swells=(SWELL, HOLD),
        levels=((100, 100), (20, 70), (0, 0), (0, 35)), vibrato=(0, 40), warble=(10, 22),
    ),
    "growl": CallStyle(
        hertz=(220, 270), rise=(25, 70), steps=(10, 16), syllables=(1, 1, 2),
        contours=(ARCH, SIGH, FALL, WAVE), swells=(SWELL, HOLD),
        levels=((45, 65), (100, 100), (22, 40), (60, 100)), vibrato=(150, 255), roughness=(22, 45),
    ),
    "howl": CallStyle(
        hertz=(330, 520), rise=(45, 100), steps=(13, 20), syllables=(1, 1, 2),
        contours=(SIGH, ARCH, BREAK, SCOOP), swells=(SWELL,),
        levels=((100, 100), (25, 60), (0, 5), (30, 70)), vibrato=(25, 70),
    ),
    "bark": CallStyle(
        hertz=(270, 440), rise=(50, 110), steps=(3, 5), syllables=(2, 2, 3),
        contours=(DIVE, FALL, ARCH, SIGH), swells=(BURST,),
        levels=((55, 80), (100, 100), (20, 40), (40, 80)), vibrato=(0, 60), roughness=(0, 30),
    ),
    "bleat": CallStyle(
        hertz=(380, 680), rise=(20, 55), steps=(7, 12), syllables=(1, 2, 2),
        contours=(SCOOP, SIGH, BREAK, FALL), swells=(HOLD, BURST),
        levels=((35, 55), (100, 100), (0, 10), (20, 50)), vibrato=(120, 230),
    ),
    "mew": CallStyle(
        hertz=(480, 800), rise=(45, 95), steps=(6, 10), syllables=(1, 2, 2, 3),
        contours=(ARCH, SIGH, DIP, WAVE, BREAK), swells=(SWELL, HOLD),
        levels=((80, 100), (60, 100), (0, 0), (0, 30)), vibrato=(10, 50),
    ),
    "screech": CallStyle(
        hertz=(800, 1150), rise=(30, 70), steps=(7, 12), syllables=(1, 2),
        contours=(SIGH, FALL, SCOOP, BREAK), swells=(BURST, HOLD),
        levels=((60, 80), (100, 100), (18, 35), (0, 30)), vibrato=(70, 150), roughness=(50, 110),
    ),
}  # fmt: skip


class Mood(NamedTuple):
    """How a mood changes a style of call."""

    pitch: int = 100
    """Percent."""
    length: int = 100
    """Percent."""
    lift: int = 0
    """How far the pitch has risen by the end of the call, in percent."""
    rasp: int = 0
    """Added to the noise level."""
    quiver: int = 0
    """Added to the warble."""


MOODS = {
    "calm": Mood(),
    "happy": Mood(pitch=108, length=85, lift=25),
    "angry": Mood(pitch=88, length=95, lift=-8, rasp=28),
    "sad": Mood(pitch=100, length=135, lift=-28, quiver=2),
    "scared": Mood(pitch=125, length=80, lift=8, rasp=6, quiver=7),
}
