"""Writes a score as a chip song, one note to a line."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from ..harmony import name_of
from ..score import PATTERN_STEPS, Note, Score, Section

CHANNELS = ("pulse1", "pulse2", "wave", "noise")

# Drums have no note-off: each rings until its envelope ends or the next one cuts it.
RINGING_CHANNEL = "noise"


@dataclass(frozen=True)
class Patch:
    name: str
    channel: str
    waveform: dict[str, object]
    envelope: tuple[float, float, float, float]  # attack, decay, sustain, release
    volume: float
    pitch: dict[str, float] = field(default_factory=dict)


NOISE: dict[str, object] = {"type": "noise", "mode": "long"}


def pulse(duty: float) -> dict[str, object]:
    return {"type": "pulse", "duty": duty}


def vibrato(depth: float, speed: float, after: float) -> dict[str, float]:
    """Vibrato waits for the slide, so a slide of nothing keeps it off the short notes."""
    return {"slide": 0, "slideTime": after, "vibratoDepth": depth, "vibratoSpeed": speed}


def write_song(score: Score, patches: Sequence[Patch]) -> bytes:
    volumes = {patch.name: patch.volume * score.gain for patch in patches}
    patterns = {
        f"{section.name}-{number}": _channels(section, start, volumes)
        for section in score.sections
        for number, start in enumerate(section.starts, start=1)
    }
    song = {
        "version": "1.0",
        "type": "song",
        "name": score.title,
        "author": "pygame_retroaudio",
        "bpm": score.bpm,
        "loop": True,
        "loopPoint": score.loop_point,
        "sequence": list(patterns),
        "instruments": [_instrument(patch, volumes[patch.name]) for patch in patches],
        "patterns": [
            {"id": name, "name": _title(name), "steps": PATTERN_STEPS, "stepsPerBeat": 4, "channels": notes}
            for name, notes in patterns.items()
        ],
    }
    return (_layout(song) + "\n").encode()


def _title(name: str) -> str:
    return name.replace("-", " ").capitalize()


def _instrument(patch: Patch, volume: float) -> dict[str, object]:
    return {
        "id": patch.name,
        "name": _title(patch.name),
        "channel": patch.channel,
        "waveform": patch.waveform,
        "envelope": dict(zip(("attack", "decay", "sustain", "release"), patch.envelope, strict=True)),
        **({"pitch": patch.pitch} if patch.pitch else {}),
        "volume": round(volume, 3),
    }


def _channels(section: Section, start: int, volumes: dict[str, float]) -> dict[str, object]:
    return {
        channel: [
            _event(note, start, volumes[note.instrument], rings=channel == RINGING_CHANNEL)
            for note in section.parts.get(channel, ())
            if start <= note.step < start + PATTERN_STEPS
        ]
        for channel in CHANNELS
    }


def _event(note: Note, start: int, volume: float, rings: bool) -> dict[str, object]:
    event: dict[str, object] = {
        "step": note.step - start,
        "note": name_of(note.pitch),
        "instrumentId": note.instrument,
    }
    if not rings:
        event["duration"] = note.length
    if note.level != 1:
        event["volume"] = round(volume * note.level, 3)
    if note.arpeggio:
        event["effects"] = {"arpeggio": [0, *note.arpeggio]}
    return event


def _layout(value: object, indent: str = "") -> str:
    """JSON in which a note, or anything with no objects inside it, takes one line."""
    inner = indent + " "
    if isinstance(value, dict) and "step" not in value and _nests(value.values()):
        lines = [f"{inner}{json.dumps(key)}: {_layout(item, inner)}" for key, item in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and _nests(value):
        return "[\n" + ",\n".join(inner + _layout(item, inner) for item in value) + f"\n{indent}]"
    return json.dumps(value)


def _nests(items: Iterable[object]) -> bool:
    return any(isinstance(item, dict) or (isinstance(item, list) and _nests(item)) for item in items)
