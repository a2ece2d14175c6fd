"""Takes commands from the queue, and passes each to the part that it is for."""

from cython import NULL, address, bint, cast, pointer, void
from cython.cimports.libc.stdint import int32_t, int64_t
from cython.cimports.pygame_retroaudio.kernel.buses.bus import (
    Bus,
    bus_mute,
    bus_set_volume,
    bus_wake,
    pause_hides,
    tree_add,
)
from cython.cimports.pygame_retroaudio.kernel.buses.dynamics import ducker_set
from cython.cimports.pygame_retroaudio.kernel.dsp.ramp import ramp_to
from cython.cimports.pygame_retroaudio.kernel.effects.effect import (
    Effect,
    chain_insert,
    effect_configure,
)
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import ra_store
from cython.cimports.pygame_retroaudio.kernel.mixer.mixer import (
    Mixer,
    mixer_bus,
    mixer_sounding,
    mixer_update_gates,
)
from cython.cimports.pygame_retroaudio.kernel.music.controls import music_control, update_deck_speed
from cython.cimports.pygame_retroaudio.kernel.music.deck import Deck
from cython.cimports.pygame_retroaudio.kernel.music.transport import (
    Transport,
    deck_heard,
    find_track,
    transport_drop,
    transport_jingle,
    transport_pause,
    transport_queue,
    transport_seek,
    transport_start,
    transport_stop,
)
from cython.cimports.pygame_retroaudio.kernel.shared.context import (
    SLOW_RAMP,
    Context,
    finish_command,
    next_command,
    to_frames,
    to_glide,
)
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import (
    ADD_BUS,
    CONTROL_MUSIC,
    CONTROL_VOICE,
    DROP_TRACK,
    FADE_CHANNEL,
    FADE_VOICE,
    FOREVER,
    MUSIC,
    MUTE_BUS,
    MUTE_CHANNEL,
    NOW,
    ON_CLOCK,
    PAUSE_BUS,
    PAUSE_MUSIC,
    PAUSE_VOICE,
    PLACE_VOICE,
    PLAY,
    QUEUE_MUSIC,
    SEEK_MUSIC,
    SET_BUS_VOLUME,
    SET_CONTROLLERS,
    SET_DUCKING,
    SET_EFFECT,
    SET_LOOP,
    SET_OWN_TEMPO,
    START_JINGLE,
    START_MUSIC,
    STOP_ALL_VOICES,
    STOP_MUSIC,
    STOP_VOICE,
    Arguments,
    BusChange,
    ChannelChange,
    Command,
    EffectChange,
    Play,
)
from cython.cimports.pygame_retroaudio.kernel.voices.pool import (
    Pool,
    pool_change_voice,
    pool_play,
    pool_stop_all,
)


def apply_commands(mixer: pointer[Mixer], until: int64_t) -> void:
    """Applies the commands stamped up to `until`, with no time passing."""
    context: pointer[Context] = address(mixer.context)
    command: pointer[Command] = next_command(context)
    while command != NULL and command.time <= until:
        _apply(mixer, command)
        mixer_update_gates(mixer)
        finish_command(context)
        command = next_command(context)
    ra_store(address(mixer.voice_count), mixer.pool.playing.count)


def _apply(mixer: pointer[Mixer], command: pointer[Command]) -> void:
    context: pointer[Context] = address(mixer.context)
    transport: pointer[Transport] = address(mixer.transport)
    pool: pointer[Pool] = address(mixer.pool)
    args: pointer[Arguments] = address(command.args)
    if command.type == PLAY:
        _play(mixer, address(args.play))
    elif command.type in (STOP_VOICE, CONTROL_VOICE, FADE_VOICE, PLACE_VOICE, PAUSE_VOICE, SET_CONTROLLERS):
        pool_change_voice(pool, context, command.type, address(args.voice))
    elif command.type == STOP_ALL_VOICES:
        pool_stop_all(pool, context)
    elif command.type == START_MUSIC:
        transport_start(transport, context, address(args.start))
    elif command.type == QUEUE_MUSIC:
        transport_queue(transport, context, address(args.start))
    elif command.type == START_JINGLE:
        transport_jingle(transport, context, address(args.start))
    elif command.type == SEEK_MUSIC:
        transport_seek(transport, context, cast(pointer[Deck], args.start.deck), args.start.follow)
    elif command.type == STOP_MUSIC:
        transport_stop(transport, context, args.music.seconds)
    elif command.type == PAUSE_MUSIC:
        transport_pause(transport, context, args.music.paused)
    elif command.type == CONTROL_MUSIC:
        music_control(transport, context, address(args.music))
    elif command.type == DROP_TRACK:
        transport_drop(transport, context, args.music.track)
    elif command.type in (SET_OWN_TEMPO, SET_LOOP):
        _change_track(mixer, args.music.track, command)
    elif command.type in (FADE_CHANNEL, MUTE_CHANNEL):
        _change_track(mixer, args.channel.track, command)
    elif command.type == ADD_BUS:
        tree_add(address(mixer.tree), address(args.bus))
    elif command.type == SET_BUS_VOLUME:
        _set_bus_volume(mixer, address(args.bus))
    elif command.type == MUTE_BUS:
        _mute_bus(mixer, address(args.bus))
    elif command.type == PAUSE_BUS:
        _pause_bus(mixer, address(args.bus))
    elif command.type == SET_EFFECT:
        _set_effect(mixer, address(args.effect))
    elif command.type == SET_DUCKING:
        ducker_set(address(mixer.ducker), context, address(args.ducking))


def _play(mixer: pointer[Mixer], play: pointer[Play]) -> void:
    music_paused: bint = mixer.transport.paused or not mixer_bus(mixer, MUSIC).gate.target
    if music_paused and play.moment != ON_CLOCK:
        play.moment = NOW  # no beat is coming
    pool_play(address(mixer.pool), address(mixer.context), play)


def _change_track(mixer: pointer[Mixer], track: int64_t, command: pointer[Command]) -> void:
    context: pointer[Context] = address(mixer.context)
    channel: pointer[ChannelChange] = address(command.args.channel)
    deck: pointer[Deck] = find_track(address(mixer.transport), track)
    if deck == NULL:
        return
    ramp: int32_t = context.ramp if deck_heard(address(mixer.transport), deck) else 0
    if command.type == SET_OWN_TEMPO:
        deck.own_tempo = command.args.music.value
        update_deck_speed(address(mixer.transport), context, deck)
    elif command.type == SET_LOOP:
        deck.jumps = FOREVER if command.args.music.looping else 0
    elif command.type == FADE_CHANNEL:
        ramp = max(ramp, to_frames(context, channel.seconds))
        ramp_to(address(deck.channel_volumes[channel.index]), channel.volume, ramp)
    elif command.type == MUTE_CHANNEL:
        ramp_to(address(deck.channel_gates[channel.index]), not channel.muted, ramp)


def _bus_ramp(mixer: pointer[Mixer], bus: pointer[Bus], hidden: bint) -> int32_t:
    """A change that nobody would hear is immediate, so that the next sound starts at the new setting."""
    return mixer.context.ramp if not hidden and mixer_sounding(mixer, bus) else 0


def _set_bus_volume(mixer: pointer[Mixer], change: pointer[BusChange]) -> void:
    bus: pointer[Bus] = mixer_bus(mixer, change.index)
    frames: int32_t = to_glide(address(mixer.context), change.seconds)
    bus_set_volume(bus, change.volume, frames, _bus_ramp(mixer, bus, pause_hides(bus, NULL)))


def _mute_bus(mixer: pointer[Mixer], change: pointer[BusChange]) -> void:
    bus: pointer[Bus] = mixer_bus(mixer, change.index)
    bus_mute(bus, change.muted, _bus_ramp(mixer, bus, pause_hides(bus, NULL)))


def _pause_bus(mixer: pointer[Mixer], change: pointer[BusChange]) -> void:
    bus: pointer[Bus] = mixer_bus(mixer, change.index)
    hidden: bint
    if change.paused:
        hidden = pause_hides(bus, NULL)
    else:
        hidden = bus.parent != NULL and pause_hides(bus.parent, bus.parent.effects)
    ramp_to(address(bus.gate), not change.paused, _bus_ramp(mixer, bus, hidden))
    bus_wake(bus)
    mixer.tree.gates_moved = True


def _set_effect(mixer: pointer[Mixer], change: pointer[EffectChange]) -> void:
    bus: pointer[Bus] = mixer_bus(mixer, change.bus)
    effect: pointer[Effect] = cast(pointer[Effect], change.effect)
    chain_insert(address(bus.effects), effect)
    effect.hidden = pause_hides(bus, effect.next)
    ramp: int32_t = SLOW_RAMP * _bus_ramp(mixer, bus, effect.hidden and not effect.has_tail)
    effect_configure(effect, address(mixer.context), change.settings, ramp)
    bus_wake(bus)
