"""What a tone's level and pitch are at any age. Nothing here has state."""

from cython import bint, cast, double, pointer
from cython.cimports.libc.math import M_PI, exp2, fabs, floor, pow, sin
from cython.cimports.libc.stdint import int32_t, int64_t


def wave_table_bits(octave: int32_t) -> int32_t:
    """The tables of up to `7 << octave` harmonics have 2 ** this points: at least eight to each harmonic's cycle."""
    return min(max(octave + 6, 9), 12)


def tone_sweep(tone: pointer[Tone], start: double, end: double, age: double) -> double:
    return start + (end - start) * age / tone.sweep_time if age < tone.sweep_time else end


def tone_envelope(tone: pointer[Tone], age: double, released: double) -> double:
    """The envelope, 0..1, of a tone that is released at the age `released`."""
    quiet: double = 0.001 / max(tone.level, 0.002)  # an exponential curve starts or ends at -60 dB
    held: double = min(age, released)
    value: double = tone.sustain
    if held < tone.attack:
        value = _along(0, 1, held / tone.attack, tone.curved_attack, quiet)
    elif held < tone.attack + tone.decay:
        curved: bint = tone.curved_decay and tone.sustain > quiet
        value = _along(1, tone.sustain, (held - tone.attack) / tone.decay, curved, quiet)
    if age <= released:
        return value
    if age >= released + tone.release:
        return 0
    return _along(value, 0, (age - released) / tone.release, tone.curved_release and value > quiet, quiet)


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
    until: double = _sooner(age + 0.02, released + tone.release, age)
    until = _sooner(until, released, age)
    until = _sooner(until, tone.sweep_time, age)
    until = _sooner(until, tone.vibrato_delay, age)
    if age >= released:
        if tone.curved_release:
            until = min(until, age + tone.release / 48)
    elif age < tone.attack:
        until = min(until, tone.attack, age + tone.attack / 48 if tone.curved_attack else until)
    elif age < tone.attack + tone.decay:
        until = min(until, tone.attack + tone.decay, age + tone.decay / 32 if tone.curved_decay else until)
    if age < tone.slide_time and tone.slide:
        until = min(until, tone.slide_time, age + 0.25 * tone.slide_time / fabs(tone.slide))
    if tone.vibrato_depth and tone.vibrato_rate:
        until = min(until, age + 1 / (32 * tone.vibrato_rate))
    if tone.arpeggio_length and tone.arpeggio_rate:
        until = min(until, (floor(age * tone.arpeggio_rate) + 1) / tone.arpeggio_rate)
    if tone.level != tone.level_to and (age < tone.attack or age >= released):
        until = min(until, age + 0.002)  # a sweep times a slope is a curve
    if tone.wobble != NO_WOBBLE or tone.cutoff != tone.cutoff_to:
        until = min(until, age + 1 / max(3000, 32 * tone.wobble_rate))
    elif tone.shape == NOISE and (age < tone.slide_time or tone.frequency != tone.frequency_to):
        until = min(until, age + 0.002)
    return until


def _along(start: double, end: double, part: double, curved: bint, quiet: double) -> double:
    if not curved:
        return start + (end - start) * part
    start = max(start, quiet)
    return start * pow(max(end, quiet) / start, part)


def _sooner(until: double, corner: double, age: double) -> double:
    return corner if age < corner < until else until
