"""What the engine is doing and what it costs."""

from dataclasses import dataclass

from .bridge.voice_table import VoiceTable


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
    """Seconds from a tick with no frame rate until its sounds go to the device, which adds its own."""


def read_stats(voices: VoiceTable, commands: int, latency: float) -> Stats:
    core = voices.bridge.core
    counters = core.counters()
    mix_time = counters["nanoseconds"] / 1e9
    return Stats(
        voices=0 if voices.bridge.closed else counters["voices"],
        commands=commands,
        mix_time=mix_time,
        load=mix_time * core.rate / max(counters["frames"], 1),
        late_blocks=counters["late_blocks"],
        underruns=counters["underruns"],
        steals=counters["steals"],
        drops=counters["refusals"] + voices.drops,
        latency=latency,
    )
