"""pygame.mixer.music, played by the engine."""

import operator
from contextlib import suppress
from typing import TYPE_CHECKING, SupportsFloat

import pygame

from ..native.pygame_mixer import mixer as _pygame_mixer
from .music_players import Metadata
from .session import session as _session

if TYPE_CHECKING:
    from pygame.typing import FileLike

__all__ = [
    "fadeout",
    "get_busy",
    "get_endevent",
    "get_metadata",
    "get_pos",
    "get_volume",
    "load",
    "pause",
    "play",
    "queue",
    "rewind",
    "set_endevent",
    "set_pos",
    "set_volume",
    "stop",
    "unload",
    "unpause",
]

_state = _session.music

get_volume = _pygame_mixer.music.get_volume


def load(filename: "FileLike", namehint: str = "") -> None:
    """Makes a path or an open file the music. What was playing stops, but a fade goes on to its end."""
    piece = _state.read(filename, _text(namehint))
    with _state:
        _state.load(piece)


def unload() -> None:
    """Stops the music and lets go of its file."""
    with _state:
        _state.load(None)


def play(loops: int = 0, start: float = 0.0, fade_ms: int = 0) -> None:
    """Plays it `loops` times, or once for 0, or for ever for -1. The first pass begins `start` seconds in."""
    loops, start, fade_ms = operator.index(loops), _real(start), operator.index(fade_ms)
    with _state:
        _state.play(loops, start, max(fade_ms, 0) / 1000)


def queue(filename: "FileLike", namehint: str = "", loops: int = 0) -> None:
    """Plays this when the music ends, with no gap. It replaces a piece that was queued before."""
    loops = operator.index(loops)
    piece = _state.read(filename, _text(namehint))
    with _state:
        _state.queue(piece, loops)


def stop() -> None:
    """Stops the music, and forgets the queued piece."""
    with _state:
        _state.stop()


def fadeout(time: int, /) -> None:
    """Fades the music out over `time` milliseconds, and forgets the queued piece. It does not wait."""
    time = operator.index(time)
    with _state:
        _state.fade_out(time / 1000)


def pause() -> None:
    """Holds the music where it is."""
    with _state:
        _state.pause()


def unpause() -> None:
    """Goes on from a pause."""
    with _state:
        _state.unpause()


def rewind() -> None:
    """Goes back to the start of the music that is playing."""
    with _state, suppress(pygame.error):  # none is playing, or it is a kind that cannot go back
        _state.seek(0.0)


def set_pos(pos: float, /) -> None:
    """Goes to `pos` seconds from the start of the music that is playing."""
    pos = _real(pos)
    with _state:
        _state.seek(pos)


def get_pos() -> int:
    """The milliseconds that it has played for, across loops and without pauses; or -1 if it is not playing."""
    return _state.elapsed_ms()


def set_volume(volume: float, /) -> None:
    """Sets the music's volume, from 0 to 1."""
    _pygame_mixer.music.set_volume(volume)
    _state.send_volume()


def get_busy() -> bool:
    """Whether music is playing or fading, and is not paused."""
    return _state.busy()


def set_endevent(event_type: int = 0, /) -> None:
    """Has an event of this type posted whenever a piece ends or is stopped."""
    _state.set_end_event(operator.index(event_type))


def get_endevent() -> int:
    """The type of the end event, or 0."""
    return _state.end_event


def get_metadata(filename: "FileLike | None" = None, namehint: str = "") -> Metadata:
    """The title, album, artist and copyright of a file, or else of the music that is loaded."""
    if filename is None and namehint:
        raise pygame.error("'namehint' specified without specifying 'filename' or 'fileobj'")
    piece = None if filename is None else _state.read(filename, _text(namehint))
    with _state:
        return _state.metadata(piece)


def _real(value: object) -> float:
    if not isinstance(value, SupportsFloat):
        raise TypeError(f"must be real number, not {type(value).__name__}")
    return float(value)


def _text(namehint: object) -> str:
    if not isinstance(namehint, str):
        raise TypeError(f"namehint must be str, not {type(namehint).__name__}")
    return namehint
