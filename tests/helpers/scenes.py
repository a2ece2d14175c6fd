"""Small sounds whose right output can be written down, ways to hear an offline engine, and measurements."""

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


def listen(audio, seconds):
    """As `left`, for a time and in double precision."""
    return left(audio, round(seconds * RATE)).astype(float)


def in_blocks(audio, frames, sizes):
    parts, index = [], 0
    while frames:
        parts.append(audio.render(min(sizes[index % len(sizes)], frames)))
        frames, index = frames - len(parts[-1]), index + 1
    return np.concatenate(parts) if parts else np.zeros((0, 2), np.float32)


def amplitude(signal, frequency, rate=RATE, taper=np.blackman):
    window = taper(len(signal))
    turns = np.exp(-2j * np.pi * frequency * np.arange(len(signal)) / rate)
    return 2 * abs((signal * window) @ turns) / window.sum()


def strongest_hertz(signal, below=RATE):
    """To a quarter of a hertz."""
    return np.abs(np.fft.rfft(signal * np.hanning(len(signal)), 4 * RATE)[: 4 * below]).argmax() / 4


def rising_times(signal, rate=RATE):
    """When the signal crosses zero upwards, in seconds, to a fraction of a frame."""
    before = np.flatnonzero((signal[:-1] < 0) & (signal[1:] >= 0))
    return (before + signal[before] / (signal[before] - signal[before + 1])) / rate


def mean_hertz(signal, rate=RATE):
    """The frequency of a single tone, from its rising zero crossings."""
    times = rising_times(signal, rate)
    return (len(times) - 1) / (times[-1] - times[0])


def butterworth(frequency, cutoff, high=False):
    """The gain of a second-order digital Butterworth filter."""
    ratio = np.tan(np.pi * frequency / RATE) / np.tan(np.pi * cutoff / RATE)
    return (ratio**2 if high else 1) / np.sqrt(1 + ratio**4)


def rms(signal):
    return np.sqrt(np.mean(np.square(signal)))


def decibels_over(signal, reference):
    return 20 * np.log10(np.std(signal) / np.std(reference))


def decibels(ratio):
    return 20 * np.log10(np.maximum(ratio, 1e-12))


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
