"""Starts an asset of any kind, as the options of `play` and `render` ask."""

import argparse
import math
from collections.abc import Sequence
from typing import Any

from ..arguments import did_you_mean
from ..engine import RetroAudio
from ..errors import ArgumentError
from ..formats.chip import Instrument, InstrumentBank, Pattern, Project, Sfx, Song, instrument_ids
from ..formats.cry import Cry
from ..formats.module import Module
from ..formats.sfxr import Sfxr
from ..formats.theme import Theme
from ..formats.tune import Tune

GAP_SECONDS = 0.15
"""Live playing goes on for this long after the end, so that the device has played it all."""
_HELD_SECONDS = 2.0  # for an sfx that would sound for ever


def start(audio: RetroAudio, asset: Any, options: argparse.Namespace) -> float:
    """Plays it in the place of whatever is playing, and returns the seconds that it is to last.

    If it raises, what was playing goes on.
    """
    if options.instruments:
        audio.instruments = options.instruments
    if options.voicing:
        if not isinstance(asset, Tune) or asset.format != "MIDI":
            raise ArgumentError(f"{options.file}: only a MIDI file has voicings; leave --voicing out")
        asset = asset.replace(voicing=options.voicing)
    if isinstance(asset, Theme):
        name = _chosen(options, "sound", asset.names)
        audio.stop_all()
        audio.ui.theme = asset
        audio.ui.play(name)
        return float(options.seconds or asset.duration(name))
    asset = _one_sound(asset, options)
    if isinstance(asset, Sfx | Sfxr | Cry):
        seconds = options.seconds or (asset.duration if math.isfinite(asset.duration) else _HELD_SECONDS)
        audio.stop_all()
        if isinstance(asset, Cry):
            audio.play_cry(asset)
        else:
            audio.play(asset)
        return float(seconds)
    if audio.busy:  # a cry would keep the music waiting
        audio.music.load(asset)
        audio.stop_all()
    # Asked for a length, music fills it as it would in a game.
    audio.music.play(asset, None if options.seconds else False, subsong=options.subsong)
    return float(options.seconds or audio.music.duration + _ringing(asset))


def _one_sound(asset: Any, options: argparse.Namespace) -> Any:
    """What is to be played of an asset that holds several things, or that needs more to be heard."""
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
    return asset.sfx("C4", 0.5) if isinstance(asset, Instrument) else asset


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
