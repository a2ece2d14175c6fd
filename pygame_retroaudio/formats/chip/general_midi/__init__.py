"""Our General MIDI bank: 128 programs and a drum kit, each voiced for a sound chip and for FM."""

from functools import cache

from ....arguments import choice
from ..instrument import Instrument, Sfx
from .listing import DRUMS, PROGRAMS

VOICINGS = ("chip", "fm")


@cache
def program(number: int, voicing: str) -> Instrument:
    """The instrument for a program, which is counted from 0 to 127."""
    if choice("voicing", voicing, VOICINGS) == "chip":
        from .chip_programs import PATCHES
    else:
        from .fm_programs import PATCHES

    name, *volumes = PROGRAMS[number]
    return Instrument(name, name, volume=volumes[VOICINGS.index(voicing)], **PATCHES[name])


@cache
def drum(key: int, voicing: str) -> Sfx | None:
    """What a key plays on the drum channel, if anything. It ends by itself, however long the key is held."""
    if choice("voicing", voicing, VOICINGS) == "chip":
        from .chip_drums import KIT
    else:
        from .fm_drums import KIT

    if key not in DRUMS:
        return None
    name, *volumes = DRUMS[key]
    note, patch = KIT[name]
    instrument = Instrument(name, name, volume=volumes[VOICINGS.index(voicing)], **patch)
    return instrument.sfx(note, round(instrument.envelope.attack + instrument.envelope.decay, 3))
