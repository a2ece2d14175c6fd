"""pygame.mixer.music's state: one piece that is loaded, one that is queued, and an event as each ends."""

import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

import pygame

from .. import RetroAudio
from ..native.pygame_mixer import mixer
from .end_events import post
from .music_players import EnginePlayer, Metadata, Piece, PygamePlayer, open_piece


class _Queued(NamedTuple):
    piece: Piece
    loops: int


class MusicState:
    """`with state:` checks that the mixer is open, takes the lock, and catches up with what has ended.

    pygame makes `load` wait for a fade to finish. Here the game is told at once that it has, and the rest of the
    fade, the tail, plays on. The next piece and a new volume wait for it.
    """

    _audio: RetroAudio
    _engine: EnginePlayer
    _player: EnginePlayer | PygamePlayer

    def __init__(self, require: Callable[[], None], watch: Callable[[], None]) -> None:
        self._require, self.watch = require, watch
        self._lock = threading.RLock()
        self._pygame = PygamePlayer()
        self._loaded: Piece | None = None
        self._queued: _Queued | None = None
        self._open = self._playing = self._endless = self._fading = self._tail = self._engine_has_queue = (
            False
        )
        self._waiting_fade = self._started_at = 0.0
        self._paused_at: float | None = None
        self.has_played = False
        self.end_event = 0

    def __enter__(self) -> "MusicState":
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
                self.watch()
        finally:
            self._lock.release()

    def open(self, audio: RetroAudio) -> None:
        """Takes over whatever the game had given to pygame's own music."""
        with self._lock:
            self.use(audio)
            self.end_event = mixer.music.get_endevent() or self.end_event
            mixer.music.set_endevent(0)
            with suppress(pygame.error):
                mixer.music.get_metadata()
                self._loaded = self._pygame.loaded = Piece()
                self._player, self._playing = self._pygame, self._pygame.active()
            self._open = True

    def use(self, audio: RetroAudio) -> None:
        """An engine whose music volume is not full has it from the player's saved settings."""
        with self._lock:
            self._audio = audio
            self._player = self._engine = EnginePlayer(audio)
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
        """For the watcher. It says whether there is more to come."""
        with self._lock:
            if self._open:
                with suppress(pygame.error):  # the queued file can no longer be played
                    self._catch_up()
            return self._needs_watching()

    def read(self, file: Any, hint: str) -> Piece:
        """It takes no lock, since reading can be slow."""
        if not self._open:
            self._require()
        return open_piece(self._audio, file, hint)

    def load(self, piece: Piece | None) -> None:
        if piece is not None and piece.asset is None:
            self._pygame.load(piece)
        self._set_queue(None)
        if self._playing and self._fading and not self._waiting_fade and self._paused_at is None:
            self._tail = self._player is self._engine
            self._end()
        elif self._playing or not self._tail:
            self._halt()
            if piece is None or piece.asset is not None:
                self._pygame.unload()
        self._loaded = piece

    def queue(self, piece: Piece, loops: int) -> None:
        self.metadata(piece)
        self._set_queue(_Queued(piece, loops))
        self._catch_up()

    def play(self, loops: int, start: float, fade: float) -> None:
        if self._loaded is None:
            raise pygame.error("music not loaded")
        self._start(self._loaded, loops, start, fade)
        self._catch_up()

    def stop(self) -> None:
        self._queued = None
        if self._playing:
            self._end()
        self._halt()

    def fade_out(self, seconds: float) -> None:
        self._set_queue(None)
        if seconds <= 0:
            self.stop()
        elif self._paused_at is not None:
            self._waiting_fade = seconds
        elif self._playing or not self._tail:
            self._player.stop(seconds)
        self._fading = self._playing

    def pause(self) -> None:
        if self._playing or not self._tail:
            self._player.pause()
        if self._playing and self._paused_at is None:
            self._paused_at = self._audio.time

    def unpause(self) -> None:
        self._player.resume()
        if self._paused_at is not None:
            self._started_at += self._audio.time - self._paused_at
        fade, self._waiting_fade, self._paused_at = self._waiting_fade, 0.0, None
        if fade:
            self._player.stop(fade)
            self._engine_has_queue = False

    def seek(self, seconds: float) -> bool:
        """False if no music is playing."""
        if not self._playing and (self._tail or not self._player.active()):
            return False
        self._player.seek(seconds)
        return True

    def send_volume(self) -> None:
        """pygame's own music keeps the setting."""
        if not self._tail:
            self._audio.music.volume = mixer.music.get_volume()

    def busy(self) -> bool:
        """Music that the game has started through the engine counts too."""
        if self._playing:
            return self._paused_at is None
        return not self._tail and self._audio.music.playing

    def elapsed_ms(self) -> int:
        if not self._playing:
            return -1
        now = self._audio.time if self._paused_at is None else self._paused_at
        return 0 if self._tail else max(int(1000 * (now - self._started_at)), 0)

    def metadata(self, piece: Piece | None) -> Metadata:
        piece = piece or self._loaded
        if piece is None:
            raise pygame.error("music not loaded")
        return (self._pygame if piece.asset is None else self._engine).metadata(piece)

    def _start(self, piece: Piece, loops: int, start: float, fade: float) -> None:
        if piece.asset is None:
            self._pygame.start(piece, loops, start, fade)
        else:
            behind_tail = self._tail and not self._playing
            self._engine.start(piece, loops, start, fade, queued=behind_tail)
            if not behind_tail:
                self._end_tail()
        self._player = self._pygame if piece.asset is None else self._engine
        self._begin(piece, loops, self._audio.time)

    def _begin(self, piece: Piece, loops: int, time: float) -> None:
        self._loaded, self._endless, self._started_at = piece, loops < 0, time
        self._playing = self.has_played = True
        self._fading = self._engine_has_queue = False
        self._waiting_fade, self._paused_at = 0.0, None

    def _end(self) -> None:
        self._playing = False
        if self.end_event:
            post(self.end_event, {})

    def _halt(self) -> None:
        self._player.stop()
        self._player = self._engine
        self._playing = self._engine_has_queue = False
        self._waiting_fade, self._paused_at = 0.0, None
        self._end_tail()

    def _end_tail(self) -> None:
        if self._tail:
            self._tail, self._started_at = False, self._audio.time
            self.send_volume()

    def _set_queue(self, queued: _Queued | None) -> None:
        if self._engine_has_queue:
            self._audio.music.clear_queue()
        self._queued, self._engine_has_queue = queued, False

    def _catch_up(self) -> None:
        music = self._audio.music
        if self._tail and not (
            music.queued if self._playing and self._player is self._engine else music.playing
        ):
            self._end_tail()
        if self._queued is not None and self._engine_has_queue and not music.queued:
            (piece, loops), self._queued = self._queued, None
            self._end()
            self._begin(piece, loops, self._audio.time - music.position)
        if self._playing and not self._player.active():
            self._end()
            self._halt()
            if self._queued is not None:
                (piece, loops), self._queued = self._queued, None
                self._start(piece, loops, 0.0, 0.0)
        if self._queued is not None and self._can_join(self._queued.piece):
            self._engine.start(*self._queued, 0.0, 0.0, queued=True)
            self._engine_has_queue = True

    def _can_join(self, piece: Piece) -> bool:
        """Whether the engine can be told now to play it next. In pygame, endless music never gets that far."""
        if self._engine_has_queue or self._tail or piece.asset is None or self._player is not self._engine:
            return False
        return self._playing and (not self._endless or (self._fading and not self._waiting_fade))

    def _needs_watching(self) -> bool:
        ends = self._playing and self._paused_at is None and (self._fading or not self._endless)
        return self._open and (self._tail or (ends and (self.end_event != 0 or self._queued is not None)))
