"""The game side's record of the music that the kernel has, kept up to date by its reports."""

import warnings
from collections.abc import Callable, Hashable

from ... import events
from ...errors import LimitError, RetroAudioWarning
from ...kernel.shared.protocol import News, Order
from ..link import Link
from .piece import Deck, Piece

_LONGEST_QUEUE = 64
_MOST_DECKS = 640
"""Three reports for each, two for each voice and a quarter of the queue for beats fill the queue of reports."""


class Programme:
    """Call everything here under the link's lock."""

    def __init__(self, link: Link) -> None:
        self.link = link
        self.current: Piece | None = None
        """The piece last asked for, or the queued one that followed it. Never a jingle."""
        self.jingle: Piece | None = None
        self.queued: list[Piece] = []
        self.pieces: dict[int, Piece] = {}
        self.on_step: Callable[..., object] | None = None
        self.on_pattern: Callable[..., object] | None = None
        self.on_end: Callable[..., object] | None = None
        self._decks: dict[int, tuple[Piece, Deck]] = {}
        self._started = 0
        self._announced: tuple[int, int | None] | None = None

    def lend(self, piece: Piece, deck: Deck, key: Hashable, order: Order, *values: float) -> None:
        """Sends a command that hands over a piece's newest deck, and holds the deck until it comes back."""
        if self.link.closed:
            deck.close()
            self.link.check_open()
        if len(self._decks) >= _MOST_DECKS:
            deck.close()
            raise LimitError(f"{_MOST_DECKS} changes of music are under way; call audio.tick() once a frame")
        piece.deck, address = deck, deck.block.address
        self.pieces[piece.number] = piece
        self._decks[address] = piece, deck
        piece.open_decks += 1
        unsent = self.link.send(key, order, piece.number, address, *values)
        if unsent is not None:
            self._take_back(int(unsent[2]))

    def enqueue(self, piece: Piece) -> None:
        if len(self.queued) >= _LONGEST_QUEUE:
            piece.deck.close()
            raise LimitError(f"{_LONGEST_QUEUE} pieces are queued already; queue the next on MUSIC_END")
        self.lend(piece, piece.deck, (Order.QUEUE_MUSIC, piece.number), Order.QUEUE_MUSIC)
        if self.current is None or self.current.stopping:
            self.current = piece
        else:
            self.queued.append(piece)

    def clear_queue(self) -> None:
        """The kernel drops its own queue at the stop or start that goes with this."""
        for piece in [*self.queued, *filter(None, [self.current])]:
            unsent = self.link.batch.pop((Order.QUEUE_MUSIC, piece.number), None)
            if unsent is not None:
                self._take_back(int(unsent[2]))
        self.queued = []

    def drop(self, piece: Piece) -> None:
        self.link.send((Order.DROP_MUSIC, piece.number), Order.DROP_MUSIC, piece.number, 0)
        # If it was still waiting for its bar, the piece that it was to replace goes on.
        if piece is self.current and piece.number != self._started and self._started in self.pieces:
            self.current = self.pieces[self._started]
        self._forget(piece)

    def hear(self, news: int, target: int, value: int) -> None:
        if news == News.DECK_FREE:
            self._take_back(target)
        elif (piece := self.pieces.get(target)) is None:
            return
        elif news == News.MUSIC_STEP:
            self._step(piece, value)
        elif news == News.MUSIC_BEAT:
            bar, beat = divmod(value, piece.options.beats_per_bar)
            if not piece.is_jingle:
                self.link.later(events.post, events.BEAT, {"bar": bar, "beat": beat})
        elif news == News.MUSIC_STARTED:
            self._started = piece.number
            if piece in self.queued:
                self.queued.remove(piece)
                self.current = piece
        else:
            self._end(piece)

    def close(self) -> None:
        for _, deck in self._decks.values():
            deck.close()
        self.current = self.jingle = None
        self.queued, self.pieces, self._decks = [], {}, {}

    def _step(self, piece: Piece, step: int) -> None:
        piece.reach(step)
        if piece is not self.current:
            return
        place = (piece.number, piece.order)
        if place != self._announced or piece.row == 0:
            self.link.later(self.on_pattern, piece.order)
        self._announced = place
        self.link.later(self.on_step, piece.row)

    def _end(self, piece: Piece) -> None:
        error = piece.deck.error
        if error is not None:
            self.link.later(warnings.warn, f"{error} (the music has ended)", RetroAudioWarning)
        if not piece.is_jingle:
            self.link.later(events.post, events.MUSIC_END, {"source": piece.source, "error": error})
            self.link.later(self.on_end)
        self._forget(piece)

    def _take_back(self, address: int) -> None:
        piece, deck = self._decks.pop(address)
        deck.close()
        piece.open_decks -= 1
        if not piece.open_decks:
            del self.pieces[piece.number]
            self._forget(piece)

    def _forget(self, piece: Piece) -> None:
        if piece in self.queued:
            self.queued.remove(piece)
        if piece is self.jingle:
            self.jingle = None
        if piece is self.current:
            self.current = self.queued.pop(0) if self.queued else None
