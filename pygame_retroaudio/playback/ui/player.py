"""Plays a theme's sounds one at a time, through the mixer and on a buzzer."""

import threading
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING

from ...errors import RetroAudioError, RetroAudioWarning
from ...limits import Limits
from ..bridge.bridge import Bridge, guarded
from ..mix import BusState
from ..sounds import Sounds
from ..voices import Voice

if TYPE_CHECKING:
    from ...outputs.buzzers.player import BuzzerPlayer
    from .theme_choice import ThemeChoice

RANKS = {"ui": 0, "event": 1, "alarm": 2}
_ALWAYS_ON = "test_beep"
"""A settings screen's test button must be heard with UI sounds off."""


class UiPlayer:
    """Safe on any thread. Its arguments are already checked."""

    def __init__(self, bridge: Bridge, sounds: Sounds, master: BusState, limits: Limits) -> None:
        self.bridge = bridge
        self.enabled = True
        self.hot_reload = False
        self.on_error: Callable[..., object] | None = None
        self._limits = limits
        self._choice: ThemeChoice | None = None
        self._sounds = sounds
        self._master = master
        self._lock = threading.RLock()
        self._voice: Voice | None = None
        self._rank = 0
        self._buzzer: BuzzerPlayer | None = None

    @property
    def choice(self) -> "ThemeChoice":
        """Made on first use, so that a game with no UI sounds never imports the theme format."""
        if self._choice is None:
            from .theme_choice import ThemeChoice

            with self._lock:
                self._choice = self._choice or ThemeChoice(self._limits)
        return self._choice

    def play(self, name: str | None, priority: str | None) -> Voice:
        sound = None if name is None else self.choice.sound(name)
        if sound is None:
            return self._sounds.refused()
        rank = RANKS[priority or sound.priority]
        if rank == RANKS["ui"] and not self.enabled and name != _ALWAYS_ON:
            return self._sounds.refused()
        with self._lock, self.bridge:
            outranked = self._voice is not None and self._voice.playing and rank < self._rank
            if outranked or self._sounds.refusing:
                return self._sounds.refused()
            self.stop()
            voice = self._voice = self._sounds.play_ui(sound)
            self._rank = rank
            if self._buzzer is not None:
                self._buzzer.play(sound, lambda: self._audible() and voice.playing)
        return voice

    def stop(self) -> None:
        if (voice := self._voice) is not None:
            voice.stop()

    def set_hot_reload(self, on: bool) -> None:
        self.bridge.each_tick(self._poll)
        self.hot_reload = on

    def set_buzzer(self, buzzer: "BuzzerPlayer | None") -> None:
        """Closes the one that was in use."""
        self.bridge.each_tick(self._poll)
        earlier, self._buzzer = self._buzzer, buzzer
        if earlier is not None:
            earlier.close()

    def _audible(self) -> bool:
        return self._master.enabled and not (self._master.paused or self.bridge.closed)

    def _poll(self) -> None:
        if self.hot_reload:
            try:
                self.choice.reload_if_changed()
            except RetroAudioError as error:
                self._report(error, f"{error} (the theme stays as it was)")
        buzzer = self._buzzer
        if buzzer is not None and buzzer.failures:
            failure = buzzer.failures.pop()
            self._report(failure, f"{buzzer.backend!r} failed with {failure!r}; check its connection")

    def _report(self, error: Exception, message: str) -> None:
        if self.on_error is not None:
            guarded(self.on_error, error)
        warnings.warn(message, RetroAudioWarning, stacklevel=4)
