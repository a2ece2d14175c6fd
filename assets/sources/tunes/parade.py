"""Parade: a march in B flat for a small band, as General MIDI."""

from ..harmony import Changes
from ..notation import drums, figure, melody
from ..score import Part, Score, Section, scaled
from ..writers.midi import MidiPart, write_midi

MIDI_PARTS = {
    "trumpet": MidiPart(channel=0, program=56, volume=104, pan=56),
    "flute": MidiPart(channel=1, program=73, volume=100, pan=76),
    "horns": MidiPart(channel=2, program=60, volume=56, pan=40),
    "strings": MidiPart(channel=3, program=48, volume=66, pan=88),
    "bells": MidiPart(channel=4, program=9, volume=94, pan=96),
    "tuba": MidiPart(channel=5, program=58, volume=120),
    "drums": MidiPart(channel=9, program=0, volume=104),
}
KIT = {"K": ("bass drum", "C2"), "S": ("snare", "D2"), "C": ("crash", "C#3"), "T": ("tambourine", "F#3")}

MARCH = "K... S.ss K.s. S..."
STROLL = "K... t... k... T.t."
ROLL = "K... S.ss ssss SsSS"
REST = "." * 16

OOMPAH = "1:3 r:1 r:4 5,:3 r:1 r:4"
WALK = "1:3 r:1 5,:3 r:1 1:3 r:1 5,:3 r:1"
OFFBEATS = "r:4 {0}:2 r:2 r:4 {0}:2 {0}?"
HELD = "{0}:8 {0}"


def chords(changes: Changes, floor: str, rhythm: str) -> Part:
    return tuple(note for tone in "abc" for note in figure("", changes, floor, rhythm.format(tone)))


def crash(bars: int) -> Part:
    return drums(KIT, "C" + REST[1:], *[REST] * (bars - 1))


def intro() -> Section:
    changes = Changes("Bb | Bb | Gb Ab | F7")
    call = "r:16 | F4:3 F4:1 Bb4:4 F4:3 Bb4:1 D5:4 | Db5:6 Bb4:2 Eb5:6 C5:2 | F5:10~ r:2 F4 A4"
    return Section(
        "intro",
        changes,
        trumpet=melody("", call),
        horns=chords(changes, "F3", "r:16 | r:16 | {0}:7 r:1 {0}:7 r:1 | {0}:10 r:6"),
        tuba=figure("", changes, "F1", f"{OOMPAH} | % | 1:7 r:1 1:7 r:1 | 1:10 r:2 5:2 3"),
        drums=drums(KIT, MARCH, MARCH, "K... ..ss K... ..ss", ROLL),
    )


def theme() -> Section:
    changes = Changes("Bb | Eb Bb | Gm | C7 F | Bb | D7 Gm | Cm F7 | Bb")
    tune = """
        Bb4:3 D5:1 F5:4 D5:2 Bb4 C5 D5   | G5:4 Eb5:3 G5:1 F5:6~ r:2 | D5:3 Eb5:1 D5:2 Bb4 G4:4 Bb4:2 D5
        E5:3 D5:1 C5:2 Bb4 A4:4 F4:2 A4  | Bb4:3 D5:1 F5:4 D5:2 Bb4 D5 F5 | F#5:4 A5:3 F#5:1 G5:6~ D5:2
        Eb5:3 G5:1 Eb5:2 C5 A4 C5 F5 Eb5 | D5:4 Bb4:6~ r:6
    """
    return Section(
        "theme",
        changes,
        trumpet=melody("", tune),
        horns=chords(changes, "F3", OFFBEATS),
        tuba=figure("", changes, "A1", f"{OOMPAH} | {WALK}"),
        drums=drums(KIT, *[MARCH] * 7, "K... S... K... ....") + crash(8),
    )


def trio() -> Section:
    changes = Changes("Eb | Gm | Ab | Eb | Cm | Gm | Ab C7 | F7")
    tune = """
        G5:6 Bb5:2 Eb6:8~ | D6:4 Bb5:2 G5 D5:8~ | Eb5:2 Ab5 C6:4 Bb5:2 Ab5 G5 F5 | G5:4 Bb5:10~ r:2
        G5:6 C6:2 Eb6:8~  | D6:4 F6:2 D6 Bb5:8~ | C6:4 Ab5 G5:2 Bb5 E6:4         | F6:10~ r:6
    """
    return Section(
        "trio",
        changes,
        flute=melody("", tune),
        trumpet=melody("", "r:16 | % | % | % | % | % | % | r:12 F4:2 A4"),
        strings=chords(changes, "G3", HELD),
        bells=scaled(figure("", changes, "G5", "r:2 a? b c r:2 b? c d"), 0.7),
        tuba=figure("", changes, "A1", "1:6 r:2 5,:6 r:2"),
        drums=drums(KIT, *[STROLL] * 7, ROLL),
    )


def finale() -> Section:
    """The theme again, with the whole band and a descant."""
    plain = theme()
    descant = """
        r:8 Bb5:1 C6 D6 Eb6 F6:4 | G6:4 Bb5 D6:2 F6 D6 Bb5 | r:8 G5:1 A5 Bb5 C6 D6:4 | C6:4 E6 F6:8~
        r:8 Bb5:1 C6 D6 Eb6 F6:4 | D6:4 C6 Bb5:2 D6 G6:4   | G6:4 Eb6 C6 A5          | Bb5:4 D6:6~ r:6
    """
    return Section(
        "finale",
        plain.changes,
        **{**plain.parts, "drums": drums(KIT, *[MARCH] * 7, ROLL) + crash(8)},
        flute=scaled(melody("", descant), 0.6),
        strings=scaled(chords(plain.changes, "Bb3", HELD), 0.7),
        bells=figure("", plain.changes, "F5", "1:8 5"),
    )


SCORE = Score(
    title="Parade",
    bpm=120,
    channels=tuple(MIDI_PARTS),
    intro=intro(),
    body=(theme(), trio(), finale()),
    gain=1.0,
)


def build() -> bytes:
    return write_midi(SCORE, MIDI_PARTS)
