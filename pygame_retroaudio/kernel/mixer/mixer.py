"""The one render function: voices and music, into buses, through effects and the limiter.

A block is cut into spans at every command and every event, so each lands on its exact frame and the size of
the block never changes the output.
"""

from cython import NULL, address, bint, cast, double, p_float, pointer, sizeof, void
from cython.cimports.libc.stdint import int32_t, int64_t, uint64_t
from cython.cimports.libc.string import memcpy
from cython.cimports.pygame_retroaudio.kernel.buses.bus import (
    Bus,
    bus_finish,
    bus_frozen,
    bus_input,
    bus_obey,
    bus_open,
)
from cython.cimports.pygame_retroaudio.kernel.buses.dynamics import duck, limit
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import (
    Stereo,
    add_steady,
    ramp_horizon,
    ramp_skip,
    ramp_to,
)
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import (
    float32,
    ra_choose_loops,
    ra_flush_denormals,
    ra_interleave,
    ra_now,
    ra_restore_denormals,
    ra_store,
)
from cython.cimports.pygame_retroaudio.kernel.music.playout import (
    playout_add,
    playout_announce,
    playout_horizon,
    playout_marks,
    playout_poll,
)
from cython.cimports.pygame_retroaudio.kernel.music.transport import (
    Transport,
    transport_obey,
    transport_sounding,
    transport_still,
    transport_yield,
)
from cython.cimports.pygame_retroaudio.kernel.shared.context import (
    Context,
    finish_command,
    next_command,
    to_frames,
    to_ramp,
)
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import (
    BUS_COUNT,
    EFFECTS,
    MASTER,
    MOMENT,
    MUSIC,
    NOW,
    ON_CLOCK,
    PAUSE_BUS,
    SET_BUS_VOLUME,
    SET_DUCK,
    SET_ECHO,
    SPAN,
    STOP_VOICES,
    Command,
)
from cython.cimports.pygame_retroaudio.kernel.voices.pool import (
    pool_add,
    pool_horizon,
    pool_obey,
    pool_sounding,
    pool_start_due,
)

ra_choose_loops()


def mixer_open(mixer: pointer[Mixer], rate: double) -> void:
    bus: int32_t
    mixer.context.rate = rate
    mixer.context.ramp = to_frames(address(mixer.context), 0.005)
    mixer.transport.gate.target = 1
    for bus in range(BUS_COUNT):
        bus_open(address(mixer.buses[bus]), mixer.bus_buffers + bus * 2 * SPAN)


def mixer_settle(mixer: pointer[Mixer], until: int64_t) -> void:
    """Obeys the commands stamped up to `until`, with no time passing."""
    context: pointer[Context] = address(mixer.context)
    command: pointer[Command] = next_command(context)
    while command != NULL and command.time <= until:
        _obey(mixer, command)
        finish_command(context)
        command = next_command(context)
    ra_store(address(mixer.voice_count), mixer.pool.playing.count)


def mixer_render(mixer: pointer[Mixer], out: p_float, frames: int64_t) -> void:
    """Writes interleaved stereo. The caller has claimed `mixer.busy`."""
    context: pointer[Context] = address(mixer.context)
    transport: pointer[Transport] = address(mixer.transport)
    started: double = ra_now()
    mode: uint64_t = ra_flush_denormals()
    done: int64_t = 0
    while done < frames:
        mixer_settle(mixer, context.time)
        playout_poll(transport, context)
        if mixer.pool.waiting.count:
            pool_start_due(address(mixer.pool), context, mixer.buses, playout_marks(transport))
        count: int32_t = _horizon(mixer, cast(int32_t, min(frames - done, SPAN)))
        _mix(mixer, count)
        _put_out(mixer, out + 2 * done, count)
        done += count
        _follow_focus(mixer)
        playout_poll(transport, context)
    ra_restore_denormals(mode)
    ra_store(address(mixer.voice_count), mixer.pool.playing.count)
    ra_store(address(mixer.last_frames), frames)
    ra_store(address(mixer.last_nanoseconds), cast(int64_t, (ra_now() - started) * 1e9))


def _sounding(mixer: pointer[Mixer], bus: int32_t) -> bint:
    """Whether a change to a bus would fall in mid-sound."""
    index: int32_t
    for index in range(BUS_COUNT):
        if (
            (bus == index or bus == MASTER)
            and mixer.buses[index].effects.echo.written
            and mixer.buses[index].effects.echo.volume.target
        ):
            return True
    return pool_sounding(address(mixer.pool), bus) or (
        bus >= MUSIC and transport_sounding(address(mixer.transport))
    )


def _obey(mixer: pointer[Mixer], command: pointer[Command]) -> void:
    context: pointer[Context] = address(mixer.context)
    bus: int32_t = cast(int32_t, command.target)
    if command.order <= STOP_VOICES:
        paused: bint = mixer.transport.paused or not mixer.buses[cast(int32_t, MUSIC)].gate.target
        if paused and cast(int32_t, command.values[MOMENT]) != ON_CLOCK:
            command.values[MOMENT] = cast(int32_t, NOW)  # no beat is coming
        pool_obey(address(mixer.pool), context, mixer.buses, command)
    elif command.order < SET_BUS_VOLUME:
        transport_obey(address(mixer.transport), context, command)
    elif command.order == SET_DUCK:
        mixer.ducker.keys = cast(int32_t, command.values[0])
        mixer.ducker.depth = 1 - command.values[1]
        distance: double = max(mixer.ducker.depth, mixer.ducker.reduction)
        mixer.ducker.attack = distance / to_ramp(context, command.values[2])
        mixer.ducker.release = distance / to_ramp(context, command.values[3])
    else:
        # Nothing moves behind a closed gate, so only the gate's own opening has to ramp there.
        # An echo is different: it repeats the cut-off sound that it takes in first.
        heard: bint = command.order == SET_ECHO or not bus_frozen(mixer.buses, bus)
        if command.order == PAUSE_BUS and not command.values[0]:
            heard = bus == MASTER or not bus_frozen(mixer.buses, MASTER)
        bus_obey(address(mixer.buses[bus]), context, command, heard and _sounding(mixer, bus))
    _follow_focus(mixer)


def _follow_focus(mixer: pointer[Mixer]) -> void:
    """While an exclusive cry plays, the music stands still and effects are muted."""
    context: pointer[Context] = address(mixer.context)
    focused: bint = mixer.pool.focus != NULL
    mixer.transport.frozen = bus_frozen(mixer.buses, MUSIC)
    if focused != mixer.transport.yielding:
        transport_yield(address(mixer.transport), context, focused)
        frames: int32_t = to_frames(context, 0.03) if _sounding(mixer, EFFECTS) else 0
        ramp_to(address(mixer.buses[cast(int32_t, EFFECTS)].focus), not focused, frames)


def _horizon(mixer: pointer[Mixer], most: int32_t) -> int32_t:
    """The length of the next span: up to the next command, or the next thing that another part must know of."""
    context: pointer[Context] = address(mixer.context)
    command: pointer[Command] = next_command(context)
    bus: int32_t
    if command != NULL:
        most = cast(int32_t, min(most, max(command.time - context.time, 1)))
    for bus in range(BUS_COUNT):
        if not bus_frozen(mixer.buses, bus):
            most = ramp_horizon(address(mixer.buses[bus].gate), most)
    if not transport_still(address(mixer.transport)):
        most = playout_horizon(address(mixer.transport), context, most)
    return pool_horizon(address(mixer.pool), context, mixer.buses, most)


def _mix(mixer: pointer[Mixer], count: int32_t) -> void:
    context: pointer[Context] = address(mixer.context)
    transport: pointer[Transport] = address(mixer.transport)
    buses: pointer[Bus] = mixer.buses
    master: pointer[Bus] = buses + MASTER
    bus: int32_t
    running: bint = not transport_still(transport)
    if running:
        playout_announce(transport, context)
    context.time += count  # what is reported from here on happened by the span's end
    for bus in range(BUS_COUNT):
        buses[bus].filled = False
    if not bus_frozen(buses, MASTER):
        pool_add(address(mixer.pool), context, buses, count)
        if running and transport.decks != NULL:
            playout_add(transport, context, bus_input(buses + MUSIC, count), count)
        elif running:
            ramp_skip(address(transport.gate), count)
        for bus in range(MASTER):
            if not bus_frozen(buses, bus):
                bus_finish(buses + bus, context, count)
        duck(address(mixer.ducker), context, buses, count)
        for bus in range(MASTER):
            if buses[bus].filled:
                _pour(buses + bus, master, count)
        bus_finish(master, context, count)
    limit(address(mixer.limiter), context, bus_input(master, count), count)


def _pour(bus: pointer[Bus], master: pointer[Bus], count: int32_t) -> void:
    """Adds a bus to the master. The first one just trades buffers with it."""
    if master.filled:
        add_steady(bus_input(master, count), bus_input(bus, count), 1, 1, count)
    else:
        master.left, bus.left = bus.left, master.left
        master.right, bus.right = bus.right, master.right
        master.filled = True


def _put_out(mixer: pointer[Mixer], out: p_float, count: int32_t) -> void:
    data: Stereo = bus_input(address(mixer.buses[cast(int32_t, MASTER)]), count)
    start: int64_t = mixer.rendered & (mixer.history_frames - 1)
    first: int64_t = min(count, mixer.history_frames - start)
    ra_interleave(out, data.left, data.right, count)
    memcpy(mixer.history + 2 * start, out, 2 * first * sizeof(float32))
    memcpy(mixer.history, out + 2 * first, 2 * (count - first) * sizeof(float32))
    ra_store(address(mixer.rendered), mixer.context.time)
