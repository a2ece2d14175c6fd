"""All of the jukebox's audio. The other modules call it, and read `audio.music` and `audio.tap` to draw."""

from __future__ import annotations

from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

import pygame_retroaudio as ra

from .playlist import STREAMED, Track

Music = ra.Module | ra.Tune | ra.Song | ra.Sample | Path


class Loaded(NamedTuple):
    tune: Music
    parts: int = 1
    """How many tunes its file holds."""
    subsong: int = 0
    keys: frozenset[tuple[int, int]] = frozenset()
    """Each channel and key that a MIDI file or MML plays."""


class Player:
    def __init__(self, audio: ra.RetroAudio) -> None:
        self.audio = audio
        self.music = audio.music
        self.tune: Music | None = None
        self.keys: frozenset[tuple[int, int]] = frozenset()
        self.crossfade = 2.0
        self.loop = False
        self.muted: set[int] = set()
        self.soloed: set[int] = set()
        self._loading: dict[Track, Future[Loaded]] = {}
        self._loader = ThreadPoolExecutor(2)

    def duration_of(self, track: Track) -> float | None:
        """Loads the track here and now, so it suits only small files. It readies the engine for their kind too."""
        try:
            return float(self.music.load(track.path).duration)
        except ra.RetroAudioError:  # the reason is shown when its turn comes to play
            return None

    def is_ready(self, track: Track) -> bool:
        """Loads a track on another thread, so that the window goes on meanwhile."""
        if track.path.suffix.lower() in STREAMED:
            return True
        if track not in self._loading:
            self._loading = {track: self._loader.submit(self._load, track)}
        # A recording waits instead, so that it is the same every time.
        return self._loading[track].done() or self.audio.output == "offline"

    def play(self, track: Track) -> int:
        """Starts a track that is ready, and returns how many tunes its file holds.

        If this raises, the old tune goes on.
        """
        # A sound file is streamed when it is played by its path, so even an hour of it starts at once.
        loading, self._loading = self._loading.get(track), {}
        tune, parts, subsong, keys = loading.result() if loading else Loaded(track.path)
        fade = self.fade_time()
        self.music.transition(tune, fade=fade, loop=self.loop, subsong=subsong)
        if self.music.duration < 2 * fade:  # it would be over before it had faded in
            self.music.play(tune, loop=self.loop, subsong=subsong)
        self.tune, self.keys, self.muted, self.soloed = tune, keys, set(), set()
        return parts

    def fade_time(self) -> float:
        """The crossfade, shortened so that it does not swallow a short tune."""
        return min(self.crossfade, self.music.duration / self.music.tempo / 3) if self.music.playing else 0.0

    def is_ending(self) -> bool:
        """Whether the next tune has to start now, to be at full volume when this one ends."""
        seconds_left = (self.music.duration - self.music.position) / self.music.tempo
        return not self.loop and seconds_left < self.fade_time()

    def toggle_pause(self) -> None:
        if self.music.paused:
            self.music.resume()
        else:
            self.music.pause()

    def seek(self, seconds: float) -> None:
        self.music.seek(seconds)

    def toggle_loop(self) -> None:
        self.music.loop = not self.loop
        self.loop = not self.loop

    def set_tempo(self, tempo: float) -> None:
        """Sampled music has no channels, and no tempo apart from its pitch."""
        if self.music.channels:
            self.music.tempo = tempo

    def set_volume(self, volume: float) -> None:
        self.music.volume = volume

    def toggle_voicing(self) -> None:
        """Plays a MIDI file on from the same place, with the other bank of instruments."""
        if not (isinstance(self.tune, ra.Tune) and self.tune.format == "MIDI" and self.music.source):
            return
        was_paused = self.music.paused
        self.tune = self.tune.replace(voicing="chip" if self.tune.voicing == "fm" else "fm")
        self.music.play(self.tune, loop=self.loop, start=self.music.position)
        for channel in self.muted:
            self.music.mute(channel)
        for channel in self.soloed:
            self.music.solo(channel)
        if was_paused:
            self.music.pause()

    def toggle_mute(self, channel: int) -> None:
        if channel < len(self.music.channels):
            self.muted ^= {channel}
            self.music.mute(self.music.channels[channel], channel in self.muted)

    def toggle_solo(self, channel: int) -> None:
        if channel < len(self.music.channels):
            self.soloed ^= {channel}
            self.music.solo(self.music.channels[channel], channel in self.soloed)

    def hear_all(self) -> None:
        for channel in sorted(self.muted):
            self.toggle_mute(channel)
        for channel in sorted(self.soloed):
            self.toggle_solo(channel)

    def place(self) -> tuple[int, int]:
        """The place in the order list and the row, or in a song's sequence and the step, now being heard."""
        if isinstance(self.tune, ra.Module):
            return self.music.order or 0, self.music.row or 0
        return self.music.pattern or 0, self.music.step or 0

    def _load(self, track: Track) -> Loaded:
        """Does all that is slow about starting a track. Any thread may call the engine."""
        tune = self.audio.load(track.path)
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
        self.music.load(tune)  # builds the instruments, which its first play would otherwise do
        notes = tune.notes() if isinstance(tune, ra.Tune) else ()
        return Loaded(tune, parts, subsong, frozenset((note.channel, note.key) for note in notes))
