"""Rounds a bus's sound to fewer bits, and holds each value as a lower sample rate would."""

from cython import address, bint, cast, double, p_void, pointer, sizeof, void
from cython.cimports.libc.math import rint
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
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context


class BitcrushBlock(EffectBlock):
    def __init__(self, bus: int32_t, position: int32_t) -> None:
        super().__init__(sizeof(Bitcrush), None)
        self.open(bus, position, _configure, _process).settle = _settle

    def set(self, *, on: bint, quantum: double = 0, rate: double = 0) -> object:
        settings: BitcrushSettings = BitcrushSettings(on=on, quantum=quantum, rate=rate)
        return self.command(address(settings), sizeof(settings))


def _configure(
    effect: pointer[Effect], context: pointer[Context], new_settings: p_void, ramp: int32_t
) -> void:
    crush: pointer[Bitcrush] = cast(pointer[Bitcrush], effect)
    settings: pointer[BitcrushSettings] = cast(pointer[BitcrushSettings], new_settings)
    if settings.on != crush.wet.target:
        ramp_to(address(crush.wet), settings.on, ramp)
    if settings.on:
        crush.quantum = settings.quantum
        crush.step = min(settings.rate / context.rate, 1)
    effect.on = not ramp_closed(address(crush.wet))


def _process(effect: pointer[Effect], context: pointer[Context], data: Stereo, count: int32_t) -> void:
    crush: pointer[Bitcrush] = cast(pointer[Bitcrush], effect)
    i: int32_t
    for i in range(count):
        if crush.phase <= 0:
            crush.phase += 1
            crush.left = rint(data.left[i] / crush.quantum) * crush.quantum
            crush.right = rint(data.right[i] / crush.quantum) * crush.quantum
        crush.phase -= crush.step
        wet: float32 = ramp_value(address(crush.wet))
        data.left[i] = data.left[i] * (1 - wet) + crush.left * wet
        data.right[i] = data.right[i] * (1 - wet) + crush.right * wet
        ramp_skip(address(crush.wet), 1)
        if ramp_closed(address(crush.wet)):
            effect.on = False
            return


def _settle(effect: pointer[Effect]) -> bint:
    """The clock of a lower sample rate keeps time through silence."""
    crush: pointer[Bitcrush] = cast(pointer[Bitcrush], effect)
    return crush.step == 1 and crush.wet.remaining == 0
