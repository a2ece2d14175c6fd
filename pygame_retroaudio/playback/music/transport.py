"""The part of `audio.music` that starts, stops and changes pieces."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Literal, Unpack

from ...arguments import callback, choice, flag, number, seconds
from ...formats.source import Source
from ...kernel.shared.protocol import BusIndex, Order
from ..buses import Bus
from ..timing import MOMENTS
from .controls import Controls
from .opening import MusicSource, Opener, PlayOptions
from .piece import Piece
from .programme import Programme

_KEY_BUSES = {"effects": BusIndex.EFFECTS, "cries": BusIndex.CRIES, "ui": BusIndex.UI}


class Music(Controls):
    """A sound file's path is streamed, and a loaded Sample plays from memory.

    No call waits for a fade. One that raises leaves the music as it was.
    """

    def __init__(self, programme: Programme, opener: Opener, bus: Bus, heard: Callable[[], int]) -> None:
        super().__init__(programme, heard)
        self._opener = opener
        self._bus = bus

    def play(
        self, source: MusicSource, loop: bool | None = None, fade: float = 0.0, **options: Unpack[PlayOptions]
    ) -> None:
        """Replaces the music and clears the queue. `loop=None` is a song's own setting, and True for the rest."""
        fade = seconds("fade", fade)
        piece = self._opener.open(source, loop, options, self._tempo)
        with self._link.lock:
            self.stop()
            self._start(piece, "play", fade, True, "now")

    def transition(
        self,
        source: MusicSource,
        fade: float = 1.0,
        overlap: bool = True,
        at: Literal["now", "beat", "bar"] = "now",
        *,
        loop: bool | None = None,
        **options: Unpack[PlayOptions],
    ) -> None:
        """Crossfades at equal power; or, without `overlap`, fades out and then starts the new piece.

        The fade begins now, or on the playing piece's next beat or bar if it has beats.
        """
        fade, overlap, moment = seconds("fade", fade), flag("overlap", overlap), choice("at", at, MOMENTS)
        piece = self._opener.open(source, loop, options, self._tempo)
        with self._link.lock:
            if self._paused:
                self.stop()
            self._start(piece, "transition", fade, overlap, moment)

    def queue(self, source: MusicSource, loop: bool | None = False, **options: Unpack[PlayOptions]) -> None:
        """Plays next, with no gap. A piece that loops gives way at the end of the pass that it is in."""
        piece = self._opener.open(source, loop, options, self._tempo)
        with self._link.lock:
            self._programme.enqueue(piece)

    def jingle(self, source: MusicSource, **options: Unpack[PlayOptions]) -> None:
        """Plays once in the music's place. The music then goes on from where it was."""
        piece = self._opener.open(source, False, options, self._tempo, jingle=True)
        with self._link.lock:
            self._programme.lend(piece, piece.deck, "jingle", Order.START_JINGLE)
            self._programme.jingle = piece

    def stop(self, fade: float = 0.0) -> None:
        """Stops the music, any jingle and the queue."""
        fade = seconds("fade", fade)
        programme = self._programme
        with self._link.lock:
            programme.clear_queue()
            self._link.send(("stop", fade > 0), Order.STOP_MUSIC, 0, 0, fade)
            if programme.current and fade and not self._paused:
                programme.current.stopping = True
            else:
                programme.current = None
            programme.jingle = None
            self.resume()

    def pause(self) -> None:
        with self._link.lock:
            self._set_paused(bool(self._programme.current or self._programme.jingle))

    def resume(self) -> None:
        with self._link.lock:
            self._set_paused(False)

    @property
    def paused(self) -> bool:
        """Whether the game paused it. A cry or a jingle does not count."""
        return self._paused

    @property
    def playing(self) -> bool:
        """True from `play` until the music is over, except while it is paused."""
        return not self._paused and bool(self._programme.current or self._programme.jingle)

    @property
    def volume(self) -> float:
        """The volume of the music bus."""
        return self._bus.volume

    @volume.setter
    def volume(self, value: float) -> None:
        self._bus.volume = value

    def duck(
        self,
        under: str | Iterable[str] | None = "ui",
        volume: float = 0.3,
        *,
        attack: float = 0.05,
        release: float = 0.4,
    ) -> None:
        """Turns the music down to `volume` while "ui", "effects" or "cries" sound. None ends the ducking."""
        names = (
            under if isinstance(under, list | tuple | set | frozenset) else [] if under is None else [under]
        )
        keys = sum({1 << int(_KEY_BUSES[choice("under", name, _KEY_BUSES)]) for name in names})
        values = number("volume", volume, 0.0, 1.0), seconds("attack", attack), seconds("release", release)
        self._link.send("duck", Order.SET_DUCK, 0, 0, keys, *values)

    @property
    def on_step(self) -> Callable[[int], object] | None:
        """Called from `tick()` with a song's step or a module's row, as each is heard."""
        return self._programme.on_step

    @on_step.setter
    def on_step(self, value: Callable[[int], object] | None) -> None:
        self._programme.on_step = callback("on_step", value)

    @property
    def on_pattern(self) -> Callable[[int], object] | None:
        """Called from `tick()` with the place in a song's sequence or a module's orders, as a pattern begins."""
        return self._programme.on_pattern

    @on_pattern.setter
    def on_pattern(self, value: Callable[[int], object] | None) -> None:
        self._programme.on_pattern = callback("on_pattern", value)

    @property
    def on_end(self) -> Callable[[], object] | None:
        """Called from `tick()` when a piece ends by itself, along with the MUSIC_END event."""
        return self._programme.on_end

    @on_end.setter
    def on_end(self, value: Callable[[], object] | None) -> None:
        self._programme.on_end = callback("on_end", value)

    def _stop_asset(self, asset: object, path: Path | None) -> None:
        """Drops the pieces that play this asset, or stream from this path. What is queued behind them goes on."""
        for piece in list(self._programme.pieces.values()):
            streams_it = path is not None and isinstance(piece.asset, Source) and piece.asset.path == path
            if piece.asset is asset or piece.source is asset or streams_it:
                self._programme.drop(piece)
        if not (self._programme.current or self._programme.jingle):
            self.resume()

    def _start(self, piece: Piece, key: str, fade: float, overlap: bool, at: str) -> None:
        self._programme.clear_queue()
        self._programme.lend(piece, piece.deck, key, Order.START_MUSIC, fade, overlap, MOMENTS[at])
        self._programme.current = piece

    def _set_paused(self, paused: bool) -> None:
        if paused != self._paused:
            self._paused = paused
            self._link.send("pause", Order.PAUSE_MUSIC, 0, 0, paused)
