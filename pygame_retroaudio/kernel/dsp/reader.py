"""Reads sampled sound at any speed, round its loop."""

import cython
from cython import NULL, address, bint, cast, double, p_float, pointer, sizeof, void
from cython.cimports.libc.math import ceil
from cython.cimports.libc.stdint import int16_t, int32_t, int64_t, uint32_t, uint64_t
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import Stack, Stereo
from cython.cimports.pygame_retroaudio.kernel.dsp.sinc import (
    EXACT_LEVEL,
    EXACT_ROWS,
    sinc_filter,
    sinc_level,
    sinc_taps,
)
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import (
    RA_INT16_MONO,
    RA_OVERREAD,
    RA_SECTION_TAPS,
    RA_SINC_MAX_COUNT,
    float32,
    ra_choose_loops,
    ra_frame_bytes,
    ra_halve,
    ra_is_stereo,
    ra_linear,
    ra_narrow,
    ra_planes,
    ra_separate,
    ra_sinc,
    ra_sinc_section,
    ra_unpack,
)
from cython.cimports.pygame_retroaudio.kernel.shared.context import WINDOW, Context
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
    _choose_filter(reader)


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
    return 0 if reader_copying(reader) else reader.reach


def reader_advance(reader: pointer[Reader], distance: uint64_t) -> void:
    reader.travelled += (cast(uint32_t, reader.position) + distance) >> 32
    reader.position += distance
    if reader.level == EXACT_LEVEL:  # what rounding the step added is taken off again
        part: uint64_t = cast(uint32_t, reader.position)
        reader.position += (((part * EXACT_ROWS >> 32) << 32) + EXACT_ROWS - 1) // EXACT_ROWS - part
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
    count: int32_t
    if reader_ahead(reader) <= 0 or most == 0:
        return 0
    out.left = out.right = context.left
    if _is_stereo(address(reader.clip)):
        out.right = context.right
    if reader_copying(reader):
        count = _read_copy(reader, out, most)
    elif reader.interpolation == SINC:
        count = _read_sinc(reader, context, out[0], most)
    else:
        count = _read_rough(reader, context, out[0], most)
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


def _choose_filter(reader: pointer[Reader]) -> void:
    """Called when the step changes, or the fraction of a frame is set."""
    if reader.interpolation != SINC:
        reader.reach = 1
        return
    reader.level = sinc_level(reader.step)
    # Both are rounded up, so a whole number of rows leaves a remainder under EXACT_ROWS.
    remainder: uint32_t = max(
        cast(uint32_t, reader.step * EXACT_ROWS), cast(uint32_t, reader.position * EXACT_ROWS)
    )
    if reader.level == 0 and remainder <= EXACT_ROWS:
        reader.level = EXACT_LEVEL
    reader.reach = sinc_taps(reader.level) // 2


def _is_stereo(clip: pointer[Clip]) -> bint:
    return clip.data.right != clip.data.left or ra_is_stereo(clip.layout)


def _unpack(clip: pointer[Clip], out: Stereo, first: int64_t, count: int32_t) -> void:
    if clip.data.left == NULL:
        ra_unpack(clip.layout, out.left, out.right, clip.pcm + first * ra_frame_bytes(clip.layout), count)
        return
    memcpy(out.left, clip.data.left + first, count * sizeof(float32))
    if _is_stereo(clip):
        memcpy(out.right, clip.data.right + first, count * sizeof(float32))


def _is_plain_run(reader: pointer[Reader], first: int64_t, count: int32_t) -> bint:
    """Whether these frames are heard in the order that the clip holds them."""
    end: int64_t = reader.loop_end if reader.loop_end else reader.clip.frames
    return first >= (reader.loop_start if reader.wrapped else 0) and first + count <= end


def _gather(reader: pointer[Reader], out: Stereo, first: int64_t, count: int32_t) -> void:
    """Copies frames in the order they are heard: round the loop, with silence outside the clip."""
    end: int64_t = reader.loop_end if reader.loop_end else reader.clip.frames
    if reader.wrapped and first < reader.loop_start:
        first = end - 1 - (reader.loop_start - 1 - first) % (end - reader.loop_start)
    elif reader.loop_end and first >= end:
        first = reader.loop_start + (first - end) % (end - reader.loop_start)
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


def _span(reader: pointer[Reader], count: int32_t) -> int32_t:
    """The whole frames between the first and the last of the next `count` outputs."""
    return cast(int32_t, (cast(uint32_t, reader.position) + reader.step * (count - 1)) >> 32)


def _read_copy(reader: pointer[Reader], out: pointer[Stereo], most: int32_t) -> int32_t:
    index: int64_t = reader.position >> 32
    count: int32_t = cast(int32_t, min(reader_ahead(reader), most))
    if reader.clip.data.left == NULL:
        _unpack(address(reader.clip), out[0], index, count)
    else:
        out[0] = Stereo(reader.clip.data.left + index, reader.clip.data.right + index)
    return count


def _read_rough(reader: pointer[Reader], context: pointer[Context], out: Stereo, most: int32_t) -> int32_t:
    """Linear or nearest. Frames near an edge go through the window, so the inner loops never check bounds."""
    index: int64_t = reader.position >> 32
    clear: int64_t = reader_ahead(reader) - 1 - RA_OVERREAD
    data: Stereo = reader.clip.data
    count: int32_t
    if data.left != NULL and clear > 0:
        count = reader_until(reader, clear, most)
        data = Stereo(data.left + index, data.right + index)
    else:
        count = reader_until(reader, min(reader_ahead(reader), WINDOW - 2 - RA_OVERREAD), most)
        data.left = context.window_left
        data.right = context.window_right
        _gather(reader, data, index, _span(reader, count) + 2)
    _interpolate(reader, out.left, data.left, count)
    if out.right != out.left:
        _interpolate(reader, out.right, data.right, count)
    return count


def _interpolate(reader: pointer[Reader], out: p_float, data: p_float, count: int32_t) -> void:
    position: uint64_t = cast(uint32_t, reader.position)
    i: int32_t
    if reader.interpolation == LINEAR:
        ra_linear(out, data, position, reader.step, count)
    else:
        for i in range(count):
            out[i] = data[(position + reader.step * i + (cast(uint64_t, 1) << 31)) >> 32]


def _read_sinc(reader: pointer[Reader], context: pointer[Context], out: Stereo, most: int32_t) -> int32_t:
    count: int32_t = reader_until(
        reader, min(reader_ahead(reader), WINDOW - RA_SECTION_TAPS), min(most, RA_SINC_MAX_COUNT)
    )
    section: pointer[ra_sinc_section] = sinc_filter(address(context.sinc), reader.level)
    first: int64_t = cast(int64_t, reader.position >> 32) + 1 - reader.reach
    memset(out.left, 0, count * sizeof(float32))
    if out.right != out.left:
        memset(out.right, 0, count * sizeof(float32))
    while section != NULL:
        _add_section(reader, context, out, section, first, count)
        first += section.taps
        section = section.next
    return count


def _add_section(
    reader: pointer[Reader],
    context: pointer[Context],
    out: Stereo,
    section: pointer[ra_sinc_section],
    first: int64_t,
    count: int32_t,
) -> void:
    """The filter takes two planes of 16 bits: the sides of a 16-bit clip, or the halves of one side's floats."""
    planes = cython.declare(ra_planes)
    window = cython.declare(Stereo)
    clip: pointer[Clip] = address(reader.clip)
    frames: int32_t = _span(reader, count) + section.taps
    part: uint64_t = cast(uint32_t, reader.position)
    sides: int32_t = 1 if out.right == out.left else 2
    side: int32_t
    window.left = context.window_left
    window.right = context.window_right
    planes.frames[0] = context.planes[0]
    planes.frames[1] = context.planes[1]
    if clip.layout >= RA_INT16_MONO:
        if _is_plain_run(reader, first, frames):
            source: pointer[int16_t] = cast(pointer[int16_t], clip.pcm) + first * sides
            if sides == 1:
                planes.frames[0] = source
            else:
                ra_separate(planes.frames[0], planes.frames[1], source, frames)
        else:
            _gather(reader, window, first, frames)
            for side in range(sides):
                ra_narrow(planes.frames[side], window.right if side else window.left, frames)
        planes.count = sides
        planes.out[0], planes.out[1] = out.left, out.right
        planes.gains[0] = planes.gains[1] = 1.0 / (1 << 15)
        ra_sinc(address(planes), section, part, reader.step, count)
        return
    _gather(reader, window, first, frames)
    planes.count = 2
    planes.gains[0], planes.gains[1] = 1.0 / (1 << 10), 1.0 / (1 << 25)
    for side in range(sides):
        ra_halve(planes.frames[0], planes.frames[1], window.right if side else window.left, frames)
        planes.out[0] = planes.out[1] = out.right if side else out.left
        ra_sinc(address(planes), section, part, reader.step, count)
