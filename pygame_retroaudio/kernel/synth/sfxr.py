"""Renders an sfxr effect into an array. Runs on the game side, without the GIL."""

import cython
from cython import address, bint, cast, double, pointer, sizeof
from cython.cimports.libc.math import M_PI, fabs, floor, sin
from cython.cimports.libc.stdint import int16_t, int32_t, int64_t, uint32_t, uint64_t
from cython.cimports.libc.string import memset
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import (
    float32,
    ra_flush_denormals,
    ra_restore_denormals,
)
from cython.cimports.pygame_retroaudio.kernel.shared.blocks import address_of


def render_patch(fields: dict, frames: object) -> int:
    """Plays a Patch with these fields into mono `frames` until either ends, and returns how many it filled."""
    patch: Patch = fields
    out: pointer[int16_t] = cast(pointer[int16_t], address_of(frames))
    room: int64_t = len(frames)
    with cython.nogil:
        mode: uint64_t = ra_flush_denormals()
        filled: int64_t = _render(address(patch), out, room)
        ra_restore_denormals(mode)
    return filled


def _render(patch: pointer[Patch], out: pointer[int16_t], room: int64_t) -> int64_t:
    controls = cython.declare(Controls)
    signal = cython.declare(Signal)
    memset(address(controls), 0, sizeof(Controls))
    memset(address(signal), 0, sizeof(Signal))
    controls.delay, controls.highpass = patch.delay, patch.highpass
    signal.lowpass, signal.random = patch.lowpass, patch.seed
    _restart(patch, address(controls))
    _draw_noise(address(signal))

    filled: int64_t = 0
    total: double = 0
    going: bint = True
    while going and filled < room:
        going = _move_pitch(patch, address(controls)) & _move_level(patch, address(controls))
        if not (going or patch.plays_last_frame):
            break
        _move_timbre(patch, address(controls))
        total += _next_frame(patch, address(controls), address(signal))
        controls.frame += 1
        if controls.frame % patch.frames_averaged == 0:
            value: double = _within(total * patch.gain / patch.frames_averaged, -1, 1)
            out[filled] = cast(int16_t, floor(value * patch.ceiling + 0.5))
            filled += 1
            total = 0
    return filled


def _restart(patch: pointer[Patch], controls: pointer[Controls]) -> cython.void:
    """A repeat takes the pitch and the duty back to their start. The envelope and the filters go on."""
    controls.since_repeat = 0
    controls.period, controls.slide, controls.duty = patch.period, patch.slide, patch.duty
    controls.changed = False
    if patch.change_repeats:
        controls.change_clock = 0


def _move_pitch(patch: pointer[Patch], controls: pointer[Controls]) -> bint:
    """Says whether the sound goes on."""
    controls.since_repeat += 1
    if controls.since_repeat >= patch.repeat_time:
        _restart(patch, controls)
    controls.change_clock += 1
    if controls.change_clock >= patch.change_time and not controls.changed:
        controls.changed = True
        controls.period *= patch.change_ratio

    controls.slide += patch.slide_step
    controls.period *= controls.slide
    too_low: bint = controls.period > patch.longest_period
    if too_low:
        controls.period = patch.longest_period

    period: double = controls.period
    if patch.vibrato_depth > 0:
        controls.vibrato_phase = _stored(patch, controls.vibrato_phase + patch.vibrato_step)
        period *= 1 + sin(controls.vibrato_phase) * patch.vibrato_depth
    controls.whole_period = cast(int64_t, _within(_stored(patch, _within(period, 0, 1e12)), STEPS, 1e12))
    return not (too_low and patch.ends_at_longest)


def _move_level(patch: pointer[Patch], controls: pointer[Controls]) -> bint:
    """Says whether the sound goes on. The sustain and the decay each hold both ends, so each has a frame more."""
    attacked: double = controls.frame + 1
    sustained: double = attacked - patch.attack - 1
    decayed: double = sustained - patch.sustain - 1
    if sustained < 0:
        controls.level = attacked / patch.attack
    elif sustained < patch.sustain:
        controls.level = 1 + 2 * patch.punch * (1 - sustained / patch.sustain)
    elif decayed < 0:
        controls.level = 1
    else:
        controls.level = 1 - decayed / patch.decay if decayed < patch.decay else 0
    return decayed <= patch.decay


def _move_timbre(patch: pointer[Patch], controls: pointer[Controls]) -> cython.void:
    controls.duty = _within(_stored(patch, controls.duty + patch.duty_step), 0, 0.5)
    controls.highpass = _within(_stored(patch, controls.highpass * patch.highpass_ratio), 1e-5, 0.1)
    controls.delay = _stored(patch, controls.delay + patch.delay_step)
    delay: double = floor(controls.delay) if patch.delay_rounds_down else controls.delay
    controls.whole_delay = cast(int32_t, _within(fabs(delay), 0, PHASER_STEPS - 1))


def _next_frame(patch: pointer[Patch], controls: pointer[Controls], signal: pointer[Signal]) -> double:
    """The mean of eight steps of the wave through the low-pass, the high-pass and the phaser, at its level."""
    total: double = 0
    for _ in range(STEPS):
        signal.phase += 1
        if signal.phase >= controls.whole_period:
            signal.phase %= controls.whole_period
            if patch.shape == NOISE:
                _draw_noise(signal)

        low: double = _wave(patch.shape, controls, signal)
        if patch.has_lowpass:
            signal.lowpass = _within(_stored(patch, signal.lowpass * patch.lowpass_ratio), 0, 0.1)
            signal.low_speed = (signal.low_speed + (low - signal.low) * signal.lowpass) * (1 - patch.damping)
            low = signal.low + signal.low_speed
        signal.high = (signal.high + (low - signal.low)) * (1 - controls.highpass)
        signal.low = low

        signal.past[signal.written % PHASER_STEPS] = signal.high
        total += (
            signal.high + signal.past[(signal.written + PHASER_STEPS - controls.whole_delay) % PHASER_STEPS]
        )
        signal.written += 1
    return total / STEPS * controls.level


def _wave(shape: int32_t, controls: pointer[Controls], signal: pointer[Signal]) -> double:
    turn: double = cast(double, signal.phase) / controls.whole_period
    if shape == SQUARE:
        return 0.5 if turn < controls.duty else -0.5
    if shape == SAWTOOTH:
        return 1 - 2 * turn
    if shape == SINE:
        return sin(2 * M_PI * turn)
    if shape == NOISE:
        return signal.noise[cast(int32_t, turn * NOISE_LEVELS)]
    peak: double = 0.5 if shape == TRIANGLE else controls.duty
    return 2 * turn / peak - 1 if turn < peak else 1 - 2 * (turn - peak) / (1 - peak)


def _draw_noise(signal: pointer[Signal]) -> cython.void:
    """Each period of noise is 32 new levels. They are hashes of a counter, so near seeds sound unrelated."""
    index: int32_t
    for index in range(NOISE_LEVELS):
        signal.random += cast(uint32_t, 0x3C6EF35F)
        bits: uint32_t = (signal.random ^ (signal.random >> 16)) * cast(uint32_t, 0x45D9F3B)
        bits = (bits ^ (bits >> 16)) * cast(uint32_t, 0x45D9F3B)
        signal.noise[index] = (bits ^ (bits >> 16)) / 2147483648.0 - 1


def _stored(patch: pointer[Patch], value: double) -> double:
    """Sweeps add up their rounding errors, so they match a program's only in that program's precision."""
    return cast(float32, value) if patch.single_precision else value


def _within(value: double, low: double, high: double) -> double:
    """NaN becomes `low`."""
    return high if value > high else value if value > low else low
