"""Reads sampled sound at any speed, round its loop."""

from cython import NULL, address, bint, cast, double, p_float, pointer, sizeof, void
from cython.cimports.libc.math import ceil
from cython.cimports.libc.stdint import int32_t, int64_t, uint32_t, uint64_t
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import Stack, Stereo
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import (
    RA_OVERREAD,
    float32,
    ra_choose_loops,
    ra_frame_bytes,
    ra_is_stereo,
    ra_linear,
    ra_sinc,
    ra_unpack,
)
from cython.cimports.pygame_retroaudio.kernel.shared.context import SINC_TABLES, WINDOW, Context, SincTable
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import LINEAR, SINC

ra_choose_loops()


def reader_open(
    reader: pointer[Reader], clip: pointer[Clip], interpolation: int32_t, output_rate: double
) -> void:
    memset(reader, 0, sizeof(Reader))
    reader.clip = clip[0]
    reader.interpolation = interpolation
    reader_set_speed(reader, 1, output_rate)


def reader_open_ring(
    reader: pointer[Reader], left: p_float, right: p_float, frames: int32_t, rate: double, output_rate: double
) -> void:
    ring: Clip = Clip(Stereo(left, right), frames, rate, 1, NULL, 0, True)
    reader_open(reader, address(ring), SINC, output_rate)
    reader.loop_end = frames


def reader_set_speed(reader: pointer[Reader], speed: double, output_rate: double) -> void:
    # Rounded up, so that a place which falls on a whole frame is never read as the frame before.
    reader.step = cast(uint64_t, ceil(speed * reader.clip.rate / output_rate * 4294967296.0))


def reader_until(reader: pointer[Reader], frames_ahead: int64_t, most: int32_t) -> int32_t:
    """How many frames can be put out, up to `most`, before the reader has passed `frames_ahead` more."""
    if frames_ahead <= 0:
        return 0
    distance: uint64_t = (cast(uint64_t, min(frames_ahead, 1 << 30)) << 32) - cast(uint32_t, reader.position)
    if distance >= reader.step * most:
        return most
    return cast(int32_t, (distance + reader.step - 1) // reader.step)


def reader_lookahead(reader: pointer[Reader], context: pointer[Context]) -> int32_t:
    """How many frames after the current one the interpolation reads."""
    if reader_copying(reader):
        return 0
    return _sinc_table(reader, context).taps // 2 if reader.interpolation == SINC else 1


def reader_advance(reader: pointer[Reader], distance: uint64_t) -> void:
    reader.travelled += (cast(uint32_t, reader.position) + distance) >> 32
    reader.position += distance
    if reader.loop_end and cast(int64_t, reader.position >> 32) >= reader.loop_end:
        start: uint64_t = cast(uint64_t, reader.loop_start) << 32
        reader.position = start + (reader.position - start) % (
            (cast(uint64_t, reader.loop_end) << 32) - start
        )
        reader.wrapped = True


def reader_next(
    reader: pointer[Reader], context: pointer[Context], out: pointer[Stereo], most: int32_t
) -> int32_t:
    """Points `out` at the next frames and returns how many: up to `most`, and 0 only at the end."""
    index: int64_t = reader.position >> 32
    ahead: int64_t = reader_ahead(reader)
    data: Stereo = reader.clip.data
    count: int32_t
    if ahead <= 0:
        return 0
    out.left = out.right = context.left
    if _is_stereo(address(reader.clip)):
        out.right = context.right
    if reader_copying(reader):
        count = cast(int32_t, min(ahead, most))
        if data.left == NULL:
            _unpack(address(reader.clip), out[0], index, count)
        else:
            out[0] = Stereo(data.left + index, data.right + index)
    else:
        reach: int32_t = reader_lookahead(reader, context)
        first: int64_t = index - (reach - 1)
        clear: int64_t = ahead - reach - RA_OVERREAD
        if data.left != NULL and clear > 0 and first >= (reader.loop_start if reader.wrapped else 0):
            count = reader_until(reader, clear, most)
            data = Stereo(data.left + first, data.right + first)
        else:
            # The frames go through a window, so that the inner loops know no layouts and no edges.
            count = reader_until(reader, min(ahead, WINDOW - 2 * reach - RA_OVERREAD), most)
            last: int32_t = cast(int32_t, (cast(uint32_t, reader.position) + reader.step * (count - 1)) >> 32)
            data.left = context.window_left
            data.right = context.window_right
            _gather(reader, data, first, last + 2 * reach if count else 0)
        _resample(reader, context, out.left, data.left, count)
        if out.right != out.left:
            _resample(reader, context, out.right, data.right, count)
    reader_advance(reader, reader.step * count)
    return count


def reader_stack(
    reader: pointer[Reader], stack: pointer[Stack], left: float32, right: float32, count: int32_t
) -> bint:
    """Stacks the next frames under these gains in place of `reader_next`, if they are a plain run."""
    clip: pointer[Clip] = address(reader.clip)
    if not (reader_copying(reader) and clip.pcm != NULL and clip.checked and reader_ahead(reader) > count):
        return False
    stack.layouts[stack.size] = clip.layout
    stack.sources[stack.size] = clip.pcm + (reader.position >> 32) * ra_frame_bytes(clip.layout)
    stack.gains[2 * stack.size] = left
    stack.gains[2 * stack.size + 1] = right
    stack.size += 1
    reader_advance(reader, cast(uint64_t, count) << 32)
    return True


def _sinc_table(reader: pointer[Reader], context: pointer[Context]) -> pointer[SincTable]:
    level: int32_t = 0
    while level < SINC_TABLES - 1 and context.sinc[level].fastest * 4294967296.0 < reader.step:
        level += 1
    return address(context.sinc[level])


def _is_stereo(clip: pointer[Clip]) -> bint:
    return clip.data.right != clip.data.left or ra_is_stereo(clip.layout)


def _unpack(clip: pointer[Clip], out: Stereo, first: int64_t, count: int32_t) -> void:
    if clip.data.left == NULL:
        ra_unpack(clip.layout, out.left, out.right, clip.pcm + first * ra_frame_bytes(clip.layout), count)
        return
    memcpy(out.left, clip.data.left + first, count * sizeof(float32))
    if _is_stereo(clip):
        memcpy(out.right, clip.data.right + first, count * sizeof(float32))


def _gather(reader: pointer[Reader], out: Stereo, first: int64_t, count: int32_t) -> void:
    """Copies frames in the order they are heard: round the loop, with silence outside the clip."""
    end: int64_t = reader.loop_end if reader.loop_end else reader.clip.frames
    if reader.wrapped and first < reader.loop_start:
        first = end - 1 - (reader.loop_start - 1 - first) % (end - reader.loop_start)
    while count:
        run: int32_t = (
            count if first >= end else cast(int32_t, min(-first if first < 0 else end - first, count))
        )
        if 0 <= first < end:
            _unpack(address(reader.clip), out, first, run)
        else:
            memset(out.left, 0, run * sizeof(float32))
            memset(out.right, 0, run * sizeof(float32))
        out = Stereo(out.left + run, out.right + run)
        count -= run
        first += run
        if reader.loop_end and first == end:
            first = reader.loop_start


def _resample(
    reader: pointer[Reader], context: pointer[Context], out: p_float, data: p_float, count: int32_t
) -> void:
    """`data` starts at the first frame that the interpolation reads."""
    reach: int32_t = reader_lookahead(reader, context)
    position: uint64_t = cast(uint32_t, reader.position)
    i: int32_t
    if reader.interpolation == LINEAR:
        ra_linear(out, data, position, reader.step, count)
    elif reader.interpolation == SINC:
        ra_sinc(out, data, position, reader.step, _sinc_table(reader, context).weights, 2 * reach, count)
    else:
        for i in range(count):
            out[i] = data[(position + reader.step * i + (cast(uint64_t, 1) << 31)) >> 32]
