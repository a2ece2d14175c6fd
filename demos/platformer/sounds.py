"""All of the game's audio. The other modules only say what happened, and where."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Literal

import pygame

import pygame_retroaudio as ra

from ..common import ASSETS, WIDTH

Position = tuple[float, float]
Mood = Literal["calm", "happy", "scared"]

MUSIC = {"hilltop": "lantern.p8song.json", "meadow": "meadow.p8song.json", "cavern": "cavern.xm"}
BUSES = ("master", "music", "effects", "cries", "ui")
COIN_SEMITONES = (0, 2, 4, 5, 7, 9, 11, 12)  # a run of coins climbs a major scale


class Sounds:
    def __init__(self, audio: ra.RetroAudio, creatures: Iterable[str]) -> None:
        self.audio = audio
        self._place = "hilltop"
        # `music.load` also does the slow part of starting each tune, so that no change of tune holds up a frame.
        self._music = {place: audio.music.load(ASSETS / "music" / name) for place, name in MUSIC.items()}
        self._cries = {name: ra.Cry.generate(name) for name in creatures}
        self._coin = ra.Sfx.preset("coin", seed=1)
        land = ra.Sample.load(ASSETS / "sounds" / "land.wav")
        stomp = ra.Sample.load(ASSETS / "sounds" / "stomp.wav")
        splash = ra.Sample.load(ASSETS / "sounds" / "splash.wav")
        # A cue varies each play a little, so that the hundredth jump does not annoy.
        self._effects = {
            "jump": ra.Cue(ra.Sfx.preset("jump", seed=1), volume=0.5, pitch=(0.96, 1.04), seed=1),
            "spring": ra.Cue(ra.Sfx.preset("jump", seed=2), volume=0.6, pitch=0.6),
            "hurt": ra.Cue(ra.Sfx.preset("hit", seed=1), volume=0.8),
            "star": ra.Cue(ra.Sfx.preset("powerup", seed=1), volume=0.6),
            "heart": ra.Cue(ra.Sfx.preset("powerup", seed=2), volume=0.6),
            "land": ra.Cue(land, volume=(0.4, 0.55), pitch=(0.9, 1.1), seed=2),
            "stomp": ra.Cue(stomp, volume=0.55, pitch=(0.9, 1.1), seed=3),
            "splash": ra.Cue(splash, volume=0.8, cooldown=0.25),
            "stroke": ra.Cue(splash, volume=0.35, pitch=(1.3, 1.6), max_copies=2, seed=4),
        }
        # Speech passes through the effects' bus, and so has their volume and the cavern's reverb.
        audio.buses.add("dialogue", parent="effects")
        audio.music.duck(under="dialogue", volume=0.4)
        self._owl = ra.Speaker("owl", size=0.4, timbre="hollow")
        # All that is on screen is at full volume, and its edges are most of the way to one side.
        audio.listener.near, audio.listener.far, audio.listener.width = WIDTH * 0.6, WIDTH * 1.5, WIDTH * 0.6
        self._warm_up()

    def _warm_up(self) -> None:
        """A sound that is made in code is built by its first play. One that is stopped at once is not heard."""
        self.audio.play(self._coin).stop()
        self.audio.ui.play("confirm").stop()
        self.audio.babble("a e i o u", self._owl).stop()
        for cry in self._cries.values():
            self.audio.play_cry(cry, exclusive=False).stop()

    # Music

    def enter(self, place: str) -> None:
        """Changes tune in time with the one that is playing."""
        self._place = place
        self.audio.music.transition(self._music[place], fade=0.6, at="bar" if place == "cavern" else "beat")
        self.audio.buses.effects.reverb = ra.Reverb.preset("cave") if place == "cavern" else None
        self.star_power(False, fade=0.0)
        self.under_water(False)

    def star_power(self, on: bool, fade: float = 0.5) -> None:
        """A star brings in channels that are otherwise silent, and speeds the tune up."""
        music = self.audio.music
        layers = {"meadow": ["pulse2"], "cavern": music.channels[-2:]}
        for channel in layers.get(self._place, ()):
            music.fade_channel(channel, 1.0 if on else 0.0, seconds=fade)
        music.tempo = 1.2 if on else 1.0

    def under_water(self, on: bool) -> None:
        """Each glide starts from where the last has got to, so the sound stays smooth as the fox bobs up and down."""
        self.audio.buses.master.glide(0.4, lowpass=550 if on else None)
        self.audio.music.glide(0.4, pitch=0.94 if on else 1.0)

    def game_over(self) -> None:
        self.under_water(False)
        self.audio.music.stop(fade=0.4)
        self.audio.ui.play("game_over")

    def is_beat(self, event: pygame.Event) -> bool:
        """The engine posts BEAT at the moment that the beat is heard."""
        return bool(event.type == ra.BEAT)

    # The world

    def listen_from(self, position: Position) -> None:
        self.audio.listener.position = position

    def effect(self, name: str, position: Position | None = None) -> None:
        self.audio.play(self._effects[name], position=position)

    def coin(self, run: int, position: Position | None = None) -> None:
        semitones = COIN_SEMITONES[min(run, len(COIN_SEMITONES) - 1)]
        self.audio.play(self._coin, volume=0.6, pitch=2 ** (semitones / 12), position=position)

    def cry(self, creature: str, position: Position | None = None) -> ra.Voice:
        """The music pauses for a cry and goes on afterwards. A second cry is refused while one plays."""
        return self.audio.play_cry(self._cries[creature], volume=0.6, position=position)

    def say(self, mood: Mood, text: str) -> ra.Speech:
        """The voice knows how much of the text it has spoken."""
        return self.audio.babble(text, replace(self._owl, mood=mood), bus="dialogue")

    # Menus. The engine saves the theme and the volumes by itself, because the game gives it a name.

    def ui(self, name: str) -> None:
        self.audio.ui.play(name)

    @property
    def theme(self) -> str:
        theme = self.audio.ui.theme
        return theme.path.stem if theme.path else theme.name

    def change_theme(self, step: int) -> None:
        """The list has the player's own themes too, and a broken one is skipped."""
        themes = self.audio.ui.themes[::step]
        after = themes.index(self.theme) + 1 if self.theme in themes else 0
        for name in themes[after:] + themes[:after]:
            with suppress(ra.RetroAudioError):
                self.audio.ui.theme = name
                break
        self.audio.ui.play("confirm")

    def volume(self, bus: str) -> float:
        return float(getattr(self.audio.buses, bus).volume)

    def set_volume(self, bus: str, volume: float) -> None:
        """Plays something on the bus too, so that the new level can be judged."""
        getattr(self.audio.buses, bus).volume = volume
        if bus == "effects":
            self.coin(0)
        elif bus == "cries":
            self.audio.play_cry(self._cries["slime"], volume=0.6, exclusive=False)
        else:
            self.audio.ui.play("button_tap")
