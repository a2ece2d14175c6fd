"""`retroaudio play FILE` and `retroaudio render FILE OUT.wav`."""

import argparse
from contextlib import suppress
from pathlib import Path

from ..engine import RetroAudio
from ..errors import ArgumentError, DeviceError
from ..formats.tune import Tune
from .files import is_link, open_file
from .starting import GAP_SECONDS, start
from .terminal import say
from .watch import watch

_QUIET_LEVEL = 1 / 32768
_QUIET_SECONDS = 0.01
_LONGEST_RING_SECONDS = 15.0


def play(options: argparse.Namespace) -> int:
    if options.device is not None and options.device not in (names := RetroAudio.devices()):
        raise DeviceError(f"there is no sound card {options.device!r}; this machine has {names or 'none'}")
    if options.watch and is_link(options.file):
        raise ArgumentError("a link never changes; leave --watch out, or save the link in a text file")
    with RetroAudio(tracker=options.tracker, device=options.device) as audio:
        if options.watch:
            watch(audio, options)
        asset = open_file(audio, options.file)
        seconds = start(audio, asset, options)
        say(f"playing {options.file} for {seconds:.1f} s; Ctrl+C stops")
        audio.tick()
        end = audio.time + seconds + GAP_SECONDS
        while audio.time < end:
            audio.tick(60)
        while _rings_on(audio, asset, options, audio.time - end):
            audio.tick(60)
    return 0


def render(options: argparse.Namespace) -> int:
    out = Path(options.out)
    if _is_same_file(out, options.file):
        raise ArgumentError(f"{out}: this is the file to render; give another name for the output")
    if out.suffix.lower() in (".ogg", ".opus", ".flac", ".mp3", ".aiff"):
        raise ArgumentError(f"{out}: render writes WAV only; end the name in .wav")
    with RetroAudio("offline", options.rate, tracker=options.tracker) as audio:
        asset = open_file(audio, options.file)
        frames = round(start(audio, asset, options) * audio.sample_rate)
        audio.tick()
        with audio.record(out) as recording:
            for done in range(0, frames, audio.sample_rate):
                audio.render(min(audio.sample_rate, frames - done))
                audio.tick()
            end = audio.time
            while _rings_on(audio, asset, options, audio.time - end):
                audio.render(round(_QUIET_SECONDS * audio.sample_rate))
                audio.tick()
    say(f"wrote {out}: {recording.duration:.3f} s at {audio.sample_rate} Hz")
    return 0


def _rings_on(audio: RetroAudio, asset: object, options: argparse.Namespace, since_end: float) -> bool:
    """Whether a tune's last notes can still be heard. How long they take depends on its instruments."""
    if options.seconds or not isinstance(asset, Tune) or since_end > _LONGEST_RING_SECONDS:
        return False
    return bool(abs(audio.tap(round(_QUIET_SECONDS * audio.sample_rate))).max() > _QUIET_LEVEL)


def _is_same_file(path: Path, name: str) -> bool:
    with suppress(OSError, ValueError):
        return path.samefile(name)
    return False
