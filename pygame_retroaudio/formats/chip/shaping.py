"""What changes an instrument's tone while a note sounds: FM, a filter and a duty sweep.

A file holds them under "shaping". Files from other tools have a "filter" of their own, which must stay ignored.
"""

from typing import Literal, TypeAlias

from .parts import Envelope
from .reading import Given, JsonPlace
from .rules import FLAG, LEVEL, instance_of, number, one_of, optional
from .value import Value, chip_type, declare, never

FilterType: TypeAlias = Literal["lowpass", "highpass", "bandpass"]

_ENVELOPE = optional(instance_of(Envelope))


@chip_type()
class FM(Value):
    """Frequency modulation: a second, unheard sine wave bends the instrument's wave, and so adds overtones."""

    ratio: float = declare(number(0.125, 32.0), default=1.0)
    """That sine's frequency over the note's, from 0.125 to 32. Whole numbers sound clean, and others like bells."""
    index: float = declare(number(0.0, 32.0), default=2.0)
    """How far it bends the wave, from 0 to 32 radians. More is brighter."""
    feedback: float = declare(LEVEL, default=0.0, save_default=never)
    """How much it bends itself, from 0 to 1. More is buzzier."""
    envelope: Envelope | None = declare(_ENVELOPE, default=None)
    """Scales `index` and `feedback` through each note. With None they are steady."""


@chip_type()
class Filter(Value):
    """A resonant filter for an instrument. It falls by 12 dB an octave, or as a "bandpass" by 6 on each side."""

    type: FilterType = declare(one_of(FilterType), default="lowpass")
    """Whether it keeps what is below the cutoff ("lowpass"), above it ("highpass") or near it ("bandpass")."""
    cutoff: float = declare(number(20.0, 20000.0), default=1000.0)
    """From 20 to 20,000 Hz."""
    resonance: float = declare(LEVEL, default=0.0, save_default=never)
    """How much it rings at the cutoff, from 0 to 1."""
    envelope: Envelope | None = declare(_ENVELOPE, default=None)
    """Moves the cutoff through each note. With None it is steady."""
    octaves: float = declare(number(-10.0, 10.0), default=2.0, save_default=lambda filter: filter.envelope)
    """How far the top of the envelope raises the cutoff, from -10 to 10."""
    tracking: float = declare(LEVEL, default=0.0, save_default=never)
    """How far the cutoff follows the note, from 0 to 1. With 1 it doubles for each octave above C4."""


@chip_type()
class DutySweep(Value):
    """Moves a pulse wave's duty in a straight line, from the waveform's own at the start of each note."""

    to: float = declare(number(0.01, 0.99), default=0.125)
    """The duty that it reaches, from 0.01 to 0.99."""
    time: float = declare(number(0.005, 60.0), default=0.5)
    """The seconds that takes, from 0.005 to 60."""
    repeat: bool = declare(FLAG, default=False, save_default=never)
    """Whether it then goes back and forth, rather than staying there."""


def read_shaping(instrument: Given, place: JsonPlace) -> Given:
    """Those of an instrument's `fm`, `filter` and `duty_sweep` that its file gives."""
    if "octaves" in instrument.get("filter", ()) and "envelope" not in instrument["filter"]:
        place.at("filter", "octaves").warn("it has no effect without 'envelope'")
    built: Given = {}
    for name, kind in (("fm", FM), ("filter", Filter), ("duty_sweep", DutySweep)):
        if (given := instrument.get(name)) is not None:
            if "envelope" in given:
                given["envelope"] = Envelope(**given["envelope"])
            built[name] = kind(**given)
    return built
