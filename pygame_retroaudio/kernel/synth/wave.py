"""Reads the synth voice's tables: band-limited waves, and noise."""

from cython import NULL, address, cast, declare, double, p_float, pointer, void
from cython.cimports.libc.stdint import int32_t, uint32_t, uint64_t
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import peak_of, ramp_add, ramp_to
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import float32, ra_choose_loops, ra_wave
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import SPAN
from cython.cimports.pygame_retroaudio.kernel.synth.shaping import Carrier, Modulation, Scratch, shaped_wave
from cython.cimports.pygame_retroaudio.kernel.synth.tone import wave_table_bits

ra_choose_loops()


def wave_choose_table(wave: pointer[Wave], tables: p_float, harmonics: int32_t, fade: int32_t) -> void:
    """There is a table for each count of harmonics up to 8, and then four to the octave.

    Harmonics that come or go at once make a faint tick, so the table before fades out over `fade` frames.
    """
    octave: int32_t = 0
    table: p_float = tables + 4 * ((1 << wave_table_bits(0)) + 3)
    while harmonics >= 8:
        table += 4 * ((1 << wave_table_bits(octave)) + 3)
        harmonics >>= 1
        octave += 1
    bits: int32_t = wave_table_bits(octave)
    table += (harmonics - 4) * ((1 << bits) + 3)
    if table != wave.carrier.table:
        wave.last_table, wave.last_bits = wave.carrier.table, wave.carrier.table_bits
        ramp_to(address(wave.last_share), 1, 0)
        ramp_to(address(wave.last_share), 0, 0 if wave.last_table == NULL else fade)
        wave.carrier.table, wave.carrier.table_bits = table, bits


def wave_peak(wave: pointer[Wave], scratch: p_float) -> float32:
    """Measured over one cycle, whenever the table or the width has changed. `scratch` has room for a span."""
    table: p_float = wave.carrier.table
    width: uint32_t = wave.carrier.width
    if wave.peak_table == table and wave.peak_width == width:
        return wave.peak
    bits: int32_t = wave.carrier.table_bits
    step: uint32_t = 1 << (32 - bits)
    part: uint32_t
    wave.peak_table, wave.peak_width, wave.peak = table, width, 0
    for part in range((1 << bits) // SPAN):
        ra_wave(scratch, table, bits, part * SPAN * step, step, 0, width, SPAN)
        wave.peak = max(wave.peak, peak_of(scratch, SPAN))
    return wave.peak


def wave_read(wave: pointer[Wave], modulation: pointer[Modulation], out: p_float, count: int32_t) -> void:
    """`out` has room for a span. `modulation` is NULL without FM."""
    carrier: pointer[Carrier] = address(wave.carrier)
    frames: uint32_t = count
    if wave.last_share.remaining:
        _read_with_last(wave, modulation, out, count)
    else:
        _read(carrier, modulation, out, count)
    carrier.phase += frames * carrier.step + frames * (frames - 1) // 2 * carrier.chirp
    carrier.step += frames * carrier.chirp
    carrier.width += frames * carrier.widening


def noise_read(noise: pointer[Noise], sums: p_float, length: int32_t, out: p_float, count: int32_t) -> void:
    """Each sample is the register's mean over its own time, which keeps a fast clock from aliasing."""
    period: uint64_t = cast(uint64_t, length) << 32
    position: uint64_t = noise.position
    scale: double = 4294967296.0 / noise.step
    before: double = _noise_sum(sums, position)
    i: int32_t
    for i in range(count):
        position += noise.step
        if position >= period:
            position -= period
        after: double = _noise_sum(sums, position)
        out[i] = (after - before) * scale
        before = after
    noise.position = position


def _read(carrier: pointer[Carrier], modulation: pointer[Modulation], out: p_float, count: int32_t) -> void:
    if carrier.table == NULL or modulation != NULL or carrier.widening:
        shaped_wave(out, carrier, modulation, count)
    else:
        bits: int32_t = carrier.table_bits
        ra_wave(out, carrier.table, bits, carrier.phase, carrier.step, carrier.chirp, carrier.width, count)


def _read_with_last(
    wave: pointer[Wave], modulation: pointer[Modulation], out: p_float, count: int32_t
) -> void:
    scratch = declare(Scratch)
    twin = declare(Modulation)  # a reading moves the modulator on, and only one of the two may
    last: Carrier = wave.carrier
    i: int32_t
    last.table, last.table_bits = wave.last_table, wave.last_bits
    if modulation != NULL:
        twin = modulation[0]
    _read(address(last), NULL if modulation == NULL else address(twin), scratch.frames, count)
    _read(address(wave.carrier), modulation, out, count)
    for i in range(count):
        scratch.frames[i] -= out[i]
    ramp_add(address(wave.last_share), out, scratch.frames, count)


def _noise_sum(sums: p_float, position: uint64_t) -> double:
    sums += position >> 32
    return sums[0] + (sums[1] - sums[0]) * (cast(uint32_t, position) * (1 / 4294967296.0))
