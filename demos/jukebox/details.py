"""A tune's title and other metadata, as text."""

from __future__ import annotations

from dataclasses import dataclass, field

import pygame_retroaudio as ra

from .playlist import Track


@dataclass(frozen=True)
class Details:
    title: str = "Nothing is playing"
    summary: str = ""
    facts: dict[str, str] = field(default_factory=dict)
    sections: dict[str, list[str]] = field(default_factory=dict)


def clock(seconds: float) -> str:
    minutes, rest = divmod(int(seconds), 60)
    return f"{minutes}:{rest:02}" if minutes < 60 else f"{minutes // 60}:{minutes % 60:02}:{rest:02}"


def describe(track: Track, tune: object, title: str, artist: str) -> Details:
    by = f" · by {artist}" if artist else ""
    facts = {"File": str(track.path), "Length": clock(track.duration or 0)}
    if isinstance(tune, ra.Module):
        facts["Patterns"] = f"{tune.patterns}, in {len(tune.orders)} orders"
        if len(tune.subsongs) > 1:
            facts["Subsong"] = f"{track.part + 1} of {len(tune.subsongs)}"
        return Details(
            title.strip() or track.name,
            f"{tune.format} module · {tune.channels} channels · played by lib{tune.tracker}",
            facts,
            {
                "Message": tune.message.splitlines(),
                "Instruments": _numbered(tune.instruments),
                "Samples": _numbered(tune.samples),
            },
        )
    if isinstance(tune, ra.Song):
        facts["Patterns"] = f"{len(tune.patterns)}, in a sequence of {len(tune.sequence)}"
        names = tuple(f"{each.name or each.id} ({each.waveform.type})" for each in tune.instruments)
        return Details(
            title.strip() or track.name,
            f"Chip song · {tune.bpm:g} BPM{by}",
            facts,
            {"Instruments": _numbered(names)},
        )
    if isinstance(tune, ra.Tune):
        if tune.loop_start is not None:
            facts["Loop"] = f"{clock(tune.loop_start)} to {clock(tune.loop_end or tune.duration)}"
        if tune.copyright:
            facts["Copyright"] = tune.copyright
        voices = f" · {'FM' if tune.voicing == 'fm' else 'chip'} voices" if tune.format == "MIDI" else ""
        return Details(
            title or track.path.stem,
            f"{tune.format} · {tune.bpm:.0f} BPM{voices}{by}",
            facts,
            {
                "Channels": [
                    f"{number:2}  {name}" for number, name in enumerate(tune.channel_names, 1) if name
                ]
            },
        )
    if isinstance(tune, ra.Sample):
        return Details(
            title or track.name, f"Sound file{by} · {tune.sample_rate} Hz · played from memory", facts
        )
    return Details(
        title or track.path.stem, f"{track.path.suffix[1:].upper()} file{by} · streamed from disk", facts
    )


def _numbered(names: tuple[str, ...]) -> list[str]:
    """In hexadecimal, as the pattern view has them."""
    return [f"{number:02X}  {name}" for number, name in enumerate(names, 1) if name.strip()]
