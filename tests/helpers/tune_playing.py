"""Small MIDI files played by a plain triangle wave, whose level and pitch are easy to work out."""

import io

import mido
import numpy as np
from chip_measure import TRIANGLE, between
from scenes import RATE, amplitude, hear

import pygame_retroaudio as ra

TICKS_A_SECOND = 1000  # at the default tempo of 120


def note(time, length, key=69, velocity=127, channel=0):
    return [
        (time, mido.Message("note_on", note=key, velocity=velocity, channel=channel)),
        (time + length, mido.Message("note_off", note=key, channel=channel)),
    ]


def control(time, number, value, channel=0):
    return [(time, mido.Message("control_change", control=number, value=value, channel=channel))]


def message(time, kind, **fields):
    return [(time, mido.Message(kind, **fields))]


def meta(time, kind, **fields):
    return [(time, mido.MetaMessage(kind, **fields))]


def midi_bytes(*parts, length=None):
    """Times are seconds, so long as the tempo stays at 120."""
    timed = sorted(
        (item for part in parts for item in part), key=lambda item: round(item[0] * TICKS_A_SECOND)
    )
    midi = mido.MidiFile(ticks_per_beat=TICKS_A_SECOND // 2)
    track, last = midi.add_track(), 0
    for time, event in timed + ([] if length is None else meta(length, "end_of_track")):
        tick = round(time * TICKS_A_SECOND)
        track.append(event.copy(time=tick - last))
        last = tick
    file = io.BytesIO()
    midi.save(file=file)
    return file.getvalue()


def load_tune(*parts, length=None):
    with ra.RetroAudio("offline") as audio:
        return audio.load(io.BytesIO(midi_bytes(*parts, length=length)))


def plain_tune(*parts, length=None, instrument=TRIANGLE):
    return load_tune(*parts, length=length).replace(instruments={0: instrument})


def stereo(audio, seconds):
    return hear(audio, round(seconds * RATE)).astype(float)


def played(tune, seconds, **options):
    with ra.RetroAudio("offline") as audio:
        audio.music.play(tune, **options)
        return stereo(audio, seconds)


def strength(wave, key, start, end):
    """The amplitude at one key's frequency."""
    return amplitude(between(wave, start, end), 440 * 2 ** ((key - 69) / 12), taper=np.hanning)
