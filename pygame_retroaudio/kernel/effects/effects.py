"""A bus's filters, bitcrusher and echo. Each glides to a new setting, and is skipped while it is off."""

from cython import address, bint, cast, double, p_float, pointer, sizeof, void
from cython.cimports.libc.math import rint
from cython.cimports.libc.stdint import int32_t
from cython.cimports.libc.string import memset
from cython.cimports.pygame_retroaudio.kernel.dsp.filter import Filter, filter_run
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import (
    Ramp,
    Stereo,
    ramp_closed,
    ramp_skip,
    ramp_to,
    ramp_value,
)
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import float32
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context, to_frames
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import SET_CRUSH, SET_FILTER, Command


def effects_obey(
    effects: pointer[Effects], context: pointer[Context], command: pointer[Command], glide: int32_t
) -> void:
    values: pointer[double] = command.values
    crusher: pointer[Crusher] = address(effects.crusher)
    echo: pointer[Echo] = address(effects.echo)
    if command.order == SET_FILTER:
        _set_filter(address(effects.filters[cast(int32_t, values[0])]), values + 1, glide)
    elif command.order == SET_CRUSH:
        if values[0] != crusher.wet.target:
            ramp_to(address(crusher.wet), values[0], glide)
        if values[0]:
            crusher.quantum = values[1]
            crusher.step = min(values[2] / context.rate, 1)
    else:
        echo.line = cast(p_float, command.pointer)
        echo.frames = cast(int32_t, values[0])
        echo.next_delay = min(max(to_frames(context, values[1]), 1), echo.frames)
        if ramp_closed(address(echo.volume)):
            echo.written = 0
            echo.delay = echo.next_delay
            ramp_to(address(echo.old_part), 0, 0)
        ramp_to(address(echo.feedback), values[2], glide)
        ramp_to(address(echo.volume), values[3], glide)


def effects_on(effects: pointer[Effects]) -> bint:
    i: int32_t
    for i in range(FILTERS):
        if effects.filters[i].on:
            return True
    return not (ramp_closed(address(effects.crusher.wet)) and ramp_closed(address(effects.echo.volume)))


def effects_run(effects: pointer[Effects], context: pointer[Context], data: Stereo, count: int32_t) -> void:
    i: int32_t
    _run_crusher(address(effects.crusher), data, count)
    _run_echo(address(effects.echo), context, data, count)
    for i in range(FILTERS):
        if effects.filters[i].on:
            _run_filter(address(effects.filters[i]), data, count)


def _set_filter(gliding: pointer[GlidingFilter], values: pointer[double], glide: int32_t) -> void:
    """A filter that passes only its dry input is off, and keeps its tuning while it glides there."""
    off: bint = values[2] == 1 and values[3] == 0 and values[4] == 0
    i: int32_t
    if not gliding.on:
        if off:
            return
        memset(gliding, 0, sizeof(GlidingFilter))
        gliding.on = True
        gliding.shape[0].target = values[0]
        gliding.shape[1].target = values[1]
        gliding.shape[2].target = 1
    for i in range(2 if off else 0, 5):
        ramp_to(address(gliding.shape[i]), values[i], glide)


def _run_filter(gliding: pointer[GlidingFilter], data: Stereo, count: int32_t) -> void:
    ramps: pointer[Ramp] = gliding.shape
    done: int32_t = 0
    i: int32_t
    while True:
        shape: Filter = Filter(
            ramp_value(ramps),
            ramp_value(ramps + 1),
            ramp_value(ramps + 2),
            ramp_value(ramps + 3),
            ramp_value(ramps + 4),
        )
        gliding.on = ramps[2].left or shape.dry != 1 or shape.band != 0 or shape.low != 0
        if done == count or not gliding.on:
            return
        frames: int32_t = 1 if ramps[2].left else count - done
        filter_run(address(shape), address(gliding.left), data.left + done, frames)
        filter_run(address(shape), address(gliding.right), data.right + done, frames)
        for i in range(5):
            ramp_skip(ramps + i, frames)
        done += frames


def _run_crusher(crusher: pointer[Crusher], data: Stereo, count: int32_t) -> void:
    i: int32_t
    for i in range(count):
        if ramp_closed(address(crusher.wet)):
            return
        if crusher.phase <= 0:
            crusher.phase += 1
            crusher.left = rint(data.left[i] / crusher.quantum) * crusher.quantum
            crusher.right = rint(data.right[i] / crusher.quantum) * crusher.quantum
        crusher.phase -= crusher.step
        wet: float32 = ramp_value(address(crusher.wet))
        data.left[i] = data.left[i] * (1 - wet) + crusher.left * wet
        data.right[i] = data.right[i] * (1 - wet) + crusher.right * wet
        ramp_skip(address(crusher.wet), 1)


def _echo_tap(echo: pointer[Echo], delay: int32_t, side: int32_t) -> float32:
    if delay > echo.written:
        return 0
    return echo.line[2 * (echo.head - delay + (echo.frames if delay > echo.head else 0)) + side]


def _run_echo(echo: pointer[Echo], context: pointer[Context], data: Stereo, count: int32_t) -> void:
    i: int32_t
    side: int32_t
    for i in range(count):
        if ramp_closed(address(echo.volume)):
            return
        if echo.delay != echo.next_delay and echo.old_part.left == 0:
            echo.old_delay, echo.delay = echo.delay, echo.next_delay
            echo.old_part.target = 1
            ramp_to(address(echo.old_part), 0, 4 * context.ramp)
        # An echo that is turned on in mid-sound takes that sound in gently, or its first repeat would click.
        taken: float32 = min((echo.written + 1.0) / context.ramp, 1) if echo.volume.step else 1
        for side in range(2):
            sample: p_float = (data.right if side else data.left) + i
            heard: float32 = _echo_tap(echo, echo.delay, side)
            if echo.old_part.left:
                heard += (_echo_tap(echo, echo.old_delay, side) - heard) * ramp_value(address(echo.old_part))
            echo.line[2 * echo.head + side] = sample[0] * taken + heard * ramp_value(address(echo.feedback))
            sample[0] += heard * ramp_value(address(echo.volume))
        echo.head = 0 if echo.head + 1 == echo.frames else echo.head + 1
        echo.written = min(echo.written + 1, echo.frames)
        ramp_skip(address(echo.old_part), 1)
        ramp_skip(address(echo.feedback), 1)
        ramp_skip(address(echo.volume), 1)
