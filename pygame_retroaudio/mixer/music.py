"""All of `pygame.mixer.music`, played by the engine: one piece of background music at a time."""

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
"""pygame's own function, which returns the music's volume, from 0 to 1."""


def load(filename: "FileLike", namehint: str = "") -> None:
    """Makes a file the music, ready for `play`. What was playing stops, but a fade goes on to its end.

    Args:
        filename: A path, or a file that is open in binary mode.
        namehint: The file's kind, such as "ogg". You can leave it out, since the content tells.

    Raises:
        pygame.error: The file cannot be played.
    """
    piece = _state.read(filename, _text(namehint))
    with _state:
        _state.load(piece)


def unload() -> None:
    """Stops the music and lets go of its file."""
    with _state:
        _state.load(None)


def play(loops: int = 0, start: float = 0.0, fade_ms: int = 0) -> None:
    """Starts the music that is loaded, or starts it again.

    Args:
        loops: How many times it plays. 0 is once too, and -1 is for ever.
        start: Seconds into the piece at which it begins. Repeats are not affected.
        fade_ms: Milliseconds to fade in.

    Raises:
        pygame.error: No music is loaded.
    """
    loops, start, fade_ms = operator.index(loops), _real(start), operator.index(fade_ms)
    with _state:
        _state.play(loops, start, max(fade_ms, 0) / 1000)


def queue(filename: "FileLike", namehint: str = "", loops: int = 0) -> None:
    """Has a file play when the music ends, with no gap. It replaces a piece that was queued before.

    Args:
        filename: As for `load`.
        namehint: As for `load`.
        loops: As for `play`.
    """
    loops = operator.index(loops)
    piece = _state.read(filename, _text(namehint))
    with _state:
        _state.queue(piece, loops)


def stop() -> None:
    """Stops the music, and forgets the queued piece."""
    with _state:
        _state.stop()


def fadeout(time: int, /) -> None:
    """Fades the music out, and forgets the queued piece. It does not wait for the fade.

    Args:
        time: Milliseconds that the fade takes.
    """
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
    """Jumps to a place in the music that is playing.

    Args:
        pos: Seconds from its start.
    """
    pos = _real(pos)
    with _state:
        _state.seek(pos)


def get_pos() -> int:
    """Returns the milliseconds that it has played for, across loops and without pauses; or -1, if it has stopped."""
    return _state.elapsed_ms()


def set_volume(volume: float, /) -> None:
    """Sets the music's volume.

    Args:
        volume: From 0, silent, to 1, full.
    """
    _pygame_mixer.music.set_volume(volume)
    _state.send_volume()


def get_busy() -> bool:
    """Tells whether music is playing or fading, and is not paused."""
    return _state.busy()


def set_endevent(event_type: int = 0, /) -> None:
    """Has a pygame event posted whenever a piece ends or is stopped.

    Args:
        event_type: The event's type, such as `pygame.USEREVENT`. With 0, none is posted.
    """
    _state.set_end_event(operator.index(event_type))


def get_endevent() -> int:
    """Returns the type that `set_endevent` was given, or 0."""
    return _state.end_event


def get_metadata(filename: "FileLike | None" = None, namehint: str = "") -> Metadata:
    """Returns a dict of a piece's "title", "album", "artist" and "copyright". Those that it lacks are empty.

    Args:
        filename: A path, or a file that is open in binary mode. None is the music that is loaded.
        namehint: As for `load`. It needs a `filename`.
    """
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
