"""What the engine is doing and what it costs."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Stats:
    """A snapshot, from `audio.stats`. The counts of troubles run from the engine's start."""

    voices: int
    """Effects, cries and UI sounds that are sounding."""
    commands: int
    """Commands that the last tick handed over."""
    mix_time: float
    """Seconds that the last block took to render."""
    load: float
    """That time as a share of the block's own length."""
    late_blocks: int
    """Blocks that took longer to render than to play, or that the device asked for far behind its time."""
    underruns: int
    """Times that streamed music ran dry."""
    steals: int
    """Voices that were cut off to make room."""
    drops: int
    """Plays that were refused for want of a voice, or dropped in a flood."""
    latency: float
    """Seconds from a tick until its sounds go to the device, which adds its own."""
