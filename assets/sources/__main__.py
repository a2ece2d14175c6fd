"""Rebuilds assets/music and assets/sounds."""

from collections.abc import Callable
from pathlib import Path

from . import sounds
from .tunes import cavern, harbour, lantern, meadow, nightdrive, parade

BUILDERS: dict[str, Callable[[], bytes]] = {
    "music/meadow.p8song.json": meadow.build,
    "music/lantern.p8song.json": lantern.build,
    "music/cavern.xm": cavern.build,
    "music/harbour.mod": harbour.build,
    "music/nightdrive.it": nightdrive.build,
    "music/parade.mid": parade.build,
    "sounds/land.wav": sounds.land,
    "sounds/stomp.wav": sounds.stomp,
    "sounds/splash.wav": sounds.splash,
    "sounds/waves.ogg": sounds.waves,
}


def main() -> None:
    for name, build in BUILDERS.items():
        size = (Path(__file__).parents[1] / name).write_bytes(build())
        print(f"{name}: {size} bytes")


if __name__ == "__main__":
    main()
