"""The drum kit in FM, with filtered noise for snares, cymbals and shakers. Each drum is a note and a patch.

The high-pass on a snare rings at its cutoff, which gives the noise a drum's body.
"""

from ..shaping import FM
from .patches import HISS, METAL, SINE, Patch, band, fade, held, high, hit, patch, slide, trill


def _skin(ring: float, drop: float) -> Patch:
    """A drumhead, which slackens by `drop` semitones."""
    return patch(hit(ring), FM(1.6, 2.6, 0.7, fade(0.06, 0.1)), slide(-drop, ring / 2))


def _metal(ring: float, ratio: float, index: float) -> Patch:
    return patch(hit(ring), FM(ratio, index, 0, fade(ring / 2, 0.5)))


def _wood(ring: float) -> Patch:
    return patch(hit(ring), FM(2.7, 1.5, 0, fade(0.02, 0.1)))


KIT = {
    "High Q": ("C7", patch(hit(0.09), FM(1, 1.5), slide(-40, 0.05))),
    "Slap": ("C3", patch(HISS, hit(0.1), band(1700, 0.3))),
    "Scratch Push": ("C2", patch(HISS, hit(0.2, 0.02), band(1600, 0.6, -1.5, fade(0.12, 0.1)))),
    "Scratch Pull": ("C2", patch(HISS, hit(0.2, 0.02), band(500, 0.6, 1.5, fade(0.12, 0.1)))),
    "Sticks": ("A6", patch(hit(0.06), FM(1.37, 2.5, 0, fade(0.03, 0.3)))),
    "Square Click": ("C6", patch(hit(0.03), FM(2, 1.5))),
    "Metronome Click": ("E6", _wood(0.05)),
    "Metronome Bell": ("C7", _metal(0.5, 2.76, 0.8)),
    "Acoustic Bass Drum": ("A#2", patch(hit(0.22), FM(1.4, 3.5, 0.8, fade(0.03, 0.08)), slide(-14, 0.05))),
    "Bass Drum": ("E3", patch(hit(0.18), FM(1.4, 5, 0.9, fade(0.025, 0.07)), slide(-18, 0.045))),
    "Side Stick": ("A#4", patch(hit(0.07), FM(2.3, 4, 0.6, fade(0.03, 0.2)))),
    "Acoustic Snare": ("B1", patch(HISS, hit(0.25), high(190, 1))),
    "Hand Clap": ("C3", patch(HISS, hit(0.2, 0.008), band(1200, 0.3))),
    "Electric Snare": ("E2", patch(HISS, hit(0.22), high(230, 1))),
    "Low Floor Tom": ("F2", _skin(0.6, 5)),
    "Closed Hi-hat": ("F#4", patch(HISS, hit(0.09), high(6000, 0.15))),
    "High Floor Tom": ("G#2", _skin(0.55, 5)),
    "Pedal Hi-hat": ("D4", patch(HISS, hit(0.1, 0.005), high(5000, 0.15))),
    "Low Tom": ("B2", _skin(0.5, 5)),
    "Open Hi-hat": ("F#4", patch(HISS, hit(0.85), high(5200, 0.2))),
    "Low-mid Tom": ("D3", _skin(0.47, 5)),
    "High-mid Tom": ("F3", _skin(0.44, 5)),
    "Crash Cymbal 1": ("C4", patch(HISS, hit(1.8, 0.003), band(4600, 0.1))),
    "High Tom": ("G#3", _skin(0.4, 5)),
    "Ride Cymbal 1": ("F4", patch(HISS, hit(1.6), high(5200, 0.6))),
    "Chinese Cymbal": ("F3", patch(HISS, hit(1.3, 0.003), band(2100, 0.25))),
    "Ride Bell": ("F5", _metal(1, 3.43, 3.2)),
    "Tambourine": ("E4", patch(HISS, hit(0.25, 0.004), band(6500, 0.7))),
    "Splash Cymbal": ("E4", patch(HISS, hit(0.9, 0.002), band(5600, 0.2))),
    "Cowbell": ("C#5", _metal(0.2, 2.48, 1.4)),
    "Crash Cymbal 2": ("A3", patch(HISS, hit(2, 0.003), band(3900, 0.15))),
    "Vibraslap": ("D6", patch(hit(1), FM(1.37, 2.5), trill(56, 0, -9))),
    "Ride Cymbal 2": ("D#4", patch(HISS, hit(1.7), high(4500, 0.6))),
    "High Bongo": ("A4", _skin(0.14, 1)),
    "Low Bongo": ("E4", _skin(0.18, 1)),
    "Muted High Conga": ("F4", _skin(0.09, 2)),
    "Open High Conga": ("D#4", _skin(0.28, 1)),
    "Low Conga": ("A3", _skin(0.33, 1)),
    "High Timbale": ("G4", patch(hit(0.35), FM(2.3, 3, 0.5, fade(0.1, 0.25)))),
    "Low Timbale": ("C4", patch(hit(0.4), FM(2.3, 3, 0.5, fade(0.12, 0.25)))),
    "High Agogo": ("A5", _metal(0.3, 3.6, 1.1)),
    "Low Agogo": ("E5", _metal(0.35, 3.6, 1.1)),
    "Cabasa": ("F#4", patch(HISS, hit(0.11, 0.015), high(5500))),
    "Maracas": ("F#4", patch(HISS, hit(0.06, 0.005), high(4800, 0.1))),
    "Short Whistle": ("D7", patch(SINE, held(0.008, 0.04, 0.8, 0.09), trill(70, 0, -1))),
    "Long Whistle": ("B6", patch(SINE, held(0.008, 0.05, 0.8, 0.38), trill(70, 0, -1))),
    "Short Guiro": ("A1", patch(METAL, hit(0.14, 0.01), band(2800, 0.4))),
    "Long Guiro": ("C1", patch(METAL, hit(0.4, 0.12), band(2500, 0.4))),
    "Claves": ("D7", patch(hit(0.09), FM(2.7, 0.3))),
    "High Wood Block": ("B5", _wood(0.1)),
    "Low Wood Block": ("F5", _wood(0.12)),
    "Muted Cuica": ("D5", patch(hit(0.2, 0.015), FM(1, 0.8), slide(5, 0.1))),
    "Open Cuica": ("G4", patch(hit(0.4, 0.015), FM(1, 1), slide(-7, 0.25))),
    "Muted Triangle": ("D8", _metal(0.14, 0.57, 0.8)),
    "Open Triangle": ("D8", _metal(1.3, 0.57, 0.8)),
    "Shaker": ("E4", patch(HISS, hit(0.1, 0.02), band(5800, 0.25))),
    "Jingle Bell": ("C4", patch(METAL, hit(0.55, 0.006), high(5000, 0.4), trill(47, 0, 3, 1, 4))),
    "Bell Tree": ("C8", patch(hit(1.5, 0.01), FM(0.71, 0.8), trill(16, *range(0, -25, -1)))),
    "Castanets": ("C3", patch(HISS, hit(0.05), band(2200, 0.75))),
    "Muted Surdo": ("E2", _skin(0.17, 3)),
    "Open Surdo": ("D2", _skin(0.75, 2)),
}
