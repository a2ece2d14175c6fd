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
    """Frequency modulation (FM), which gives an instrument the tones of bells, brass and electric pianos.

    A second sine wave, which is not heard itself, bends the instrument's wave. It works on every waveform but
    noise. Each argument is also an attribute. See docs/chip-format.md#fm.

    Args:
        ratio: That sine's frequency divided by the note's, from 0.125 to 32. Try 1 for brass and basses, 2
            for a hollow tone and 3.5 for a bell.
        index: How far it bends the wave, from 0 to 32 radians. More is brighter.
        feedback: How much it bends itself, from 0 to 1. More is buzzier.
        envelope: An `Envelope` that scales `index` and `feedback` through each note. With None they are
            steady.
    """

    ratio: float = declare(number(0.125, 32.0), default=1.0)
    index: float = declare(number(0.0, 32.0), default=2.0)
    feedback: float = declare(LEVEL, default=0.0, save_default=never)
    envelope: Envelope | None = declare(_ENVELOPE, default=None)


@chip_type()
class Filter(Value):
    """A filter for an instrument, which makes it duller or thinner by removing high or low tones.

    It falls by 12 dB an octave, or as a "bandpass" by 6 on each side. Each argument is also an attribute. See
    docs/chip-format.md#the-filter.

    Args:
        type: "lowpass" keeps what is below the cutoff, "highpass" what is above it, and "bandpass" what is
            near it.
        cutoff: The frequency at which it starts to work, from 20 to 20000 Hz.
        resonance: How much it rings at the cutoff, from 0 to 1.
        envelope: An `Envelope` that moves the cutoff through each note, for a "wah". With None it is steady.
        octaves: How far the top of that envelope raises the cutoff, from -10 to 10 octaves.
        tracking: How far the cutoff follows the note, from 0 to 1. With 1 it doubles for each octave above
            C4.
    """

    type: FilterType = declare(one_of(FilterType), default="lowpass")
    cutoff: float = declare(number(20.0, 20000.0), default=1000.0)
    resonance: float = declare(LEVEL, default=0.0, save_default=never)
    envelope: Envelope | None = declare(_ENVELOPE, default=None)
    octaves: float = declare(number(-10.0, 10.0), default=2.0, save_default=lambda filter: filter.envelope)
    tracking: float = declare(LEVEL, default=0.0, save_default=never)


@chip_type()
class DutySweep(Value):
    """Moves the `duty` of a pulse wave during each note, so that its tone shimmers.

    It moves in a straight line, starting from the duty of the instrument's `Waveform`. Each argument is also
    an attribute.

    Args:
        to: The duty that it reaches, from 0.01 to 0.99.
        time: The seconds that it takes to get there, from 0.005 to 60.
        repeat: With True it then goes back and forth. With False it stays there.
    """

    to: float = declare(number(0.01, 0.99), default=0.125)
    time: float = declare(number(0.005, 60.0), default=0.5)
    repeat: bool = declare(FLAG, default=False, save_default=never)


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
