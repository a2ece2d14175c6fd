# cython: binding=False, embedsignature=True, embedsignature.format=clinic
# ruff: noqa: SIM110
"""Sound, Channel and the functions on all channels. They are compiled, since pygame's own are.

Editors take the types from calls.pyi, and the docstrings from here.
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
    """A `pygame.mixer.Sound` that plays through the engine.

    Make it as in pygame: from a path, an open file, `buffer=` or `array=`. `get_volume()`, `get_length()` and
    `get_raw()` are pygame's own.
    """

    __slots__ = ()

    def play(self, loops: object = 0, maxtime: object = 0, fade_ms: object = 0) -> object:
        """Plays it on the first free channel that is not reserved.

        Args:
            loops: How many more times it plays after the first. -1 is for ever.
            maxtime: Milliseconds after which it is stopped. 0 is no limit.
            fade_ms: Milliseconds to fade in.

        Returns:
            The `Channel`; or None, if all are busy.
        """
        repeats, most_ms, fade = _integer(loops), _integer(maxtime), _integer(fade_ms)
        volume = _volume_of(self)
        _channels.require()
        state: ChannelState = _channels.free_channel(_channels.reserved) if _get_length(self) else None
        if state is None:
            return None
        state.volume = FULL
        return _channel(state) if _channels.start(state, self, volume, repeats, most_ms, fade) else None

    def stop(self) -> None:
        """Stops it on every channel."""
        _get_volume(self)
        for state in _playing(self):
            _channels.stop(state)

    def fadeout(self, time: object, /) -> None:
        """Fades it out on every channel.

        Args:
            time: Milliseconds that the fade takes.
        """
        ms = _integer(time)
        _get_volume(self)
        for state in _playing(self):
            _channels.fade_out(state, ms)

    def set_volume(self, value: object, /) -> None:
        """Sets its volume, also where it is playing already.

        Args:
            value: From 0, silent, to 1, full.
        """
        _set_volume(self, value)
        volume = _volume_of(self)
        for state in _channels.states:
            cast(ChannelState, state).set_sound_volume(self, volume)

    def get_num_channels(self) -> int:
        """Returns how many channels are playing it."""
        _get_volume(self)
        return len(_playing(self))


class Channel:
    """One of the mixer's numbered channels. It plays one `Sound` at a time.

    Args:
        id: Its number, from 0 to `get_num_channels()` - 1.

    Raises:
        IndexError: There is no such channel.
    """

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
        """Its number."""
        return self.opened().index

    @property
    def voice(self) -> object:
        """The engine's `Voice` for the sound that is playing here, or None. pygame has no such member.

        With it you can do what pygame cannot, such as `channel.voice.pitch = 1.2`.
        """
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
        """Plays a sound here, in place of what is playing and queued.

        Args:
            sound: The `Sound`.
            loops: How many more times it plays after the first. -1 is for ever.
            maxtime: Milliseconds after which it is stopped. 0 is no limit.
            fade_ms: Milliseconds to fade in.
            Sound: pygame's spelling of `sound`. Either will do.
        """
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
        """Has a sound play when the present one ends, with no gap. It replaces one that was queued before.

        Args:
            sound: The `Sound`. If the channel is free, it starts at once.
        """
        if not isinstance(sound, _PygameSound):
            raise TypeError("The argument must be an instance of Sound")
        volume, state = _volume_of(sound), self.opened()
        if state.index < _channels.count:
            _channels.queue(state, sound, volume)

    def stop(self) -> None:
        """Stops the sound. One that was queued then starts."""
        _channels.stop(self.opened())

    def pause(self) -> None:
        """Holds the sound where it is, until `unpause()`."""
        _channels.set_paused(self.opened(), True)

    def unpause(self) -> None:
        """Goes on from a pause."""
        _channels.set_paused(self.opened(), False)

    def fadeout(self, time: object, /) -> None:
        """Fades the sound out.

        Args:
            time: Milliseconds that the fade takes.
        """
        _channels.fade_out(self.opened(), _integer(time))

    def set_volume(self, value: cython.float, right: object = _NOT_GIVEN, /) -> None:
        """Sets the channel's volume, or that of each side. It multiplies the sound's own.

        `Sound.play` sets the volume back to 1. The two sides are kept until the sound ends.

        Args:
            value: From 0, silent, to 1, full. If you give `right`, this is the left side's.
            right: The right side's, from 0 to 1. Leave it out to set both sides alike.
        """
        if right is _NOT_GIVEN:
            _set_levels(self.opened(), value, 1, 1, -1)
        else:
            _set_levels(self.opened(), 1, _share(value), _share(right), -1)

    def set_source_location(self, angle: cython.float, distance: cython.float, /) -> None:
        """Places the sound around the player.

        Args:
            angle: Degrees clockwise from straight ahead: 90 is to the right, and 270 to the left.
            distance: From 0, near and at full volume, to 255, far and silent.

        Raises:
            ValueError: The distance is out of range.
        """
        if not 0 <= round(distance) < 256:
            raise ValueError("distance out of range, expected (0, 255)")
        degrees: double = fmod(round(fmod(angle, 360)) + 360, 360) if fabs(angle) < 1e30 else 0
        # The far side dies away as the source moves from in front to beside the listener, and returns behind.
        within: double = fmod(degrees, 90) / 89
        far: double = _share(within) if fmod(degrees, 180) >= 90 else 1 - _share(within)
        left, right = (far, 1.0) if degrees < 180 else (1.0, far)
        _set_levels(self.opened(), -1, left, right, 1 - round(distance) / 255)

    def get_volume(self) -> float:
        """Returns its volume, from 0 to 1."""
        state = self.opened()
        return state.volume / cast(double, FULL) if state.index < _channels.count else 0.0

    def get_busy(self) -> bool:
        """Tells whether a sound is playing, paused or fading here."""
        return _channels.busy(self.opened())

    def get_sound(self) -> object:
        """Returns the `Sound` that is playing, or None."""
        state = self.opened()
        return state.current.sound if _channels.busy(state) and state.current is not None else None

    def get_queue(self) -> object:
        """Returns the `Sound` that is queued, or None."""
        state = self.opened()
        return state.queued.sound if _channels.busy(state) and state.queued is not None else None

    def set_endevent(self, type: object = 0, /) -> None:
        """Has a pygame event posted whenever a sound ends here. The event's `code` is the channel's number.

        Args:
            type: The event's type, such as `pygame.USEREVENT`. With 0, none is posted.
        """
        event, state = _integer(type), self.opened()
        busy = _channels.busy(state)  # an end that has passed belongs to the old event
        state.end_event = event
        if busy and event:
            _channels.on_event_due()

    def get_endevent(self) -> int:
        """Returns the type that `set_endevent` was given, or 0."""
        return self.opened().end_event


def stop() -> None:
    """Stops every channel. The music goes on."""
    for state in _all():
        _channels.stop(state)


def pause() -> None:
    """Pauses every channel that is playing. The music goes on."""
    for state in _all():
        _channels.set_paused(state, True)


def unpause() -> None:
    """Lets every channel go on from a pause."""
    for state in _all():
        _channels.set_paused(state, False)


def fadeout(time: object, /) -> None:
    """Fades every channel out. The music goes on.

    Args:
        time: Milliseconds that the fade takes.
    """
    ms = _integer(time)
    for state in _all():
        _channels.fade_out(state, ms)


def get_busy() -> bool:
    """Tells whether a sound is playing, paused or fading on any channel."""
    for state in _channels.states:
        if _channels.busy(state):
            return True
    return False


def get_num_channels() -> int:
    """Returns how many channels there are, which is how many Sounds can play at once: 8 at first."""
    _channels.require()
    return _channels.count


def set_num_channels(count: object, /) -> None:
    """Adds or removes channels. Sounds on those that go are stopped.

    Args:
        count: How many there are to be.
    """
    wanted = _integer(count)
    _channels.require()
    if wanted >= 0:
        _channels.resize(wanted)


def set_reserved(count: object, /) -> int:
    """Keeps the first channels for `Channel.play`, so that `Sound.play` never picks them.

    Args:
        count: How many, from channel 0 on. 0 frees them all.

    Returns:
        How many are reserved, which is fewer if there are not that many channels.
    """
    wanted = _integer(count)
    _channels.require()
    _channels.reserved = min(max(wanted, 0), _channels.count)
    return _channels.reserved


def find_channel(force: object = False) -> object:
    """Returns the first free `Channel`.

    Args:
        force: What to return if all are busy: with False, None; with True, the one that has played longest.
    """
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
