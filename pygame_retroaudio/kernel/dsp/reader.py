"""Reads sampled sound at any speed, round its loop."""

from cython import address, bint, cast, double, p_float, pointer, sizeof, void
from cython.cimports.libc.math import ceil
from cython.cimports.libc.stdint import int32_t, int64_t, uint32_t, uint64_t
from cython.cimports.libc.string import memset
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import Stereo
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import (
    RA_OVERREAD,
    ra_choose_loops,
    ra_linear,
    ra_sinc,
)
from cython.cimports.pygame_retroaudio.kernel.shared.context import SINC_TABLES, Context, SincTable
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
    ring: Clip = Clip(Stereo(left, right), frames, rate, 1)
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
    if reader_copying(reader):
        count = cast(int32_t, min(ahead, most))
        out.left = data.left + index
        out.right = data.right + index
    else:
        reach: int32_t = reader_lookahead(reader, context)
        behind: int64_t = index - (reader.loop_start if reader.wrapped else 0)
        clear: int64_t = ahead - reach - RA_OVERREAD
        at_edge: bint = behind < reach - 1 or clear <= 0
        count = reader_until(reader, min(ahead, 64) if at_edge else clear, most)
        out.left = out.right = context.left
        _resample(reader, context, context.left, data.left, count, at_edge)
        if data.right != data.left:
            out.right = context.right
            _resample(reader, context, context.right, data.right, count, at_edge)
    reader_advance(reader, reader.step * count)
    return count


def _sinc_table(reader: pointer[Reader], context: pointer[Context]) -> pointer[SincTable]:
    level: int32_t = 0
    while level < SINC_TABLES - 1 and context.sinc[level].fastest * 4294967296.0 < reader.step:
        level += 1
    return address(context.sinc[level])


def _fill_window(
    reader: pointer[Reader], window: p_float, data: p_float, first: int64_t, count: int32_t
) -> void:
    """Copies frames in the order they are heard: round the loop, with silence outside the clip."""
    length: int64_t = reader.loop_end - reader.loop_start
    index: int64_t = first
    i: int32_t
    if reader.wrapped and index < reader.loop_start:
        index = reader.loop_end - 1 - (reader.loop_start - 1 - index) % length
    for i in range(count):
        window[i] = data[index] if 0 <= index < reader.clip.frames else 0
        index += 1
        if reader.loop_end and index == reader.loop_end:
            index = reader.loop_start


def _resample(
    reader: pointer[Reader],
    context: pointer[Context],
    out: p_float,
    data: p_float,
    count: int32_t,
    at_edge: bint,
) -> void:
    """Near an edge the frames go through a window first, so the inner loops never check bounds."""
    reach: int32_t = reader_lookahead(reader, context)
    first: int64_t = cast(int64_t, reader.position >> 32) - (reach - 1)
    position: uint64_t = cast(uint32_t, reader.position)
    i: int32_t
    if at_edge:
        last: int32_t = cast(int32_t, (position + reader.step * (count - 1)) >> 32)
        _fill_window(reader, context.window, data, first, last + 2 * reach)
        data = context.window
    else:
        data += first
    if reader.interpolation == LINEAR:
        ra_linear(out, data, position, reader.step, count)
    elif reader.interpolation == SINC:
        ra_sinc(out, data, position, reader.step, _sinc_table(reader, context).weights, 2 * reach, count)
    else:
        for i in range(count):
            out[i] = data[(position + reader.step * i + (cast(uint64_t, 1) << 31)) >> 32]
