"""Paces the game's frames, and notices a game that never ticks."""

import threading
import time
import warnings

from ..errors import RetroAudioWarning
from .link import Link

_PATIENCE = 1.0
_LOOKS = 4


class FrameClock:
    def __init__(self, link: Link) -> None:
        self._link = link
        self._deadline = time.perf_counter()
        self._last = round(self._deadline * 1000)
        self.ticked = False

    def wait(self, rate: float) -> int:
        """Waits out the frame if there is a rate, and returns the milliseconds since the last call.

        Deadlines follow on from each other, so 60 is 60 a second; `pygame.time.Clock` rounds it to 62.5.
        """
        now = time.perf_counter()
        self._deadline = max(self._deadline + 1 / rate, now) if rate else now
        if self._deadline > now:
            time.sleep(self._deadline - now)
            now = time.perf_counter()
        last, self._last = self._last, round(now * 1000)
        return self._last - last

    def watch(self) -> None:
        """Until the first tick, a thread looks out for commands that are left waiting."""
        threading.Thread(target=self._watch, name="retroaudio-reminder", daemon=True).start()

    def remind(self) -> None:
        """Warns, once, if there are commands and there has never been a tick."""
        if not self.ticked and self._link.batch:
            self.ticked = True
            message = "sounds start at audio.tick(), which has not been called; call it once a frame"
            warnings.warn(message, RetroAudioWarning, stacklevel=3)

    def _watch(self) -> None:
        looks = 0
        while looks <= _LOOKS and not (self.ticked or self._link.closed):
            time.sleep(_PATIENCE / _LOOKS)
            looks += bool(self._link.batch)
        self.remind()
