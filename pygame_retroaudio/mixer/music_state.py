"""pygame.mixer.music's state: one piece that is loaded, one that is queued, and an event as each ends."""

import threading
import weakref
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Self

import pygame

from .. import RetroAudio
from ..native.pygame_mixer import mixer
from .end_events import post
from .music_players import EnginePlayer, Metadata, MidiPlayer, Piece, PygamePlayer, open_piece

_MARGIN = 0.5  # seconds in which the engine is sure to have told of a start or an end


@dataclass
class _Play:
    """One call of `play` or `queue`. Times are seconds on the engine's clock."""

    piece: Piece
    loops: int
    start: float = 0.0
    fade_in: float = 0.0
    joined: bool = False
    """Whether it is in the engine's own queue."""
    began: float = 0.0
    """Moved on by the length of each pause."""
    paused_at: float | None = None
    fade_out: float = 0.0
    """Once it has been told to fade."""
    fade_waits: bool = False
    """During a pause, and until the piece is heard: the engine would drop one that it has not begun."""
    first_position: float | None = None
    """Where the engine said that it was, straight after it was started."""

    @property
    def may_end(self) -> bool:
        return self.paused_at is None and (self.loops >= 0 or self.fade_out > 0)


class MusicState:
    """`with state:` checks that the mixer is open, takes the lock, and catches up with what has ended.

    pygame makes `load` wait for a fade to finish. Here the game is told at once that it has, and the rest of the
    fade, the tail, plays on under whatever comes next.
    """

    _audio: RetroAudio
    _engine: EnginePlayer

    def __init__(self, require: Callable[[], None], watch: Callable[[], None]) -> None:
        self._require, self._watch = require, watch
        self._lock = threading.RLock()
        self._pygame = PygamePlayer()
        self._loaded: Piece | None = None
        self._current: _Play | None = None
        self._queued: _Play | None = None
        self._tail: weakref.ref[Any] | None = None
        self._tail_ends = 0.0
        self._open = False
        self.has_played = False
        self.end_event = 0
        self.midi: MidiPlayer = "fm"

    def __enter__(self) -> Self:
        self._check_open()
        self._lock.acquire()
        try:
            self._catch_up()
        except BaseException:
            self._lock.release()
            raise
        return self

    def __exit__(self, *exception: object) -> None:
        try:
            if self._needs_watching():
                self._watch()
        finally:
            self._lock.release()

    def open(self, audio: RetroAudio) -> None:
        """Takes over whatever the game had given to pygame's own music."""
        with self._lock:
            self.use(audio)
            self.end_event = mixer.music.get_endevent() or self.end_event
            mixer.music.set_endevent(0)
            with suppress(pygame.error):
                mixer.music.get_metadata()  # this raises if nothing is loaded
                self._loaded = self._pygame.loaded = Piece()
                if self._pygame.active():
                    began = audio.time - mixer.music.get_pos() / 1000
                    self._current = _Play(self._loaded, 0, began=began)
                    self._watch()
            self._open = True

    def use(self, audio: RetroAudio) -> None:
        with self._lock:
            self._audio, self._music, self._engine = audio, audio.music, EnginePlayer(audio)
            audio.music.gain = mixer.music.get_volume()

    def close(self) -> None:
        with self._lock:
            self._open = False
            self.stop()
            self._pygame.unload()
            self._loaded = None

    def poll(self) -> bool:
        """Catches up, and says whether there is more to come."""
        with self._lock:
            if self._open:
                self._catch_up()
            return self._needs_watching()

    def set_end_event(self, kind: int) -> None:
        self.poll()  # an end that has passed belongs to the old event
        self.end_event = kind
        self._watch()

    def read(self, file: Any, hint: str) -> Piece:
        """Call it without the lock, since reading can be slow."""
        self._check_open()
        return open_piece(self._audio, file, hint, self.midi)

    # Games call the next three on every frame, so they take the lock only if something has changed.

    def busy(self) -> bool:
        """Music that the game has started through the engine counts too."""
        if self._is_steady():
            return True
        with self:
            if self._current is None:
                return self._music.playing and not self._only_tail()
            return self._current.paused_at is None

    def elapsed_ms(self) -> int:
        if self._queued is not None or not self._is_steady():
            with self:
                pass
        if (play := self._current) is None:
            return -1
        now = self._audio.time if play.paused_at is None else play.paused_at
        return max(int(1000 * (now - play.began)), 0)

    def send_volume(self) -> None:
        """pygame's own music keeps the setting."""
        if not self._open:
            self._require()
        if (volume := mixer.music.get_volume()) != self._music.gain:
            self._music.gain = volume

    def load(self, piece: Piece | None) -> None:
        if piece is not None and piece.asset is None:
            self._pygame.load(piece)
        self._set_queue(None)
        play, self._loaded = self._current, piece
        if play is not None and play.fade_out and play.paused_at is None:
            self._begin_fade(play)
            self._tail = None if play.piece.asset is None else weakref.ref(play.piece.asset)
            self._tail_ends = self._audio.time + play.fade_out + _MARGIN
            self._end()
            return
        if not self._only_tail():
            self._engine.stop()
        if (piece is None or piece.asset is not None) and not self._pygame.fading:
            self._pygame.unload()
        self._current = None

    def queue(self, piece: Piece, loops: int) -> None:
        self.metadata(piece)  # this raises if nothing can play it
        self._set_queue(_Play(piece, loops))
        self._catch_up()

    def play(self, loops: int, start: float, fade: float) -> None:
        if self._loaded is None:
            raise pygame.error("music not loaded")
        self._send(_Play(self._loaded, loops, start, fade))
        self._catch_up()

    def stop(self) -> None:
        self._queued = None
        self._engine.stop()
        if self._pygame.loaded is not None:
            self._pygame.stop()
        self._end()

    def fade_out(self, seconds: float) -> None:
        self._set_queue(None)
        if seconds <= 0:
            self.stop()
            return
        if (play := self._current) is None:
            self._engine.stop(seconds)
        else:
            play.fade_out, play.fade_waits = seconds, True
            self._serve_fade()

    def pause(self) -> None:
        self._player().pause()
        if self._current is not None and self._current.paused_at is None:
            self._current.paused_at = self._audio.time

    def unpause(self) -> None:
        self._player().resume()
        play = self._current
        if play is not None and play.paused_at is not None:
            play.began, play.paused_at = play.began + self._audio.time - play.paused_at, None
            play.fade_waits = play.fade_out > 0
            self._serve_fade()

    def seek(self, seconds: float) -> None:
        if self._only_tail() or not self._player().active():
            raise pygame.error("Music isn't playing")
        self._player().seek(seconds)

    def metadata(self, piece: Piece | None) -> Metadata:
        piece = piece or self._loaded
        if piece is None:
            raise pygame.error("music not loaded")
        return self._player(piece).metadata(piece)

    def _check_open(self) -> None:
        if not self._open or self._audio.state == "closed":
            self._require()

    def _is_steady(self) -> bool:
        """Whether the game's piece is sounding in the engine."""
        play = self._current
        in_engine = play is not None and play.piece.asset is not None
        return in_engine and self._tail is None and self._music.playing

    def _only_tail(self) -> bool:
        """Whether the engine plays a tail and nothing else."""
        tail = None if self._tail is None else self._tail()
        if tail is None or (self._current is not None and self._current.piece.asset in (tail, None)):
            return False
        return self._music.source is tail

    def _player(self, piece: Piece | None = None) -> EnginePlayer | PygamePlayer:
        """The one for a piece, or else for what is playing."""
        if piece is None and (play := self._current) is not None:
            piece = play.piece
        return self._pygame if piece is not None and piece.asset is None else self._engine

    def _send(self, play: _Play) -> None:
        if play.piece.asset is None:
            self._pygame.start(play.piece, play.loops, play.start, play.fade_in)
        else:  # what is queued behind a fade starts at once, and leaves the fade alone
            over_tail = self._only_tail() and not self._music.paused
            self._engine.start(play.piece, play.loops, play.start, play.fade_in, queued=over_tail)
            play.first_position = None if over_tail else self._music.position
        self._current, self._loaded, play.began, self.has_played = play, play.piece, self._audio.time, True
        if self._queued is not None:  # starting has cleared the engine's queue
            self._queued.joined = False

    def _end(self) -> None:
        play, self._current = self._current, None
        if play is not None and self.end_event:
            post(self.end_event, {})

    def _set_queue(self, queued: _Play | None) -> None:
        if self._queued is not None and self._queued.joined:
            self._music.clear_queue()
        self._queued = queued

    def _catch_up(self) -> None:
        if self._tail is not None and self._audio.time > self._tail_ends and not self._music.paused:
            self._tail = None
        self._serve_fade()
        # This is asked first, so that a joined piece which starts and ends meanwhile is not played again.
        over = self._current is not None and (not self._player().active() or self._only_tail())
        if (queued := self._queued) is not None and queued.joined and not self._music.queued:
            self._end()
            queued.began = self._audio.time - self._music.position
            self._current, self._loaded, self._queued = queued, queued.piece, None
        if over:
            self._end()
        try:
            self._serve_queue(over)
        except (pygame.error, OSError):  # the queued file has gone since it was checked, so it is skipped
            self._queued = None

    def _serve_fade(self) -> None:
        play = self._current
        if play is None or not play.fade_waits or play.paused_at is not None:
            return
        if self._music.position != play.first_position or self._audio.time > play.began + _MARGIN:
            self._begin_fade(play)

    def _begin_fade(self, play: _Play) -> None:
        if play.fade_waits:
            play.fade_waits = False
            self._player(play.piece).stop(play.fade_out)

    def _serve_queue(self, its_turn: bool) -> None:
        if (queued := self._queued) is None:
            return
        if its_turn:
            self._queued = None
            self._send(queued)
        elif self._current is not None and _can_join(self._current, queued):
            self._engine.start(queued.piece, queued.loops, 0.0, 0.0, queued=True)
            queued.joined = True

    def _needs_watching(self) -> bool:
        if not self._open or (play := self._current) is None:
            return False
        return play.may_end and (self.end_event != 0 or self._queued is not None or play.fade_waits)


def _can_join(play: _Play, queued: _Play) -> bool:
    """Whether the engine's own queue can join them. It would not wait for a fade, or for endless music."""
    in_engine = play.piece.asset is not None and queued.piece.asset is not None
    return in_engine and not queued.joined and play.loops >= 0 and not play.fade_out
