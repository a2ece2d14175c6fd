"""The time and the memory that loading an effect takes, beside `pygame.mixer.Sound`. Linux only."""

import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pygame
import soundfile

import pygame_retroaudio as ra

from .measure import Row, in_own_process, race
from .startup import megabytes

PEER = "pygame.mixer.Sound"
MIXER_RATE = 44100  # pygame's default, at which it has nothing to convert in a CD-quality file
# A name, and the suffix, the rate and the channels.
KINDS = {
    "16-bit WAV in the mixer's format": ("wav", MIXER_RATE, 2),
    "16-bit mono WAV at 22 kHz": ("wav", 22050, 1),
    "16-bit stereo WAV at 48 kHz": ("wav", 48000, 2),
    "16-bit stereo WAV at 96 kHz": ("wav", 96000, 2),
    "16-bit 5.1 WAV": ("wav", MIXER_RATE, 6),
    "FLAC": ("flac", MIXER_RATE, 2),
    "Ogg Vorbis": ("ogg", MIXER_RATE, 2),
    "MP3": ("mp3", MIXER_RATE, 2),
    "Opus": ("opus", 48000, 2),
}
SECONDS = (1, 10)
COPIES = 200


def rows() -> Iterator[Row]:
    ours, peers = _loader("ours"), _loader("pygame")
    with tempfile.TemporaryDirectory() as folder:
        for name, (suffix, rate, channels) in KINDS.items():
            paths = [_write(Path(folder, f"{length}.{suffix}"), length, rate, channels) for length in SECONDS]
            for length, path in zip(SECONDS, paths, strict=True):
                our_time, peer_time = race(partial(ours, path), partial(peers, path), calls=3, rounds=15)
                yield Row(f"Loading {length} s of {name}", our_time, peer_time, "µs", PEER, 1.2)
            (our_size,), (peer_size,) = (
                in_own_process(__name__, who, paths[0]) for who in ("ours", "pygame")
            )
            yield Row(f"Memory for {COPIES} effects of 1 s of {name}", our_size, peer_size, "MB", PEER, 1.15)
    pygame.mixer.quit()


def _loader(who: str) -> Callable[[str], object]:
    if who == "ours":
        return ra.RetroAudio("offline").load
    os.environ["SDL_AUDIODRIVER"] = "dummy"
    pygame.mixer.init(MIXER_RATE, -16, 2, allowedchanges=0)
    return pygame.mixer.Sound


def _write(path: Path, seconds: int, rate: int, channels: int) -> str:
    """A tone in each channel over noise, so that the codecs have work to do."""
    turns = np.arange(seconds * rate)[:, None] / rate * (220 + 110 * np.arange(channels))
    level = min(0.3, 1 / channels)
    sound = level * np.sin(2 * np.pi * turns) + np.random.default_rng(1).normal(0, 0.02, turns.shape)
    format, subtype = ("OGG", "OPUS") if path.suffix == ".opus" else (None, None)
    with soundfile.SoundFile(path, "w", rate, channels, subtype, format=format) as file:
        for second in np.split(sound, seconds):
            file.write(second)
    return str(path)


def _memory(who: str, path: str) -> float:
    """Growth of the resident size, after a first load has brought in the decoder."""
    load = _loader(who)
    held = [load(path)]
    before = megabytes()
    held += [load(path) for _ in range(COPIES)]
    return megabytes() - before


if __name__ == "__main__":
    print(_memory(*sys.argv[1:]))
