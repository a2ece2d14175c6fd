"""A group of sounds with one volume, one pause switch and one chain of effects."""

from cython import address, bint, p_float, pointer, sizeof, void
from cython.cimports.libc.stdint import int32_t
from cython.cimports.libc.string import memset
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import Stereo, fill, ramp_scale, ramp_to
from cython.cimports.pygame_retroaudio.kernel.effects.effects import effects_obey, effects_on, effects_run
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import float32
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import PAUSE_BUS, SET_BUS_VOLUME, SPAN, Command


def bus_open(bus: pointer[Bus], buffer: p_float) -> void:
    bus.left = buffer
    bus.right = buffer + SPAN
    bus.volume.target = bus.gate.target = bus.focus.target = 1


def bus_obey(bus: pointer[Bus], context: pointer[Context], command: pointer[Command], sounding: bint) -> void:
    """A change to a silent bus is immediate, so that the next sound starts at the new setting."""
    ramp: int32_t = context.ramp if sounding else 0
    if command.order == SET_BUS_VOLUME:
        ramp_to(address(bus.volume), command.values[0], ramp)
    elif command.order == PAUSE_BUS:
        ramp_to(address(bus.gate), not command.values[0], ramp)
    else:
        effects_obey(address(bus.effects), context, command, 4 * ramp)


def bus_input(bus: pointer[Bus], count: int32_t) -> Stereo:
    """The buffers to add this span's sound to."""
    if not bus.filled:
        bus.filled = True
        memset(bus.left, 0, count * sizeof(float32))
        memset(bus.right, 0, count * sizeof(float32))
    return Stereo(bus.left, bus.right)


def bus_finish(bus: pointer[Bus], context: pointer[Context], count: int32_t) -> void:
    """Applies the effects and the gains, in place."""
    i: int32_t
    if effects_on(address(bus.effects)):
        effects_run(address(bus.effects), context, bus_input(bus, count), count)
    moving: bint = bus.volume.left or bus.gate.left or bus.focus.left
    if moving or (bus.filled and bus.volume.target * bus.focus.target != 1):
        data: Stereo = bus_input(bus, count)
        fill(context.curve, 1, count)
        ramp_scale(address(bus.volume), context.curve, count)
        ramp_scale(address(bus.gate), context.curve, count)
        ramp_scale(address(bus.focus), context.curve, count)
        for i in range(count):
            data.left[i] *= context.curve[i]
            data.right[i] *= context.curve[i]
