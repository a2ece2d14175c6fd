"""What the game side says when it opens a deck. This module is not compiled."""

from typing import NamedTuple

from ..mixer.core import Core


class DeckSetup(NamedTuple):
    """What every kind of deck is told."""

    core: Core
    track: int
    jumps: int
    """How many times it goes back to its loop's start, or FOREVER."""
    beats_per_bar: int
    tempo: float
    pitch: float
    """These two are where any glide will end. The kernel corrects them as it takes the deck."""
    has_tempo: bool
    """Whether the music's tempo acts on it."""
    own_tempo: float
    """Its tempo while the music's is 1."""


class Region(NamedTuple):
    """Where sampled music starts and loops, in its own frames."""

    start: int
    start_seconds: float
    loop_start: int
    loop_end: int
    frames: int
    beat_frames: float
    """0 if it has no beats."""
    first_beat: float
