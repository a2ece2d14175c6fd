"""Renders in a device's format, and relates its clock to the wall clock."""

from cython import address, cast, double, p_char, p_float, p_void, pointer, void
from cython.cimports.libc.math import fabs
from cython.cimports.libc.stdint import int32_t, int64_t, uint8_t, uint16_t
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import Stereo
from cython.cimports.pygame_retroaudio.kernel.dsp.reader import (
    Reader,
    reader_lookahead,
    reader_next,
    reader_open_ring,
    reader_until,
)
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import ra_claim, ra_increment, ra_now, ra_store
from cython.cimports.pygame_retroaudio.kernel.mixer.render import mixer_render
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import SPAN


def device_open(
    device: pointer[Device], rate: double, encoding: int32_t, channels: int32_t, frame_bytes: int32_t
) -> void:
    device.rate = rate
    device.encoding = encoding
    device.channels = channels
    device.frame_bytes = frame_bytes
    reader_open_ring(
        address(device.reader), device.left, device.right, DEVICE_RING, device.mixer.context.rate, rate
    )
    device.written = 0
    device.last_call = 0
    ra_store(address(device.last_active), cast(int64_t, ra_now() * 1e9))
    ra_store(address(device.block), 0)


def device_add(device: pointer[Device], stream: p_void, size: int32_t) -> void:
    """Adds the next frames to what the stream holds, unless the game side has claimed the mixer."""
    called: double = ra_now()
    ra_store(address(device.last_active), cast(int64_t, called * 1e9))
    if ra_claim(address(device.mixer.busy)):
        _fill(device, cast(p_char, stream), size // device.frame_bytes)
        _update_clock(device, called, size // device.frame_bytes)
        ra_store(address(device.frames_taken), device.frames_taken + size // device.frame_bytes)
        ra_store(address(device.mixer.busy), 0)


def _fill(device: pointer[Device], stream: p_char, frames: int32_t) -> void:
    while frames:
        count: int32_t = min(frames, SPAN)
        if device.rate == device.mixer.context.rate:
            mixer_render(device.mixer, device.interleaved, count)
        else:
            count = _resample(device, count)
        _encode(device, stream, count)
        stream += count * device.frame_bytes
        frames -= count


def _resample(device: pointer[Device], most: int32_t) -> int32_t:
    context: pointer[Context] = address(device.mixer.context)
    reader: pointer[Reader] = address(device.reader)
    needed: int64_t = reader.travelled + reader_lookahead(reader)
    piece: Stereo = reader.clip.data
    i: int32_t
    while device.written <= needed:
        mixer_render(device.mixer, device.interleaved, RESAMPLED_BLOCK)
        for i in range(RESAMPLED_BLOCK):
            device.left[(device.written + i) % DEVICE_RING] = device.interleaved[2 * i]
            device.right[(device.written + i) % DEVICE_RING] = device.interleaved[2 * i + 1]
        device.written += RESAMPLED_BLOCK
    count: int32_t = reader_next(
        reader, context, address(piece), reader_until(reader, device.written - needed, most)
    )
    for i in range(count):
        device.interleaved[2 * i] = min(max(piece.left[i], -1), 1)
        device.interleaved[2 * i + 1] = min(max(piece.right[i], -1), 1)
    return count


def _encode(device: pointer[Device], stream: p_char, frames: int32_t) -> void:
    """Mono gets the mean of both sides. Surround gets them on its front pair."""
    frame: int32_t
    for frame in range(frames):
        pair: p_float = device.interleaved + 2 * frame
        if device.channels == 1:
            _add_sample(device.encoding, stream, frame, (pair[0] + pair[1]) / 2)
        else:
            _add_sample(device.encoding, stream, frame * device.channels, pair[0])
            _add_sample(device.encoding, stream, frame * device.channels + 1, pair[1])


def _add_sample(encoding: int32_t, stream: p_char, index: int32_t, value: double) -> void:
    """Integers saturate. Flipping the top bit turns a signed one into an unsigned one, and back."""
    flip: int32_t
    if encoding == FLOAT_32:
        cast(p_float, stream)[index] += value
    elif encoding == SIGNED_32:
        wide: pointer[int32_t] = cast(pointer[int32_t], stream) + index
        wide[0] = cast(int32_t, min(max(wide[0] + value * 2147483647.0, -2147483648.0), 2147483647.0))
    elif encoding in (SIGNED_16, UNSIGNED_16):
        word: pointer[uint16_t] = cast(pointer[uint16_t], stream) + index
        flip = 0x8000 if encoding == SIGNED_16 else 0
        word[0] = cast(int32_t, min(max((word[0] ^ flip) + value * 32768 + 0.5, 0), 65535)) ^ flip
    else:
        byte: pointer[uint8_t] = cast(pointer[uint8_t], stream) + index
        flip = 0x80 if encoding == SIGNED_8 else 0
        byte[0] = cast(int32_t, min(max((byte[0] ^ flip) + value * 128 + 0.5, 0), 255)) ^ flip


def _update_clock(device: pointer[Device], called: double, frames: int32_t) -> void:
    """Finds `origin`, such that `origin + rate * now` is never half a block behind what has been rendered.

    Callbacks come late by varying amounts, and seldom early, so the greatest lead of the last 8 to 16 is
    a steady measure. Forgetting older ones lets it follow a device that has lost time. Small changes are
    taken at 2 ms a second, so that they do not show in the spacing of sounds.
    """
    context: pointer[Context] = address(device.mixer.context)
    block: int64_t = max(device.block, cast(int64_t, frames * context.rate / device.rate))
    period: double = block / context.rate
    gap: double = called - device.last_call
    lead: double = context.time - called * context.rate
    if device.last_call and (gap > 4 * period or ra_now() - called > period):
        ra_increment(address(device.late_blocks))
    if gap > 8 * period:
        device.earlier_lead = device.lead = lead
    if called - device.window_start > 8 * period:
        device.window_start = called
        device.earlier_lead, device.lead = device.lead, lead
    device.lead = max(device.lead, lead)
    device.last_call = called
    change: double = max(device.lead, device.earlier_lead) - device.steady_lead
    if fabs(change) < block / 2.0:
        change = min(max(change, -0.002 * block), 0.002 * block)
    device.steady_lead += change
    ra_store(address(device.origin), cast(int64_t, device.steady_lead))
    ra_store(address(device.block), block)
