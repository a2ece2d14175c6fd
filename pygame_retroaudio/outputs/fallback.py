"""The hook for as long as it works, and otherwise the queue."""

import warnings
from collections.abc import Callable

from ..errors import RetroAudioWarning
from ..kernel.mixer.core import Core
from ..native import sdl_mixer
from .hook import MixerOutput
from .output import Output
from .queue import QueueOutput

_WARNING = (
    "SDL_mixer does not call the engine, so sound is queued from Python and a stall breaks it; "
    "please report this, with what `retroaudio doctor` prints"
)


class HookOrQueue(Output):
    """Passes each call to the output in use. The service thread notices a failure, so no tick is needed."""

    name = MixerOutput.name
    has_device = True

    def __init__(self, rate: int) -> None:
        super().__init__(rate)
        self._hook = MixerOutput(rate)
        self._current: Output = self._hook

    def start(self, core: Core, advance: Callable[[int], None]) -> None:
        super().start(core, advance)
        self._hook.start(core, advance)

    def reconnect(self) -> None:
        self._current.reconnect()
        if self._fall_back():
            self._current.reconnect()
            warnings.warn(_WARNING, RetroAudioWarning, stacklevel=3)

    def feed(self) -> None:
        self._current.feed()
        if self._fall_back():
            warnings.warn(_WARNING, RetroAudioWarning, stacklevel=2)

    def catch_up(self) -> None:
        self._current.catch_up()

    def stamp(self) -> int:
        return self._current.stamp()

    def grace(self) -> int:
        return self._current.grace()

    def after_submit(self) -> None:
        self._current.after_submit()

    def heard(self) -> int:
        return self._current.heard()

    def latency(self) -> float:
        return self._current.latency()

    def close(self) -> None:
        self._current.close()
        if self._current is not self._hook:
            sdl_mixer.wait_for_callback()

    def _fall_back(self) -> bool:
        if self._current is not self._hook or not self._hook.has_failed():
            return False
        queue = QueueOutput(self.rate)
        queue.start(self._core, self._advance)
        self._hook.give_up()
        self._current, self.name, self.service_interval = queue, queue.name, queue.service_interval
        queue.take_over(self._hook)
        return True
