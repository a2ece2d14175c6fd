"""Every error and warning that the library raises, and its logger.

A message about a file has one shape: `file: place: what is wrong; what to do`.
"""

import logging

log = logging.getLogger("pygame_retroaudio")


class RetroAudioError(Exception):
    """The base of all the library's errors. Catch this to catch any of them."""


class ArgumentError(RetroAudioError, ValueError):
    """An argument has the right type and an unusable value, such as NaN or an unknown name."""


class ArgumentTypeError(RetroAudioError, TypeError):
    """An argument has the wrong type, or an asset was given to a call that cannot play it."""


class FormatError(RetroAudioError, ValueError):
    """A file, or data given in place of one, is damaged or is of no known kind."""


class LimitError(RetroAudioError, ValueError):
    """A file is too large, or too much is loaded or queued. See docs/limits.md."""


class FileError(RetroAudioError, OSError):
    """A file cannot be read or written."""


class MissingFileError(FileError, FileNotFoundError):
    """A file does not exist."""


class UnsupportedError(RetroAudioError):
    """The call cannot apply to this kind of music, this output or this machine."""


class DeviceError(RetroAudioError, RuntimeError):
    """The output or sound card that was asked for cannot be opened."""


class ClosedError(RetroAudioError, RuntimeError):
    """An engine that has been closed was asked to tick, load or play. Stopping and setting stay harmless."""


class RetroAudioWarning(UserWarning):
    """Something was worked around, and the game goes on."""
