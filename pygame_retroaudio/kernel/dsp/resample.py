"""Works out the frames that lie between a clip's own.

Both ways write up to `most` frames to `out`, whose sides are the same for mono, and return how many. Neither moves
the reader. Frames near an end are gathered into a window first, so the inner loops never check bounds.
"""

import cython
from cython import NULL, address, cast, p_float, pointer, sizeof, void
from cython.cimports.libc.stdint import int16_t, int32_t, int64_t, uint32_t, uint64_t
from cython.cimports.libc.string import memset
from cython.cimports.pygame_retroaudio.kernel.dsp.gather import gather, is_plain_run
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import Stereo
from cython.cimports.pygame_retroaudio.kernel.dsp.reader import Reader, reader_ahead, reader_until
from cython.cimports.pygame_retroaudio.kernel.dsp.sinc import sinc_filter
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import (
    RA_INT16_MONO,
    RA_OVERREAD,
    RA_SECTION_TAPS,
    RA_SINC_MAX_COUNT,
    float32,
    ra_choose_loops,
    ra_deinterleave_int16,
    ra_linear,
    ra_planes,
    ra_sinc,
    ra_sinc_section,
    ra_split_high_low,
    ra_to_int16,
)
from cython.cimports.pygame_retroaudio.kernel.shared.context import WINDOW, Context
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import LINEAR

ra_choose_loops()


def resample_simple(
    reader: pointer[Reader], context: pointer[Context], out: Stereo, most: int32_t
) -> int32_t:
    """Linear or nearest."""
    clear: int64_t = reader_ahead(reader) - 1 - RA_OVERREAD
    data: Stereo = reader.clip.data
    count: int32_t
    if data.left != NULL and clear > 0:
        count = reader_until(reader, clear, most)
        data = Stereo(data.left + (reader.position >> 32), data.right + (reader.position >> 32))
    else:
        count = reader_until(reader, min(reader_ahead(reader), WINDOW - 2 - RA_OVERREAD), most)
        data = _gather_window(reader, context, 0, _span(reader, count) + 2)
    _interpolate(reader, out.left, data.left, count)
    if out.right != out.left:
        _interpolate(reader, out.right, data.right, count)
    return count


def resample_sinc(reader: pointer[Reader], context: pointer[Context], out: Stereo, most: int32_t) -> int32_t:
    frames: int64_t = min(reader_ahead(reader), WINDOW - RA_SECTION_TAPS)
    count: int32_t = reader_until(reader, frames, min(most, RA_SINC_MAX_COUNT))
    section: pointer[ra_sinc_section] = sinc_filter(address(context.sinc), reader.level)
    offset: int64_t = 1 - reader.reach
    memset(out.left, 0, count * sizeof(float32))
    if out.right != out.left:
        memset(out.right, 0, count * sizeof(float32))
    while section != NULL:
        _add_section(reader, context, out, section, offset, count)
        offset += section.taps
        section = section.next
    return count


def _span(reader: pointer[Reader], count: int32_t) -> int32_t:
    """The whole frames between the first and the last of the next `count` outputs."""
    return cast(int32_t, (cast(uint32_t, reader.position) + reader.step * (count - 1)) >> 32)


def _gather_window(
    reader: pointer[Reader], context: pointer[Context], offset: int64_t, frames: int32_t
) -> Stereo:
    window: Stereo = Stereo(address(context.window_left[0]), address(context.window_right[0]))
    gather(reader, window, offset, frames)
    return window


def _interpolate(reader: pointer[Reader], out: p_float, data: p_float, count: int32_t) -> void:
    position: uint64_t = cast(uint32_t, reader.position)
    i: int32_t
    if reader.interpolation == LINEAR:
        ra_linear(out, data, position, reader.step, count)
    else:
        for i in range(count):
            out[i] = data[(position + reader.step * i + (cast(uint64_t, 1) << 31)) >> 32]


def _add_section(
    reader: pointer[Reader],
    context: pointer[Context],
    out: Stereo,
    section: pointer[ra_sinc_section],
    offset: int64_t,
    count: int32_t,
) -> void:
    """The filter takes two planes of 16 bits: a 16-bit clip's sides, or the high and low bits of one float side."""
    frames: int32_t = _span(reader, count) + section.taps
    sides: int32_t = 1 if out.right == out.left else 2
    side: int32_t
    planes = cython.declare(ra_planes)
    planes.frames[0] = context.planes[0]
    planes.frames[1] = context.planes[1]
    if reader.clip.layout >= RA_INT16_MONO:
        planes.count = sides
        planes.out[0], planes.out[1] = out.left, out.right
        planes.gains[0] = planes.gains[1] = 1.0 / (1 << 15)
        _find_integers(reader, context, address(planes), offset, frames)
        ra_sinc(address(planes), section, cast(uint32_t, reader.position), reader.step, count)
        return
    window: Stereo = _gather_window(reader, context, offset, frames)
    planes.count = 2
    planes.gains[0], planes.gains[1] = 1.0 / (1 << 10), 1.0 / (1 << 25)
    for side in range(sides):
        ra_split_high_low(planes.frames[0], planes.frames[1], window.right if side else window.left, frames)
        planes.out[0] = planes.out[1] = out.right if side else out.left
        ra_sinc(address(planes), section, cast(uint32_t, reader.position), reader.step, count)


def _find_integers(
    reader: pointer[Reader],
    context: pointer[Context],
    planes: pointer[ra_planes],
    offset: int64_t,
    frames: int32_t,
) -> void:
    """Fills the planes with a 16-bit clip's frames, or points a mono plane at the clip itself."""
    first: int64_t = cast(int64_t, reader.position >> 32) + offset
    pcm: pointer[int16_t] = cast(pointer[int16_t], reader.clip.pcm)
    side: int32_t
    if not is_plain_run(reader, offset, frames):
        window: Stereo = _gather_window(reader, context, offset, frames)
        for side in range(planes.count):
            ra_to_int16(planes.frames[side], window.right if side else window.left, frames)
    elif planes.count == 1:
        planes.frames[0] = pcm + first
    else:
        ra_deinterleave_int16(planes.frames[0], planes.frames[1], pcm + 2 * first, frames)
