"""The one render function: voices and music, into buses, through effects and the limiter.

A block is cut into spans at every command and every event, so each lands on its exact frame and the size of
the block never changes the output.
"""

from cython import NULL, address, bint, cast, double, p_float, pointer, sizeof, void
from cython.cimports.libc.stdint import int32_t, int64_t, uint64_t
from cython.cimports.libc.string import memcpy
from cython.cimports.pygame_retroaudio.kernel.buses.bus import (
    Bus,
    BusTree,
    bus_add_to_parent,
    bus_input,
    bus_onward_gain,
    bus_process,
    bus_sleep_if_idle,
    bus_wake,
    tree_awake_before,
)
from cython.cimports.pygame_retroaudio.kernel.buses.dynamics import Ducker, duck, ducker_listen, limit
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import Stereo, ramp_horizon, ramp_skip
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import (
    float32,
    ra_choose_loops,
    ra_flush_denormals,
    ra_interleave,
    ra_now,
    ra_restore_denormals,
    ra_store,
)
from cython.cimports.pygame_retroaudio.kernel.mixer.dispatch import apply_commands
from cython.cimports.pygame_retroaudio.kernel.mixer.mixer import Mixer, mixer_update_gates
from cython.cimports.pygame_retroaudio.kernel.music.controls import (
    music_advance_glides,
    music_glide_horizon,
    music_gliding,
)
from cython.cimports.pygame_retroaudio.kernel.music.playout import (
    playout_add,
    playout_horizon,
    playout_marks,
    playout_poll,
    playout_report_marks,
)
from cython.cimports.pygame_retroaudio.kernel.music.transport import Transport, transport_frozen
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context, next_command
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import MASTER, MUSIC, SPAN, Command
from cython.cimports.pygame_retroaudio.kernel.voices.pool import pool_add, pool_horizon, pool_start_due

ra_choose_loops()


def mixer_render(mixer: pointer[Mixer], out: p_float, frames: int64_t) -> void:
    """Writes interleaved stereo. The caller has claimed `mixer.busy`."""
    context: pointer[Context] = address(mixer.context)
    transport: pointer[Transport] = address(mixer.transport)
    started: double = ra_now()
    mode: uint64_t = ra_flush_denormals()
    done: int64_t = 0
    while done < frames:
        apply_commands(mixer, context.time)
        playout_poll(transport, context)
        if mixer.pool.waiting.count:
            pool_start_due(address(mixer.pool), context, playout_marks(transport))
        count: int32_t = _horizon(mixer, cast(int32_t, min(frames - done, SPAN)))
        _mix(mixer, count)
        _write_output(mixer, out + 2 * done, count)
        done += count
        mixer_update_gates(mixer)
        playout_poll(transport, context)
    ra_restore_denormals(mode)
    ra_store(address(mixer.voice_count), mixer.pool.playing.count)
    ra_store(address(mixer.last_frames), frames)
    ra_store(address(mixer.last_nanoseconds), cast(int64_t, (ra_now() - started) * 1e9))


def _horizon(mixer: pointer[Mixer], most: int32_t) -> int32_t:
    """The length of the next span: up to the next command, or the next thing that another part must know of."""
    context: pointer[Context] = address(mixer.context)
    command: pointer[Command] = next_command(context)
    tree: pointer[BusTree] = address(mixer.tree)
    index: int32_t = tree.count
    if command != NULL:
        most = cast(int32_t, min(most, max(command.time - context.time, 1)))
    while index != MASTER:
        index = tree_awake_before(tree, index)
        if not tree.buses[index].frozen:
            most = ramp_horizon(address(tree.buses[index].gate), most)
    if not transport_frozen(address(mixer.transport)):
        if music_gliding(address(mixer.transport)):
            most = music_glide_horizon(address(mixer.transport), most)
        most = playout_horizon(address(mixer.transport), context, most)
    return pool_horizon(address(mixer.pool), context, most)


def _mix(mixer: pointer[Mixer], count: int32_t) -> void:
    context: pointer[Context] = address(mixer.context)
    transport: pointer[Transport] = address(mixer.transport)
    buses: pointer[Bus] = mixer.tree.buses
    master: pointer[Bus] = buses + MASTER
    running: bint = not transport_frozen(transport)
    if running:
        playout_report_marks(transport, context)
    context.time += count  # what is reported from here on happened by the span's end
    master.filled = False
    if not master.frozen:
        pool_add(address(mixer.pool), context, count)
        if running and transport.decks != NULL:
            playout_add(transport, context, bus_input(buses + MUSIC, count), count)
        elif running:
            ramp_skip(address(transport.gate), count)
        if running and music_gliding(transport):
            music_advance_glides(transport, context, count)
        _mix_buses(mixer, count)
        bus_process(master, context, count)
    limit(address(mixer.limiter), context, bus_input(master, count), count)


def _mix_buses(mixer: pointer[Mixer], count: int32_t) -> void:
    """From the last bus back, so that each comes before its parent, and the music after all that can duck it."""
    context: pointer[Context] = address(mixer.context)
    ducker: pointer[Ducker] = address(mixer.ducker)
    tree: pointer[BusTree] = address(mixer.tree)
    ducking: bint = ducker.keys or ducker.reduction
    if ducking:
        bus_wake(tree.buses + MUSIC)
    index: int32_t = tree_awake_before(tree, tree.count)
    while index != MASTER:
        bus: pointer[Bus] = tree.buses + index
        if not bus.frozen:
            bus_process(bus, context, count)
        if bus.filled and ducker.keys >> index & 1:
            bus_onward_gain(bus, context.curve, count)
            ducker_listen(ducker, bus_input(bus, count), context.curve, count)
        if index == MUSIC and ducking:
            duck(ducker, context, bus_input(bus, count), count)
        if bus.filled:
            bus_add_to_parent(bus, count)
        else:
            bus_sleep_if_idle(bus)
        index = tree_awake_before(tree, index)


def _write_output(mixer: pointer[Mixer], out: p_float, count: int32_t) -> void:
    data: Stereo = bus_input(mixer.tree.buses + MASTER, count)
    start: int64_t = mixer.rendered & (mixer.history_frames - 1)
    first: int64_t = min(count, mixer.history_frames - start)
    ra_interleave(out, data.left, data.right, count)
    memcpy(mixer.history + 2 * start, out, 2 * first * sizeof(float32))
    memcpy(mixer.history, out + 2 * first, 2 * (count - first) * sizeof(float32))
    ra_store(address(mixer.rendered), mixer.context.time)
