"""Tunes: timed notes, from MIDI files and from MML. Each reader is imported when it is first needed."""

import re

from ..sampled.kinds import other_kind_error
from ..source import HEAD_BYTES, Source, Warn
from .tune import Tune

__all__ = ["Tune", "is_tune", "read_tune"]

_MIDI_HEADER = re.compile(rb"MThd\0\0\0[\6-\xff]")


def is_tune(head: bytes, suffix: str) -> bool:
    """Whether a file that starts with `head` is MIDI or MML."""
    if _midi_header(head) is not None:
        return True

    from .mml import is_mml

    return is_mml(head, suffix)


def read_tune(source: Source, warn: Warn) -> Tune:
    """The tune in a file that `is_tune` has recognised."""
    header = _midi_header(source.head(HEAD_BYTES))
    if header is None:
        from .mml import read_mml

        return read_mml(source, warn)

    from .midi import read_midi

    return read_midi(source, header, warn)


def _midi_header(head: bytes) -> int | None:
    """It may follow a wrapper, such as RIFF's or MacBinary's. An archive that holds MIDI files is not one."""
    found = _MIDI_HEADER.search(head)
    if found is None or (found.start() and other_kind_error("", head)):
        return None
    return found.start()
