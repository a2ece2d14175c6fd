"""Opens and closes pygame's mixer together with the engine."""

import os
import threading
import warnings
from typing import Any

import pygame

from .. import RetroAudio, RetroAudioWarning
from ..native.pygame_mixer import mixer
from .channels import channels
from .end_events import Watcher
from .music_state import MusicState

_DEFAULTS = {"voices": 256}  # the game's channels limit its sounds, so the engine need not


class Session:
    """The engine is closed with the mixer, so that the next one can have the mixer's new rate; but not if the game
    has asked for it, or if it has recorded something.
    """

    def __init__(self) -> None:
        self._options: dict[str, Any] = {}
        self._recording: str | None = None
        self._audio: RetroAudio | None = None
        self._open = self._lent = False
        self._lock = threading.RLock()
        watcher = Watcher(lambda: channels.poll() | self.music.poll())
        self.music = MusicState(self.require, watcher.wake)
        channels.on_need, channels.on_event_due = self.require, watcher.wake

    def configure(self, options: dict[str, Any]) -> None:
        """Takes RetroAudio's options. An engine that is running is made anew, unless it is in use."""
        with self._lock:
            changed = {**self._options, **options} != self._options
            self._options.update(options)
            if changed and self._audio is not None:
                if self._lent or self._has_played():
                    message = (
                        "the engine is in use, so it keeps its options; give them to the first install()"
                    )
                    warnings.warn(message, RetroAudioWarning, stacklevel=3)
                else:
                    self._replace_engine()
            if mixer.get_init():
                self.require()

    def record(self, path: str) -> None:
        """Has the engine record from its start."""
        self._recording = path

    def init(
        self, frequency: int, size: int, sides: int, buffer: int, device: str | None, changes: int
    ) -> None:
        with self._lock:
            frequency = frequency or self._options.get("sample_rate", 0)
            buffer = buffer or self._options.get("buffer", 0)
            failure = _open_device(frequency, size, sides, buffer, device, changes)
            self._attach()
        if failure is not None:
            message = f"there is no audio device ({failure}), so the game runs on in silence"
            warnings.warn(message, RetroAudioWarning, stacklevel=3)

    def quit(self) -> None:
        with self._lock:
            self._detach()
            mixer.quit()

    def require(self) -> None:
        """Raises pygame's error if the mixer is closed. One that pygame itself has opened gets its engine now."""
        with self._lock:
            self._attach()

    def lend_engine(self) -> RetroAudio:
        with self._lock:
            if not mixer.get_init():
                self.init(0, 0, 0, 0, None, -1)
            audio = self._attach()
            self._lent = True
            return audio

    def _attach(self) -> RetroAudio:
        shape = mixer.get_init()
        if shape is None:
            raise pygame.error("mixer not initialized")
        if self._audio is not None and self._audio.state == "closed" and threading.main_thread().is_alive():
            # The game has closed it. When Python exits it does so too, and then no other must be started.
            self._replace_engine()
        if self._open and self._audio is not None:
            return self._audio
        count = mixer.get_num_channels()  # before the engine adds its own
        if self._audio is None:
            self._audio = self._new_engine(shape[0])
        channels.open(self._audio, count, stereo=shape[2] > 1)
        self.music.open(self._audio)  # its call is what makes an engine that was kept find the new mixer
        self._open = True
        pygame.register_quit(self._detach)
        return self._audio

    def _detach(self) -> None:
        with self._lock:
            if not self._open or self._audio is None:
                return
            self._open = False
            channels.close()
            self.music.close()
            if self._lent or (self._recording is not None and self._has_played()):
                self._audio.stop_all()
            else:
                self._audio.close()
                self._audio = None

    def _new_engine(self, rate: int) -> RetroAudio:
        audio = RetroAudio(**{**_DEFAULTS, **self._options, "sample_rate": rate})
        if self._recording is not None:
            audio.record(self._recording)
        return audio

    def _replace_engine(self) -> None:
        """Keeps the channels and the music as the game has set them."""
        if self._audio is not None:
            rate = self._audio.sample_rate
            self._audio.close()
            self._audio = self._new_engine(rate)
            if self._open:
                channels.use(self._audio)
                self.music.use(self._audio)

    def _has_played(self) -> bool:
        return channels.starts > 0 or self.music.has_played


def _open_device(*arguments: Any) -> pygame.error | None:
    """Opens pygame's mixer. If there is no sound card it opens SDL's silent driver, and returns the first error."""
    try:
        mixer.init(*arguments)
    except pygame.error as failure:
        driver = os.environ.get("SDL_AUDIODRIVER")
        os.environ["SDL_AUDIODRIVER"] = "dummy"
        try:
            mixer.init(*arguments)
        except pygame.error:  # the fault is in what was asked for, such as a device's name
            raise failure from None
        finally:
            if driver is None:
                del os.environ["SDL_AUDIODRIVER"]
            else:
                os.environ["SDL_AUDIODRIVER"] = driver
        return failure
    return None


session = Session()
