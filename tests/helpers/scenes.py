"""Small sounds whose right output can be written down, and ways to hear an offline engine."""

import numpy as np
import pygame
import soundfile

import pygame_retroaudio as ra

RATE = 48000
RAMP = 240  # frames in the 5 ms that a stop or a level change takes


def sample(values, rate=RATE, **options):
    return ra.Sample.from_array(np.asarray(values, np.float32), rate, **options)


def steady(level=0.5, seconds=1.0, rate=RATE):
    return sample(np.full(round(seconds * rate), level), rate)


def sine(frequency, seconds=1.0, rate=RATE, level=0.5):
    return (level * np.sin(2 * np.pi * frequency * np.arange(round(seconds * rate)) / rate)).astype(
        np.float32
    )


def hiss(frames, channels=None, seed=0, level=0.5):
    shape = (frames,) if channels is None else (frames, channels)
    return np.random.default_rng(seed).uniform(-level, level, shape).astype(np.float32)


def write(path, values, rate=RATE):
    soundfile.write(path, values, rate, "FLOAT")
    return path


def hear(audio, frames):
    """A tick, and then that many frames in stereo."""
    audio.tick()
    return audio.render(frames)


def left(audio, frames):
    return hear(audio, frames)[:, 0]


def in_blocks(audio, frames, sizes):
    parts, index = [], 0
    while frames:
        parts.append(audio.render(min(sizes[index % len(sizes)], frames)))
        frames, index = frames - len(parts[-1]), index + 1
    return np.concatenate(parts) if parts else np.zeros((0, 2), np.float32)


def amplitude(signal, frequency, rate=RATE):
    window = np.blackman(len(signal))
    turns = np.exp(-2j * np.pi * frequency * np.arange(len(signal)) / rate)
    return 2 * abs((signal * window) @ turns) / window.sum()


def decibels(ratio):
    return 20 * np.log10(max(ratio, 1e-12))


def largest_step(signal):
    return np.abs(np.diff(signal)).max()


def posted(audio, kind):
    audio.tick()
    return pygame.event.get(kind)


def beeps(bpm=120, steps=16, patterns=1, loop=True):
    """A song with a short note on every beat, on its first channel."""
    beep = ra.Instrument(id="beep", envelope=ra.Envelope(attack=0, decay=0.05, sustain=0, release=0))
    notes = [ra.Note(step=step, note="A5", instrument_id="beep") for step in range(0, steps, 4)]
    pattern = ra.Pattern(id="a", steps=steps, pulse1=notes)
    return ra.Song(bpm=bpm, instruments=[beep], patterns=[pattern], sequence=["a"] * patterns, loop=loop)
