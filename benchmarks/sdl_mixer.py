"""SDL_mixer through pygame as a peer: the disk driver with no delay, less its idle cost."""

import os
import statistics
import tempfile
import time
from pathlib import Path

import pygame

from .measure import BLOCK, RATE, Scene, in_own_process


def sdl_mixer_cost() -> float:
    """Microseconds for a block of 32 panned voices, in whichever of 16-bit and float is faster."""
    with tempfile.TemporaryDirectory() as folder:
        disk = {
            "SDL_AUDIODRIVER": "disk",
            "SDL_DISKAUDIOFILE": str(Path(folder, "out")),
            "SDL_DISKAUDIODELAY": "0",
        }
        return min(in_own_process(__name__, **disk))


def _block_cost(size: int) -> float:
    """The processor time of the whole process, over the blocks that it wrote meanwhile."""
    out = Path(os.environ["SDL_DISKAUDIOFILE"])
    costs = []
    for _ in range(9):
        first, start = out.stat().st_size, time.process_time()
        time.sleep(0.03)
        blocks = (out.stat().st_size - first) / (BLOCK * 2 * abs(size) // 8)
        costs.append((time.process_time() - start) / max(blocks, 1) * 1e6)
    return statistics.median(costs)


def _measure(size: int) -> float:
    pygame.mixer.init(RATE, size, 2, BLOCK, allowedchanges=0)
    pygame.mixer.set_num_channels(32)
    scene = Scene(dtype="float32" if size == 32 else "int16", channels=2)
    idle = _block_cost(size)
    for index, (sound, pan, _) in enumerate(scene.voices()):
        channel = pygame.mixer.Channel(index)
        channel.play(pygame.mixer.Sound(buffer=sound.tobytes()), loops=-1)
        channel.set_volume(min(1 - pan, 1), min(1 + pan, 1))
    busy = _block_cost(size)
    pygame.mixer.quit()
    return busy - idle


if __name__ == "__main__":
    print(_measure(-16), _measure(32))
