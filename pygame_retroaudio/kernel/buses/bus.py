"""A group of sounds with one volume, one pause switch and one chain of effects, which feeds another bus."""

from cython import NULL, address, bint, cast, double, p_float, pointer, size_t, sizeof, void
from cython.cimports.libc.stdint import int32_t, uint64_t
from cython.cimports.libc.string import memset
from cython.cimports.pygame_retroaudio.kernel.dsp.glide import glide_ahead, glide_skip, glide_to
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import (
    Ramp,
    Stereo,
    add_steady,
    fill,
    ramp_add,
    ramp_closed,
    ramp_horizon,
    ramp_scale,
    ramp_to,
)
from cython.cimports.pygame_retroaudio.kernel.effects.effect import Effect, chain_repeats, effect_run
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import float32, ra_cache_aligned
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import MASTER, SPAN, BusChange


def tree_add(tree: pointer[BusTree], change: pointer[BusChange]) -> void:
    bus: pointer[Bus] = address(tree.buses[change.index])
    bus.tree, bus.bit = tree, cast(uint64_t, 1) << change.index
    bus.parent = NULL if change.index == MASTER else address(tree.buses[change.parent])
    aligned: size_t = ra_cache_aligned(cast(size_t, address(tree.buffers[0])))
    bus.left = cast(p_float, aligned) + change.index * 2 * SPAN
    bus.right = bus.left + SPAN
    bus.volume.target = bus.gain.target = bus.gate.target = bus.cry_gate.target = 1
    tree.gates_moved = True
    tree.count = change.index + 1


def tree_update_frozen(tree: pointer[BusTree]) -> void:
    """Called once `gates_moved` is set. A bus that resumes may have work left, so it is woken."""
    index: int32_t
    tree.gates_moved = False
    for index in range(tree.count):
        bus: pointer[Bus] = address(tree.buses[index])
        if bus.frozen:
            bus_wake(bus)
        bus.frozen = ramp_closed(address(bus.gate)) or (bus.parent != NULL and bus.parent.frozen)


def bus_feeds(bus: pointer[Bus], other: pointer[Bus]) -> bint:
    """Whether its sound passes through `other`, or it is `other`."""
    while bus != NULL and bus != other:
        bus = bus.parent
    return bus != NULL


def pause_hides(bus: pointer[Bus], effects: pointer[Effect]) -> bint:
    """Whether an abrupt change would go unheard, if it is made just ahead of these of a bus's effects.

    The ramp that ends a pause hides it, unless an echo or a reverb takes it in first.
    """
    while not chain_repeats(effects):
        if ramp_closed(address(bus.gate)):
            return True
        bus = bus.parent
        if bus == NULL:
            break
        effects = bus.effects
    return False


def bus_expect_step(bus: pointer[Bus]) -> void:
    """Called when a sound is cut off. A frozen bus has no time for a ramp, and an echo would repeat the click."""
    if bus.frozen and not pause_hides(bus, bus.effects):
        bus.declick.due = True


def bus_onward_gain(bus: pointer[Bus], curve: p_float, count: int32_t) -> void:
    """Writes the gain that this span will meet between a bus and the master, on each frame."""
    i: int32_t
    fill(curve, 1, count)
    bus = bus.parent
    while bus.parent != NULL:
        silenced: bint = bus.muted or bus.cry_gate.target == 0
        for i in range(count):
            curve[i] *= 0 if silenced else glide_ahead(address(bus.volume), i)
        bus = bus.parent


def bus_input(bus: pointer[Bus], count: int32_t) -> Stereo:
    """The buffers to add this span's sound to."""
    if not bus.filled:
        bus.filled = True
        bus_wake(bus)
        memset(bus.left, 0, count * sizeof(float32))
        memset(bus.right, 0, count * sizeof(float32))
    return Stereo(bus.left, bus.right)


def bus_process(bus: pointer[Bus], context: pointer[Context], count: int32_t) -> void:
    """Applies the effects and the gains, in place."""
    effect: pointer[Effect] = bus.effects
    i: int32_t
    if bus.declick.due or bus.declick.offsets[0].remaining:
        _declick(bus, context, count)
    bus.declick.last[0] = bus.left[count - 1] if bus.filled else 0
    bus.declick.last[1] = bus.right[count - 1] if bus.filled else 0
    while effect != NULL:
        if effect.on and (bus.filled or not effect.resting):
            effect_run(effect, context, bus_input(bus, count), count)
        effect = effect.next
    if _is_moving(bus) or (bus.filled and bus.gain.target * bus.cry_gate.target != 1):
        bus.tree.gates_moved |= bus.gate.remaining > 0
        data: Stereo = bus_input(bus, count)
        fill(context.curve, 1, count)
        _scale_by_gain(bus, context.curve, count)
        ramp_scale(address(bus.gate), context.curve, count)
        ramp_scale(address(bus.cry_gate), context.curve, count)
        for i in range(count):
            data.left[i] *= context.curve[i]
            data.right[i] *= context.curve[i]


def bus_add_to_parent(bus: pointer[Bus], count: int32_t) -> void:
    """Empties it. A parent that is still empty just trades buffers with it."""
    parent: pointer[Bus] = bus.parent
    if parent.filled:
        add_steady(bus_input(parent, count), bus_input(bus, count), 1, 1, count)
    else:
        parent.left, bus.left = bus.left, parent.left
        parent.right, bus.right = bus.right, parent.right
        parent.filled = True
        bus_wake(parent)
    bus.filled = False


def bus_set_volume(bus: pointer[Bus], volume: double, frames: int32_t, ramp: int32_t) -> void:
    """Glides over `frames`, which may be 0. `ramp` is what a jump takes."""
    glide_to(address(bus.volume), volume, frames, False)
    _ramp_gain(bus, ramp)


def bus_mute(bus: pointer[Bus], muted: bint, ramp: int32_t) -> void:
    """A glide goes on beneath the mute."""
    bus.muted = muted
    _ramp_gain(bus, ramp)


def bus_sleep_if_idle(bus: pointer[Bus]) -> void:
    """After a span. Sound wakes it again, as must whatever gives it other work."""
    effect: pointer[Effect] = bus.effects
    while effect != NULL and (effect.resting or not effect.on):
        effect = effect.next
    if bus.frozen or (effect == NULL and not _is_moving(bus)):
        bus.tree.awake &= ~bus.bit


def _declick(bus: pointer[Bus], context: pointer[Context], count: int32_t) -> void:
    data: Stereo = bus_input(bus, count)
    side: int32_t
    fill(context.curve, 1, count)
    for side in range(2):
        frames: p_float = data.right if side else data.left
        offset: pointer[Ramp] = address(bus.declick.offsets[side])
        if bus.declick.due:
            ramp_to(offset, bus.declick.last[side] - frames[0], 0)
            ramp_to(offset, 0, context.ramp)
        ramp_add(offset, frames, context.curve, count)
    bus.declick.due = False


def _is_moving(bus: pointer[Bus]) -> bint:
    return bus.volume.remaining or bus.gain.remaining or bus.gate.remaining or bus.cry_gate.remaining


def _ramp_gain(bus: pointer[Bus], frames: int32_t) -> void:
    ramp_to(address(bus.gain), 0 if bus.muted else glide_ahead(address(bus.volume), frames), frames)
    bus_wake(bus)


def _scale_by_gain(bus: pointer[Bus], curve: p_float, count: int32_t) -> void:
    """Once the gain has met the volume's glide, one segment takes it the rest of the way."""
    while count:
        if bus.volume.remaining and bus.gain.remaining == 0:
            _ramp_gain(bus, bus.volume.remaining)
        frames: int32_t = ramp_horizon(address(bus.gain), count)
        ramp_scale(address(bus.gain), curve, frames)
        glide_skip(address(bus.volume), frames)
        curve += frames
        count -= frames
