"""A failure to read or write a file, as the library's error."""

from collections.abc import Iterator
from contextlib import contextmanager

import pygame

import pygame_retroaudio as ra


@contextmanager
def file_errors(name: object, done: str = "written", remedy: str = "choose another place") -> Iterator[None]:
    try:
        yield
    except ra.RetroAudioError:
        raise
    except (OSError, ValueError, pygame.error) as error:
        reason = getattr(error, "strerror", None) or error
        raise ra.FileError(f"{name}: cannot be {done}: {reason}; {remedy}") from error
