"""Copies a reader's frames as floats, in the order that they are heard. Offsets count from its current frame."""

from cython import NULL, address, bint, cast, p_char, p_float, pointer, sizeof, void
from cython.cimports.libc.stdint import int32_t, int64_t, uint8_t, uint16_t
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import Stereo
from cython.cimports.pygame_retroaudio.kernel.dsp.reader import (
    EDGE,
    Clip,
    Edge,
    Packing,
    Reader,
    clip_is_stereo,
    reader_ahead,
)
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import (
    RA_LOUDEST,
    float32,
    ra_choose_loops,
    ra_frame_bytes,
    ra_unpack,
)

ra_choose_loops()


def unpack(clip: pointer[Clip], out: Stereo, first: int64_t, count: int32_t) -> void:
    """The frames must lie within the clip. Mono fills only the left side."""
    if clip.packing != NULL:
        _mix_down(clip, out, first, count)
        return
    if clip.data.left == NULL:
        ra_unpack(clip.layout, out.left, out.right, clip.pcm + first * ra_frame_bytes(clip.layout), count)
        return
    memcpy(out.left, clip.data.left + first, count * sizeof(float32))
    if clip_is_stereo(clip):
        memcpy(out.right, clip.data.right + first, count * sizeof(float32))


def is_plain_run(reader: pointer[Reader], offset: int64_t, count: int32_t) -> bint:
    """Whether these frames are heard just as the clip holds them, so that they need not be gathered."""
    first: int64_t = cast(int64_t, reader.position >> 32) + offset
    return (
        first >= (reader.loop_start if reader.jumped else 0)
        and offset + count <= reader_ahead(reader)
        and (reader.before == NULL or reader.travelled + offset >= 0)
        and reader.after == NULL
    )


def gather(reader: pointer[Reader], out: Stereo, offset: int64_t, count: int32_t) -> void:
    """Goes round the loop. Outside the clip there is silence, unless the reader has an edge there."""
    first: int64_t = reader.travelled + offset
    i: int32_t
    _gather_own(reader, out, cast(int64_t, reader.position >> 32) + offset, count)
    if reader.before != NULL and first < 0:
        for i in range(cast(int32_t, min(-first, count))):
            _take_from_edge(reader.before, -1 - (first + i), out, i)
    if reader.after != NULL and first + count > reader.end:
        for i in range(cast(int32_t, max(reader.end - first, 0)), count):
            _take_from_edge(reader.after, first + i - reader.end, out, i)


def _mix_down(clip: pointer[Clip], out: Stereo, first: int64_t, count: int32_t) -> void:
    packing: pointer[Packing] = clip.packing
    i: int32_t
    channel: int32_t
    for i in range(count):
        left: float32 = 0
        right: float32 = 0
        for channel in range(packing.channels):
            value: float32 = _sample_at(packing, clip.pcm, (first + i) * packing.channels + channel)
            left += packing.gains[channel][0] * value
            right += packing.gains[channel][1] * value
        out.left[i] = min(max(left, -RA_LOUDEST), RA_LOUDEST)
        if packing.channels > 1:
            out.right[i] = min(max(right, -RA_LOUDEST), RA_LOUDEST)


def _sample_at(packing: pointer[Packing], pcm: p_char, index: int64_t) -> float32:
    """Flipping the top bit turns a signed integer into an unsigned one."""
    if packing.is_float:
        value: float32 = cast(p_float, pcm)[index]
        return min(max(value, -RA_LOUDEST), RA_LOUDEST) if value == value else 0
    if packing.width == 4:
        return cast(pointer[int32_t], pcm)[index] / 2147483648.0
    if packing.width == 2:
        return (cast(pointer[uint16_t], pcm)[index] ^ 0x8000 * packing.is_signed) / 32768.0 - 1
    return (cast(pointer[uint8_t], pcm)[index] ^ 0x80 * packing.is_signed) / 128.0 - 1


def _gather_own(reader: pointer[Reader], out: Stereo, first: int64_t, count: int32_t) -> void:
    length: int64_t = reader.loop_end - reader.loop_start
    jumps: int64_t = reader.jumps
    taken: int64_t
    if reader.jumped and first < reader.loop_start:
        taken = min((reader.loop_start - first + length - 1) // length, reader.jumped)
        first += taken * length
        jumps += taken
    while count:
        if jumps and first >= reader.loop_end:
            taken = min((first - reader.loop_start) // length, jumps)
            first -= taken * length
            jumps -= taken
        end: int64_t = reader.loop_end if jumps else reader.clip.frames
        run: int32_t = (
            count if first >= end else cast(int32_t, min(-first if first < 0 else end - first, count))
        )
        if 0 <= first < end:
            unpack(address(reader.clip), out, first, run)
        else:
            memset(out.left, 0, run * sizeof(float32))
            memset(out.right, 0, run * sizeof(float32))
        out = Stereo(out.left + run, out.right + run)
        count -= run
        first += run


def _take_from_edge(edge: pointer[Edge], distance: int64_t, out: Stereo, index: int32_t) -> void:
    """Only a step of more than 9 reads past an edge. It gets the last frame again."""
    out.left[index] = edge.sides[0][min(distance, EDGE - 1)]
    out.right[index] = edge.sides[1][min(distance, EDGE - 1)]
