"""A delay line with feedback."""

from cython import address, bint, cast, double, p_float, p_void, pointer, sizeof, void
from cython.cimports.libc.math import fabs
from cython.cimports.libc.stdint import int32_t
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import (
    Stereo,
    ramp_closed,
    ramp_skip,
    ramp_to,
    ramp_value,
)
from cython.cimports.pygame_retroaudio.kernel.effects.effect import Effect, EffectBlock
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import float32
from cython.cimports.pygame_retroaudio.kernel.shared.context import SLOW_RAMP, Context, to_frames


class EchoBlock(EffectBlock):
    def __init__(self, bus: int32_t, position: int32_t, frames: int32_t) -> None:
        """`frames` is the longest delay."""
        super().__init__(sizeof(Echo) + 2 * frames * sizeof(float32), None)
        echo: pointer[Echo] = cast(pointer[Echo], self.open(bus, position, _configure, _process))
        echo.effect.settle = _settle
        echo.effect.has_tail = True
        echo.line = cast(p_float, echo + 1)
        echo.frames = frames

    def set(self, *, on: bint, delay: double = 0, feedback: double = 0, volume: double = 0) -> object:
        settings: EchoSettings = EchoSettings(on=on, delay=delay, feedback=feedback, volume=volume)
        return self.command(address(settings), sizeof(settings))


def _configure(
    effect: pointer[Effect], context: pointer[Context], new_settings: p_void, ramp: int32_t
) -> void:
    echo: pointer[Echo] = cast(pointer[Echo], effect)
    settings: pointer[EchoSettings] = cast(pointer[EchoSettings], new_settings)
    if settings.on:
        echo.next_delay = min(max(to_frames(context, settings.delay), 1), echo.frames)
        if not effect.on:
            echo.written = echo.quiet = 0
            echo.delay = echo.next_delay
            ramp_to(address(echo.old_share), 0, 0)
        ramp_to(address(echo.feedback), settings.feedback, ramp)
        ramp_to(address(echo.volume), settings.volume, ramp)
    elif effect.on:
        ramp_to(address(echo.volume), 0, 0 if effect.hidden else ramp)
    _update_flags(echo)


def _process(effect: pointer[Effect], context: pointer[Context], data: Stereo, count: int32_t) -> void:
    echo: pointer[Echo] = cast(pointer[Echo], effect)
    i: int32_t
    side: int32_t
    for i in range(count):
        if ramp_closed(address(echo.volume)):
            break
        if echo.delay != echo.next_delay and echo.old_share.remaining == 0:
            echo.old_delay, echo.delay = echo.delay, echo.next_delay
            echo.old_share.target = 1
            ramp_to(address(echo.old_share), 0, SLOW_RAMP * context.ramp)
        # An echo that is turned on in mid-sound fades that sound in, or its first repeat would click.
        input_gain: float32 = min((echo.written + 1.0) / context.ramp, 1) if echo.volume.step else 1
        for side in range(2):
            sample: p_float = (data.right if side else data.left) + i
            heard: float32 = _tap(echo, echo.delay, side)
            if echo.old_share.remaining:
                heard += (_tap(echo, echo.old_delay, side) - heard) * ramp_value(address(echo.old_share))
            echo.line[2 * echo.head + side] = sample[0] * input_gain + heard * ramp_value(
                address(echo.feedback)
            )
            sample[0] += heard * ramp_value(address(echo.volume))
        level: float32 = fabs(echo.line[2 * echo.head]) + fabs(echo.line[2 * echo.head + 1])
        echo.quiet = 0 if level > 1e-7 else min(echo.quiet + 1, echo.frames)
        echo.head = 0 if echo.head + 1 == echo.frames else echo.head + 1
        echo.written = min(echo.written + 1, echo.frames)
        ramp_skip(address(echo.old_share), 1)
        ramp_skip(address(echo.feedback), 1)
        ramp_skip(address(echo.volume), 1)
    _update_flags(echo)


def _settle(effect: pointer[Effect]) -> bint:
    echo: pointer[Echo] = cast(pointer[Echo], effect)
    moving: bint = echo.volume.remaining or echo.old_share.remaining or echo.delay != echo.next_delay
    return echo.quiet == echo.frames and not moving


def _update_flags(echo: pointer[Echo]) -> void:
    echo.effect.on = not ramp_closed(address(echo.volume))
    echo.effect.ringing = echo.written > 0 and echo.volume.target > 0


def _tap(echo: pointer[Echo], delay: int32_t, side: int32_t) -> float32:
    if delay > echo.written:
        return 0
    return echo.line[2 * (echo.head - delay + (echo.frames if delay > echo.head else 0)) + side]
