"""FM, the duty sweep and the resonant filter of the synth voice. Frequencies are cycles a frame.

Feedback and filters are serial by nature, which would make them cost several times all the rest.
Both are recast here so that eight frames can be worked out at once.
"""

from cython import NULL, address, cast, declare, double, p_float, pointer, sizeof, void
from cython.cimports.libc.math import M_PI, floor, log2, sqrt, tan
from cython.cimports.libc.stdint import int32_t, int64_t, uint32_t
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.pygame_retroaudio.kernel.dsp.filter import Filter, filter_run
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import Ramp, ramp_skip, ramp_to, ramp_value
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import float32, ra_choose_loops
from cython.cimports.pygame_retroaudio.kernel.synth.tone import (
    BAND_PASS,
    HIGH_PASS,
    Modulator,
    Resonator,
    contour_value,
)

ra_choose_loops()


def modulation_plan(
    modulation: pointer[Modulation],
    modulator: pointer[Modulator],
    frequency: double,
    age: double,
    released: double,
    frames: int32_t,
) -> void:
    """Moves to the index and feedback of that age, less whatever would alias at the carrier's `frequency`."""
    level: double = contour_value(address(modulator.contour), age, released) if modulator.contoured else 1
    sidebands: double = (0.5 - frequency) / (frequency * modulator.ratio)  # how many fit above the carrier
    # Feedback is given up first. The two formulas are fits to where the Bessel functions fall under -50 dB.
    feedback: double = modulator.feedback
    wanted: double = modulator.index + 2.2 * sqrt(modulator.index) + 1.1
    if sidebands < wanted * _steepness(feedback):
        feedback = min(feedback, log2(max(sidebands / wanted, 1)) / 2)
    sidebands = max(sidebands / _steepness(feedback), 1)
    index: double = min(modulator.index, (sidebands - 1) * (sidebands - 1) / (sidebands + 6))
    ramp_to(address(modulation.index), index * level * RA_PER_RADIAN, frames)
    ramp_to(address(modulation.feedback), feedback * level * RA_PER_RADIAN, frames)


def modulation_tune(modulation: pointer[Modulation], ratio: double, step: uint32_t, chirp: uint32_t) -> void:
    """Follows the carrier's rounded step, so that at a whole ratio the two never drift apart."""
    modulation.step = cast(uint32_t, cast(int64_t, ratio * step + 0.5))
    modulation.chirp = cast(uint32_t, cast(int64_t, floor(ratio * cast(int32_t, chirp) + 0.5)))


def modulation_hold(modulation: pointer[Modulation]) -> void:
    modulation.chirp = 0
    ramp_to(address(modulation.index), ramp_value(address(modulation.index)), 0)
    ramp_to(address(modulation.feedback), ramp_value(address(modulation.feedback)), 0)


def modulation_harmonics(modulator: pointer[Modulator], frequency: double) -> int32_t:
    """How many harmonics a carrier has room for, when each has sidebands of its own."""
    spacing: double = frequency * modulator.ratio * _steepness(modulator.feedback)
    return cast(int32_t, max((0.5 - 3 * spacing) / (frequency + 1.25 * modulator.index * spacing), 1))


def shaped_wave(
    out: p_float, carrier: pointer[Carrier], modulation: pointer[Modulation], count: int32_t
) -> void:
    """`out` has room for a span. `modulation` may be NULL, and moves on; the carrier does not."""
    scratch = declare(Scratch)
    if modulation != NULL:
        _modulator_wave(modulation, out, scratch.phases, count)
    ra_phases(scratch.phases, carrier.phase, carrier.step, carrier.chirp, count)
    if modulation != NULL:
        index: Ramp = modulation.index
        ramp_skip(address(modulation.index), count)
        if carrier.table == NULL:
            ra_operator(out, scratch.phases, index.target, index.step, index.remaining, count)
            return
        ra_modulate(scratch.phases, out, index.target, index.step, index.remaining, count)
    if carrier.table == NULL:
        ra_sines(out, scratch.phases, count)
    else:
        ra_read(
            out, carrier.table, carrier.table_bits, scratch.phases, carrier.width, carrier.widening, count
        )


def resonance_plan(resonance: pointer[Resonance], resonator: pointer[Resonator], cutoff: double) -> void:
    cutoff = min(max(cutoff, 0.0001), 0.49)
    if cutoff == resonance.cutoff:
        return
    filter_run(address(resonance.filter), address(resonance.state), resonance.held, resonance.held_count)
    resonance.held_count = 0
    resonance.cutoff = cutoff
    # Half of the resonant peak, in decibels, is taken from the whole sound, to keep it about as loud.
    gain: double = sqrt(resonator.damping / sqrt(2))
    resonance.filter = Filter(tuning=tan(M_PI * cutoff), damping=resonator.damping, dry=0, band=0, low=0)
    if resonator.type == HIGH_PASS:
        resonance.filter.dry = gain
        resonance.filter.band = -gain * resonator.damping
        resonance.filter.low = -gain
    elif resonator.type == BAND_PASS:
        resonance.filter.band = gain
    else:
        resonance.filter.low = gain


def resonance_run(resonance: pointer[Resonance], data: p_float, count: int32_t) -> void:
    """A group that a block cuts short is worked out again from its start, so blocks cannot change the rounding."""
    scratch = declare(Scratch)
    matrix = declare(ra_group_filter)
    frames: p_float = scratch.frames
    total: int32_t = resonance.held_count + count
    memcpy(frames, resonance.held, sizeof(resonance.held))
    memcpy(frames + resonance.held_count, data, count * sizeof(float32))
    memset(frames + total, 0, sizeof(resonance.held))
    resonance.held_count = total % RA_GROUP
    memcpy(resonance.held, frames + total - resonance.held_count, sizeof(resonance.held))
    _group_filter(address(matrix), address(resonance.filter))
    ra_filter(address(matrix), cast(p_float, address(resonance.state)), frames, total)
    memcpy(data, frames + total - count, count * sizeof(float32))


def _steepness(feedback: double) -> double:
    """How many times steeper than a sine the modulator gets, and so how much wider its sidebands spread."""
    return 1 + feedback * (1 + feedback * (1 + feedback))


def _modulator_wave(
    modulation: pointer[Modulation], out: p_float, phases: pointer[uint32_t], count: int32_t
) -> void:
    """Feedback is the sine modulating itself three times over, which comes close to doing so for ever."""
    feedback: Ramp = modulation.feedback
    frames: uint32_t = count
    ra_phases(phases, modulation.phase, modulation.step, modulation.chirp, count)
    ra_sines(out, phases, count)
    if feedback.target or feedback.step:
        for _ in range(3):
            ra_operator(out, phases, feedback.target, feedback.step, feedback.remaining, count)
    ramp_skip(address(modulation.feedback), count)
    modulation.phase += frames * modulation.step + frames * (frames - 1) // 2 * modulation.chirp
    modulation.step += frames * modulation.chirp


def _group_filter(matrix: pointer[ra_group_filter], filter: pointer[Filter]) -> void:
    """What `filter_run` does over a group, found by following each value of the state and then an impulse."""
    feedback: float32 = 1 / (1 + filter.tuning * (filter.tuning + filter.damping))
    first: float32 = filter.tuning * feedback
    second: float32 = filter.tuning * first
    # One frame: what the band and low states become, and what comes out, for each of the two and the input.
    band_band: float32 = 2 * feedback - 1
    low_low: float32 = 1 - 2 * second
    cross: float32 = 2 * first
    out_band: float32 = filter.band * feedback + filter.low * first
    out_low: float32 = filter.low * (1 - second) - filter.band * first
    bands = declare(float32[3], [1, 0, cross])
    lows = declare(float32[3], [0, 1, 2 * second])
    impulse = declare(float32[17])  # after a group of zeros
    i: int32_t
    k: int32_t
    memset(impulse, 0, sizeof(impulse))
    impulse[RA_GROUP] = filter.dry + filter.band * first + filter.low * second
    for i in range(RA_GROUP):
        matrix.to_frames[RA_GROUP][i] = out_band * bands[0] + out_low * lows[0]
        matrix.to_frames[RA_GROUP + 1][i] = out_band * bands[1] + out_low * lows[1]
        impulse[RA_GROUP + 1 + i] = out_band * bands[2] + out_low * lows[2]
        matrix.to_state[RA_GROUP - 1 - i][0], matrix.to_state[RA_GROUP - 1 - i][1] = bands[2], lows[2]
        for k in range(3):
            bands[k], lows[k] = band_band * bands[k] - cross * lows[k], cross * bands[k] + low_low * lows[k]
    for k in range(2):
        matrix.to_state[RA_GROUP + k][0], matrix.to_state[RA_GROUP + k][1] = bands[k], lows[k]
    for k in range(RA_GROUP):
        memcpy(matrix.to_frames[k], address(impulse[RA_GROUP - k]), RA_GROUP * sizeof(float32))
