"""Reads sampled sound at any speed, round its loop."""

from cython import NULL, address, bint, cast, double, p_float, pointer, sizeof, void
from cython.cimports.libc.math import ceil
from cython.cimports.libc.stdint import int32_t, int64_t, uint32_t, uint64_t
from cython.cimports.libc.string import memset
from cython.cimports.pygame_retroaudio.kernel.dsp.gather import unpack
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import Stack, Stereo
from cython.cimports.pygame_retroaudio.kernel.dsp.resample import resample_simple, resample_sinc
from cython.cimports.pygame_retroaudio.kernel.dsp.sinc import EXACT_LEVEL, EXACT_ROWS, sinc_level, sinc_taps
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import RA_FLOAT_MONO, float32, ra_frame_bytes
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import FOREVER, SINC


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
    ring: Clip = Clip(
        data=Stereo(left, right),
        frames=frames,
        rate=rate,
        peak=1,
        pcm=NULL,
        layout=RA_FLOAT_MONO,
        checked=True,
        packing=NULL,
    )
    reader_open(reader, address(ring), SINC, output_rate)
    reader_loop(reader, 0, frames, FOREVER)


def reader_loop(reader: pointer[Reader], start: int64_t, end: int64_t, jumps: int64_t) -> void:
    """After `jumps` returns to `start`, it reads on to the end of the clip."""
    reader.loop_start, reader.loop_end, reader.jumps = start, end, jumps if end > start else 0


def reader_set_speed(reader: pointer[Reader], speed: double, output_rate: double) -> void:
    # Rounded up, so that a place which falls on a whole frame is never read as the frame before.
    reader.step = cast(uint64_t, ceil(speed * reader.clip.rate / output_rate * 4294967296.0))
    _choose_filter(reader)


def reader_lookahead(reader: pointer[Reader]) -> int32_t:
    """How many frames after the current one the interpolation reads."""
    return 0 if reader_copying(reader) else reader.reach


def reader_advance(reader: pointer[Reader], distance: uint64_t) -> void:
    reader.travelled += (cast(uint32_t, reader.position) + distance) >> 32
    reader.position += distance
    if reader.level == EXACT_LEVEL:  # what rounding the step added is taken off again
        part: uint64_t = cast(uint32_t, reader.position)
        reader.position += (((part * EXACT_ROWS >> 32) << 32) + EXACT_ROWS - 1) // EXACT_ROWS - part
    if reader.jumps and cast(int64_t, reader.position >> 32) >= reader.loop_end:
        length: int64_t = reader.loop_end - reader.loop_start
        taken: int64_t = min(
            (cast(int64_t, reader.position >> 32) - reader.loop_start) // length, reader.jumps
        )
        reader.position -= cast(uint64_t, taken * length) << 32
        if reader.jumps != FOREVER:
            reader.jumps -= taken
        reader.jumped += taken


def reader_skip(reader: pointer[Reader], distance: uint64_t) -> void:
    """Moves on by any distance, where `reader_advance` takes a whole number of steps."""
    reader.level = 0
    reader_advance(reader, distance)
    _choose_filter(reader)


def reader_next(
    reader: pointer[Reader], context: pointer[Context], out: pointer[Stereo], most: int32_t
) -> int32_t:
    """Points `out` at the next frames and returns how many: up to `most`, and 0 only at the end."""
    count: int32_t
    if reader_ahead(reader) <= 0 or most == 0:
        return 0
    out.left = out.right = context.left
    if clip_is_stereo(address(reader.clip)):
        out.right = context.right
    if reader_copying(reader):
        count = _read_copy(reader, out, most)
    elif reader.interpolation == SINC:
        count = resample_sinc(reader, context, out[0], most)
    else:
        count = resample_simple(reader, context, out[0], most)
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


def _read_copy(reader: pointer[Reader], out: pointer[Stereo], most: int32_t) -> int32_t:
    index: int64_t = reader.position >> 32
    count: int32_t = cast(int32_t, min(reader_ahead(reader), most))
    if reader.clip.data.left == NULL:
        unpack(address(reader.clip), out[0], index, count)
    else:
        out[0] = Stereo(reader.clip.data.left + index, reader.clip.data.right + index)
    return count
