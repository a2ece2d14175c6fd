"""All of the audio side's state, and the rules that tie its parts together."""

from cython import NULL, address, bint, double, pointer, void
from cython.cimports.libc.stdint import int32_t
from cython.cimports.pygame_retroaudio.kernel.buses.bus import (
    Bus,
    bus_feeds,
    bus_wake,
    tree_add,
    tree_update_frozen,
)
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import ramp_to
from cython.cimports.pygame_retroaudio.kernel.effects.effect import chain_ringing
from cython.cimports.pygame_retroaudio.kernel.music.transport import transport_set_cry, transport_sounding
from cython.cimports.pygame_retroaudio.kernel.shared.context import Context, to_frames
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import EFFECTS, MASTER, MUSIC, BusChange
from cython.cimports.pygame_retroaudio.kernel.voices.pool import (
    pool_cry_mutes_bus,
    pool_sounding,
    pool_update_cry_gates,
)


def mixer_open(mixer: pointer[Mixer], rate: double) -> void:
    """It starts with the master bus alone. The game side adds the others."""
    master: BusChange = BusChange(index=MASTER, parent=0, volume=1, seconds=0, muted=0, paused=0)
    mixer.context.rate = rate
    mixer.context.ramp = to_frames(address(mixer.context), 0.005)
    mixer.context.cry_ramp = to_frames(address(mixer.context), 0.03)
    mixer.transport.gate.target = mixer.transport.tempo.target = mixer.transport.pitch.target = 1
    mixer.pool.buses = mixer.tree.buses
    mixer.transport.bus = mixer_bus(mixer, MUSIC)
    tree_add(address(mixer.tree), address(master))


def mixer_bus(mixer: pointer[Mixer], index: int32_t) -> pointer[Bus]:
    return address(mixer.tree.buses[index])


def mixer_sounding(mixer: pointer[Mixer], bus: pointer[Bus]) -> bint:
    """Whether a change to a bus would fall in mid-sound."""
    index: int32_t
    for index in range(mixer.tree.count):
        if chain_ringing(mixer_bus(mixer, index).effects) and bus_feeds(mixer_bus(mixer, index), bus):
            return True
    return pool_sounding(address(mixer.pool), bus) or (
        bus_feeds(mixer_bus(mixer, MUSIC), bus) and transport_sounding(address(mixer.transport))
    )


def mixer_update_gates(mixer: pointer[Mixer]) -> void:
    """Follows the buses' pauses. While an exclusive cry plays, pauses the music and mutes the effects."""
    context: pointer[Context] = address(mixer.context)
    cry_playing: bint = mixer.pool.exclusive != NULL
    if mixer.tree.gates_moved:
        tree_update_frozen(address(mixer.tree))
    if cry_playing or mixer.transport.cry_playing:
        _mute_effects_for_cry(mixer)
    if cry_playing != mixer.transport.cry_playing:
        transport_set_cry(address(mixer.transport), context, cry_playing)


def _mute_effects_for_cry(mixer: pointer[Mixer]) -> void:
    """Or lets them sound again, once it is over."""
    frames: int32_t = mixer.context.cry_ramp
    bus: pointer[Bus] = mixer_bus(mixer, EFFECTS)
    muted: bint = pool_cry_mutes_bus(address(mixer.pool))
    if bus.cry_gate.target == muted:
        ramp_to(address(bus.cry_gate), not muted, frames * mixer_sounding(mixer, bus))
        bus_wake(bus)
    pool_update_cry_gates(address(mixer.pool), frames)
