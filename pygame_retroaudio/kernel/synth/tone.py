"""What a tone's level, pitch, duty and cutoff are at any age. Nothing here has state."""

from cython import address, bint, cast, double, pointer
from cython.cimports.libc.math import M_PI, exp2, fabs, floor, log2, pow, sin
from cython.cimports.libc.stdint import int32_t, int64_t


def wave_table_bits(octave: int32_t) -> int32_t:
    """The tables of up to `7 << octave` harmonics have 2 ** this points: at least eight to each harmonic's cycle."""
    return min(max(octave + 6, 9), 12)


def tone_sweep(tone: pointer[Tone], start: double, end: double, age: double) -> double:
    return start + (end - start) * age / tone.sweep_time if age < tone.sweep_time else end


def tone_envelope(tone: pointer[Tone], age: double, released: double) -> double:
    """The envelope, 0..1, of a tone that is released at the age `released`."""
    quiet: double = 0.001 / max(tone.level, 0.002)  # an exponential curve starts or ends at -60 dB
    contour: Contour = _level_contour(tone)
    return _value(address(contour), age, released, quiet)


def tone_frequency(tone: pointer[Tone], age: double, arpeggio_age: double) -> double:
    """The arpeggio has its own age, so that both ends of a segment get the same note."""
    semitones: double = tone.slide * age / tone.slide_time if age < tone.slide_time else tone.slide
    if tone.vibrato_depth and age > tone.vibrato_delay:
        semitones += tone.vibrato_depth * sin(2 * M_PI * tone.vibrato_rate * (age - tone.vibrato_delay))
    if tone.arpeggio_length:
        semitones += tone.arpeggio[cast(int64_t, arpeggio_age * tone.arpeggio_rate) % tone.arpeggio_length]
    frequency: double = tone_sweep(tone, tone.frequency, tone.frequency_to, age)
    return frequency * exp2(semitones / 12) if semitones else frequency


def tone_straight_until(tone: pointer[Tone], age: double, released: double) -> double:
    """The age up to which a straight line follows the tone: its next corner, or a short piece of a curve."""
    contour: Contour = _level_contour(tone)
    until: double = _straight_until(address(contour), age + 0.02, age, released)
    until = _sooner(until, tone.sweep_time, age)
    until = _sooner(until, tone.vibrato_delay, age)
    if age < tone.slide_time and tone.slide:
        until = min(until, tone.slide_time, age + 0.25 * tone.slide_time / fabs(tone.slide))
    if tone.vibrato_depth and tone.vibrato_rate:
        until = min(until, age + 1 / (32 * tone.vibrato_rate))
    if tone.arpeggio_length and tone.arpeggio_rate:
        until = min(until, (floor(age * tone.arpeggio_rate) + 1) / tone.arpeggio_rate)
    if tone.level != tone.level_to and (age < tone.attack or age >= released):
        until = min(until, age + 0.002)  # a sweep times a slope is a curve
    if tone.lfo_target != NO_LFO or tone.cutoff != tone.cutoff_to:
        until = min(until, age + 1 / max(3000, 32 * tone.lfo_rate))
    elif tone.shape == NOISE and (age < tone.slide_time or tone.frequency != tone.frequency_to):
        until = min(until, age + 0.002)
    if tone.duty_time and (tone.duty_repeats or age < tone.duty_time):
        until = min(until, (floor(age / tone.duty_time) + 1) * tone.duty_time)
    if tone.modulator.contoured and age < released + tone.modulator.contour.release:
        until = _straight_until(address(tone.modulator.contour), until, age, released)
    if tone.resonator.octaves:
        until = _cutoff_steady_until(address(tone.resonator), until, age, released)
    return until


def tone_duty(tone: pointer[Tone], age: double) -> double:
    """The duty of a tone that has a sweep."""
    sweeps: double = age / tone.duty_time
    part: double = fabs(sweeps - 2 * floor(sweeps / 2 + 0.5)) if tone.duty_repeats else min(sweeps, 1)
    return tone.duty + (tone.duty_to - tone.duty) * part


def tone_cutoff(tone: pointer[Tone], age: double, released: double) -> double:
    """The resonator's, in Hz."""
    resonator: pointer[Resonator] = address(tone.resonator)
    middle_c: double = 261.6256
    octaves: double = resonator.tracking * log2(tone.frequency / middle_c) if resonator.tracking else 0
    if resonator.octaves:
        octaves += resonator.octaves * contour_value(address(resonator.contour), age, released)
    return resonator.cutoff * exp2(octaves)


def contour_value(contour: pointer[Contour], age: double, released: double) -> double:
    return _value(contour, age, released, 0.001)


def _value(contour: pointer[Contour], age: double, released: double, quiet: double) -> double:
    held: double = min(age, released)
    value: double = contour.sustain
    if held < contour.attack:
        value = _along(0, 1, held / contour.attack, contour.curved_attack, quiet)
    elif held < contour.attack + contour.decay:
        curved: bint = contour.curved_decay and contour.sustain > quiet
        value = _along(1, contour.sustain, (held - contour.attack) / contour.decay, curved, quiet)
    if age <= released:
        return value
    if age >= released + contour.release:
        return 0
    return _along(
        value, 0, (age - released) / contour.release, contour.curved_release and value > quiet, quiet
    )


def _straight_until(contour: pointer[Contour], until: double, age: double, released: double) -> double:
    until = _sooner(until, released + contour.release, age)
    until = _sooner(until, released, age)
    if age >= released:
        if contour.curved_release:
            until = min(until, age + contour.release / 48)
    elif age < contour.attack:
        until = min(until, contour.attack, age + contour.attack / 48 if contour.curved_attack else until)
    elif age < contour.attack + contour.decay:
        until = min(
            until, contour.attack + contour.decay, age + contour.decay / 32 if contour.curved_decay else until
        )
    return until


def _cutoff_steady_until(
    resonator: pointer[Resonator], until: double, age: double, released: double
) -> double:
    """The cutoff moves in steps, of about a semitone or else of half a millisecond, which are too small to hear."""
    contour: pointer[Contour] = address(resonator.contour)
    until = _sooner(until, released, age)
    until = _sooner(until, released + contour.release, age)
    until = _sooner(until, contour.attack, age)
    until = _sooner(until, contour.attack + contour.decay, age)
    moved: double = contour_value(contour, until, released) - contour_value(contour, age, released)
    semitones: double = fabs(12 * resonator.octaves * moved)
    return min(until, age + max((until - age) / semitones, 0.0005)) if semitones > 1 else until


def _level_contour(tone: pointer[Tone]) -> Contour:
    return Contour(
        tone.attack,
        tone.decay,
        tone.sustain,
        tone.release,
        tone.curved_attack,
        tone.curved_decay,
        tone.curved_release,
    )


def _along(start: double, end: double, part: double, curved: bint, quiet: double) -> double:
    if not curved:
        return start + (end - start) * part
    start = max(start, quiet)
    return start * pow(max(end, quiet) / start, part)


def _sooner(until: double, corner: double, age: double) -> double:
    return corner if age < corner < until else until
