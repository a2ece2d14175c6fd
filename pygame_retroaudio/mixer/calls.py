# cython: binding=False, embedsignature=True, embedsignature.format=clinic
# ruff: noqa: SIM110
"""Sound, Channel and the functions on all channels. They are compiled, since pygame's own are.

Their documentation is in calls.pyi, where an editor finds it.
"""

import cython
from cython import bint, cast, double
from cython.cimports.cpython.number import PyNumber_Index
from cython.cimports.libc.math import fabs, fmod, round
from cython.cimports.pygame_retroaudio.mixer.channels import FULL, Channels, ChannelState

from ..native.pygame_mixer import mixer
from .channels import channels

_channels = cython.declare(Channels, channels)
_PygameSound = cython.declare(type, mixer.Sound)
# pygame keeps each Sound's volume, and these raise its errors for a closed mixer or a Sound that was never made.
_get_volume = cython.declare(object, mixer.Sound.get_volume)
_set_volume = cython.declare(object, mixer.Sound.set_volume)
_get_length = cython.declare(object, mixer.Sound.get_length)
_NOT_GIVEN = cython.declare(object, object())


@cython.binding(True)
class Sound(mixer.Sound):
    __slots__ = ()

    def play(self, loops: object = 0, maxtime: object = 0, fade_ms: object = 0) -> object:
        repeats, most_ms, fade = _integer(loops), _integer(maxtime), _integer(fade_ms)
        volume = _volume_of(self)
        _channels.require()
        state: ChannelState = _channels.free_channel(_channels.reserved) if _get_length(self) else None
        if state is None:
            return None
        state.volume = FULL
        return _channel(state) if _channels.start(state, self, volume, repeats, most_ms, fade) else None

    def stop(self) -> None:
        _get_volume(self)
        for state in _playing(self):
            _channels.stop(state)

    def fadeout(self, time: object, /) -> None:
        ms = _integer(time)
        _get_volume(self)
        for state in _playing(self):
            _channels.fade_out(state, ms)

    def set_volume(self, value: object, /) -> None:
        _set_volume(self, value)
        volume = _volume_of(self)
        for state in _channels.states:
            cast(ChannelState, state).set_sound_volume(self, volume)

    def get_num_channels(self) -> int:
        _get_volume(self)
        return len(_playing(self))


class Channel:
    def __init__(self, id: object) -> None:
        index = _integer(id)
        _channels.require()
        if not 0 <= index < _channels.count:
            raise IndexError("invalid channel index")
        self.state = _channels.states[index]

    def opened(self) -> ChannelState:
        _channels.require()
        if self.state is None:  # a subclass has not called __init__, which in pygame leaves it channel 0
            self.state = _channels.states[0]
        return self.state

    @property
    def id(self) -> int:
        return self.opened().index

    @property
    def voice(self) -> object:
        state = self.opened()
        return state.current.voice if _channels.busy(state) and state.current is not None else None

    def play(
        self,
        sound: object = None,
        loops: object = 0,
        maxtime: object = 0,
        fade_ms: object = 0,
        *,
        Sound: object = None,
    ) -> None:
        if sound is None:
            sound = Sound  # the name that pygame really takes; its stubs say `sound`
        if not isinstance(sound, _PygameSound):
            raise TypeError(f"argument 1 must be pygame.mixer.Sound, not {type(sound).__name__}")
        repeats, most_ms, fade = _integer(loops), _integer(maxtime), _integer(fade_ms)
        volume, state = _volume_of(sound), self.opened()
        if state.index < _channels.count and _get_length(sound):
            _channels.clear(state)
            _channels.start(state, sound, volume, repeats, most_ms, fade)

    def queue(self, sound: object, /) -> None:
        if not isinstance(sound, _PygameSound):
            raise TypeError("The argument must be an instance of Sound")
        volume, state = _volume_of(sound), self.opened()
        if state.index < _channels.count:
            _channels.queue(state, sound, volume)

    def stop(self) -> None:
        _channels.stop(self.opened())

    def pause(self) -> None:
        _channels.set_paused(self.opened(), True)

    def unpause(self) -> None:
        _channels.set_paused(self.opened(), False)

    def fadeout(self, time: object, /) -> None:
        _channels.fade_out(self.opened(), _integer(time))

    def set_volume(self, value: cython.float, right: object = _NOT_GIVEN, /) -> None:
        if right is _NOT_GIVEN:
            _set_levels(self.opened(), value, 1, 1, -1)
        else:
            _set_levels(self.opened(), 1, _share(value), _share(right), -1)

    def set_source_location(self, angle: cython.float, distance: cython.float, /) -> None:
        if not 0 <= round(distance) < 256:
            raise ValueError("distance out of range, expected (0, 255)")
        degrees: double = fmod(round(fmod(angle, 360)) + 360, 360) if fabs(angle) < 1e30 else 0
        # The far side dies away as the source moves from in front to beside the listener, and returns behind.
        within: double = fmod(degrees, 90) / 89
        far: double = _share(within) if fmod(degrees, 180) >= 90 else 1 - _share(within)
        left, right = (far, 1.0) if degrees < 180 else (1.0, far)
        _set_levels(self.opened(), -1, left, right, 1 - round(distance) / 255)

    def get_volume(self) -> float:
        state = self.opened()
        return state.volume / cast(double, FULL) if state.index < _channels.count else 0.0

    def get_busy(self) -> bool:
        return _channels.busy(self.opened())

    def get_sound(self) -> object:
        state = self.opened()
        return state.current.sound if _channels.busy(state) and state.current is not None else None

    def get_queue(self) -> object:
        state = self.opened()
        return state.queued.sound if _channels.busy(state) and state.queued is not None else None

    def set_endevent(self, type: object = 0, /) -> None:
        event, state = _integer(type), self.opened()
        busy = _channels.busy(state)  # an end that has passed belongs to the old event
        state.end_event = event
        if busy and event:
            _channels.on_event_due()

    def get_endevent(self) -> int:
        return self.opened().end_event


def stop() -> None:
    for state in _all():
        _channels.stop(state)


def pause() -> None:
    for state in _all():
        _channels.set_paused(state, True)


def unpause() -> None:
    for state in _all():
        _channels.set_paused(state, False)


def fadeout(time: object, /) -> None:
    ms = _integer(time)
    for state in _all():
        _channels.fade_out(state, ms)


def get_busy() -> bool:
    for state in _channels.states:
        if _channels.busy(state):
            return True
    return False


def get_num_channels() -> int:
    _channels.require()
    return _channels.count


def set_num_channels(count: object, /) -> None:
    wanted = _integer(count)
    _channels.require()
    if wanted >= 0:
        _channels.resize(wanted)


def set_reserved(count: object, /) -> int:
    wanted = _integer(count)
    _channels.require()
    _channels.reserved = min(max(wanted, 0), _channels.count)
    return _channels.reserved


def find_channel(force: object = False) -> object:
    forced: bint = _integer(force)
    _channels.require()
    state: ChannelState = _channels.free_channel(0)
    if state is None and forced:
        state = _channels.oldest()
        if state is None:
            raise IndexError("invalid channel index")
    return None if state is None else _channel(state)


@cython.cfunc
def _channel(state: ChannelState) -> Channel:
    channel: Channel = Channel.__new__(Channel)
    channel.state = state
    return channel


@cython.cfunc
def _all() -> list:
    _channels.require()
    return _channels.states


@cython.cfunc
def _playing(sound: object) -> list:
    state: ChannelState
    found: list = []
    for state in _channels.states:
        if _channels.busy(state) and state.current is not None and state.current.sound is sound:
            found.append(state)
    return found


@cython.cfunc
def _set_levels(
    state: ChannelState, volume: double, left: double, right: double, reach: double
) -> cython.void:
    """A negative volume or reach leaves that as it is. A mono mixer has no sides."""
    _channels.busy(state)  # a sound that has ended must not take the new sides with it
    gain, pan = state.gain(FULL), state.pan()
    if volume * FULL > -1:
        state.volume = cast(cython.int, min(volume * FULL, FULL))
    if _channels.stereo:
        state.left, state.right = left, right
    if reach >= 0:
        state.reach = reach
    if state.gain(FULL) != gain or state.queued is not None:
        state.send_volumes()
    if state.pan() != pan:
        state.send_pan()


@cython.cfunc
def _share(value: cython.float) -> double:
    """One side's level, in pygame's 255 steps."""
    steps: cython.float = value * 255
    return cast(cython.int, min(steps, 255)) / 255.0 if steps > 0 else 0


@cython.cfunc
def _volume_of(sound: object) -> cython.int:
    return cast(cython.int, cast(double, _get_volume(sound)) * FULL)


@cython.cfunc
def _integer(value: object) -> cython.int:
    """Refuses a float, as pygame does."""
    return value if type(value) is int else PyNumber_Index(value)
