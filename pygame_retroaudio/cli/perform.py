"""`retroaudio play FILE` and `retroaudio render FILE OUT.wav`."""

import argparse
import math
from collections.abc import Sequence
from pathlib import Path

from ..arguments import did_you_mean
from ..engine import RetroAudio
from ..errors import ArgumentError, DeviceError
from ..formats.chip import Instrument, InstrumentBank, Pattern, Project, Sfx, Song, instrument_ids
from ..formats.cry import Cry
from ..formats.module import Module
from ..formats.source import Source
from ..formats.theme import Theme
from .files import open_file
from .terminal import say

_HELD_SECONDS = 2.0  # for an sfx that would sound for ever
_GAP_SECONDS = 0.15


def play(options: argparse.Namespace) -> int:
    if options.device is not None and options.device not in (names := RetroAudio.devices()):
        raise DeviceError(f"there is no sound card {options.device!r}; this machine has {names or 'none'}")
    with RetroAudio(tracker=options.tracker, device=options.device) as audio:
        seconds = _start(audio, options)
        say(f"playing {options.file} for {seconds:.1f} s; Ctrl+C stops")
        audio.tick()
        end = audio.time + seconds + _GAP_SECONDS
        while audio.time < end:
            audio.tick(60)
    return 0


def render(options: argparse.Namespace) -> int:
    out = Path(options.out)
    if out.exists() and Path(options.file).exists() and out.samefile(options.file):
        raise ArgumentError(f"{out}: this is the file to render; give another name for the output")
    if out.suffix.lower() in (".ogg", ".opus", ".flac", ".mp3", ".aiff"):
        raise ArgumentError(f"{out}: render writes WAV only; end the name in .wav")
    with RetroAudio("offline", options.rate, tracker=options.tracker) as audio:
        frames = round(_start(audio, options) * audio.sample_rate)
        audio.tick()
        with audio.record(out) as recording:
            for done in range(0, frames, audio.sample_rate):
                audio.render(min(audio.sample_rate, frames - done))
                audio.tick()
    say(f"wrote {out}: {recording.duration:.3f} s at {audio.sample_rate} Hz")
    return 0


def _start(audio: RetroAudio, options: argparse.Namespace) -> float:
    """Starts the file and returns the seconds that it is to last."""
    asset = open_file(audio, options.file)
    if options.instruments:
        audio.instruments = options.instruments
    if isinstance(asset, Theme):
        name = _chosen(options, "sound", asset.names)
        audio.ui.theme = asset
        audio.ui.play(name)
        return float(options.seconds or asset.duration(name))
    if isinstance(asset, Project):
        asset = asset.song(_chosen(options, "song", [song.name for song in asset.songs]))
    elif isinstance(asset, InstrumentBank):
        asset = asset[_chosen(options, "instrument", list(asset))]
    elif options.sound:
        raise ArgumentError(f"{options.file}: it holds one sound; leave --sound out")
    if isinstance(asset, Pattern) and not options.instruments and instrument_ids([asset]):
        raise ArgumentError(
            f"{options.file}: a pattern has no instruments of its own; add --instruments FILE"
        )
    if isinstance(asset, Module) and not 0 <= options.subsong < (count := len(asset.subsongs)):
        raise ArgumentError(f"{options.file}: it has no subsong {options.subsong}; give 0 to {count - 1}")
    if isinstance(asset, Instrument):
        asset = asset.sfx("C4", 0.5)
    if isinstance(asset, Sfx | Cry):
        if isinstance(asset, Sfx):
            audio.play(asset)
        else:
            audio.play_cry(asset)
        return float(options.seconds or (asset.duration if math.isfinite(asset.duration) else _HELD_SECONDS))
    # Asked for a length, music fills it as it would in a game.
    sampled = isinstance(asset, Source)
    audio.music.play(
        options.file if sampled else asset, None if options.seconds else False, subsong=options.subsong
    )
    return float(options.seconds or audio.music.duration + _ringing(asset))


def _ringing(asset: object) -> float:
    """How long a song's last notes can take to die away."""
    instruments = asset.instruments if isinstance(asset, Song) else ()
    return max((instrument.envelope.release for instrument in instruments), default=0.0)


def _chosen(options: argparse.Namespace, what: str, names: Sequence[str]) -> str:
    if options.sound is None and len(names) == 1:
        return names[0]
    if options.sound in names:
        return str(options.sound)
    problem = f"say which {what}" if options.sound is None else f"it has no {what} {options.sound!r}"
    hint = did_you_mean(options.sound or "", names)
    raise ArgumentError(f"{options.file}: {problem}{hint}; add --sound and one of: {', '.join(names)}")
