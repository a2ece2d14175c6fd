"""Music files, and the two things that play them: the engine, or pygame itself for a kind that only it knows."""

import io
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, TypedDict

import pygame

from .. import RetroAudio, RetroAudioError
from ..native.pygame_mixer import mixer

MidiPlayer: TypeAlias = Literal["fm", "chip", "pygame"]


class Metadata(TypedDict):
    title: str
    album: str
    artist: str
    copyright: str


@dataclass(eq=False)
class Piece:
    """A file that the game has loaded or queued. It has the engine's `asset`, or else a `file` for pygame."""

    asset: Any = None
    file: Any = None
    hint: str = ""

    def for_pygame(self) -> tuple[Any, ...]:
        file = io.BytesIO(self.file) if isinstance(self.file, bytes) else self.file
        return (file, self.hint) if self.hint else (file,)


def open_piece(audio: RetroAudio, file: Any, hint: str, midi: MidiPlayer) -> Piece:
    """Never raises for a bad file. That is left to pygame, so that the game gets the error that it expects."""
    if isinstance(file, str | bytes | os.PathLike):
        path = os.fsdecode(file)
        if (asset := _load(audio, path, midi)) is not None:
            return Piece(asset=asset)
        return Piece(file=os.path.abspath(path) if os.path.exists(path) else path, hint=hint)  # noqa: PTH100, PTH110
    try:
        content = bytes(file.read())
    except (AttributeError, OSError, TypeError, ValueError):
        return Piece(file=file, hint=hint)
    asset = _load(audio, content, midi)
    return Piece(file=content, hint=hint) if asset is None else Piece(asset=asset)


def _load(audio: RetroAudio, source: str | bytes, midi: MidiPlayer) -> Any:
    """The engine's asset, or None if the file is for pygame."""
    with suppress(RetroAudioError):
        asset: Any = audio.music.load(source)
        if getattr(asset, "format", None) != "MIDI" or midi == asset.voicing:
            return asset
        if midi != "pygame":
            return audio.music.load(asset.replace(voicing=midi))
    return None


@contextmanager
def _pygame_errors() -> Iterator[None]:
    try:
        yield
    except RetroAudioError as error:
        raise pygame.error(str(error)) from None


class EnginePlayer:
    def __init__(self, audio: RetroAudio) -> None:
        self._music = music = audio.music
        self.stop, self.pause, self.resume = music.stop, music.pause, music.resume

    def start(self, piece: Piece, loops: int, start: float, fade: float, queued: bool = False) -> None:
        """SDL_mixer counts passes, and plays one for 0."""
        with _pygame_errors():
            (self._music.queue if queued else self._music.play)(
                piece.asset,
                loop=loops < 0,
                fade=fade,
                start=start,
                times=None if loops < 0 else loops,
                level="pygame",
            )

    def seek(self, seconds: float) -> None:
        with _pygame_errors():
            self._music.seek(seconds)

    def active(self) -> bool:
        return self._music.playing or self._music.paused

    def metadata(self, piece: Piece) -> Metadata:
        title, album, artist, rights = (getattr(piece.asset, name, "") for name in Metadata.__annotations__)
        return Metadata(title=title, album=album, artist=artist, copyright=rights)


class PygamePlayer:
    """For whatever only this pygame plays. It holds one piece at a time."""

    def __init__(self) -> None:
        self.loaded: Piece | None = None
        self._paused = self._fading = False

    @property
    def fading(self) -> bool:
        return self._fading and self.active()

    def load(self, piece: Piece) -> None:
        if piece is not self.loaded:
            mixer.music.load(*piece.for_pygame())
            self.loaded = piece

    def unload(self) -> None:
        if self.loaded is not None and mixer.get_init():
            mixer.music.stop()
            mixer.music.unload()
        self.loaded, self._paused = None, False

    def start(self, piece: Piece, loops: int, start: float, fade: float) -> None:
        self.load(piece)
        mixer.music.play(loops, start, round(fade * 1000))
        self._paused = self._fading = False

    def stop(self, fade: float = 0.0) -> None:
        self._paused, self._fading = False, fade > 0
        if fade:
            mixer.music.fadeout(round(fade * 1000))
        else:
            mixer.music.stop()

    def pause(self) -> None:
        self._paused = self.active()
        mixer.music.pause()

    def resume(self) -> None:
        mixer.music.unpause()
        self._paused = False

    def seek(self, seconds: float) -> None:
        mixer.music.set_pos(seconds)

    def active(self) -> bool:
        return self._paused or (mixer.get_init() is not None and mixer.music.get_busy())

    def metadata(self, piece: Piece) -> Metadata:
        """It raises pygame's error for a file that pygame cannot load."""
        return mixer.music.get_metadata(*(() if piece is self.loaded else piece.for_pygame()))
