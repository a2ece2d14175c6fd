"""What the engine is doing and what it costs."""

from dataclasses import dataclass

from .bridge.voice_table import VoiceTable


@dataclass(frozen=True, kw_only=True)
class Stats:
    """`audio.stats`: what the engine was doing at the moment that you asked. Use it to track down trouble.

    The engine makes sound a block at a time, each of `buffer` frames.

    Attributes:
        voices: How many effects, cries and UI sounds are sounding.
        commands: How many changes the last tick handed over to the thread that makes the sound.
        mix_time: Seconds that the last block took to make.
        load: That time as a share of the block's own length. Near 1, the sound is about to stutter.
        late_blocks: How many blocks so far took longer to make than to play, or were asked for late by the
            device.
        underruns: How many times so far streamed music was not decoded in time, and had a gap.
        steals: How many sounds so far were cut off to make room for another.
        drops: How many plays so far found no voice, or were dropped because too many came at once.
        latency: Seconds from a `tick()` with no frame rate until its sounds go to the device, which adds its
            own.
    """

    voices: int
    """How many effects, cries and UI sounds are sounding."""
    commands: int
    """How many changes the last tick handed over to the thread that makes the sound."""
    mix_time: float
    """Seconds that the last block took to make."""
    load: float
    """That time as a share of the block's own length. Near 1, the sound is about to stutter."""
    late_blocks: int
    """How many blocks so far took longer to make than to play, or were asked for late by the device."""
    underruns: int
    """How many times so far streamed music was not decoded in time, and had a gap."""
    steals: int
    """How many sounds so far were cut off to make room for another."""
    drops: int
    """How many plays so far found no voice, or were dropped because too many came at once."""
    latency: float
    """Seconds from a `tick()` with no frame rate until its sounds go to the device, which adds its own."""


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
