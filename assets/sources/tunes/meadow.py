"""Meadow: a bouncing tune in G major. The power-up layer is pulse2; the rest stands without it."""

from ..harmony import Changes
from ..notation import drums, figure, melody
from ..score import Score, Section, scaled
from ..writers.chip import NOISE, Patch, pulse, vibrato, write_song

# A triangle with some second harmonic, so that the bass carries on small speakers.
ROUND = [8, 10, 12, 14, 15, 15, 15, 14, 13, 12, 11, 10, 9, 9, 8, 8]
ROUND += [15 - level for level in reversed(ROUND)]

PATCHES = (
    Patch("lead", "pulse1", pulse(0.25), (0.002, 0.2, 0.5, 0.07), 0.62, vibrato(0.25, 6.5, after=0.22)),
    Patch("reed", "pulse1", pulse(0.5), (0.012, 0.35, 0.65, 0.12), 0.46, vibrato(0.22, 6, after=0.22)),
    Patch("chord", "pulse1", pulse(0.5), (0.002, 0.18, 0.2, 0.04), 0.42, {"arpeggioSpeed": 40}),
    Patch("spark", "pulse2", pulse(0.125), (0.002, 0.14, 0.35, 0.06), 0.56),
    Patch("bass", "wave", {"type": "custom", "wavetable": ROUND}, (0.002, 0.18, 0.5, 0.03), 0.9),
    Patch("kick", "noise", NOISE, (0.001, 0.08, 0, 0.01), 0.7, {"slide": -30, "slideTime": 0.04}),
    Patch("snare", "noise", NOISE, (0.001, 0.11, 0, 0.01), 0.46, {"slide": -5, "slideTime": 0.1}),
    Patch("hat", "noise", NOISE, (0.001, 0.03, 0, 0.01), 0.24),
    Patch("crash", "noise", NOISE, (0.001, 0.38, 0, 0.01), 0.3),
)
KIT = {"K": ("kick", "C1"), "S": ("snare", "A2"), "H": ("hat", "G4"), "C": ("crash", "C4")}

BEAT = "K.H. S.H. K.K. S.H."
SKIP = "K.H. S.Hh .hK. S.Hh"
FILL = "K.H. S.H. K.Ss S.SS"
CRASH = "C... S.H. K.K. S.H."
HALF = "K.h. H.h. S.h. H.K."
THEME_DRUMS = drums(KIT, CRASH, SKIP, BEAT, SKIP, BEAT, SKIP, BEAT, FILL)

BOUNCE = "1:2 r:1 1? 8:2 5 1 3 8 5"
SPLIT = "1:2 r:1 1? 8:2 5 1 r:1 1? 8:2 5"
STROLL = "1:4 r:2 5 8:4 5:2 3"
SPARKLE = "a:2 c:1 d b:2 d a:2 c:1 d e:2 c"

OPENING = """
    D5:3 G5 A5:2 B5 r G5 A5 | B5:3 F#5 D5:2 F#5:4 @chord B4^37:2 r @lead
    E5:3 G5 A5:2 C6 r B5 G5 | A5:6 F#5:2 @chord D5^47:2 r @lead F#5 E5
    D5:3 G5 A5:2 B5 r G5 B5
"""
QUESTION = """
    E6:3 D6 B5:2 G5:4 r:2 E5 | A5:3 C6 B5:2 A5 r F#5 D5
    B5:4 G5:2 r @chord D5^47:2 r @lead F#5:1 E5 C5:2
"""
ANSWER = """
    D#6:3 B5 A5:2 F#5:4 r:2 B5 | E6:3 C6 G5:2 D6 r C6 A5
    G5:6 r:2 @chord G4^47:2 r:1 B4^38:3 D5^59:2
"""
FLOURISH = """
    D5:2 E5:1 G5:3 A5:2 B5 D6:1 B5 G5:2 A5  | B5:3 F#5 D5:2 F#5 B5:1 F#5 D5:2 B4
    E5:2 F#5:1 G5:3 A5:2 C6 E6:1 C6 B5:2 G5 | A5:4 D6:2 A5 F#5:1 G5 A5:2 F#5 E5
    D5:2 E5:1 G5:3 A5:2 B5 D6:1 B5 G5:2 B5
"""


def intro() -> Section:
    changes = Changes("G | C | Eb F | D7")
    tune = """
        G4:2 B4:1 D5:3 G5:2 r @chord G4^47 r G4^47 @lead
        G4:2 C5:1 E5:3 G5:2 r @chord G4^59 r G4^59 @lead
        G5:3 Eb5 Bb5:2 A5:3 F5 C6:2 | D6:6 r:2 C6 A5 F#5 E5
    """
    return Section(
        "intro",
        changes,
        pulse1=melody("lead", tune),
        pulse2=figure("spark", changes, "C4", SPARKLE),
        wave=figure("bass", changes, "C2", f"1:3 5 8:2 r 1 r 1 | % | {SPLIT} | 1:6 r:2 D2 E2 F#2 A2"),
        noise=drums(KIT, "K..K ..S. ..H. ..H. | % | K..K ..S. K..K ..S. | C... .... s.ss SsSS"),
    )


def theme(name: str, tune: str, last_chords: str, last_bass: str) -> Section:
    changes = Changes(f"G | Bm | C | D | G | {last_chords}")
    walk = "1:2 r:1 1? 8:2 5 1 3 5 F#2"
    bass = "|".join([BOUNCE, BOUNCE, BOUNCE, walk, BOUNCE, BOUNCE, SPLIT, last_bass])
    return Section(
        name,
        changes,
        pulse1=melody("lead", tune),
        pulse2=figure("spark", changes, "C4", SPARKLE),
        wave=figure("bass", changes, "D2", bass),
        noise=THEME_DRUMS,
    )


def middle() -> Section:
    changes = Changes("C | D | Bm | Em | Am | Cm | A7 | D7")
    tune = """
        E5:6 G5:2 C6:4 B5:2 C6 | A5:6 F#5:2 D5:8     | D5:6 F#5:2 B5:4 A5:2 B5 | G5:6 E5:2 B4:8
        C5:4 E5 A5 G5:2 A5     | G5:6 Eb5:2 C5:4 Eb5 | E5:3 G5 A5:6 C#6:4      | D6:6 r:2 C6 A5 F#5 E5
    """
    counter = """
        C5:6 E5:2 E5:4 G5  | F#5:6 D5:2 A5:1 B5 A5:2 F#5 A5
        B4:6 D5:2 D5:4 F#5 | E5:6 B4:2 G5:1 A5 G5:2 E5 G5
        A4:4 C5 C5 E5      | Eb5:6 C5:2 G4:4 C5
        C#5:3 E5 G5:6 E5:4 | F#5:4 A5:1 F#5 D5:2 A5 F#5 D5 C5
    """
    return Section(
        "middle",
        changes,
        pulse1=melody("reed", tune),
        pulse2=melody("spark", counter),
        wave=figure(
            "bass", changes, "D2", f"{STROLL} | % | % | % | % | % | {BOUNCE} | 1:2 1 r 1 C3 B2 A2 F#2"
        ),
        noise=drums(KIT, "C... H.h. S.h. H.K.", *[HALF] * 5, BEAT, "K.S. K.S. ssSs SsSS"),
    )


def bridge() -> Section:
    changes = Changes("Em | C | Em | D | Em | C | Eb | F")
    tune = """
        E5:1 r E5 r G5:2 E5:1 D5 E5:2 r B4 D5 | @chord r:2 C5^47 r C5^47:1 r:2 E5^38:3 r:4 @lead
        E5:1 r E5 r G5:2 E5:1 D5 E5:2 r G5 B5 | @chord r:2 D5^47 r D5^47:1 r:2 F#5^38:3 r:4 @lead
        B5:1 r B5 r D6:2 B5:1 A5 B5:2 r G5 B5 | C6:3 G5 E5:2 G5:6 r:2
        Bb5:3 G5 Eb5:2 G5 Bb5 Eb6:4           | C6:3 A5 F5:2 C6:1 A5 F5 C5 A4:2 C5
    """
    bass = "1:2 r 1 r 5 r 8 7 | 1:2 5 8 5 1 8 5 3"
    return Section(
        "bridge",
        changes,
        pulse1=scaled(melody("lead", tune), 0.8, 1.0),
        pulse2=scaled(figure("spark", changes, "C4", "r:2 d r c r d r e:1 d"), 0.8, 1.0),
        wave=figure("bass", changes, "Eb2", f"{bass} | {bass} | {BOUNCE} | % | 1:2 8 1 8 1 8 1 8 | %"),
        noise=drums(
            KIT,
            *["K... H... K... H..h | K.h. S... .hK. S..."] * 2,
            BEAT,
            SKIP,
            "K.S. K.S. K.S. K.S. | S.ss S.ss SsSs SSSS",
        ),
    )


SCORE = Score(
    title="Meadow",
    bpm=150,
    channels=("pulse1", "pulse2", "wave", "noise"),
    intro=intro(),
    body=(
        theme("theme", OPENING + QUESTION, "Em | Am D | G D7", "1:2 r 5 3 1 A2 G2 F#2"),
        theme("answer", OPENING + ANSWER, "B7 | C D | G", "1:2 r 5 8 1 r:1 A2:3 B2:2"),
        middle(),
        theme("flourish", FLOURISH + ANSWER, "B7 | C D | G", "1:2 r 5 8 B2 A2 G2 F#2"),
        bridge(),
    ),
    gain=0.53,
)


def build() -> bytes:
    return write_song(SCORE, PATCHES)
