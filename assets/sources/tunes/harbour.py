"""Harbour: a calypso in C major for steel pan, whistle and ukulele."""

from .. import percussion
from ..harmony import Changes
from ..notation import drums, figure, melody
from ..score import Score, Section, scaled
from ..synthesis import Partial, chord, tone
from ..writers.mod import RATE, write_mod
from ..writers.tracker import Instrument

PAN = [
    Partial(1, 1, 0.3),
    Partial(2, 0.75, 0.22),
    Partial(2.007, 0.25, 0.3),
    Partial(3, 0.36, 0.13),
    Partial(4, 0.2, 0.09),
    Partial(5.43, 0.1, 0.025),
    Partial(6, 0.07, 0.05),
]
WHISTLE = [Partial(n, level, 0.05, 0.85) for n, level in enumerate((1, 0.3, 0.22, 0.06, 0.05), start=1)]
STRING = [Partial(n, n**-1.1, 0.2 / n**0.6) for n in range(1, 13)]
BASS = [Partial(n, n**-1.4, 0.25 / n, 0.55 / n**0.5) for n in range(1, 11)]

INSTRUMENTS = (
    Instrument("steel pan", tone("G5", RATE, PAN, 0.75, attack=0.004), 0.85),
    Instrument("whistle", tone("G5", RATE, WHISTLE, 0.14, 0.06, attack=0.02), 0.45, held=True, vibrato=0x81),
    Instrument("upright bass", tone("C3", RATE, BASS, 0.25, 0.06), 0.58, held=True),
    *(
        Instrument(f"ukulele {kind or 'major'}", tone("E4", RATE, chord(STRING, kind), 0.42), 1.25)
        for kind in ("", "m", "7")
    ),
    Instrument("kick", percussion.kick(RATE, 58, 0.16), 0.8),
    Instrument("snare", percussion.snare(RATE, 0.14), 0.7),
    Instrument("shaker", percussion.hat(RATE, 0.07, attack=0.012), 0.45),
    Instrument("conga", percussion.tom(RATE, 262, 0.16, bend=0.15), 0.5),
)
KIT = {
    "K": ("kick", "C4"),
    "S": ("snare", "C4"),
    "H": ("shaker", "F4"),
    "C": ("conga", "C4"),
    "L": ("conga", "G3"),
}

SOCA = "K.hS K.Sh K.hS K.Sh | K.hS K.Sh K.hS KCLL"
FILL = "K.hS K.Sh K.hS K.Sh | K.hS K.S. CcCL LsSS"
LILT = "K.Hh C.Hh K.Hc L.Hh"

CALYPSO = "1:4 r:2 3 5:3 r:1 8:2 5 | 1:4 r:2 5 8:3 r:1 5:2 3"
HALVES = "1:4 r:2 5 1:4 r:2 5"
STRUM = "r:2 x:3 x:1? x:4 x:3 x:1? x:2"
OFFBEAT = "r:2 x:4 x x x:2"

OPENING = """
    E5:2 G5:1 A5:2 G5:5 E5:2 C5 D5 | E5:3 C#5 A4:4 A4:2? C#5 E5
    F5:2 A5:1 B5:2 A5:5 F5:2 D5 E5 | F5:3 D5 B4:2 G4:4 D5:2? F5?
    G5:2 B5:1 C6:2 B5:5 G5:2 E5 G5 | A5:3 G5 E5:2 C#5:4 E5:2 G5
"""
QUESTION = "F5:3 A5 F5:2 D5:4 E5:2 F5 | G5:1 G5? G5 G5? G5:4 F5:2 D5 B4 D5"
ANSWER = "F5:3 A5 D6:2 B5:3 G5 D5:2 | C6:1 C6? C6 C6? C6:2 G5 C5:8"
VARIATION = """
    E5:1 E5? G5 A5:2 G5:3 C6:1 A5 G5:2 E5:1 C5 D5:2 | E5:2 A5:1 G5:2 E5:1 C#5:2 A4^47:4 C#5:2 E5
    F5:1 F5? A5 B5:2 A5:3 D6:1 B5 A5:2 F5:1 D5 E5:2 | F5:2 B5:1 G5:2 F5:1 D5:2 G4^47:4 D5:2 F5
    G5:1 G5? B5 C6:2 B5:3 E6:1 D6 B5:2 G5:1 E5 G5:2 | A5:2 C#6:1 A5:2 G5:1 E5:2 C#5:4 E5:2 G5
"""


def intro() -> Section:
    changes = Changes("C | F G | C | F G7")
    tune = "C5^47:4 r:12 | r:8 r:2 G4? B4? D5 | E5:3 G5 C6:10 | A5:3 F5 C5:2 B4:4 C5:2 D5"
    return Section(
        "intro",
        changes,
        lead=melody("steel pan", tune),
        chords=figure("ukulele", changes, "G3", STRUM),
        bass=figure("upright bass", changes, "C2", f"1:4 r:2 3 5:3 r:1 8:2 5 | {HALVES}"),
        drums=drums(KIT, LILT, LILT, FILL),
    )


def theme(name: str, tune: str, last_chords: str) -> Section:
    changes = Changes(f"C | A7 | Dm | G7 | Em | A7 | {last_chords}")
    return Section(
        name,
        changes,
        lead=melody("steel pan", tune),
        chords=figure("ukulele", changes, "G3", STRUM),
        bass=figure(
            "upright bass", changes, "C2", f"{CALYPSO} | {CALYPSO} | {CALYPSO} | {HALVES} | 1:3 5 8:2 r 5 3 1"
        ),
        drums=drums(KIT, SOCA, SOCA, SOCA, FILL),
    )


def middle() -> Section:
    changes = Changes("F | Bb7 | C | Am | D7 | D7 | Dm | G7")
    tune = """
        r:2 A5 /C6:6~ A5:2 G5 F5 | Ab5:6~ F5:2 D5:6~ r:2 | r:2 E5 /G5:6~ E5:2 D5 C5 | E5:6~ C5:2 A4:6~ r:2
        r:2 F#5 /A5:6~ F#5:2 A5 B5 | C6:6~ /D6:6~ r:4 | D6:3 C6 A5:2 F5:4 A5 | G5:8~ r:2 @steel_pan F5 E5 D5
    """
    return Section(
        "middle",
        changes,
        lead=melody("whistle", tune),
        chords=scaled(figure("ukulele", changes, "G3", OFFBEAT), 0.85),
        bass=figure("upright bass", changes, "C2", "1:5 r:1 1:2 5:5 r:1 5:2 | 1:4 3 5 8:2 5"),
        drums=drums(KIT, *[LILT] * 6, FILL),
    )


def breakdown() -> Section:
    changes = Changes("F | C | F | G7")
    tune = "C6:3 A5 F5:10 | G5:3 E5 C5:10 | C6:3 A5 F5:2 A5:3 C6 D6:2 | B5:3 G5 F5:2 D5 B4 C5 D5"
    return Section(
        "breakdown",
        changes,
        lead=melody("steel pan", tune),
        chords=figure("ukulele", changes, "G3", f"x:3 x x:10 | % | {STRUM} | x:3 x x:10"),
        bass=figure(
            "upright bass",
            changes,
            "C2",
            "1:2 r:1 1:2 r:1 1:2 r 5 3 1 | % | 1:3 3 5:2 8:3 5 3:2 | 1:3 3 5:2 r G2 A2 B2",
        ),
        drums=drums(KIT, "K..K ..K. .cCc L.L. | K..K ..K. CcCL .LC.", FILL),
    )


SCORE = Score(
    title="Harbour",
    bpm=125,
    # An Amiga sends the outer channels left and the inner ones right.
    channels=("lead", "chords", "bass", "drums"),
    intro=intro(),
    body=(
        theme("theme", OPENING + QUESTION, "Dm | G7"),
        theme("answer", OPENING + ANSWER, "Dm G7 | C"),
        middle(),
        theme("variation", VARIATION + ANSWER, "Dm G7 | C"),
        breakdown(),
    ),
    gain=0.65,
)


def build() -> bytes:
    return write_mod(SCORE, INSTRUMENTS)
