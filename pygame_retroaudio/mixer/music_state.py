"""pygame.mixer.music's state: one piece that is loaded, one that is queued, and an event as each ends."""

import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Self

import pygame

from .. import RetroAudio
from ..native.pygame_mixer import mixer
from .end_events import post
from .music_players import EnginePlayer, Metadata, Piece, PygamePlayer, open_piece


@dataclass
class _Play:
    """One call of `play` or `queue`. Times are seconds on the engine's clock."""

    piece: Piece
    loops: int
    start: float = 0.0
    fade_in: float = 0.0
    sent: bool = False
    """Whether its player has been told of it."""
    began: float = 0.0
    """Moved on by the length of each pause."""
    paused_at: float | None = None
    fade_out: float = 0.0
    """Once it has been told to fade. During a pause, the fade waits."""

    @property
    def may_end(self) -> bool:
        return self.paused_at is None and (self.loops >= 0 or self.fade_out > 0)


class MusicState:
    """`with state:` checks that the mixer is open, takes the lock, and catches up with what has ended.

    pygame makes `load` wait for a fade to finish. Here the game is told at once that it has, and the rest of the
    fade, the tail, plays on. The next piece and a new volume wait for that.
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
        self._open = self._tail = False
        self.has_played = False
        self.end_event = 0

    def __enter__(self) -> Self:
        if not self._open:
            self._require()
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
                    self._current = _Play(self._loaded, 0, sent=True, began=began)
                    self._watch()
            self._open = True

    def use(self, audio: RetroAudio) -> None:
        """An engine whose music volume is not full has it from the player's saved settings."""
        with self._lock:
            self._audio, self._music, self._engine = audio, audio.music, EnginePlayer(audio)
            if audio.music.volume < 1:
                mixer.music.set_volume(audio.music.volume)
            audio.music.volume = mixer.music.get_volume()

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
        if not self._open:
            self._require()
        return open_piece(self._audio, file, hint)

    # Games call the next three on every frame, so they take the lock only if something has changed.

    def busy(self) -> bool:
        """Music that the game has started through the engine counts too."""
        if self._is_steady():
            return True
        with self:
            if self._current is None:
                return self._music.playing and not self._tail
            return self._current.paused_at is None

    def elapsed_ms(self) -> int:
        if self._queued is not None or not self._is_steady():
            with self:
                pass
        if (play := self._current) is None:
            return -1
        now = self._audio.time if play.paused_at is None else play.paused_at
        return max(int(1000 * (now - play.began)), 0) if play.sent else 0

    def send_volume(self) -> None:
        """pygame's own music keeps the setting."""
        if not self._open:
            self._require()
        if not self._tail and (volume := mixer.music.get_volume()) != self._music.volume:
            self._music.volume = volume

    def load(self, piece: Piece | None) -> None:
        if piece is not None and piece.asset is None:
            self._pygame.load(piece)
        self._set_queue(None)
        play = self._current
        if play is not None and play.fade_out and play.paused_at is None:
            self._tail = play.piece.asset is not None
            self._end()
        else:
            self._current = None
            if not self._tail:
                self._engine.stop()
            if piece is None or piece.asset is not None:
                self._pygame.unload()
        self._loaded = piece

    def queue(self, piece: Piece, loops: int) -> None:
        self.metadata(piece)  # this raises if nothing can play it
        self._set_queue(_Play(piece, loops))
        self._catch_up()

    def play(self, loops: int, start: float, fade: float) -> None:
        if self._loaded is None:
            raise pygame.error("music not loaded")
        play = _Play(self._loaded, loops, start, fade)
        if not self._tail:
            self._send(play)
        self._current = play
        self._catch_up()

    def stop(self) -> None:
        self._queued = None
        self._engine.stop()
        if self._pygame.loaded is not None:
            self._pygame.stop()
        self._end_tail()
        self._end()

    def fade_out(self, seconds: float) -> None:
        self._set_queue(None)
        play = self._current
        if seconds <= 0:
            self.stop()
        elif play is None or not play.sent:
            self._end()
            self._engine.stop(seconds)
        else:
            play.fade_out = seconds
            if play.paused_at is None:
                self._player().stop(seconds)

    def pause(self) -> None:
        if not self._tail:
            self._player().pause()
        if self._current is not None and self._current.paused_at is None:
            self._current.paused_at = self._audio.time

    def unpause(self) -> None:
        self._player().resume()
        play = self._current
        if play is not None and play.paused_at is not None:
            play.began, play.paused_at = play.began + self._audio.time - play.paused_at, None
            if play.fade_out:
                self._player().stop(play.fade_out)
            self._catch_up()

    def seek(self, seconds: float) -> bool:
        """False if no music is playing."""
        if self._current is not None and not self._current.sent:
            self._current.start = seconds
        elif not self._tail and self._player().active():
            self._player().seek(seconds)
        else:
            return False
        return True

    def metadata(self, piece: Piece | None) -> Metadata:
        piece = piece or self._loaded
        if piece is None:
            raise pygame.error("music not loaded")
        return self._player(piece).metadata(piece)

    def _is_steady(self) -> bool:
        """Whether the game's piece is sounding in the engine."""
        play = self._current
        return play is not None and play.sent and self._music.playing

    def _player(self, piece: Piece | None = None) -> EnginePlayer | PygamePlayer:
        """The one for a piece, or else for what is playing."""
        if piece is None and (play := self._current) is not None:
            piece = play.piece
        return self._pygame if piece is not None and piece.asset is None else self._engine

    def _send(self, play: _Play) -> None:
        self._player(play.piece).start(play.piece, play.loops, play.start, play.fade_in)
        play.sent = self.has_played = True
        play.began = self._audio.time
        if self._queued is not None:  # starting has cleared the engine's queue
            self._queued.sent = False

    def _end(self) -> None:
        play, self._current = self._current, None
        if play is not None and self.end_event:
            post(self.end_event, {})

    def _end_tail(self) -> None:
        if self._tail:
            self._tail = False
            self._music.volume = mixer.music.get_volume()

    def _set_queue(self, queued: _Play | None) -> None:
        if self._queued is not None and self._queued.sent:
            self._music.clear_queue()
        self._queued = queued

    def _catch_up(self) -> None:
        if self._tail and not self._music.playing:
            self._end_tail()
        if self._queued is not None and self._queued.sent and not self._music.queued:
            self._queued.began = self._audio.time - self._music.position
            self._advance()
        if self._current is not None and self._current.sent and not self._player().active():
            self._advance()
        play, queued = self._current, self._queued
        if play is None or self._tail:
            return
        try:
            if not play.sent and play.paused_at is None:
                self._send(play)
            if queued is not None and not queued.sent and _join(play, queued):
                self._engine.start(queued.piece, queued.loops, 0.0, 0.0, queued=True)
                queued.sent = True
        except (pygame.error, OSError):  # the file has gone since it was loaded, so it is skipped
            self._queued = None
            if not play.sent:
                self._end()

    def _advance(self) -> None:
        self._end()
        self._current, self._queued = self._queued, None
        if self._current is not None:
            self._loaded = self._current.piece

    def _needs_watching(self) -> bool:
        play = self._current
        awaited = self.end_event != 0 or self._queued is not None
        return self._open and (self._tail or (awaited and play is not None and play.may_end))


def _join(play: _Play, queued: _Play) -> bool:
    """Whether the engine's own queue can join them. It would not wait for a fade, or for endless music."""
    in_engine = play.piece.asset is not None and queued.piece.asset is not None
    return in_engine and play.sent and play.loops >= 0 and not play.fade_out
