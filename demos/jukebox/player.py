"""Plays what `loader.py` loads. The other modules call this, and read `audio.music` and `audio.tap` to draw."""

from __future__ import annotations

import pygame_retroaudio as ra

from .loader import Loaded, Music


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
        self._other_voicing: ra.Tune | None = None

    def play(self, loaded: Loaded) -> None:
        """If this raises, the old tune goes on."""
        fade = self.fade_time()
        self.music.transition(loaded.tune, fade=fade, loop=self.loop, subsong=loaded.subsong)
        if self.music.duration < 2 * fade:  # it would be over before it had faded in
            self.music.play(loaded.tune, loop=self.loop, subsong=loaded.subsong)
        self.tune, self.keys, self._other_voicing = loaded.tune, loaded.keys, loaded.other_voicing
        self.muted, self.soloed = set(), set()

    def fade_time(self) -> float:
        """The crossfade, shortened so that most of a short tune is heard alone."""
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
        if not (isinstance(self.tune, ra.Tune) and self._other_voicing and self.music.source):
            return
        was_paused = self.music.paused
        self.tune, self._other_voicing = self._other_voicing, self.tune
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
