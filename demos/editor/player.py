"""Plays the sound whenever it changes, and keeps its samples for the pictures."""

from __future__ import annotations

from concurrent.futures import Future, ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

import pygame_retroaudio as ra

from .model import rendering
from .model.creature import Creature
from .model.sounds import Sound

SHOWN_SECONDS = 8
FRAMES_BETWEEN_PLAYS = 24  # during a drag


class Take(NamedTuple):
    """A sound, rendered."""

    sound: Sound
    samples: NDArray[np.float32]
    """Up to `SHOWN_SECONDS` of it."""
    sample_rate: int
    duration: float


class Player:
    """A long sfxr sound takes several frames to render, so that is done on another thread."""

    def __init__(self, audio: ra.RetroAudio, sound: Sound) -> None:
        self._audio = audio
        self._renderer = ThreadPoolExecutor(1, "renderer")
        self._job: Future[Take] | None = None
        self._voice: ra.Voice | None = None
        self._played: Sound | None = None
        self._frames_since_play = 0
        self.take = self._render(sound)

    @property
    def time(self) -> float | None:
        """How far it has played, or None if it is silent."""
        return self._voice.time if self._voice is not None and self._voice.playing else None

    def update(self, sound: Sound, is_changing: bool) -> None:
        """While the sound `is_changing`, it is played at intervals rather than on every frame."""
        self._frames_since_play += 1
        if self._job is None and sound is not self.take.sound:
            self._job = self._renderer.submit(self._render, sound)
        # An offline engine has no clock to keep up with, and its recordings must be the same every time.
        if self._job is not None and (self._job.done() or self._audio.output == "offline"):
            self.take, self._job = self._job.result(), None
        is_due = self._frames_since_play >= FRAMES_BETWEEN_PLAYS if is_changing else self.take.sound is sound
        if is_due and self.take.sound is not self._played:
            self.play()

    def play(self) -> None:
        self.stop()
        self._played, self._frames_since_play = self.take.sound, 0
        self._voice = rendering.play(self._audio, self.take.sound)

    def play_note(self, pitch: float) -> None:
        """Higher or lower by that ratio. sfxr sounds can make chords, but only one cry plays at a time."""
        voice = rendering.play(self._audio, self.take.sound, pitch)
        if isinstance(self.take.sound, Creature):
            self._voice = voice

    def stop(self) -> None:
        if self._voice is not None:
            self._voice.stop()

    def close(self) -> None:
        self._renderer.shutdown()

    def _render(self, sound: Sound) -> Take:
        rate = self._audio.sample_rate
        samples = rendering.render(sound, rate, SHOWN_SECONDS)
        return Take(sound, samples, rate, rendering.playable(sound).duration)
