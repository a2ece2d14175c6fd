"""The one synth voice: turns a tone into samples.

Segments are laid out from the tone's own start, never from a block's, so block size cannot change the sound.
Each begins at the gain where the last one ended, so nothing can click.
"""

from cython import NULL, address, bint, cast, declare, double, p_float, pointer, sizeof, void
from cython.cimports.libc.math import M_PI, exp2, fabs, rint, sin
from cython.cimports.libc.stdint import int32_t, int64_t, uint32_t, uint64_t
from cython.cimports.libc.string import memset
from cython.cimports.pygame_retroaudio.kernel.dsp.filter import butterworth, filter_run
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import (
    ramp_add,
    ramp_scale,
    ramp_skip,
    ramp_to,
    ramp_value,
)
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context, to_frames
from cython.cimports.pygame_retroaudio.kernel.synth.shaping import (
    Carrier,
    Modulation,
    modulation_harmonics,
    modulation_hold,
    modulation_plan,
    modulation_tune,
    resonance_plan,
    resonance_run,
)
from cython.cimports.pygame_retroaudio.kernel.synth.tone import (
    ALL_PASS,
    HIGH_PASS,
    LFO_DUTY,
    LFO_FREQUENCY,
    LFO_LEVEL,
    NOISE,
    PULSE,
    SINE,
    TREMOLO,
    Modulator,
    Tone,
    tone_cutoff,
    tone_duty,
    tone_envelope,
    tone_frequency,
    tone_straight_until,
    tone_sweep,
)
from cython.cimports.pygame_retroaudio.kernel.synth.wave import (
    noise_read,
    wave_choose_table,
    wave_peak,
    wave_read,
)

_VIBRATO_HERTZ = declare(double, 5.5)  # of the modulation wheel's
_NOISE_CLOCKS = declare(double, 127)  # shifts of the register in one cycle of the note


def oscillator_start(
    oscillator: pointer[Oscillator], context: pointer[Context], tone: pointer[Tone], speed: double
) -> void:
    if tone.legato and oscillator.tone != NULL:
        _end_segment(oscillator, context)
        oscillator.lfo_phase += oscillator.tone.lfo_rate * oscillator.age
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
        oscillator.retuned |= speed != oscillator.speed
        oscillator.speed = speed


def oscillator_bend(
    oscillator: pointer[Oscillator], context: pointer[Context], semitones: double, modulation: double
) -> void:
    """Moves the pitch, and adds a vibrato of `modulation` semitones. The envelopes keep their time."""
    if oscillator.tone != NULL and not oscillator.ending:
        _end_segment(oscillator, context)
        oscillator.retuned |= semitones != 0 or modulation != 0
        oscillator.bend, oscillator.vibrato = semitones, modulation


def oscillator_cut(oscillator: pointer[Oscillator], context: pointer[Context]) -> void:
    """Ramps out at its present pitch."""
    if ramp_value(address(oscillator.gain)) == 0:
        oscillator.tone = NULL
    ramp_to(address(oscillator.gain), 0, to_frames(context, 0.004))
    oscillator.wave.carrier.chirp = oscillator.wave.carrier.widening = 0
    modulation_hold(address(oscillator.modulation))
    oscillator.ending = True


def oscillator_add(
    oscillator: pointer[Oscillator], context: pointer[Context], out: p_float, count: int32_t
) -> void:
    while count and oscillator.tone != NULL:
        if oscillator.gain.remaining == 0:
            _plan_segment(oscillator, context)
        frames: int32_t = min(count, oscillator.gain.remaining)
        if oscillator.gain.target == 0 and oscillator.gain.step == 0:
            ramp_skip(address(oscillator.gain), frames)
        else:
            _generate(oscillator, context.wave, frames)
            if oscillator.tone.quantum or oscillator.tone.downsample_rate:
                _add_degraded(oscillator, context, out, frames)
            else:
                ramp_add(address(oscillator.gain), out, context.wave, frames)
        if oscillator.ending and oscillator.gain.remaining == 0:
            oscillator.tone = NULL
        out += frames
        count -= frames


def _end_segment(oscillator: pointer[Oscillator], context: pointer[Context]) -> void:
    oscillator.age -= oscillator.gain.remaining * oscillator.speed / context.rate
    ramp_to(address(oscillator.gain), ramp_value(address(oscillator.gain)), 0)


def _lfo(oscillator: pointer[Oscillator], age: double) -> double:
    tone: pointer[Tone] = oscillator.tone
    return tone.lfo_depth * sin(2 * M_PI * (oscillator.lfo_phase + tone.lfo_rate * age))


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
    if tone.lfo_target == LFO_LEVEL:
        level = min(max(level + _lfo(oscillator, end), 0), 1)
    elif tone.lfo_target == TREMOLO:
        level *= 1 - (tone.lfo_depth - _lfo(oscillator, end)) / 2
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
    steady: bint = tone.shape != NOISE and tone.lfo_target != LFO_DUTY and tone.lfo_target != LFO_FREQUENCY
    if steady and gain > 0.4 and tone.shape != SINE:
        gain = min(gain, 0.99 / max(wave_peak(address(oscillator.wave), context.wave), 1))
    ramp_to(address(oscillator.gain), gain, frames)


def _plan_pitch(
    oscillator: pointer[Oscillator], context: pointer[Context], start: double, frames: int32_t
) -> bint:
    """False for a sine that is too high for the sample rate. Other waves then have an empty table."""
    tone: pointer[Tone] = oscillator.tone
    frame_time: double = oscillator.speed / context.rate
    first: double = tone_frequency(tone, start, start + frame_time / 2)
    last: double = tone_frequency(tone, oscillator.age, start + frame_time / 2)
    if tone.lfo_target == LFO_FREQUENCY:
        first = min(max(first + _lfo(oscillator, start), 20), 20000)
        last = min(max(last + _lfo(oscillator, oscillator.age), 20), 20000)
    if oscillator.bend or oscillator.vibrato:
        first *= _bend_ratio(oscillator, start)
        last *= _bend_ratio(oscillator, oscillator.age)
    first *= frame_time  # now in cycles a frame
    last *= frame_time
    if tone.shape != NOISE:
        return _plan_wave(oscillator, context, first, last, start, frames)
    clock: double = min(max(_NOISE_CLOCKS * (first + last) / 2, 1e-4), 126)
    oscillator.noise.step = cast(uint64_t, clock * 4294967296.0 + 0.5)
    return True


def _plan_wave(
    oscillator: pointer[Oscillator],
    context: pointer[Context],
    first: double,
    last: double,
    start: double,
    frames: int32_t,
) -> bint:
    """The frequency goes from `first` to `last` cycles a frame."""
    tone: pointer[Tone] = oscillator.tone
    carrier: pointer[Carrier] = address(oscillator.wave.carrier)
    highest: double = max(first, last, 0.5 / 512)
    step: double = min(first, 0.5) * 4294967296.0
    chirp: double = (min(last, 0.5) * 4294967296.0 - step) / frames
    # After a leap in pitch the last table would alias. A tone's own slides change table with no crossfade.
    fades: bint = oscillator.retuned and fabs(step - carrier.step) < step / 8
    carrier.step = cast(uint32_t, step + chirp / 2 + 0.5)
    carrier.chirp = cast(uint32_t, cast(int64_t, chirp))
    harmonics: int32_t = cast(int32_t, 0.5 / highest)
    if tone.modulator.index:
        modulator: pointer[Modulator] = address(tone.modulator)
        modulation: pointer[Modulation] = address(oscillator.modulation)
        if ramp_value(address(oscillator.gain)) == 0:
            modulation_plan(modulation, modulator, highest, start, oscillator.released, 0)
        modulation_plan(modulation, modulator, highest, oscillator.age, oscillator.released, frames)
        modulation_tune(modulation, modulator.ratio, carrier.step, carrier.chirp)
        harmonics = min(harmonics, modulation_harmonics(modulator, highest))
    if tone.shape == SINE:
        carrier.table, oscillator.wave.last_share.remaining = NULL, 0
        return harmonics > 0
    fade: int32_t = to_frames(context, 0.002) if fades else 0
    wave_choose_table(address(oscillator.wave), cast(p_float, tone.table), harmonics, fade)
    return True


def _bend_ratio(oscillator: pointer[Oscillator], age: double) -> double:
    vibrato: double = oscillator.vibrato * sin(2 * M_PI * _VIBRATO_HERTZ * age) if oscillator.vibrato else 0
    return exp2((oscillator.bend + vibrato) / 12)


def _plan_width(oscillator: pointer[Oscillator], start: double, frames: int32_t) -> void:
    tone: pointer[Tone] = oscillator.tone
    carrier: pointer[Carrier] = address(oscillator.wave.carrier)
    duty: double = tone.duty
    carrier.widening = 0
    if tone.duty_time:
        duty = tone_duty(tone, start)
        widening: double = (tone_duty(tone, oscillator.age) - duty) / frames
        carrier.widening = cast(uint32_t, cast(int64_t, widening * 4294967296.0))
    elif tone.lfo_target == LFO_DUTY:
        duty += _lfo(oscillator, (start + oscillator.age) / 2)
    carrier.width = cast(uint32_t, min(max(duty * 4294967296.0, 1), 4294967295.0))


def _plan_filter(oscillator: pointer[Oscillator], context: pointer[Context], age: double) -> void:
    tone: pointer[Tone] = oscillator.tone
    cutoff: double = tone_sweep(tone, tone.cutoff, tone.cutoff_to, age) * oscillator.speed
    oscillator.filter = butterworth(cutoff / context.rate, tone.filter == HIGH_PASS)


def _generate(oscillator: pointer[Oscillator], out: p_float, count: int32_t) -> void:
    tone: pointer[Tone] = oscillator.tone
    if tone.shape == NOISE:
        noise_read(address(oscillator.noise), cast(p_float, tone.table), tone.noise_length, out, count)
    else:
        modulation: pointer[Modulation] = address(oscillator.modulation) if tone.modulator.index else NULL
        wave_read(address(oscillator.wave), modulation, out, count)
    if tone.filter != ALL_PASS:
        filter_run(address(oscillator.filter), address(oscillator.filter_state), out, count)
    if tone.resonator.type != ALL_PASS:
        resonance_run(address(oscillator.resonance), out, count)


def _add_degraded(
    oscillator: pointer[Oscillator], context: pointer[Context], out: p_float, count: int32_t
) -> void:
    """Adds the wave with fewer bits or at a lower rate."""
    quantum: double = oscillator.tone.quantum
    hold_step: double = (
        oscillator.tone.downsample_rate / context.rate if oscillator.tone.downsample_rate else 1
    )
    i: int32_t
    ramp_scale(address(oscillator.gain), context.wave, count)
    for i in range(count):
        if oscillator.hold_phase <= 0:
            oscillator.hold_phase += max(1, hold_step)
            oscillator.held_sample = rint(context.wave[i] / quantum) * quantum if quantum else context.wave[i]
        oscillator.hold_phase -= hold_step
        out[i] += oscillator.held_sample
