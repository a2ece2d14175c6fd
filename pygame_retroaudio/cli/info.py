"""`retroaudio info FILE`."""

import math
from collections import Counter
from collections.abc import Iterable
from typing import Any

from ..engine import RetroAudio
from ..formats.chip import Instrument, InstrumentBank, Pattern, Project, Sfx, Song
from ..formats.decoder import Decoder
from ..formats.module import Module
from ..formats.sfxr import Sfxr
from ..formats.source import Source
from ..formats.theme import Theme
from ..formats.tune import Tune
from .files import open_file
from .terminal import say

Rows = dict[str, object]


def info(file: str, tracker: Any) -> int:
    with RetroAudio("offline", tracker=tracker) as audio:
        asset = open_file(audio, file)
    kind = "Sample" if isinstance(asset, Source) else type(asset).__name__
    for name, value in {"file": file, "kind": kind, **_rows(asset)}.items():
        for index, line in enumerate("" if value is None else str(value).splitlines()):
            say(f"{'' if index else name + ':':13}{line}")
    return 0


def _rows(asset: object) -> Rows:
    match asset:
        case Source():
            return _sampled(asset)
        case Module():
            return _module(asset)
        case Tune():
            return _tune(asset)
        case Song():
            return _pick(asset, "name", "author", "duration", "bpm", "loop") | {
                "instruments": _ids(asset.instruments),
                "sequence": ", ".join(asset.sequence),
            }
        case Sfx():
            return _pick(asset, "name", "duration", "note") | {"waveform": asset.instrument.waveform.type}
        case Sfxr():
            sliders = "\n".join(
                f"{name} {getattr(asset, name):g}" for name in Sfxr.SLIDERS if getattr(asset, name)
            )
            return _pick(asset, "dialect", "duration", "wave") | {"sliders": sliders, "link": asset.to_link()}
        case Project():
            songs = "\n".join(f"{song.name} ({_time(song.duration)})" for song in asset.songs)
            return _pick(asset, "name", "author") | {"instruments": _ids(asset.instruments), "songs": songs}
        case Pattern():
            return _pick(asset, "id", "name", "steps")
        case Instrument():
            return _pick(asset, "id", "name", "channel") | {"waveform": asset.waveform.type}
        case InstrumentBank():
            return {"instruments": ", ".join(asset)}
        case Theme():
            sounds = "\n".join(f"{name} ({_time(asset.duration(name))})" for name in asset.names)
            return _pick(asset, "name", "description") | {"sounds": sounds}
    return _pick(asset, "duration", "steps", "divisor")


def _sampled(source: Source) -> Rows:
    with Decoder(source) as sound:
        rate = sound.sample_rate
        loop = sound.loop and " to ".join(_time(frame / rate) for frame in sound.loop)
        return sound.tags._asdict() | {
            "duration": _time(sound.frames / rate),
            "sample rate": f"{rate} Hz",
            "channels": sound.channels,
            "frames": sound.frames,
            "loop": loop,
        }


def _module(module: Module) -> Rows:
    subsongs = ", ".join(_time(subsong.duration) for subsong in module.subsongs)
    return _pick(module, "title", "format", "duration", "tracker", "channels", "patterns") | {
        "orders": len(module.orders),
        "instruments": len(module.instruments),
        "samples": len(module.samples),
        "subsongs": subsongs if len(module.subsongs) > 1 else None,
        "message": module.message,
    }


def _tune(tune: Tune) -> Rows:
    counts = Counter(note.channel for note in tune.notes())
    channels = [
        f"{channel}: {name} ({counts[channel]} note{'' if counts[channel] == 1 else 's'})"
        for channel, name in enumerate(tune.channel_names)
        if counts[channel]
    ]
    has_loop = tune.loop_start is not None or tune.loop_end is not None
    return _pick(tune, "title", "copyright", "format", "duration") | {
        "bpm": f"{tune.bpm:.5g}",
        "loop": f"{_time(tune.loop_start or 0.0)} to {_time(tune.loop_end or tune.duration)}"
        if has_loop
        else None,
        "channels": "\n".join(channels),
    }


def _pick(asset: Any, *names: str) -> Rows:
    return {name: _time(asset.duration) if name == "duration" else getattr(asset, name) for name in names}


def _ids(instruments: Iterable[Instrument]) -> str:
    return ", ".join(instrument.id for instrument in instruments)


def _time(seconds: float) -> str:
    return "until it is stopped" if math.isinf(seconds) else f"{seconds:.3f} s"
