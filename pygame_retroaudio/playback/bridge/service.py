"""The thread that keeps an engine going while its game does not tick."""

import weakref
from queue import SimpleQueue

from ...errors import log
from ..worker import nap, start_thread
from .dispatcher import Dispatcher


class ServiceThread:
    """It does not keep the engine alive. Where no thread can be had, calls wait for the tick."""

    def __init__(self, dispatcher: Dispatcher) -> None:
        self._dispatcher = weakref.ref(dispatcher)
        self._stops: SimpleQueue[None] = SimpleQueue()

    def start(self) -> None:
        start_thread("retroaudio-service", self._run)

    def stop(self) -> None:
        self._stops.put(None)

    def _run(self) -> None:
        while (pause := self._serve()) is not None and not nap(self._stops, pause):
            pass

    def _serve(self) -> float | None:
        dispatcher = self._dispatcher()
        try:
            return None if dispatcher is None else dispatcher.serve()
        except Exception:
            log.exception("the audio could not be served between ticks")
            return 1.0
