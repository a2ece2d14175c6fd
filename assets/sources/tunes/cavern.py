"""Cavern: a swung groove in D minor. The last two channels are the power-up layer."""

from .. import percussion
from ..harmony import Changes
from ..notation import drums, figure, melody
from ..score import Part, Score, Section, echo, panned, scaled
from ..synthesis import Partial, chord, tone
from ..writers.tracker import Instrument
from ..writers.xm import BASE_RATE, write_xm

LOW_RATE, HIGH_RATE = 2 * BASE_RATE, 4 * BASE_RATE

BASS = [Partial(n, n**-1.15, 0.22 / n, 0.7 / n**0.6) for n in range(1, 17)]
KEYS = [Partial(1, 1, 0.2, 0.7), Partial(2, 0.4, 0.1, 0.5), Partial(3, 0.2, 0.07, 0.3), Partial(7, 0.1, 0.02)]
PIPE = [Partial(n, (1 if n % 2 else 0.25) / n**1.45, 0.06, 0.75) for n in range(1, 12)]
BELL = [
    Partial(1, 1, 1, 0.8),
    Partial(2, 0.3, 0.2, 0.4),
    Partial(4, 0.45, 0.09, 0.1),
    Partial(6.27, 0.2, 0.04),
]
PLUCK = [Partial(n, 1 / n, 0.16 / n, 0.5 / n**0.7) for n in range(1, 15)]
GLINT = [Partial(n, 1 / n, sustain=1) for n in (1, 3, 5, 7, 9)]

RING = ((0, 64), (6, 40), (16, 22), (36, 8), (70, 0))
TREMOLO = ((0, 64), (6, 44), (12, 52), (18, 32), (24, 40), (30, 24), (36, 30), (48, 18), (96, 0))

INSTRUMENTS = (
    Instrument("kick", percussion.kick(LOW_RATE, 52, 0.2), 0.9),
    Instrument("snare", percussion.snare(LOW_RATE, 0.2, room=0.06), 0.75),
    Instrument("hat", percussion.hat(HIGH_RATE, 0.07), 0.55, pan=0.35),
    Instrument("open hat", percussion.hat(HIGH_RATE, 0.18), 0.42, pan=0.35),
    Instrument("drip", percussion.tom(LOW_RATE, 1175, 0.12, bend=-0.5), 0.28, pan=-0.6),
    Instrument("rubber bass", tone("D2", LOW_RATE, BASS, 0.26, 0.05), 0.6, ((0, 64), (2, 0)), held=True),
    *(
        Instrument(f"keys {kind}", tone("A3", BASE_RATE, chord(KEYS, kind), 0.2, 0.6), 0.9, TREMOLO, pan=-0.3)
        for kind in ("m7", "maj7", "7")
    ),
    Instrument(
        "pipe",
        tone("D5", HIGH_RATE, PIPE, 0.12, 0.03, attack=0.012),
        0.42,
        ((0, 64), (3, 20), (9, 0)),
        held=True,
        vibrato=0x92,
    ),
    Instrument("crystal", tone("D5", HIGH_RATE, BELL, 0.22, 0.03), 0.74, RING),
    Instrument("pluck", tone("D4", LOW_RATE, PLUCK, 0.14, 0.04), 0.52, ((0, 64), (5, 36), (16, 0))),
    Instrument("glint", tone("D5", HIGH_RATE, GLINT, 0.01, 0.03), 0.22, RING, pan=0.5),
)
KIT = {
    "K": ("kick", "C4"),
    "S": ("snare", "C4"),
    "H": ("hat", "C4"),
    "O": ("open hat", "C4"),
    "D": ("drip", "C4"),
    "E": ("drip", "G3"),
}

GROOVE = "K... S..k ..K. S... | K..k S... .kK. S..s"
FILL = "K... S..k ..K. S... | K..k S..s K.ss S.SS"
HATS = "H.hh H.h. H.hh H.O. | H.hh H.hD H.hh H.E."
DRIPS = "..D. .... .E.. ..d. | .... D..e .... ..h."

RIFF = "1:3 1:1? r:2 8:1 r:1 r:2 5 7:1 8:2 5:1? | 1:3 1:1? r:2 5 r:1 1? 3:2 1 7,"
WALK = "1:5 r:1 5:2 8:3 r:1 5:2 3"
COMP = "x:6 x:10? | r:2 x:4? x:4 x:6?"

OPENING = """
    r:2 A4 D5:1 r E5 F5:3 E5:2 D5 G#5 | /A5:8~ r:2 G5:1 F5:2 D5:3
    F5:3 A5 F5:2 D5:6~ r:2            | E5:3 G5 Bb5:2 A5 r:1 E5 C#5:4~
    r:2 A4 D5:1 r E5 F5:3 E5:2 D5 A5  | /B5:8~ r:2 A5:1 G5:2 F5:3
"""
QUESTION = "G5:3 Bb5 G5:2 D5:6~ Eb5:2 | /E5:6~ C#5:2 A4:4~ r"
ANSWER = "G5:3 Bb5 D6:2 C#6:3 A5 E5:2 | F5:2 E5:1 D5:9~ r:4"
VARIATION = """
    r:2 A4:1 C5 D5 r E5 F5:3 A5:1 F5 D5:2 G#5 | /A5:4 C6:2 /D6:4~ C6:1 A5:2 F5:3
    F5:2 A5:1 D6:3 A5:2 F5:1 G5 F5:2 D5:4~    | E5:2 G5:1 Bb5:3 C#6:2 Bb5:1 A5 G5 E5 C#5:4~
    r:2 A4:1 C5 D5 r E5 F5:3 A5:1 F5 D5:2 A5  | /B5:4 D6:4~ r:2 B5:1 A5 G5 F5:3
"""


def section(name: str, changes: Changes, lead: Part, **rhythm: Part) -> Section:
    """Adds the lead's echo and the power-up layer, which follow from the tune and the chords."""
    runs = figure("pluck", changes, "A3", "a:1 c? d b? e c? d e? a c? d b? f e? d c?")
    return Section(
        name,
        changes,
        lead=lead,
        echo=panned(echo(lead, changes, 3, 0.3), 0.65),
        runs=panned(runs, -0.6, -0.2, 0.2, 0.6, 0.2, -0.2),
        glints=figure("glint", changes, "G4", "r:4 5^c0:4 r:2 5^c0:2? 5^c0:2 r"),
        **rhythm,
    )


def intro() -> Section:
    changes = Changes("Dm7 | Ebmaj7 | Dm7 | A7")
    return section(
        "intro",
        changes,
        melody("crystal", "A5:6 D5 E5:4 | G5:6 D5:10 | A5:6 D5 F5:4 | E5:6 C#5:10"),
        drums=drums(KIT, "K... .... ..k. .... | % | K... ...k ..K. .... | K... ...k K.ss S.SS"),
        hats=drums(KIT, DRIPS, HATS),
        bass=figure("rubber bass", changes, "A1", f"1:14 r:2 | % | {RIFF}"),
        keys=figure("keys", changes, "F3", "x:16"),
    )


def theme(name: str, tune: str, last_chords: str) -> Section:
    changes = Changes(f"Dm7 | Dm7 | Bbmaj7 | A7 | Dm7 | G7 | {last_chords}")
    ending = "1:3 1:1? r:2 5 1:3 1:1? r:2 8 | 1:3 1:1? r:2 8 7 5 3 5"
    return section(
        name,
        changes,
        melody("pipe", tune),
        drums=drums(KIT, GROOVE, GROOVE, GROOVE, FILL),
        hats=drums(KIT, *[HATS] * 4),
        bass=figure("rubber bass", changes, "A1", f"{RIFF} | {RIFF} | {RIFF} | {ending}"),
        keys=figure("keys", changes, "F3", f"{COMP} | {COMP} | {COMP} | x:8 x? | x:6 x:10?"),
    )


def middle() -> Section:
    changes = Changes("Gm7 | Am7 | Bbmaj7 | Fmaj7 | Gm7 | Ebmaj7 | Bbmaj7 | A7")
    tune = """
        D6:6 Bb5 F5:2 G5      | E5:6 C6:10    | D6:6 A5 F5:2 G5      | A5:6 E5 C5:4
        D5:3 G5 Bb5:2 D6:4 F6 | D6:6 Bb5 G5:4 | A5:3 F5 D5:2 F5:4 A5 | G5:6 E5:2 C#5:4 A4
    """
    return section(
        "middle",
        changes,
        melody("crystal", tune),
        drums=drums(KIT, *["K... ..k. S... ...k"] * 6, FILL),
        hats=drums(KIT, *["H.h. O... H.hh H.D. | H.h. O... H.hE H.hh"] * 4),
        bass=figure("rubber bass", changes, "F1", f"{WALK} | % | % | % | % | % | % | 1:3 r:1 1:2 8 /7 5 3 5"),
        keys=figure("keys", changes, "F3", "x:10 x:6?"),
    )


def hollow() -> Section:
    changes = Changes("Dm7 | Ebmaj7 | Dm7 | A7")
    tune = "r:4 D6:2 A5 F5:8 | r:4 D6:2 Bb5 G5:8 | r:4 D6:2 A5 F5:4 D5 | E5:2 G5 Bb5 C#6:10"
    return section(
        "hollow",
        changes,
        scaled(melody("crystal", tune), 0.6, 0.9),
        drums=drums(KIT, "K... .... ..k. .... | % | K... .... ..K. ...k | K... s..s K.ss SsSS"),
        hats=drums(KIT, DRIPS, DRIPS),
        bass=figure("rubber bass", changes, "A1", "1:8 r:2 5 /8:3 r:1 | % | % | 1:6 r:2 1 3 5 7"),
        keys=figure("keys", changes, "F3", "x:16"),
    )


SCORE = Score(
    title="Cavern",
    bpm=108,
    channels=("drums", "hats", "bass", "keys", "lead", "echo", "runs", "glints"),
    intro=intro(),
    body=(
        theme("theme", OPENING + QUESTION, "Ebmaj7 | A7"),
        theme("answer", OPENING + ANSWER, "Ebmaj7 A7 | Dm7"),
        middle(),
        theme("variation", VARIATION + ANSWER, "Ebmaj7 A7 | Dm7"),
        hollow(),
    ),
    gain=1.01,
)


def build() -> bytes:
    return write_xm(SCORE, INSTRUMENTS, swing=1)
