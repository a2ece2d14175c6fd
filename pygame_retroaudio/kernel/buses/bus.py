"""A group of sounds with one volume, one pause switch and one chain of effects, which feeds another bus."""

from cython import NULL, address, bint, cast, p_float, pointer, size_t, sizeof, void
from cython.cimports.libc.stdint import int32_t
from cython.cimports.libc.string import memset
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import (
    Stereo,
    add_steady,
    fill,
    ramp_closed,
    ramp_scale,
)
from cython.cimports.pygame_retroaudio.kernel.effects.effect import Effect
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import float32
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import MASTER, SPAN, BusChange


def tree_add(tree: pointer[BusTree], change: pointer[BusChange]) -> void:
    bus: pointer[Bus] = address(tree.buses[change.index])
    bus.parent = NULL if change.index == MASTER else address(tree.buses[change.parent])
    aligned: size_t = (cast(size_t, address(tree.buffers[0])) + 63) // 64 * 64
    bus.left = cast(p_float, aligned) + change.index * 2 * SPAN
    bus.right = bus.left + SPAN
    bus.volume.target = bus.gate.target = bus.cry_gate.target = 1
    tree.count = change.index + 1


def tree_update_frozen(tree: pointer[BusTree]) -> void:
    """Called whenever a gate may have opened or closed."""
    index: int32_t
    for index in range(tree.count):
        bus: pointer[Bus] = address(tree.buses[index])
        bus.frozen = ramp_closed(address(bus.gate)) or (bus.parent != NULL and bus.parent.frozen)


def bus_feeds(bus: pointer[Bus], other: pointer[Bus]) -> bint:
    """Whether its sound passes through `other`, or it is `other`."""
    while bus != NULL and bus != other:
        bus = bus.parent
    return bus != NULL


def bus_input(bus: pointer[Bus], count: int32_t) -> Stereo:
    """The buffers to add this span's sound to."""
    if not bus.filled:
        bus.filled = True
        memset(bus.left, 0, count * sizeof(float32))
        memset(bus.right, 0, count * sizeof(float32))
    return Stereo(bus.left, bus.right)


def bus_process(bus: pointer[Bus], context: pointer[Context], count: int32_t) -> void:
    """Applies the effects and the gains, in place."""
    effect: pointer[Effect] = bus.effects
    i: int32_t
    while effect != NULL:
        if effect.on:
            effect.process(effect, context, bus_input(bus, count), count)
        effect = effect.next
    moving: bint = bus.volume.left or bus.gate.left or bus.cry_gate.left
    if moving or (bus.filled and bus.volume.target * bus.cry_gate.target != 1):
        data: Stereo = bus_input(bus, count)
        fill(context.curve, 1, count)
        ramp_scale(address(bus.volume), context.curve, count)
        ramp_scale(address(bus.gate), context.curve, count)
        ramp_scale(address(bus.cry_gate), context.curve, count)
        for i in range(count):
            data.left[i] *= context.curve[i]
            data.right[i] *= context.curve[i]


def bus_add_to_parent(bus: pointer[Bus], count: int32_t) -> void:
    """A parent that is still empty just trades buffers with it."""
    parent: pointer[Bus] = bus.parent
    if parent.filled:
        add_steady(bus_input(parent, count), bus_input(bus, count), 1, 1, count)
    else:
        parent.left, bus.left = bus.left, parent.left
        parent.right, bus.right = bus.right, parent.right
        parent.filled = True
