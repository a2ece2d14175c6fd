"""The one synth voice: turns a tone into samples.

Segments are laid out from the tone's own start, never from a block's, so block size cannot change the sound.
Each begins at the gain where the last one ended, so nothing can click.
"""

from cython import NULL, address, bint, cast, double, p_float, pointer, sizeof, void
from cython.cimports.libc.math import M_PI, exp2, rint, sin, sqrt, tan
from cython.cimports.libc.stdint import int32_t, int64_t, uint32_t, uint64_t
from cython.cimports.libc.string import memset
from cython.cimports.pygame_retroaudio.kernel.dsp.filter import filter_run
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import (
    peak_of,
    ramp_add,
    ramp_scale,
    ramp_skip,
    ramp_to,
    ramp_value,
)
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import float32, ra_choose_loops, ra_wave
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context, to_frames
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import SPAN
from cython.cimports.pygame_retroaudio.kernel.synth.shaping import (
    Carrier,
    Modulation,
    modulation_harmonics,
    modulation_hold,
    modulation_plan,
    modulation_tune,
    resonance_plan,
    resonance_run,
    shaped_wave,
)
from cython.cimports.pygame_retroaudio.kernel.synth.tone import (
    ALL_PASS,
    HIGH_PASS,
    NOISE,
    PULSE,
    SINE,
    TREMBLE,
    WOBBLE_DUTY,
    WOBBLE_FREQUENCY,
    WOBBLE_LEVEL,
    Tone,
    tone_cutoff,
    tone_duty,
    tone_envelope,
    tone_frequency,
    tone_straight_until,
    tone_sweep,
    wave_table_bits,
)

ra_choose_loops()


def oscillator_start(
    oscillator: pointer[Oscillator], context: pointer[Context], tone: pointer[Tone], speed: double
) -> void:
    if tone.legato and oscillator.tone != NULL:
        _end_segment(oscillator, context)
        oscillator.wobble_phase += oscillator.tone.wobble_rate * oscillator.age
    else:
        memset(oscillator, 0, sizeof(Oscillator))
    oscillator.tone = tone
    oscillator.speed = speed
    oscillator.age = 0
    oscillator.released = tone.hold
    oscillator.ending = False


def oscillator_release(oscillator: pointer[Oscillator], context: pointer[Context]) -> void:
    if oscillator.tone != NULL:
        _end_segment(oscillator, context)
        oscillator.released = min(oscillator.released, oscillator.age)


def oscillator_set_speed(oscillator: pointer[Oscillator], context: pointer[Context], speed: double) -> void:
    if oscillator.tone != NULL:
        _end_segment(oscillator, context)
        oscillator.speed = speed


def oscillator_bend(
    oscillator: pointer[Oscillator], context: pointer[Context], semitones: double, modulation: double
) -> void:
    """Moves the pitch, and adds a vibrato of `modulation` semitones. The envelopes keep their time."""
    if oscillator.tone != NULL and not oscillator.ending:
        _end_segment(oscillator, context)
        oscillator.bend, oscillator.vibrato = semitones, modulation


def oscillator_cut(oscillator: pointer[Oscillator], context: pointer[Context]) -> void:
    """Ramps out at its present pitch, to make way for the next note."""
    if ramp_value(address(oscillator.gain)) == 0:
        oscillator.tone = NULL
    ramp_to(address(oscillator.gain), 0, to_frames(context, 0.004))
    oscillator.chirp = oscillator.widening = 0
    modulation_hold(address(oscillator.modulation))
    oscillator.ending = True


def oscillator_add(
    oscillator: pointer[Oscillator], context: pointer[Context], out: p_float, count: int32_t
) -> void:
    while count and oscillator.tone != NULL:
        if oscillator.gain.left == 0:
            _plan_segment(oscillator, context)
        frames: int32_t = min(count, oscillator.gain.left)
        if oscillator.gain.target == 0 and oscillator.gain.step == 0:
            ramp_skip(address(oscillator.gain), frames)
        else:
            _generate(oscillator, context.wave, frames)
            if oscillator.tone.quantum or oscillator.tone.grain_rate:
                _add_degraded(oscillator, context, out, frames)
            else:
                ramp_add(address(oscillator.gain), out, context.wave, frames)
        if oscillator.ending and oscillator.gain.left == 0:
            oscillator.tone = NULL
        out += frames
        count -= frames


def _end_segment(oscillator: pointer[Oscillator], context: pointer[Context]) -> void:
    oscillator.age -= oscillator.gain.left * oscillator.speed / context.rate
    ramp_to(address(oscillator.gain), ramp_value(address(oscillator.gain)), 0)


def _wobble(oscillator: pointer[Oscillator], age: double) -> double:
    tone: pointer[Tone] = oscillator.tone
    return tone.wobble_depth * sin(2 * M_PI * (oscillator.wobble_phase + tone.wobble_rate * age))


def _plan_segment(oscillator: pointer[Oscillator], context: pointer[Context]) -> void:
    tone: pointer[Tone] = oscillator.tone
    frame_time: double = oscillator.speed / context.rate
    start: double = oscillator.age
    # Looking from half a frame on puts every corner on its nearest frame.
    until: double = tone_straight_until(tone, start + frame_time / 2, oscillator.released)
    if oscillator.vibrato:
        until = min(until, start + 0.008)
    frames: int32_t = max(1, cast(int32_t, (until - start) / frame_time + 0.5))
    end: double = start + frames * frame_time
    oscillator.age = end
    oscillator.ending = end + frame_time / 2 >= oscillator.released + tone.release

    level: double = tone_sweep(tone, tone.level, tone.level_to, end) * tone_envelope(
        tone, end, oscillator.released
    )
    if tone.wobble == WOBBLE_LEVEL:
        level = min(max(level + _wobble(oscillator, end), 0), 1)
    elif tone.wobble == TREMBLE:
        level *= 1 - (tone.wobble_depth - _wobble(oscillator, end)) / 2
    gain: double = 0 if oscillator.ending else level * tone.scale

    if not _plan_pitch(oscillator, context, start, frames):
        gain = 0
    if tone.shape == PULSE:
        _plan_width(oscillator, start, frames)
    if tone.resonator.type != ALL_PASS:
        cutoff: double = tone_cutoff(tone, (start + end) / 2, oscillator.released)
        resonance_plan(address(oscillator.resonance), address(tone.resonator), cutoff * frame_time)
    if tone.filter != ALL_PASS:
        _plan_filter(oscillator, context, (start + end) / 2)
    # A narrow pulse at full level rings past full scale, and the limiter would then add tones of its own.
    steady: bint = tone.shape != NOISE and tone.wobble != WOBBLE_DUTY and tone.wobble != WOBBLE_FREQUENCY
    if steady and gain > 0.4 and tone.shape != SINE:
        gain = min(gain, 0.99 / max(_wave_peak(oscillator, context), 1))
    ramp_to(address(oscillator.gain), gain, frames)


def _wave_peak(oscillator: pointer[Oscillator], context: pointer[Context]) -> float32:
    """Measured over one cycle, whenever the table or the width has changed."""
    if oscillator.peak_table == oscillator.table and oscillator.peak_width == oscillator.width:
        return oscillator.peak
    bits: int32_t = oscillator.table_bits
    step: uint32_t = 1 << (32 - bits)
    part: uint32_t
    oscillator.peak_table, oscillator.peak_width, oscillator.peak = oscillator.table, oscillator.width, 0
    for part in range((1 << bits) // SPAN):
        ra_wave(context.wave, oscillator.table, bits, part * SPAN * step, step, 0, oscillator.width, SPAN)
        oscillator.peak = max(oscillator.peak, peak_of(context.wave, SPAN))
    return oscillator.peak


def _plan_pitch(
    oscillator: pointer[Oscillator], context: pointer[Context], start: double, frames: int32_t
) -> bint:
    """False for a sine that is too high for the sample rate. Other waves then have an empty table."""
    tone: pointer[Tone] = oscillator.tone
    frame_time: double = oscillator.speed / context.rate
    first: double = tone_frequency(tone, start, start + frame_time / 2)
    last: double = tone_frequency(tone, oscillator.age, start + frame_time / 2)
    if tone.wobble == WOBBLE_FREQUENCY:
        first = min(max(first + _wobble(oscillator, start), 20), 20000)
        last = min(max(last + _wobble(oscillator, oscillator.age), 20), 20000)
    if oscillator.bend or oscillator.vibrato:
        first *= _bend_ratio(oscillator, start)
        last *= _bend_ratio(oscillator, oscillator.age)
    first *= frame_time  # now in cycles a frame
    last *= frame_time
    oscillator.table = cast(p_float, tone.table)
    if tone.shape == NOISE:
        oscillator.noise_step = cast(
            uint64_t, min(max(127 * (first + last) / 2, 1e-4), 126) * 4294967296.0 + 0.5
        )
        return True
    highest: double = max(first, last, 0.5 / 512)
    first = min(first, 0.5) * 4294967296.0
    chirp: double = (min(last, 0.5) * 4294967296.0 - first) / frames
    oscillator.step = cast(uint32_t, first + chirp / 2 + 0.5)
    oscillator.chirp = cast(uint32_t, cast(int64_t, chirp))
    harmonics: int32_t = cast(int32_t, 0.5 / highest)
    if tone.modulator.index:
        modulation: pointer[Modulation] = address(oscillator.modulation)
        if ramp_value(address(oscillator.gain)) == 0:
            modulation_plan(modulation, address(tone.modulator), highest, start, oscillator.released, 0)
        modulation_plan(
            modulation, address(tone.modulator), highest, oscillator.age, oscillator.released, frames
        )
        modulation_tune(modulation, tone.modulator.ratio, oscillator.step, oscillator.chirp)
        harmonics = min(harmonics, modulation_harmonics(address(tone.modulator), highest))
    if tone.shape == SINE:
        return harmonics > 0
    _choose_table(oscillator, harmonics)
    return True


def _bend_ratio(oscillator: pointer[Oscillator], age: double) -> double:
    vibrato: double = oscillator.vibrato * sin(2 * M_PI * 5.5 * age) if oscillator.vibrato else 0
    return exp2((oscillator.bend + vibrato) / 12)


def _plan_width(oscillator: pointer[Oscillator], start: double, frames: int32_t) -> void:
    tone: pointer[Tone] = oscillator.tone
    duty: double = tone.duty
    oscillator.widening = 0
    if tone.duty_time:
        duty = tone_duty(tone, start)
        widening: double = (tone_duty(tone, oscillator.age) - duty) / frames
        oscillator.widening = cast(uint32_t, cast(int64_t, widening * 4294967296.0))
    elif tone.wobble == WOBBLE_DUTY:
        duty += _wobble(oscillator, (start + oscillator.age) / 2)
    oscillator.width = cast(uint32_t, min(max(duty * 4294967296.0, 1), 4294967295.0))


def _choose_table(oscillator: pointer[Oscillator], harmonics: int32_t) -> void:
    """There is a table for each count of harmonics up to 8, and then four to the octave."""
    octave: int32_t = 0
    oscillator.table += 4 * ((1 << wave_table_bits(0)) + 3)
    while harmonics >= 8:
        oscillator.table += 4 * ((1 << wave_table_bits(octave)) + 3)
        harmonics >>= 1
        octave += 1
    oscillator.table_bits = wave_table_bits(octave)
    oscillator.table += (harmonics - 4) * ((1 << oscillator.table_bits) + 3)


def _plan_filter(oscillator: pointer[Oscillator], context: pointer[Context], age: double) -> void:
    tone: pointer[Tone] = oscillator.tone
    cutoff: double = tone_sweep(tone, tone.cutoff, tone.cutoff_to, age) * oscillator.speed
    high: bint = tone.filter == HIGH_PASS
    oscillator.filter.tuning = tan(M_PI * min(cutoff / context.rate, 0.49))
    oscillator.filter.damping = sqrt(2)
    oscillator.filter.dry = high
    oscillator.filter.band = -sqrt(2) if high else 0
    oscillator.filter.low = -1 if high else 1


def _generate(oscillator: pointer[Oscillator], out: p_float, count: int32_t) -> void:
    i: int32_t
    if oscillator.tone.shape == NOISE:
        # Each sample is the register's mean over its own time, which keeps a fast clock from aliasing.
        length: uint64_t = cast(uint64_t, oscillator.tone.noise_length) << 32
        position: uint64_t = oscillator.noise_position
        scale: double = 4294967296.0 / oscillator.noise_step
        before: double = _noise_sum(oscillator.table, position)
        for i in range(count):
            position += oscillator.noise_step
            if position >= length:
                position -= length
            after: double = _noise_sum(oscillator.table, position)
            out[i] = (after - before) * scale
            before = after
        oscillator.noise_position = position
    else:
        _generate_wave(oscillator, out, count)
    if oscillator.tone.filter != ALL_PASS:
        filter_run(address(oscillator.filter), address(oscillator.filter_state), out, count)
    if oscillator.tone.resonator.type != ALL_PASS:
        resonance_run(address(oscillator.resonance), out, count)


def _generate_wave(oscillator: pointer[Oscillator], out: p_float, count: int32_t) -> void:
    tone: pointer[Tone] = oscillator.tone
    table: p_float = NULL if tone.shape == SINE else oscillator.table
    bits: int32_t = oscillator.table_bits
    if table == NULL or tone.modulator.index or oscillator.widening:
        carrier: Carrier = Carrier(
            table,
            bits,
            oscillator.phase,
            oscillator.step,
            oscillator.chirp,
            oscillator.width,
            oscillator.widening,
        )
        shaped_wave(
            out, address(carrier), address(oscillator.modulation) if tone.modulator.index else NULL, count
        )
    else:
        ra_wave(
            out, table, bits, oscillator.phase, oscillator.step, oscillator.chirp, oscillator.width, count
        )
    frames: uint32_t = count
    oscillator.phase += frames * oscillator.step + frames * (frames - 1) // 2 * oscillator.chirp
    oscillator.step += frames * oscillator.chirp
    oscillator.width += frames * oscillator.widening


def _noise_sum(sums: p_float, position: uint64_t) -> double:
    sums += position >> 32
    return sums[0] + (sums[1] - sums[0]) * (cast(uint32_t, position) * (1 / 4294967296.0))


def _add_degraded(
    oscillator: pointer[Oscillator], context: pointer[Context], out: p_float, count: int32_t
) -> void:
    """Adds the wave with fewer bits or at a lower rate."""
    quantum: double = oscillator.tone.quantum
    grain_step: double = oscillator.tone.grain_rate / context.rate if oscillator.tone.grain_rate else 1
    i: int32_t
    ramp_scale(address(oscillator.gain), context.wave, count)
    for i in range(count):
        if oscillator.grain_phase <= 0:
            oscillator.grain_phase += max(1, grain_step)
            oscillator.grain = rint(context.wave[i] / quantum) * quantum if quantum else context.wave[i]
        oscillator.grain_phase -= grain_step
        out[i] += oscillator.grain
