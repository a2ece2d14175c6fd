"""The one filter: fixed for a synthesised tone, and ramped or gliding for a voice or a bus."""

import cython
from cython import address, bint, cast, double, p_float, pointer, sizeof, void
from cython.cimports.libc.math import sqrt
from cython.cimports.libc.stdint import int32_t
from cython.cimports.libc.string import memset
from cython.cimports.pygame_retroaudio.kernel.dsp.glide import glide_ahead, glide_jump, glide_skip, glide_to
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import (
    Stereo,
    ramp_ahead,
    ramp_horizon,
    ramp_skip,
    ramp_to,
    ramp_value,
)
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import float32
from cython.cimports.pygame_retroaudio.kernel.shared.context import SLOW_RAMP, Context, to_glide

_HIGHEST = cython.declare(double, 0.49)  # of the rate


def filter_run(shape: pointer[Filter], state: pointer[FilterState], data: p_float, count: int32_t) -> void:
    fixed: Filter = shape[0]
    now: FilterState = state[0]
    feedback: float32 = _feedback(address(fixed))
    i: int32_t
    for i in range(count):
        data[i] = _step(address(fixed), feedback, address(now), data[i])
    state[0] = now


def section_set(section: pointer[Section], shape: pointer[Filter], frames: int32_t) -> void:
    """A section that passes only its dry input is off, and keeps its tuning while it ramps there."""
    if not section.on:
        if _passes_all(shape):
            return
        memset(section, 0, sizeof(Section))
        section.on = True
        section.tuning.target = shape.tuning
        section.damping.target = shape.damping
        section.dry.target = 1
    if not _passes_all(shape):
        ramp_to(address(section.tuning), shape.tuning, frames)
        ramp_to(address(section.damping), shape.damping, frames)
    ramp_to(address(section.dry), shape.dry, frames)
    ramp_to(address(section.band), shape.band, frames)
    ramp_to(address(section.low), shape.low, frames)


def section_run(section: pointer[Section], data: Stereo, count: int32_t) -> void:
    """Each frame has to wait for the last, so the two sides together take no longer than one."""
    now: Section = section[0]
    moving: int32_t = min(now.dry.remaining, count)
    shape: Filter = _shape_after(address(now), 0)
    only_tuning: bint = not (now.damping.step or now.dry.step or now.band.step or now.low.step)
    feedback: float32
    i: int32_t
    for i in range(moving):
        if only_tuning:
            shape.tuning = ramp_ahead(address(now.tuning), i)
        else:
            shape = _shape_after(address(now), i)
        feedback = _feedback(address(shape))
        data.left[i] = _step(address(shape), feedback, address(now.left), data.left[i])
        data.right[i] = _step(address(shape), feedback, address(now.right), data.right[i])
    shape = _shape_after(address(now), moving)
    section.on = now.dry.remaining > count or not _passes_all(address(shape))
    if section.on:
        feedback = _feedback(address(shape))
        for i in range(moving, count):
            data.left[i] = _step(address(shape), feedback, address(now.left), data.left[i])
            data.right[i] = _step(address(shape), feedback, address(now.right), data.right[i])
    section.left, section.right = now.left, now.right
    ramp_skip(address(section.tuning), moving)
    ramp_skip(address(section.damping), moving)
    ramp_skip(address(section.dry), moving)
    ramp_skip(address(section.band), moving)
    ramp_skip(address(section.low), moving)


def cutoff_set(
    cutoff: pointer[Cutoff], context: pointer[Context], hertz: double, seconds: double, ramp: int32_t
) -> void:
    """Glides to `hertz`, where 0 is off; or with no `seconds`, ramps there. `ramp` is 0 if nothing is heard."""
    wide_open: double = _open_hertz(cutoff, context)
    if not (cutoff.wanted or cutoff.hertz.remaining):
        glide_jump(address(cutoff.hertz), wide_open)
        if not hertz:
            return
    cutoff.wanted = hertz > 0
    frames: int32_t = to_glide(context, seconds)
    glide_to(address(cutoff.hertz), min(hertz, _HIGHEST * context.rate) if hertz else wide_open, frames, True)
    if frames and ramp:  # the first segment is short, unless it must switch the filter on or finish a jump
        ramp = max(context.ramp, cutoff.section.dry.remaining if cutoff.section.on else min(ramp, frames))
    _ramp_section(cutoff, context, ramp)


def cutoff_limit(cutoff: pointer[Cutoff], context: pointer[Context], hertz: double, ramp: int32_t) -> void:
    if hertz != cutoff.limit:
        cutoff.limit = hertz
        _ramp_section(cutoff, context, ramp)


def cutoff_run(cutoff: pointer[Cutoff], context: pointer[Context], data: Stereo, count: int32_t) -> void:
    section: pointer[Section] = address(cutoff.section)
    while count and cutoff.hertz.remaining:
        if section.dry.remaining == 0:
            _ramp_section(cutoff, context, min(context.ramp, cutoff.hertz.remaining))
        frames: int32_t = ramp_horizon(address(section.dry), min(count, cutoff.hertz.remaining))
        section_run(section, data, frames)
        glide_skip(address(cutoff.hertz), frames)
        if not (cutoff.wanted or cutoff.hertz.remaining):
            _ramp_section(cutoff, context, SLOW_RAMP * context.ramp)
        data.left += frames
        data.right += frames
        count -= frames
    if section.on:
        section_run(section, data, count)


def cutoff_tail(cutoff: pointer[Cutoff]) -> int32_t:
    """The frames in which it dies away by over 80 dB."""
    if not cutoff.section.on:
        return 0
    tuning: double = min(ramp_value(address(cutoff.section.tuning)), cutoff.section.tuning.target)
    return cast(int32_t, 7 * (tuning + 1 / tuning))


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _feedback(shape: pointer[Filter]) -> float32:
    return 1 / (1 + shape.tuning * (shape.tuning + shape.damping))


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _step(shape: pointer[Filter], feedback: float32, state: pointer[FilterState], sample: float32) -> float32:
    first: float32 = shape.tuning * feedback
    second: float32 = shape.tuning * first
    drive: float32 = sample - state.low
    band: float32 = feedback * state.band + first * drive
    low: float32 = state.low + first * state.band + second * drive
    state.band = band + band - state.band
    state.low = low + low - state.low
    return shape.dry * sample + shape.band * band + shape.low * low


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _shape_after(section: pointer[Section], frames: int32_t) -> Filter:
    return Filter(
        tuning=ramp_ahead(address(section.tuning), frames),
        damping=ramp_ahead(address(section.damping), frames),
        dry=ramp_ahead(address(section.dry), frames),
        band=ramp_ahead(address(section.band), frames),
        low=ramp_ahead(address(section.low), frames),
    )


def _passes_all(shape: pointer[Filter]) -> bint:
    return shape.dry == 1 and shape.band == 0 and shape.low == 0


def _open_hertz(cutoff: pointer[Cutoff], context: pointer[Context]) -> double:
    """Where a glide from off begins, and one to off ends: the edge of hearing."""
    return 20 if cutoff.high else min(20000, _HIGHEST * context.rate)


def _ramp_section(cutoff: pointer[Cutoff], context: pointer[Context], frames: int32_t) -> void:
    """Ramps the section to where the cutoff will be after these frames."""
    shape: Filter = Filter(tuning=0, damping=sqrt(2), dry=1, band=0, low=0)
    hertz: double = (
        glide_ahead(address(cutoff.hertz), frames) if cutoff.wanted or cutoff.hertz.remaining else 0
    )
    if cutoff.limit and not 0 < hertz < cutoff.limit:
        hertz = cutoff.limit
    if hertz:
        shape = butterworth(hertz / context.rate, cutoff.high)
    section_set(address(cutoff.section), address(shape), frames)
