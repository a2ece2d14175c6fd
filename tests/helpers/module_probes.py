"""Measurements of a module's sound, and libopenmpt called directly, to compare with."""

import ctypes
from pathlib import Path

import numpy as np
import pygame
from scenes import mean_hertz
from tiny_modules import frequency

import pygame_retroaudio as ra
from pygame_retroaudio.native.libraries import openmpt_library

PYGAME_XM = Path(pygame.__file__).parent / "examples" / "data" / "surfonasinewave.xm"
CORPUS_MODULES = ("another_life.it", "blue_damage.mod", "mm2flash.s3m", "rhino_sting.xm")


def run(audio, seconds):
    """Hands over the calls made so far, renders, and collects the reports."""
    audio.tick()
    sound = audio.render(round(seconds * audio.sample_rate))
    audio.tick()
    return sound


def play(data, seconds, tracker, rate=48000, volume=0.5, subsong=0):
    """Played turned down, to stay under the limiter, and turned up again. A power of two makes that exact."""
    with ra.RetroAudio(output="offline", sample_rate=rate, tracker=tracker) as audio:
        audio.music.volume = volume
        run(audio, 0.1)
        audio.music.play(data, subsong=subsong)
        return run(audio, seconds) / volume


def strengths(sound, rate=48000):
    """The amplitude of each of the tiny modules' notes, found within a quarter of a semitone."""
    window = np.hanning(len(sound))
    spectrum = np.abs(np.fft.rfft(sound.mean(axis=1) * window, 2**16)) * 2 / window.sum()
    hertz = np.fft.rfftfreq(2**16, 1 / rate)
    return {note: spectrum[np.abs(hertz / frequency(note) - 1) < 0.015].max() for note in (0, 4, 7, 11, 12)}


def notes_in(sound, rate=48000):
    """Which of the tiny modules' notes a sound holds."""
    return {note for note, strength in strengths(sound, rate).items() if strength > 0.005}


def pitch(sound, rate=48000):
    """The frequency of a single tone in stereo."""
    return mean_hertz(sound.mean(axis=1), rate)


def beats():
    """The (bar, beat) of each BEAT event since the last call."""
    return [(event.bar, event.beat) for event in pygame.event.get(ra.BEAT)]


def libopenmpt_output(data, frames, rate=48000):
    """A looping module as the library plays it by default, through calls that the engine does not use."""
    library = ctypes.CDLL(openmpt_library()._name)
    library.openmpt_module_create_from_memory2.restype = ctypes.c_void_p
    size = ctypes.c_size_t(len(data))
    handle = library.openmpt_module_create_from_memory2(
        data, size, library.openmpt_log_func_silent, *[None] * 6
    )
    module = ctypes.c_void_p(handle)
    library.openmpt_module_set_repeat_count(module, -1)
    sound = np.zeros((frames, 2), np.float32)
    place = ctypes.c_void_p(sound.ctypes.data)
    library.openmpt_module_read_interleaved_float_stereo(module, rate, ctypes.c_size_t(frames), place)
    library.openmpt_module_destroy(module)
    return sound
