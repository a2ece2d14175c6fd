"""Tunes: timed notes, from MIDI files and from MML. The readers are imported when they are first needed."""

import re
from collections.abc import Callable

from ...limits import Limits
from ..source import HEAD_BYTES, Source
from .mml import is_mml, read_mml
from .tune import Tune

__all__ = ["Tune", "is_tune", "read_tune"]

# A header chunk may come after a wrapper, such as RIFF's or MacBinary's.
_MIDI = re.compile(rb"MThd\0\0\0[\6-\x40]\0[\0-\2]")


def is_tune(head: bytes, suffix: str) -> bool:
    """Whether a file that starts with `head` is MIDI or MML."""
    return bool(_MIDI.search(head)) or is_mml(head, suffix)


def read_tune(source: Source, limits: Limits, warn: Callable[[str], None]) -> Tune:
    """The tune in a file that `is_tune` has recognised."""
    if not _MIDI.search(source.head(HEAD_BYTES)):
        return read_mml(source, warn)

    from .midi import read_midi

    return read_midi(source, warn)
