"""Makes the commands for music and buses. Runs on the game side.

Voices make theirs in playback/bridge/voice_table.py, and each effect makes its own.
"""

from cython import bint, cast, double, p_void, size_t
from cython.cimports.libc.stdint import int32_t, int64_t, uint64_t
from cython.cimports.pygame_retroaudio.kernel.shared.protocol import (
    ADD_BUS,
    CONTROL_MUSIC,
    DROP_TRACK,
    FADE_CHANNEL,
    MUTE_BUS,
    MUTE_CHANNEL,
    PAUSE_BUS,
    PAUSE_MUSIC,
    QUEUE_MUSIC,
    SEEK_MUSIC,
    SET_BUS_VOLUME,
    SET_DUCKING,
    SET_LOOP,
    SET_OWN_TEMPO,
    START_JINGLE,
    START_MUSIC,
    STOP_MUSIC,
    CommandType,
    Ducking,
)


class PendingCommand:
    """A command that waits in the batch. A later one with the same key takes its place.

    `deck` is the address of the deck that it hands to the kernel, or 0.
    """


def new_command(type: CommandType, target: int64_t, detail: int64_t) -> PendingCommand:
    """Its arguments are all zero. The three parameters make up its key."""
    pending: PendingCommand = PendingCommand.__new__(PendingCommand)
    pending.command.type = type
    pending.key = (target << 10 | detail) << 6 | type
    return pending


def _deck_command(type: CommandType, deck: size_t, target: int64_t) -> PendingCommand:
    pending: PendingCommand = new_command(type, target, 0)
    pending.deck = deck
    pending.command.args.start.deck = cast(p_void, deck)
    return pending


def start_music(
    deck: size_t, *, fade: double, overlap: bint, moment: int32_t, transition: bint
) -> PendingCommand:
    """A transition has a key of its own, since it may wait for a bar of a track that starts in the same frame."""
    pending: PendingCommand = _deck_command(START_MUSIC, deck, transition)
    pending.command.args.start.fade = fade
    pending.command.args.start.overlap = overlap
    pending.command.args.start.moment = moment
    return pending


def queue_music(track: int64_t, deck: size_t, *, fade: double) -> PendingCommand:
    pending: PendingCommand = _deck_command(QUEUE_MUSIC, deck, track)
    pending.command.args.start.fade = fade
    return pending


def start_jingle(deck: size_t, *, fade: double) -> PendingCommand:
    pending: PendingCommand = _deck_command(START_JINGLE, deck, 0)
    pending.command.args.start.fade = fade
    return pending


def seek_music(track: int64_t, deck: size_t, *, follow: bint) -> PendingCommand:
    pending: PendingCommand = _deck_command(SEEK_MUSIC, deck, track)
    pending.command.args.start.follow = follow
    return pending


def stop_music(fade: double) -> PendingCommand:
    """Also ends a pause."""
    pending: PendingCommand = new_command(STOP_MUSIC, 0, fade > 0)
    pending.command.args.music.seconds = fade
    return pending


def pause_music(paused: bint) -> PendingCommand:
    pending: PendingCommand = new_command(PAUSE_MUSIC, 0, 0)
    pending.command.args.music.paused = paused
    return pending


def drop_track(track: int64_t) -> PendingCommand:
    pending: PendingCommand = new_command(DROP_TRACK, track, 0)
    pending.command.args.music.track = track
    return pending


def control_music(control: int32_t, value: double, seconds: double) -> PendingCommand:
    """A jump and then a glide in the same frame both count."""
    pending: PendingCommand = new_command(CONTROL_MUSIC, control, seconds > 0)
    pending.command.args.music.control = control
    pending.command.args.music.value = value
    pending.command.args.music.seconds = seconds
    return pending


def set_own_tempo(track: int64_t, tempo: double) -> PendingCommand:
    pending: PendingCommand = new_command(SET_OWN_TEMPO, track, 0)
    pending.command.args.music.track = track
    pending.command.args.music.value = tempo
    return pending


def set_loop(track: int64_t, looping: bint) -> PendingCommand:
    pending: PendingCommand = new_command(SET_LOOP, track, 0)
    pending.command.args.music.track = track
    pending.command.args.music.looping = looping
    return pending


def fade_channel(track: int64_t, channel: int32_t, volume: double, seconds: double) -> PendingCommand:
    """A jump and then a fade in the same frame both count: that is how a layer fades in from silence."""
    pending: PendingCommand = new_command(FADE_CHANNEL, track, 2 * channel + (seconds > 0))
    pending.command.args.channel.track = track
    pending.command.args.channel.index = channel
    pending.command.args.channel.volume = volume
    pending.command.args.channel.seconds = seconds
    return pending


def mute_channel(track: int64_t, channel: int32_t, muted: bint) -> PendingCommand:
    pending: PendingCommand = new_command(MUTE_CHANNEL, track, channel)
    pending.command.args.channel.track = track
    pending.command.args.channel.index = channel
    pending.command.args.channel.muted = muted
    return pending


def add_bus(bus: int32_t, *, parent: int32_t) -> PendingCommand:
    """Buses are added in the order of their numbers, each after its parent."""
    pending: PendingCommand = new_command(ADD_BUS, bus, 0)
    pending.command.args.bus.index = bus
    pending.command.args.bus.parent = parent
    return pending


def set_bus_volume(bus: int32_t, volume: double, seconds: double) -> PendingCommand:
    """A jump and then a glide in the same frame both count."""
    pending: PendingCommand = new_command(SET_BUS_VOLUME, bus, seconds > 0)
    pending.command.args.bus.index = bus
    pending.command.args.bus.volume = volume
    pending.command.args.bus.seconds = seconds
    return pending


def mute_bus(bus: int32_t, muted: bint) -> PendingCommand:
    pending: PendingCommand = new_command(MUTE_BUS, bus, 0)
    pending.command.args.bus.index = bus
    pending.command.args.bus.muted = muted
    return pending


def pause_bus(bus: int32_t, paused: bint) -> PendingCommand:
    pending: PendingCommand = new_command(PAUSE_BUS, bus, 0)
    pending.command.args.bus.index = bus
    pending.command.args.bus.paused = paused
    return pending


def set_ducking(*, keys: uint64_t, volume: double, attack: double, release: double) -> PendingCommand:
    pending: PendingCommand = new_command(SET_DUCKING, 0, 0)
    pending.command.args.ducking = Ducking(keys=keys, volume=volume, attack=attack, release=release)
    return pending
