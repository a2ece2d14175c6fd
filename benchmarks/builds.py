"""`python -m benchmarks.builds` times the installed kernel, to compare it with another compiler's.

Each figure is the least of many short runs, which a busy machine disturbs less than it does a median.
"""

import time
from collections.abc import Callable
from functools import partial

import pygame_retroaudio as ra

from .measure import BLOCK, MUSIC, Scene
from .mixing import our_mixer
from .music import ours as our_music


def with_effects() -> Callable[[], object]:
    audio = ra.RetroAudio("offline")
    audio.music.play(MUSIC / "meadow.p8song.json")
    bus = audio.buses.music
    bus.echo, bus.eq, bus.bitcrush, bus.lowpass = ra.Echo(0.1), ra.EQ(3, -3, 6), ra.Bitcrush(), 3000
    audio.tick()
    return partial(audio.render, BLOCK)


def plays() -> Callable[[], object]:
    audio = ra.RetroAudio("offline")
    coin = ra.Sfx.preset("coin", seed=1)

    def frame() -> None:
        for _ in range(10):
            audio.play(coin)
        audio.tick()
        audio.render(1)

    return frame


def main() -> None:
    works = {
        "32 voices of 48 kHz float mono": our_mixer(Scene()),
        "32 voices of 48 kHz float mono, pitched, linear": our_mixer(Scene(pitched=True), "linear"),
        "32 voices of 44.1 kHz 16-bit mono": our_mixer(Scene(44100, "int16")),
        "32 voices of 44.1 kHz 16-bit mono, pitched": our_mixer(Scene(44100, "int16", 1, True)),
        "32 voices of 44.1 kHz 16-bit stereo, pitched": our_mixer(Scene(44100, "int16", 2, True)),
        "32 voices of 44.1 kHz float mono, pitched": our_mixer(Scene(44100, "float32", 1, True)),
        "A four-channel chip song": our_music(MUSIC / "meadow.p8song.json"),
        "That song through four effects": with_effects(),
        "Ten plays and a tick": plays(),
    }
    least = dict.fromkeys(works, float("inf"))
    for _ in range(200):
        for name, work in works.items():
            start = time.perf_counter()
            for _ in range(20):
                work()
            least[name] = min(least[name], (time.perf_counter() - start) / 20)
    for name, seconds in least.items():
        print(f"{seconds * 1e6:7.1f} us  {name}")


if __name__ == "__main__":
    main()
