"""Small themes, and measurements of what they sound like."""

import json
import wave

import numpy as np
from scenes import RATE, listen, rising_times

import pygame_retroaudio as ra

FLAT = {"a": 0, "d": 0, "s": 0, "r": 0}


def tone(freq=1000, dur=100, **fields):
    """A step that is a plain sine, which swings from -0.5 to 0.5."""
    return {"freq": freq, "dur": dur, "wave": "sine", "vel": 1, "env": FLAT} | fields


def document(**sounds):
    """A theme's JSON. A sound can be given whole, as a list of steps or as one step."""
    whole = {}
    for name, sound in sounds.items():
        steps = sound if isinstance(sound, list) else [sound]
        whole[name] = sound if "steps" in sound else {"steps": steps}
    return {"sounds": whole}


def theme_of(**sounds):
    return ra.Theme.from_dict(document(**sounds))


def write_theme(path, **sounds):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(document(**sounds), indent=1))
    return path


def write_wav(path, level, frames):
    """A mono file that holds one level."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with wave.open(str(path), "wb") as file:
        file.setparams((1, 2, RATE, frames, "NONE", ""))
        file.writeframes(np.full(frames, round(level * 32768), "<i2").tobytes())


def hear(audio, sound, tail=0.0):
    """One sound, played from a theme of its own."""
    audio.ui.theme = theme_of(it=sound)
    audio.ui.play("it")
    return listen(audio, audio.ui.theme.duration("it") + tail)


def times(signal):
    return np.arange(len(signal)) / RATE


def amplitude(signal, hertz):
    """The amplitude of one partial, whose frequency is a number or is given for each frame."""
    phase = 2 * np.pi * np.cumsum(np.broadcast_to(hertz, signal.shape)) / RATE
    window = np.hanning(len(signal))
    return 2 * abs(np.sum(signal * window * np.exp(-1j * phase))) / window.sum()


def cycles(signal):
    """The middle time, the frequency and the amplitude of each cycle of a sine."""
    rising = np.flatnonzero((signal[:-1] < 0) & (signal[1:] >= 0))
    crossings = rising_times(signal)
    lengths = np.diff(crossings)
    energies = np.add.reduceat(signal**2, rising + 1)[:-1]
    return crossings[:-1] + lengths / 2, 1 / lengths, np.sqrt(2 * energies / (lengths * RATE))


def loudness(signal):
    """The loudest 200 ms in dB, with the K weighting of ITU-R BS.1770."""
    padded = np.pad(signal, RATE // 4)
    delay = np.exp(-2j * np.pi * np.fft.rfftfreq(len(padded)))
    shelf = np.polyval([1.19839281085285, -2.69169618940638, 1.53512485958697], delay) / np.polyval(
        [0.73248077421585, -1.69065929318241, 1], delay
    )
    rumble = np.polyval([1, -2, 1], delay) / np.polyval([0.99007225036621, -1.99004745483398, 1], delay)
    energy = np.cumsum(np.fft.irfft(np.fft.rfft(padded) * shelf * rumble, len(padded)) ** 2)
    window = RATE // 5
    return 10 * np.log10(np.max(energy[window:] - energy[:-window]) / window)
