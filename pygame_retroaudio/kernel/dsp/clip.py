"""Describes sampled sound to the kernel. Runs on the game side."""

from cython import cast, double, p_float, pointer, sizeof
from cython.cimports.libc.stdint import int64_t
from cython.cimports.pygame_retroaudio.kernel.dsp.reader import Clip
from cython.cimports.pygame_retroaudio.kernel.shared.blocks import Block, address_of


def make_clip(data: object, rate: double, peak: double) -> Block:
    """`data` is float32, of shape (channels, frames)."""
    block: Block = Block(sizeof(Clip), data)
    left: p_float = cast(p_float, address_of(data))
    frames: int64_t = data.shape[1]
    clip: pointer[Clip] = cast(pointer[Clip], block.address)
    clip.data.left = left
    clip.data.right = left + (frames if len(data) == 2 else 0)
    clip.frames, clip.rate, clip.peak = frames, rate, peak
    return block
