"""What the manual says that music does, as a model that shares no code with the engine.

Pieces are numbers, and times are seconds. It knows nothing of ramps, so they put it a little out.
"""

import math
from dataclasses import dataclass

STEP = 60 / 247 / 4
BAR = 16 * STEP
PIECE, JINGLE, CRY, FADE = 22 * STEP, 19 * STEP, 28 * 3 / 64, 1.55


@dataclass
class Piece:
    name: int
    place: float = 0.0
    muted: bool = False
    passes: int = 1
    """Those that are left, with the one that is playing."""


class MusicModel:
    def __init__(self):
        self.time = 0.0
        self.cry = 0.0
        self.events = []
        """The times at which something happened by itself."""
        self.ends = []
        """(time, name) for each piece that has ended by itself, until the game is told."""
        self.stop()

    def stop(self, fade=0.0):
        self.fade = fade
        self.current = self.waiting = self.jingle = None
        self.waits_for_bar = self.paused = False
        self.queue = []
        self.ends = []

    def play(self, name):
        self.stop()
        self.transition(name, at_bar=False)

    def transition(self, name, at_bar):
        if self.paused:
            self.stop()
        self.waiting, self.waits_for_bar = Piece(name), at_bar
        self.queue, self.ends = [], []
        if not at_bar:
            self.jingle = None
            if not self.cry:
                self._begin_waiting()

    @property
    def queued(self):
        """A piece that is queued behind nothing counts as started."""
        return self.queue[not (self.current or self.waiting or self.jingle) :]

    def drop(self, names):
        self.queue = [piece for piece in self.queue if piece.name not in names]
        self.ends = [end for end in self.ends if end[1] not in names]
        if self.current and self.current.name in names:
            self.current = None

    def piece(self, name):
        pieces = (self.current, self.waiting, *self.queue)
        return next((piece for piece in pieces if piece and piece.name == name), None)

    @property
    def source(self):
        piece = self.waiting or self.current or next(iter(self.queue), None)
        return piece and piece.name

    @property
    def empty(self):
        return self.source is None and self.jingle is None

    @property
    def heard(self):
        piece = None if self.paused or self.cry else self.jingle or self.current
        return piece.name if piece and not piece.muted else None

    @property
    def nearly_ending(self):
        """Whether the ramps may have ended a piece already."""
        return self.current is not None and PIECE - self.current.place < 0.14

    def advance(self, seconds):
        while seconds > 0:
            span, event = min((seconds, None), *self._next_events(), key=lambda pair: pair[0])
            if self.cry:
                self.cry -= span
            elif not self.paused:
                self.fade = max(self.fade - span, 0)
                if piece := self.jingle or self.current:
                    piece.place += span
            self.time += span
            seconds -= span
            if event:
                event()
                if span:
                    self.events.append(self.time)

    def _next_events(self):
        yield math.inf, None
        if self.cry:
            yield self.cry, self._end_cry
        elif self.paused:
            return
        elif self.jingle:
            yield JINGLE - self.jingle.place, self._end_jingle
        elif self.waiting and not (self.current and self.waits_for_bar):
            yield 0, self._begin_waiting
        elif self.current:
            yield PIECE - self.current.place, self._end_piece
            if self.waiting:
                yield BAR - self.current.place % BAR, self._begin_waiting
                # A bar line that is this near may fall on either side of the call.
                if 0 < self.current.place % BAR < 0.01 or self.current.place % BAR > BAR - 0.05:
                    self.events.append(self.time)
        elif self.queue:
            yield 0, self._begin_queued

    def _end_cry(self):
        self.cry = self.fade = 0.0

    def _end_jingle(self):
        self.jingle = None

    def _end_piece(self):
        if self.current.passes > 1:
            self.current.passes, self.current.place = self.current.passes - 1, 0.0
            if self.waiting:  # a pass begins with a bar line
                self._begin_waiting()
            return
        if not self.waiting:
            self.ends.append((self.time, self.current.name))
        self.current = None

    def _begin_waiting(self):
        self.current, self.waiting, self.fade = self.waiting, None, 0.0

    def _begin_queued(self):
        self.current = self.queue.pop(0)
