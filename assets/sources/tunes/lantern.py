"""Lantern: a slow tune in F major, over broken chords."""

from ..harmony import Changes
from ..notation import drums, figure, melody
from ..score import Score, Section, scaled
from ..writers.chip import NOISE, Patch, pulse, vibrato, write_song

PATCHES = (
    Patch("flute", "pulse1", pulse(0.5), (0.035, 0.9, 0.55, 0.35), 0.46, vibrato(0.15, 5, after=0.36)),
    Patch("oboe", "pulse1", pulse(0.25), (0.03, 0.8, 0.6, 0.35), 0.52, vibrato(0.18, 5.2, after=0.36)),
    Patch("chime", "pulse1", pulse(0.5), (0.002, 1.1, 0.06, 0.5), 0.4),
    Patch("harp", "pulse2", pulse(0.5), (0.004, 0.45, 0.16, 0.3), 0.37),
    Patch("bass", "wave", {"type": "triangle"}, (0.008, 0.9, 0.55, 0.15), 0.85),
    Patch("thump", "noise", NOISE, (0.002, 0.09, 0, 0.01), 0.36, {"slide": -24, "slideTime": 0.03}),
    Patch("brush", "noise", NOISE, (0.008, 0.15, 0, 0.01), 0.17),
    Patch("tick", "noise", NOISE, (0.001, 0.03, 0, 0.01), 0.14),
    Patch("swell", "noise", NOISE, (0.6, 0.5, 0, 0.01), 0.07),
)
KIT = {"K": ("thump", "C1"), "S": ("brush", "E3"), "H": ("tick", "G4"), "W": ("swell", "C4")}

PULSE = "K... h... H... h..."
SWAY = "K.h. S.h. h.K. S.h."
FILL = "K.h. S.h. K.ss S.sS"

HARP = "a:2 b? c d c? b c a?"
RIPPLE = "a:1 b? c d? c:2 b a:1 b? c d? c:2 b?"
SLOW = "1:10 5:2 8:4"
MOVING = "1:6 5:2 8:4 5:2 3"
HALVES = "1:6 5:2 1:6 5:2"


def intro() -> Section:
    changes = Changes("F | Bb | F | Csus4 C")
    tune = "r:8 C6:4 A5 | F5:12 r:4 | r:8 C6:4 A5 | G5:12 r:4"
    return Section(
        "intro",
        changes,
        pulse1=melody("chime", tune),
        pulse2=figure("harp", changes, "A3", HARP),
        wave=figure("bass", changes, "F2", "1:16 | 1:12 5,:4 | 1:16 | 1:8 5,:4 1"),
        noise=drums(KIT, *["." * 16] * 3, ".... .... W... ...."),
    )


def theme() -> Section:
    changes = Changes("F | Am | Bb | C | Dm | Am | Gm7 | Csus4 C")
    tune = """
        A5:6 G5:2 C5:4 F5 | E5:12 r:2 C5   | D5:6 F5:2 A5:4 Bb5:2 A5 | G5:12 r:4
        A5:6 G5:2 D5:4 F5 | E5:6 G5:2 C6:8 | Bb5:6 A5:2 F5:4 D5      | F5:8 E5:6 r:2
    """
    return Section(
        "theme",
        changes,
        pulse1=scaled(melody("flute", tune), 0.85, 1.0),
        pulse2=figure("harp", changes, "A3", HARP),
        wave=figure(
            "bass", changes, "F2", f"{SLOW} | % | % | {MOVING} | 1:10 5,:2 1:4 | {SLOW} | % | 1:8 5,:4 1"
        ),
        noise=drums(KIT, *[PULSE] * 7, "K... h... W... ...."),
    )


def middle() -> Section:
    changes = Changes("Bb | A7 | Dm7 | F7 | Bb | Bbm6 | Am Dm | Gm7 C7")
    tune = """
        r:2 D5 F5 A5 D6:8  | C#6:6 A5:2 G5:4 E5 | r:2 D5 F5 A5 C6:8 | A5:6 G5:2 F5:4 Eb5
        D5:4 F5 Bb5:6 C6:2 | Db6:6 Bb5:2 G5:8   | C6:4 E5 F5 A5     | G5:6 F5:2 E5:4 G5
    """
    return Section(
        "middle",
        changes,
        pulse1=melody("oboe", tune),
        pulse2=figure("harp", changes, "A3", RIPPLE),
        wave=figure("bass", changes, "D2", f"{MOVING} | % | % | % | % | % | {HALVES} | %"),
        noise=drums(KIT, *[SWAY] * 7, FILL),
    )


def reprise() -> Section:
    changes = Changes("F | Am | Bb | C | Dm | Bb Bbm | Gm7 C7 | F")
    tune = """
        A5:4 Bb5:1 A5 G5:2 C5:4 F5 | E5:8 r:2 A4 C5 E5   | D5:4 E5:2 F5 A5:4 Bb5:2 A5 | G5:8 r:2 E5 G5 Bb5
        A5:4 Bb5:1 A5 G5:2 F5:4 A5 | D6:6 C6:2 Db6:4 Bb5 | A5:4 F5:2 D5 G5:6 E5:2     | F5:14 r:2
    """
    return Section(
        "reprise",
        changes,
        pulse1=melody("flute", tune),
        pulse2=figure("harp", changes, "A3", f"{HARP} | {RIPPLE}"),
        wave=figure("bass", changes, "D2", f"{MOVING} | % | % | % | % | {HALVES} | % | 1:8 5:4 3"),
        noise=drums(KIT, *[SWAY] * 6, FILL, PULSE),
    )


def turnaround() -> Section:
    changes = Changes("Db | Eb | Db | Csus4 C")
    tune = "r:4 Ab5 F5 Db5 | G5:6 Bb5:2 Eb5:8 | r:4 Ab5 Db6 F5 | G5:12 r:4"
    return Section(
        "turnaround",
        changes,
        pulse1=melody("chime", tune),
        pulse2=figure("harp", changes, "G3", HARP),
        wave=figure("bass", changes, "C3", "1:12 5,:4 | % | % | 1:8 5,:4 E2"),
        noise=drums(KIT, *["K... .... h... ...."] * 3, "K... .... W... ...."),
    )


SCORE = Score(
    title="Lantern",
    bpm=90,
    channels=("pulse1", "pulse2", "wave", "noise"),
    intro=intro(),
    body=(theme(), middle(), reprise(), turnaround()),
    gain=0.63,
)


def build() -> bytes:
    return write_song(SCORE, PATCHES)
