"""All of the demo's audio: playing by name, swapping themes, and rendering sounds to look at.

Nothing here saves settings. The engine does that by itself, because the demo gives it a name with `game=`.
"""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np
from numpy.typing import NDArray

import pygame_retroaudio as ra

Priority = Literal["ui", "event", "alarm"]

LONGEST_RENDER = 5.0


@dataclass(frozen=True)
class Play:
    """One call to `audio.ui.play`. `silence` says why it was not heard, or is empty."""

    name: str
    priority: Priority | None
    voice: ra.Voice
    silence: str


class Sounds:
    def __init__(self, audio: ra.RetroAudio) -> None:
        self.audio = audio
        self.problem = ""  # why the last theme could not be loaded
        self.chosen = audio.ui.theme  # a save of its file puts another Theme in its place
        self.plays: list[Play] = []  # for the screen to collect
        self._sounding: Play | None = None
        self._coin = ra.Sfx.preset("coin", seed=1)
        self._offline = ra.RetroAudio(output="offline")
        audio.ui.hot_reload = True
        audio.ui.on_error = self.complain

    def play(self, name: str, priority: Priority | None = None) -> None:
        voice = self.audio.ui.play(name, priority)
        play = Play(name, priority, voice, self._why_silent(name, priority, voice))
        self.plays.append(play)
        if voice.playing:
            self._sounding = play

    def hover(self) -> None:
        """Only into silence, so that moving the mouse does not cut short the sound on show."""
        if not (self._sounding and self._sounding.voice.playing):
            self.audio.ui.play("hover")

    def choose_theme(self, theme: str | Path) -> None:
        """Takes a name or a file. If it cannot be loaded, the old theme goes on."""
        try:
            self.audio.ui.theme = theme
        except ra.RetroAudioError as error:
            self.complain(error)
        else:
            self.chosen, self.problem = self.audio.ui.theme, ""
            self.play("confirm" if "confirm" in self.chosen.names else "test_beep")

    def complain(self, error: Exception) -> None:
        self.problem = str(error)
        self.play("error_alert")

    def set_sounds_on(self, on: bool) -> None:
        self.audio.enabled = on
        self.play("toggle_on" if on else "toggle_off")

    def set_ui_sounds_on(self, on: bool) -> None:
        self.audio.ui.enabled = on
        self.play("toggle_on" if on else "toggle_off")

    def set_volume(self, bus: ra.Bus, volume: float) -> None:
        """Plays something on the bus too, so that the new level can be judged."""
        bus.volume = volume
        if bus is self.audio.buses.effects:
            self.audio.play(self._coin, volume=0.4, slot=0)
        else:
            self.play("button_tap")

    def reset(self) -> None:
        audio = self.audio
        audio.enabled = audio.ui.enabled = True
        audio.buses.master.volume = audio.buses.ui.volume = audio.buses.effects.volume = 1.0
        self.choose_theme("default")

    def render(self, name: str) -> NDArray[np.float32]:
        """One of the theme's sounds, in mono, from a second engine that nobody hears."""
        offline, theme = self._offline, self.audio.ui.theme
        offline.ui.theme = theme
        offline.ui.play(name)
        offline.tick()
        samples = offline.render(max(1, int(min(theme.duration(name), LONGEST_RENDER) * offline.sample_rate)))
        offline.ui.stop()
        offline.tick()
        offline.render(offline.sample_rate // 50)  # lets it die away before the next
        mono: NDArray[np.float32] = samples.mean(axis=1)
        return mono

    def close(self) -> None:
        self._offline.close()

    def _why_silent(self, name: str, priority: Priority | None, voice: ra.Voice) -> str:
        if not self.audio.enabled:
            return "all sounds are off"
        if voice.playing:
            return ""
        if name not in self.audio.ui.theme.names:
            return "this theme has no such sound"
        busy = self._sounding if self._sounding and self._sounding.voice.playing else None
        if busy and (self.audio.ui.enabled or priority != "ui"):
            return f"{busy.name} has a higher priority"
        return "UI sounds are off"
