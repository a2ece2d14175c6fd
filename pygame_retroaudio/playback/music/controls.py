"""The part of `audio.music` that steers and reads the piece that is playing."""

from collections.abc import Callable
from typing import Any

from ...arguments import LONGEST_WAIT, flag, integer, number
from ...errors import ArgumentError
from ...kernel.shared.protocol import Order
from .opening import FASTEST_BPM, SLOWEST_BPM
from .piece import Piece, Place
from .programme import Programme


class Controls:
    """All of these speak of the piece last asked for, and do nothing when there is none."""

    def __init__(self, programme: Programme, heard: Callable[[], int]) -> None:
        self._programme = programme
        self._link = programme.link
        self._heard = heard
        self._tempo = 1.0
        self._paused = False

    @property
    def source(self) -> Any:
        """What was given to play, or None."""
        piece = self._programme.current
        return piece.source if piece else None

    @property
    def position(self) -> float:
        """The seconds into the piece that are being heard, counted at its own tempo."""
        heard = self._heard()
        piece = self._programme.current
        return (
            min(max(piece.deck.block.position(heard, self._link.rate), 0.0), piece.duration) if piece else 0.0
        )

    @property
    def duration(self) -> float:
        """The seconds in one pass through the piece."""
        piece = self._programme.current
        return piece.duration if piece else 0.0

    def seek(
        self,
        seconds: float | None = None,
        *,
        pattern: int | None = None,
        step: int | None = None,
        order: int | None = None,
        row: int | None = None,
    ) -> None:
        """Goes to a time; or to a song's `pattern` (a place in its sequence) and `step`; or to a module's
        `order` and `row`. A step or row alone is in the pattern that is playing."""
        places = {"a song": (pattern, step), "a module": (order, row)}
        kinds = [kind for kind, place in places.items() if any(part is not None for part in place)]
        if len(kinds) + (seconds is not None) != 1:
            raise ArgumentError("seek needs one place; give seconds, or pattern and step, or order and row")
        time = 0.0 if seconds is None else number("seconds", seconds, 0.0, 1e9)
        piece = self._programme.current
        if piece is None:
            return
        place = Place(time)
        for kind in kinds:
            if kind != piece.kind:
                raise piece.cannot("steps" if kind == "a song" else "orders and rows", "seek by seconds")
            outer, inner = places[kind]
            outer = piece.order if outer is None else integer("pattern or order", outer, 0, 2**31)
            place = Place(0.0, outer, 0 if inner is None else integer("step or row", inner, 0, 2**31))
        self._reopen(piece, place, follow=False)

    @property
    def loop(self) -> bool:
        piece = self._programme.current
        return piece is not None and piece.loop

    @loop.setter
    def loop(self, value: bool) -> None:
        value = flag("loop", value)
        piece = self._programme.current
        if piece is None or piece.loop == value:
            return
        if piece.channels:
            piece.loop = value
            self._send(piece, Order.SET_LOOP, value)
            return
        # A stream has its loop unrolled seconds ahead, so sampled music goes on from a new deck.
        place, piece.loop = Place(self.position), value
        try:
            self._reopen(piece, place, follow=True)
        except BaseException:
            piece.loop = not value
            raise

    @property
    def tempo(self) -> float:
        """From 0.5 to 2 times, at constant pitch. It holds for later songs and modules too."""
        piece = self._programme.current
        return 1.0 if piece and not piece.channels else self._tempo

    @tempo.setter
    def tempo(self, value: float) -> None:
        value = number("tempo", value, 0.5, 2.0)
        with self._link.lock:
            piece = self._programme.current
            if piece and not piece.channels and value != 1:
                raise piece.cannot("tempo apart from its pitch", "use a song or a module")
            self._tempo = value
            for piece in self._programme.pieces.values():
                self._send(piece, Order.SET_TEMPO, piece.speed(value))

    @property
    def bpm(self) -> float | None:
        """A song's beats a minute, 30..300, before `tempo`; or what sampled music was said to have."""
        piece = self._programme.current
        return piece.bpm if piece else None

    @bpm.setter
    def bpm(self, value: float) -> None:
        value = number("bpm", value, SLOWEST_BPM, FASTEST_BPM)
        piece = self._programme.current
        if piece is None:
            return
        if piece.kind != "a song":
            raise piece.cannot(
                "bpm to change", "use tempo for a module, or play(bpm=...) to give sampled music beats"
            )
        piece.bpm = value
        self._send(piece, Order.SET_TEMPO, piece.speed(self._tempo))

    @property
    def step(self) -> int | None:
        """A song's step within its pattern."""
        piece = self._of_kind("a song")
        return piece.row if piece else None

    @property
    def pattern(self) -> int | None:
        """A song's place in its sequence, or the number of a module's pattern."""
        piece = self._programme.current
        return piece.pattern if piece else None

    @property
    def order(self) -> int | None:
        """A module's place in its order list."""
        piece = self._of_kind("a module")
        return piece.order if piece else None

    @property
    def row(self) -> int | None:
        """A module's row within its pattern."""
        piece = self._of_kind("a module")
        return piece.row if piece else None

    @property
    def channels(self) -> tuple[str | int, ...]:
        """A song's channel names, or a module's channel numbers. Sampled music has none."""
        piece = self._programme.current
        return piece.channels if piece else ()

    @property
    def levels(self) -> tuple[float, ...]:
        """How loud each channel is, 0..1, for meters."""
        piece = self._programme.current
        if piece is None:
            return ()
        levels = piece.deck.block.levels()
        return (0.0,) * len(levels) if self._paused else tuple(levels)

    def mute(self, channel: str | int, muted: bool = True) -> None:
        self._switch("muted", channel, flag("muted", muted))

    def solo(self, channel: str | int, soloed: bool = True) -> None:
        """While any channel is soloed, only soloed ones are heard."""
        self._switch("soloed", channel, flag("soloed", soloed))

    def fade_channel(self, channel: str | int, volume: float, seconds: float = 1.0) -> None:
        """Fades a channel in or out as a layer, apart from its mute and solo."""
        volume, seconds = number("volume", volume, 0.0, 1.0), number("seconds", seconds, 0.0, LONGEST_WAIT)
        with self._link.lock:
            if piece := self._programme.current:
                index = piece.channel_index(channel)
                piece.layers[index] = volume
                self._send_channel(piece, index, seconds)

    def audible(self, channel: str | int) -> bool:
        """Whether mute, solo and its layer's volume let a channel through."""
        piece = self._programme.current
        return piece is not None and piece.channel_gain(piece.channel_index(channel)) > 0

    def _of_kind(self, kind: str) -> Piece | None:
        piece = self._programme.current
        return piece if piece and piece.kind == kind else None

    def _reopen(self, piece: Piece, place: Place, follow: bool) -> None:
        deck = piece.open(place, self._tempo)
        with self._link.lock:
            if piece.number not in self._programme.pieces:  # it ended while the deck was opening
                deck.close()
                return
            key = (Order.SEEK_MUSIC, piece.number)
            self._programme.lend(piece, deck, key, Order.SEEK_MUSIC, follow and key not in self._link.batch)

    def _switch(self, switch: str, channel: str | int, on: bool) -> None:
        with self._link.lock:
            if piece := self._programme.current:
                index = piece.channel_index(channel)
                before = [piece.channel_gain(other) for other in range(len(piece.channels))]
                members: set[int] = getattr(piece, switch)
                (members.add if on else members.discard)(index)
                for other, gain in enumerate(before):
                    if piece.channel_gain(other) != gain:
                        self._send_channel(piece, other, 0.0)

    def _send_channel(self, piece: Piece, index: int, seconds: float) -> None:
        # A jump and then a fade in the same frame both count: that is how a layer fades in from silence.
        key = (Order.SET_CHANNEL, piece.number, index, seconds > 0)
        self._link.send(key, Order.SET_CHANNEL, piece.number, 0, index, piece.channel_gain(index), seconds)

    def _send(self, piece: Piece, order: Order, value: float) -> None:
        self._link.send((order, piece.number), order, piece.number, 0, value)
