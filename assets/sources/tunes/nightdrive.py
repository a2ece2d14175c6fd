"""Night Drive: synthwave in F minor."""

from .. import percussion
from ..harmony import Changes
from ..notation import drums, figure, melody
from ..score import Part, Score, Section, echo, panned, scaled
from ..synthesis import Partial, chorus, tone
from ..writers.it import write_it
from ..writers.tracker import Instrument

MESSAGE = """\
NIGHT DRIVE

An empty road, the town behind you
and one more hour of dark.

F minor, 100 BPM. Every sample is made
of sine waves and noise. Solo the pads
to hear them duck under each kick.

Written for pygame_retroaudio. MIT licence.
"""

LOW_RATE, MIDDLE_RATE, HIGH_RATE = 16000, 22050, 32000

BASS = [Partial(n, 1 / n, 0.3 / n**0.8, 0.6 / n**0.9) for n in range(1, 33)]
STRINGS = [Partial(n, 1 / n / (1 + (n / 9) ** 2), sustain=1) for n in range(1, 21)]
BRASS = [Partial(n, 1 / n / (1 + (n / 8) ** 2), 0.08, 0.8) for n in range(1, 15)]
PLUCK = [Partial(n, (1 if n % 2 else 0.4) / n, 0.2 / n, 0.5 / n) for n in range(1, 16)]
GLASS = [Partial(1, 1, 1, 0.8), Partial(2, 0.4, 0.1, 0.5), Partial(3, 0.25, 0.08, 0.3), Partial(8, 0.2, 0.03)]

# A bar of the pads dipping on each beat, as if the kick drove a compressor.
PUMP = (
    *((24 * beat + tick, level) for beat in range(4) for tick, level in ((0, 18), (10, 58), (22, 64))),
    (98, 0),
)

INSTRUMENTS = (
    Instrument("kick", percussion.kick(LOW_RATE, 48, 0.24), 0.95),
    Instrument("gated snare", percussion.snare(MIDDLE_RATE, 0.27, room=0.24), 0.7),
    Instrument("hat", percussion.hat(HIGH_RATE, 0.08), 0.55, pan=0.3),
    Instrument("tom", percussion.tom(LOW_RATE, 131, 0.24, bend=0.8), 0.7),
    Instrument(
        "crash", percussion.cymbal(HIGH_RATE, 0.22), 0.33, ((0, 64), (6, 34), (24, 12), (70, 0)), pan=-0.3
    ),
    Instrument("saw bass", tone("F2", LOW_RATE, BASS, 0.2, 0.04), 0.75, ((0, 64), (4, 52), (14, 0))),
    Instrument("pumping pad", tone("C4", LOW_RATE, chorus(STRINGS, 8, 0.4), 0.02, 0.8, 0.015), 0.3, PUMP),
    Instrument("pluck", tone("F4", MIDDLE_RATE, PLUCK, 0.13, 0.03), 0.38, ((0, 64), (5, 30), (14, 0))),
    Instrument(
        "brass lead",
        tone("F5", MIDDLE_RATE, chorus(BRASS, 8, 0.33), 0.1, 0.3, attack=0.01),
        0.7,
        ((0, 64), (4, 24), (14, 0)),
        held=True,
        vibrato=0x94,
    ),
    Instrument(
        "glass", tone("C5", MIDDLE_RATE, GLASS, 0.16, 0.03), 0.62, ((0, 64), (8, 42), (30, 18), (80, 0))
    ),
)
KIT = {
    "K": ("kick", "C4"),
    "S": ("gated snare", "C4"),
    "H": ("hat", "C4"),
    "C": ("crash", "C4"),
    "T": ("tom", "F4"),
    "M": ("tom", "C4"),
    "L": ("tom", "G#3"),
}

REST = ".... .... .... ...."
FOUR = "K... K... K... K..."
BACKBEAT = ".... S... .... S..."
EIGHTHS = "h.H. h.H. h.H. h.Hh"
SIXTEENTHS = "hhHh hhHh hhHh hhHh"
CRASH = "C... .... .... ...."
TOM_FILL = ".... .... TT.M M.LL"

CRUISE = "1:2? 1 1? 1 1? 1 1? 8"
GALLOP = "1:1? 1? 8 1 1? 1? 8 1 1? 1? 8 1 1? 1 8 5"
ARPEGGIO = "a:1 b? c d? c b? d c? a b? c d? e d? c b?"

HOOK = """
    F5:3 Ab5 C6:6~ Bb5:2 Ab5 | Bb5:3 G5 Eb5:6~ F5:2 G5 | Ab5:3 G5 F5:2 /C6:8~ | r:2 C6 Eb6 C6 Bb5:3 Ab5 Eb5:2
    F5:3 Ab5 C6:6~ Bb5:2 Ab5
"""
QUESTION = "Bb5:3 G5 Eb5:6~ G5:2 Bb5 | /C6:6~ Bb5:2 G5:4 F5 | G5:4 E5:8~ r:4"
ANSWER = "Bb5:3 Db6 Eb6:6~ Db6:2 Eb6 | /F6:6~ Eb6:2 C6:4 Ab5:2 G5 | F5:12~ r:4"


def section(name: str, changes: Changes, lead: Part, sparkle: tuple[float, float], **rhythm: Part) -> Section:
    """Adds the pads, the echoes and an arpeggio whose level moves between the two in `sparkle`."""
    arpeggio = scaled(figure("pluck", changes, "F4", ARPEGGIO), *sparkle)
    return Section(
        name,
        changes,
        low_pad=panned(figure("pumping pad", changes, "G3", "a:16"), -0.7),
        middle_pad=panned(figure("pumping pad", changes, "G3", "b:16"), 0.7),
        high_pad=figure("pumping pad", changes, "G3", "c:16"),
        arpeggio=panned(arpeggio, -0.5),
        arpeggio_echo=panned(echo(arpeggio, changes, 3, 0.5), 0.7),
        lead=lead,
        lead_echo=panned(echo(lead, changes, 3, 0.3), 0.6, -0.6),
        **rhythm,
    )


def intro() -> Section:
    changes = Changes("Fm | Fm | Db | Eb")
    return section(
        "intro",
        changes,
        melody("glass", "r:16 | r:8 C6:4? G5? | Ab5:16? | r:8 Bb5:4? G5?"),
        (0.5, 1.0),
        kick=drums(KIT, "k... k... k... k... | %", FOUR, FOUR),
        hats=drums(KIT, REST, REST, EIGHTHS, EIGHTHS),
        toms=panned(drums(KIT, REST, REST, REST, TOM_FILL), -0.5, -0.4, 0, 0.1, 0.4, 0.5),
        bass=scaled(figure("saw bass", changes, "Bb1", CRUISE), 0.7, 1.0),
    )


def verse() -> Section:
    changes = Changes("Fm | Fm | Db | Db | Bbm | Bbm | Csus4 | C")
    tune = """
        r:4 C5:2 F5 G5:3 Ab5 G5:2   | F5:6 C5:10     | r:4 Db5:2 F5 G5:3 Ab5 Bb5:2 | Ab5:6 F5:10
        r:4 Db5:2 F5 Bb5:3 C6 Db6:2 | C6:3 Bb5 F5:10 | G5:6 F5 C5:4                | E5:6 G5 C6:4
    """
    return section(
        "verse",
        changes,
        melody("glass", tune),
        (0.6, 0.8),
        kick=drums(KIT, *[FOUR] * 8),
        snare=drums(KIT, *[BACKBEAT] * 7, ".... S... ..s. S.SS"),
        hats=drums(KIT, *[EIGHTHS] * 8),
        toms=drums(KIT, CRASH),
        bass=figure("saw bass", changes, "Bb1", f"{CRUISE} | 1:2? 1 1? 1 1? 8 5 3"),
    )


def refrain(name: str, ending: str, last_chords: str) -> Section:
    changes = Changes(f"Db | Eb | Fm | Ab | Db | {last_chords}")
    return section(
        name,
        changes,
        melody("brass lead", HOOK + ending),
        (1.0, 1.0),
        kick=drums(KIT, *[FOUR] * 3, "K... K... K... K.k.", *[FOUR] * 4),
        snare=drums(KIT, *[BACKBEAT] * 7, ".... S... .... ...."),
        hats=drums(KIT, *[SIXTEENTHS] * 8),
        toms=drums(KIT, CRASH, REST, REST, REST, CRASH, REST, REST, TOM_FILL),
        bass=figure("saw bass", changes, "Ab1", GALLOP),
    )


def tunnel() -> Section:
    changes = Changes("Bbm | Fm | Gb | Db | Bbm | Fm | Gb | Ab")
    tune = """
        Db6:6 C6 Bb5:4              | Ab5:6 C5:10       | Bb5:6 Ab5 Gb5:4  | F5:6 Ab4:10
        @brass_lead Db5:6 F5 /Bb5:4 | Ab5:6~ /C6:8~ r:2 | Db6:6~ Bb5 Gb5:4 | Ab5:4 /C6:4 Eb6:6~ r:2
    """
    return section(
        "tunnel",
        changes,
        scaled(melody("glass", tune), 0.75, 0.95),
        (0.7, 1.0),
        kick=drums(KIT, *["K... .... ..k. ...."] * 4, *[FOUR] * 4),
        snare=drums(KIT, *[REST] * 4, ".... .... S... .... | %", BACKBEAT, "s.s. s.s. ssss SSSS"),
        hats=drums(KIT, *["..h. ..h. ..h. ..h."] * 4, *[EIGHTHS] * 4),
        toms=drums(KIT, CRASH),
        bass=figure("saw bass", changes, "Gb1", f"1:6 1:4? 1 8:2? | % | % | % | {CRUISE} | % | % | {GALLOP}"),
    )


SCORE = Score(
    title="Night Drive",
    bpm=100,
    channels=(
        *("kick", "snare", "hats", "toms", "bass", "low_pad", "middle_pad", "high_pad"),
        *("arpeggio", "arpeggio_echo", "lead", "lead_echo"),
    ),
    intro=intro(),
    body=(
        verse(),
        refrain("refrain", QUESTION, "Eb | Csus4 | C"),
        tunnel(),
        refrain("last refrain", ANSWER, "Eb | Fm | Csus4"),
    ),
    gain=0.96,
)


def build() -> bytes:
    return write_it(SCORE, INSTRUMENTS, MESSAGE)
