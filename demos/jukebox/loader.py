"""Loads the jukebox's tracks on another thread, so that the window goes on meanwhile."""

from __future__ import annotations

import sys
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import NamedTuple

import pygame_retroaudio as ra

from .playlist import STREAMED, Track

Music = ra.Module | ra.Tune | ra.Song | ra.Sample | ra.Stream

# Python runs one thread at a time. Whenever the loader takes a turn during a frame, the window waits for up to
# this long. The default is 5 ms.
SWITCH_SECONDS = 0.001


class Loaded(NamedTuple):
    tune: Music
    parts: int = 1
    """How many tunes its file holds."""
    subsong: int = 0
    keys: frozenset[tuple[int, int]] = frozenset()
    """Each channel and key that a MIDI file or MML plays."""
    other_voicing: ra.Tune | None = None
    """A MIDI file with the other bank of instruments."""


class Loader:
    """For one file and nothing else to work out, `audio.load_async` does this job."""

    def __init__(self, audio: ra.RetroAudio) -> None:
        self._audio = audio
        self._kept: dict[Track, Loaded] = {}
        self._loading: dict[Track, Future[Loaded]] = {}
        self._threads = ThreadPoolExecutor(2, "jukebox-loader")
        self._usual_switch = sys.getswitchinterval()
        sys.setswitchinterval(SWITCH_SECONDS)

    def keep(self, track: Track) -> None:
        """Loads a track now and for good, and notes its length. Call it before the first frame."""
        with suppress(ra.RetroAudioError):  # the reason is shown when its turn comes to play
            self._kept[track] = self._load(track)
            track.duration = self._kept[track].tune.duration

    def is_ready(self, track: Track) -> bool:
        """The first call for a track starts to load it, and abandons any other."""
        if track in self._kept:
            return True
        if track not in self._loading:
            for abandoned in self._loading.values():
                abandoned.cancel()
            self._loading = {track: self._threads.submit(self._load, track)}
        # A recording waits in `take`, so that it is the same every time.
        return self._loading[track].done() or self._audio.output == "offline"

    def take(self, track: Track) -> Loaded:
        """A track that is ready. This raises the error of one that could not be loaded."""
        loading, self._loading = self._loading, {}
        return self._kept[track] if track in self._kept else loading[track].result()

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        sys.setswitchinterval(self._usual_switch)

    def _load(self, track: Track) -> Loaded:
        """Does all that is slow about starting a track. Any thread may call the engine."""
        music = self._audio.music
        # A Stream is decoded as it plays, so even an hour of sound starts at once.
        is_streamed = track.path.suffix.lower() in STREAMED
        tune = music.load(track.path) if is_streamed else self._audio.load(track.path)
        parts, subsong = 1, 0
        if isinstance(tune, ra.Module):
            parts, subsong = len(tune.subsongs), min(track.part, len(tune.subsongs) - 1)
        elif isinstance(tune, ra.Project) and tune.songs:
            parts, tune = len(tune.songs), tune.songs[min(track.part, len(tune.songs) - 1)]
        elif isinstance(tune, ra.Sfxr):
            tune = tune.to_sample()
        if not isinstance(tune, Music):
            raise ra.FormatError(
                f"{track.path}: this {type(tune).__name__} is not music; use a module, MIDI, a song or a sound file"
            )
        music.load(tune)  # does the work that its first play would otherwise do
        if not isinstance(tune, ra.Tune):
            return Loaded(tune, parts, subsong)
        keys = frozenset((note.channel, note.key) for note in tune.notes())
        other_voicing = music.load(tune.replace(voicing="chip")) if tune.format == "MIDI" else None
        return Loaded(tune, keys=keys, other_voicing=other_voicing)
