"""A feedback delay network: sixteen delay lines, each of which feeds all the others.

Each side of the input is delayed, filtered and diffused, and then goes into half of the lines. Each side of the
output has a tap on every line. Whatever its path, sound loses the same number of decibels a second, so one set of
lines serves every decay time.
"""

from cython import Py_ssize_t, address, bint, cast, double, p_float, p_void, pointer, sizeof, void
from cython.cimports.libc.math import M_E, M_PI, fabs, pow, sqrt
from cython.cimports.libc.stdint import int32_t
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import (
    Ramp,
    Stereo,
    peak_of,
    ramp_add,
    ramp_closed,
    ramp_horizon,
    ramp_scale,
    ramp_to,
)
from cython.cimports.pygame_retroaudio.kernel.effects.effect import Effect, EffectBlock
from cython.cimports.pygame_retroaudio.kernel.effects.network import (
    CHUNK,
    Lowpass,
    Ring,
    diffuse,
    filter_four,
    mix_four,
    ring_index,
    ring_read,
    ring_write,
)
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import (
    RA_FLOAT_MONO,
    float32,
    ra_choose_loops,
    ra_unpack,
)
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context, to_frames

ra_choose_loops()

# In milliseconds, and a negative tap is inverted. Of many sets drawn at random, this one decays most evenly.
_LINES = (81, 73.2, 93.9, 40.2, 36.6, 44.6, 85.9, 102.3, 129.9, 52.6, 62.4, 47.8, 56.3, 117.8, 110.9, 66)
_TAPS = (
    (8, 41.4, -17.3, 36.7, 35.9, -22.2, -10.8, -42.6, 42.2, 32.5, -45.4, -14.6, 39, 44.6, 86, 55),
    (30.7, 68.1, 69.9, 27.6, 5.5, -43.9, -69.4, 31.3, 29.4, 27.4, -9.2, 22.6, 12.3, 73.5, -96.4, -36.8),
)
_DIFFUSERS = ((2.08, 3.65, 5.23, 9.91), (1.95, 3.43, 5.43, 9.55))


def _frames(milliseconds: double, rate: int32_t) -> int:
    return max(round(fabs(milliseconds) * rate / 1000), 1)


class ReverbBlock(EffectBlock):
    def __init__(self, bus: int32_t, position: int32_t, rate: int32_t, longest_predelay: double) -> None:
        inputs = [_frames(1000 * longest_predelay, rate) + 1 + CHUNK] * 2
        diffusers = [_frames(length, rate) for length in _DIFFUSERS[0] + _DIFFUSERS[1]]
        lines = [max(_frames(length, rate), CHUNK) + CHUNK for length in _LINES]
        super().__init__(sizeof(Reverb) + sum(inputs + diffusers + lines) * sizeof(float32), None)
        reverb: pointer[Reverb] = cast(pointer[Reverb], self.open(bus, position, _configure, _process))
        reverb.effect.settle = _settle
        reverb.effect.has_tail = True
        _place_rings(reverb, reverb.inputs, inputs)
        _place_rings(reverb, reverb.diffusers, diffusers)
        _place_rings(reverb, reverb.lines, lines)
        for side in range(2):
            for line, delay in enumerate(_TAPS[side]):
                reverb.taps[side][line].delay = _frames(delay, rate)
                reverb.signs[side][line] = -1 if delay < 0 else 1

    def set(self, *, decay: double, damping: double, volume: double, predelay: double) -> object:
        settings: ReverbSettings = ReverbSettings(decay, damping, volume, predelay)
        return self.command(address(settings), sizeof(settings))


def _place_rings(reverb: pointer[Reverb], rings: pointer[Ring], sizes: list) -> void:
    i: int32_t
    for i in range(len(sizes)):
        rings[i].frames = cast(p_float, reverb + 1) + reverb.stored
        rings[i].size = sizes[i]
        reverb.stored += rings[i].size


def _configure(
    effect: pointer[Effect], context: pointer[Context], new_settings: p_void, ramp: int32_t
) -> void:
    reverb: pointer[Reverb] = cast(pointer[Reverb], effect)
    settings: pointer[ReverbSettings] = cast(pointer[ReverbSettings], new_settings)
    if settings.volume:
        if not effect.on:
            _clear(reverb)
            ramp_to(address(reverb.input_gain), 0, 0)
            ramp_to(address(reverb.input_gain), 1, ramp)
        reverb.crossfade = ramp
        reverb.next_predelay = to_frames(context, settings.predelay)
        if not effect.on or not ramp:
            _move_predelay(reverb, 0)
        if not effect.on or settings.decay != reverb.decay or settings.damping != reverb.damping:
            reverb.decay, reverb.damping = settings.decay, settings.damping
            # A short decay has more input gain, so the lines must empty before a long one sustains their sound.
            _tune(reverb, context.rate, 10 * ramp if effect.on else 0)
    if settings.volume or effect.on:
        ramp_to(address(reverb.volume), settings.volume, 0 if effect.hidden else ramp)
    effect.on = not ramp_closed(address(reverb.volume))
    effect.ringing &= effect.on


def _tune(reverb: pointer[Reverb], rate: double, ramp: int32_t) -> void:
    """As in air, the loss grows with the square of the frequency. At full damping it has doubled by 2.5 kHz."""
    treble: double = (reverb.damping * rate / (2 * M_PI * 2500)) ** 2
    # Nepers a frame in the bass, which lasts a little longer so that the middle takes the time that was asked for.
    loss: double = 6.908 / (reverb.decay * rate) / (1 + 0.1 * sqrt(reverb.damping))
    total: double = 0
    line: int32_t
    side: int32_t
    for line in range(LINES):
        delay: int32_t = reverb.lines[line].size - CHUNK
        total += delay
        # The divisor limits the loss in the treble of a short decay, or the whole would end too soon.
        rolloff: double = 2 * loss * delay * treble / (1 + 2 * loss * delay)
        _tune_lowpass(reverb.losses + line, pow(M_E, -loss * delay) / 4, rolloff, ramp)
        for side in range(2):
            tap: pointer[Tap] = address(reverb.taps[side][line])
            ramp_to(address(tap.gain), reverb.signs[side][line] * pow(M_E, -loss * tap.delay), ramp)
    # The tail has the energy of the sound that made it, however long it lasts.
    level: double = sqrt(2 * loss * total) / LINES
    for side in range(2):
        _tune_lowpass(reverb.band + side, level, treble, ramp)
        _tune_lowpass(reverb.band + 2 + side, level, (rate / (2 * M_PI * 40)) ** 2, ramp)


def _tune_lowpass(lowpass: pointer[Lowpass], gain: double, rolloff: double, ramp: int32_t) -> void:
    """At w radians a frame, it divides the power by about 1 + rolloff * w * w."""
    root: double = sqrt(1 + 4 * rolloff)
    pole: float32 = (root - 1) / (root + 1)
    ramp_to(address(lowpass.pole), pole, ramp)
    ramp_to(address(lowpass.gain), gain * (1 - pole), ramp)


def _move_predelay(reverb: pointer[Reverb], ramp: int32_t) -> void:
    side: int32_t
    for side in range(2):
        reverb.old_predelay[side] = reverb.predelay[side]
        reverb.predelay[side].delay = reverb.next_predelay
        ramp_to(address(reverb.old_predelay[side].gain), 0, ramp)
        ramp_to(address(reverb.predelay[side].gain), 0, 0)
        ramp_to(address(reverb.predelay[side].gain), 1, ramp)


def _settle(effect: pointer[Effect]) -> bint:
    """The lines feed each other, so when one is below -125 dB, all are."""
    reverb: pointer[Reverb] = cast(pointer[Reverb], effect)
    if effect.ringing:
        line: pointer[Ring] = reverb.lines
        if effect.silent < reverb.inputs[0].size + 2 * line.size or peak_of(line.frames, line.size) > 5e-7:
            return False
        _clear(reverb)
    return not (reverb.volume.remaining or reverb.band[0].gain.remaining or reverb.predelay[0].gain.remaining)


def _clear(reverb: pointer[Reverb]) -> void:
    i: int32_t
    memset(reverb + 1, 0, reverb.stored * sizeof(float32))
    for i in range(LINES):
        reverb.losses[i].last = reverb.band[i % 4].last = 0
    reverb.effect.ringing = False


def _process(effect: pointer[Effect], context: pointer[Context], data: Stereo, count: int32_t) -> void:
    reverb: pointer[Reverb] = cast(pointer[Reverb], effect)
    while count:
        frames: int32_t = ramp_horizon(address(reverb.predelay[0].gain), min(count, CHUNK))
        if reverb.predelay[0].delay != reverb.next_predelay and not reverb.predelay[0].gain.remaining:
            _move_predelay(reverb, reverb.crossfade)
            continue
        _read_input(reverb, data, frames)
        _circulate(reverb, frames)
        _add_output(reverb, data, frames)
        data = Stereo(data.left + frames, data.right + frames)
        count -= frames
    effect.on = not ramp_closed(address(reverb.volume))
    effect.ringing &= effect.on


def _read_input(reverb: pointer[Reverb], data: Stereo, count: int32_t) -> void:
    """Leaves what goes into the lines in the first two rows of `sides`."""
    input_gain: Ramp = reverb.input_gain
    side: int32_t
    i: Py_ssize_t
    for side in range(2):
        row: p_float = reverb.sides + side * CHUNK
        ring: pointer[Ring] = reverb.inputs + side
        # This bounds the input, so that nothing infinite can stay in the lines.
        ra_unpack(RA_FLOAT_MONO, row, row + CHUNK, data.right if side else data.left, count)
        reverb.input_gain = input_gain
        ramp_scale(address(reverb.input_gain), row, count)
        ring_write(ring, row, count)
        memset(row, 0, count * sizeof(float32))
        _add_tap(reverb.predelay + side, ring, row, count)
        _add_tap(reverb.old_predelay + side, ring, row, count)
        memcpy(row + 2 * CHUNK, row, count * sizeof(float32))
    filter_four(reverb.band, reverb.sides, count)
    for side in range(2):
        row = reverb.sides + side * CHUNK
        for i in range(count):
            row[i] -= row[2 * CHUNK + i]
        for i in range(DIFFUSERS):
            diffuse(reverb.diffusers + side * DIFFUSERS + i, row, count)


def _circulate(reverb: pointer[Reverb], count: int32_t) -> void:
    rows: p_float = reverb.rows
    line: Py_ssize_t
    i: Py_ssize_t
    for line in range(LINES):
        ring_read(reverb.lines + line, reverb.lines[line].size - CHUNK, rows + line * CHUNK, count)
    for i in range(4):
        filter_four(reverb.losses + 4 * i, rows + 4 * i * CHUNK, count)
        mix_four(rows + 4 * i * CHUNK, CHUNK, count)
    for i in range(4):
        mix_four(rows + i * CHUNK, 4 * CHUNK, count)
    for line in range(LINES):
        row: p_float = rows + line * CHUNK
        side: p_float = reverb.sides + line % 2 * CHUNK
        for i in range(count):
            row[i] += side[i]
        ring_write(reverb.lines + line, row, count)


def _add_output(reverb: pointer[Reverb], data: Stereo, count: int32_t) -> void:
    volume: Ramp = reverb.volume
    side: int32_t
    line: int32_t
    for side in range(2):
        memset(reverb.rows, 0, count * sizeof(float32))
        for line in range(LINES):
            _add_tap(address(reverb.taps[side][line]), reverb.lines + line, reverb.rows, count)
        reverb.volume = volume
        ramp_add(address(reverb.volume), data.right if side else data.left, reverb.rows, count)


def _add_tap(tap: pointer[Tap], ring: pointer[Ring], row: p_float, count: int32_t) -> void:
    """The ring has just been given these `count` frames."""
    start: int32_t = ring_index(ring, tap.delay + count)
    first: int32_t = min(count, ring.size - start)
    ramp_add(address(tap.gain), row, ring.frames + start, first)
    if first < count:
        ramp_add(address(tap.gain), row + first, ring.frames, count - first)
