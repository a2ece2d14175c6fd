"""Single notes from our General MIDI bank."""

from scenes import listen
from soundfont import TAIL, usual_hold

import pygame_retroaudio as ra
from pygame_retroaudio.formats.chip import general_midi


def hertz(key):
    return 440 * 2 ** ((key - 69) / 12)


def bank_note(audio, voicing, program, key, hold=None):
    """A program of None is the drum kit. As in a tune, the volume is applied after the envelope."""
    hold = hold or usual_hold(program)
    if program is None:
        sfx = general_midi.drum(key, voicing)
    else:
        sfx = general_midi.program(program, voicing).sfx(ra.frequency_to_note(hertz(key)), hold)
    voice = audio.play(
        sfx.replace(instrument=sfx.instrument.replace(volume=1)), volume=sfx.instrument.volume / 2
    )
    wave = listen(audio, hold + TAIL)
    voice.stop()
    listen(audio, 0.01)
    return wave
