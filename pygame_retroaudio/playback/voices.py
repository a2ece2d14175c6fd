"""Handles on playing sounds, and the table that lends them the kernel's voices."""

from collections.abc import Callable

from ..arguments import LONGEST_WAIT, callback, number
from ..kernel.shared.blocks import Block
from ..kernel.shared.protocol import Order, Size
from .link import Command, Link
from .listener import Listener, Point, PointLike, as_point

LOWEST_PITCH = 0.1
HIGHEST_PITCH = 4.0

_RESERVE = 64
"""Indices that a flood of effects cannot take, kept for cries, UI sounds and note-offs."""


class Voice:
    """A sound that was played. Once it has ended, was stolen or was refused, calls on it do nothing."""

    __slots__ = (
        "__weakref__",
        "_block",
        "_index",
        "_on_end",
        "_pan",
        "_pitch",
        "_playing",
        "_position",
        "_quickest_stop",
        "_sound",
        "_table",
        "_volume",
    )

    def __init__(self, table: "VoiceTable", sound: object, volume: float, pan: float, pitch: float) -> None:
        self._table = table
        self._sound = sound
        self._volume = volume
        self._pan = pan
        self._pitch = pitch
        self._playing = False
        self._index = -1
        self._quickest_stop = LONGEST_WAIT
        self._position: Point | None = None
        self._on_end: Callable[[], object] | None = None
        self._block: Block | None = None

    @property
    def playing(self) -> bool:
        """True from `play()` on, also while it waits for its time or fades out."""
        return self._playing

    @property
    def volume(self) -> float:
        return self._volume

    @volume.setter
    def volume(self, value: float) -> None:
        self.fade_to(value, 0.0)

    @property
    def pan(self) -> float:
        return self._pan

    @pan.setter
    def pan(self, value: float) -> None:
        value = number("pan", value, -1.0, 1.0)
        if self._playing:
            self._pan = value
            self._place()

    @property
    def pitch(self) -> float:
        """A ratio from 0.1 to 4, which changes speed too, as on a tape."""
        return self._pitch

    @pitch.setter
    def pitch(self, value: float) -> None:
        value = number("pitch", value, LOWEST_PITCH, HIGHEST_PITCH)
        if self._playing:
            self._pitch = value
            self._send(Order.SET_PITCH, value)

    @property
    def position(self) -> Point | None:
        """Its place in the world, if it has one. See `RetroAudio.listener`."""
        return self._position

    @position.setter
    def position(self, value: PointLike | None) -> None:
        point = None if value is None else as_point("position", value)
        if self._playing:
            self._position = point
            self._place()

    @property
    def on_end(self) -> Callable[[], object] | None:
        """Called once from `tick()`, with no arguments, when the sound is over for any reason."""
        return self._on_end

    @on_end.setter
    def on_end(self, value: Callable[[], object] | None) -> None:
        self._on_end = callback("on_end", value)

    def fade_to(self, volume: float, seconds: float) -> None:
        """Moves the volume there in a straight line. `self.volume` is the goal at once."""
        volume, seconds = number("volume", volume, 0.0, 1.0), number("seconds", seconds, 0.0, LONGEST_WAIT)
        if self._playing:
            self._volume = volume
            self._send(Order.SET_VOLUME, volume, seconds, key=seconds > 0)

    def stop(self, fade: float = 0.0) -> None:
        """Fades out and ends. With no fade it still ramps for 5 ms, so that it does not click."""
        fade = number("fade", fade, 0.0, LONGEST_WAIT)
        with self._table.link.lock:
            self._quickest_stop = min(fade, self._quickest_stop)
            self._send(Order.STOP_VOICE, self._quickest_stop)
            self._playing = self._playing and fade > 0

    def __repr__(self) -> str:
        return f"<Voice, {'playing' if self._playing else 'over'}>"

    def _heard(self) -> tuple[float, float]:
        return self._table.listener._hear(self._position, self._pan)

    def _place(self) -> None:
        self._send(Order.SET_PAN, *self._heard())

    def _send(self, order: Order, *values: float, key: object = False) -> None:
        link = self._table.link
        with link.lock:
            if self._playing:
                link.send((order, self._index, key), order, self._index, 0, *values)


class VoiceTable:
    """A voice's index is lent until the kernel reports it free, so a stale handle can never reach its next user."""

    def __init__(self, link: Link, listener: Listener) -> None:
        self.link = link
        self.listener = listener
        self.live: dict[int, Voice] = {}
        self.when_freed: dict[int, Callable[[], object]] = {}
        self.drops = 0
        self._spare = list(range(Size.HANDLES - 1, -1, -1))

    def start(
        self, voice: Voice, order: int, block: Block | None, values: Command, reserve: int = _RESERVE
    ) -> Voice:
        """`values` are those of a play in kernel/protocol.pxd. It is dropped unless `reserve` indices stay spare."""
        link = self.link
        with link.lock:
            if link.closed:
                link.check_open()
            if len(self._spare) <= reserve:
                self.drops += 1
                return self.refuse(voice)
            index = voice._index = self._spare.pop()
            voice._block = block
            voice._playing = True
            self.live[index] = voice
            link.batch[index] = (order, index, block.address if block else 0, *values)
        return voice

    def refuse(self, voice: Voice) -> Voice:
        self.link.check_open()
        if voice._on_end is not None:
            self.link.later(_end, voice)
        return voice

    def cut(self, index: int) -> None:
        self.live[index]._playing = False

    def free(self, index: int) -> None:
        voice = self.live.pop(index)
        voice._playing = False
        voice._block = voice._sound = None
        self._spare.append(index)
        if index in self.when_freed:
            self.link.later(self.when_freed.pop(index))
        if voice._on_end is not None:
            self.link.later(_end, voice)

    def follow_listener(self) -> None:
        self.listener._moved = False
        for voice in self.live.values():
            if voice._position is not None:
                voice._place()

    def stop_sound(self, asset: object) -> None:
        for voice in self.live.values():
            if voice._sound is asset:
                voice.stop()

    def stop_all(self) -> None:
        with self.link.lock:
            self.link.send("stop all", Order.STOP_VOICES, 0, 0)
            for voice in self.live.values():
                voice._playing = False

    def close(self) -> None:
        for index in list(self.live):
            self.free(index)


def _end(voice: Voice) -> None:
    on_end, voice._on_end = voice._on_end, None
    if on_end is not None:
        on_end()
