"""Describes sampled sound to the kernel. Runs on the game side."""

import cython
from cython import address, bint, cast, double, p_char, p_float, pointer, sizeof
from cython.cimports.libc.stdint import int32_t, int64_t
from cython.cimports.pygame_retroaudio.kernel.dsp.gather import unpack
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import Stereo
from cython.cimports.pygame_retroaudio.kernel.dsp.reader import MAX_SPEAKERS, Clip, Packing
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import (
    RA_FLOAT_MONO,
    RA_FLOAT_STEREO,
    RA_INT16_MONO,
    RA_INT16_STEREO,
    float32,
    ra_choose_loops,
    ra_is_stereo,
    ra_peak,
)
from cython.cimports.pygame_retroaudio.kernel.shared.blocks import Block, address_of

ra_choose_loops()


def make_ring_clip(data: object, rate: double) -> Block:
    """`data` is float32, of shape (channels, frames). It is filled as it plays, so its peak is taken to be 1."""
    block: Block = Block(sizeof(Clip), data)
    left: p_float = cast(p_float, address_of(data))
    frames: int64_t = data.shape[1]
    clip: pointer[Clip] = cast(pointer[Clip], block.address)
    clip.data.left = left
    clip.data.right = left + (frames if len(data) == 2 else 0)
    clip.frames, clip.rate, clip.peak = frames, rate, 1
    return block


def make_pcm_clip(data: object, rate: double, checked: bint) -> Block:
    """`data` is int16 or float32, of shape (frames, 1 or 2). Floats that are not `checked` may hold anything."""
    block: Block = Block(sizeof(Clip), data)
    clip: pointer[Clip] = cast(pointer[Clip], block.address)
    stereo: bint = data.shape[1] == 2
    clip.pcm, clip.frames, clip.rate = cast(p_char, address_of(data)), len(data), rate
    if data.itemsize == 2:
        clip.layout, clip.checked = RA_INT16_STEREO if stereo else RA_INT16_MONO, True
    else:
        clip.layout, clip.checked = RA_FLOAT_STEREO if stereo else RA_FLOAT_MONO, checked
    if clip.layout == RA_FLOAT_MONO and checked:
        clip.data.left = clip.data.right = cast(p_float, clip.pcm)
    clip.peak = _estimate_peak(clip)
    return block


def make_packed_clip(data: object, rate: double, gains: list) -> Block:
    """`data` is of shape (frames, channels), in any of SDL's formats. `gains` has a pair for each channel."""
    if not len(gains) == data.shape[1] <= MAX_SPEAKERS:
        raise ValueError(f"cannot mix down {data.shape[1]} channels")
    block: Block = Block(sizeof(Clip) + sizeof(Packing), data)
    clip: pointer[Clip] = cast(pointer[Clip], block.address)
    clip.pcm, clip.frames, clip.rate = cast(p_char, address_of(data)), len(data), rate
    clip.layout = RA_FLOAT_STEREO if len(gains) > 1 else RA_FLOAT_MONO
    clip.packing = cast(pointer[Packing], clip + 1)
    clip.packing.channels, clip.packing.width = len(gains), data.itemsize
    clip.packing.is_float, clip.packing.is_signed = data.dtype.kind == "f", data.dtype.kind != "u"
    for channel, (left, right) in enumerate(gains):
        clip.packing.gains[channel][0], clip.packing.gains[channel][1] = left, right
    clip.peak = _estimate_peak(clip)
    return block


@cython.cfunc
def _estimate_peak(clip: pointer[Clip]) -> float32:
    """Looks at 512 runs of 128 frames at most, spread evenly. That is all of a sound of up to 65,536 frames."""
    left = cython.declare(float32[128])
    right = cython.declare(float32[128])
    stride: int64_t = max(128, (clip.frames + 511) // 512)
    first: int64_t = 0
    peak: float32 = 0
    while first < clip.frames:
        count: int32_t = cast(int32_t, min(128, clip.frames - first))
        unpack(clip, Stereo(address(left[0]), address(right[0])), first, count)
        peak = max(peak, ra_peak(left, count), ra_peak(right, count) if ra_is_stereo(clip.layout) else 0)
        first += stride
    return peak
