"""Keeps the two sides in step: hands over each frame's batch, renders, and passes the reports on."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from ..kernel.shared.protocol import BusIndex, News, Order
from ..outputs.output import ALL_OF_TIME, Output
from .chores import Chores
from .link import Link
from .music.programme import Programme
from .voices import VoiceTable

if TYPE_CHECKING:
    from .stats import Stats

_VOICE_FREE, _VOICE_CUT = int(News.VOICE_FREE), int(News.VOICE_CUT)


class Pump:
    def __init__(
        self, link: Link, output: Output, voices: VoiceTable, programme: Programme, chores: Chores
    ) -> None:
        self._link = link
        self._output = output
        self._voices = voices
        self._programme = programme
        self._chores = chores
        self._stride = link.rate // 4  # streams are refilled and reports collected this often
        self.commands = 0

    def exchange(self) -> None:
        """One frame's traffic, both ways."""
        link, output = self._link, self._output
        with link.lock:
            link.check_open()
            output.catch_up()
            if self._voices.listener._moved:
                self._voices.follow_listener()
            self.commands = link.hand_over(output.stamp()) if link.batch else 0
            self._collect(output.flush())

    def render(self, out: NDArray[np.float32]) -> None:
        """Renders on the caller's thread."""
        link = self._link
        with link.lock:
            if link.closed:
                link.check_open()
            if len(out) > self._stride:
                for start in range(0, len(out), self._stride):
                    self.render(out[start : start + self._stride])
                return
            if self._chores.waiting:
                self._chores.work()
            if link.core.render(out):
                self._collect(ALL_OF_TIME)

    def advance(self, frames: int) -> None:
        """Lets time pass unheard."""
        while frames > 0 and not self._link.closed:
            self.render(np.empty((min(frames, self._stride), 2), np.float32))
            frames -= self._stride

    def heard(self) -> int:
        with self._link.lock:
            return self._output.heard()

    def time(self) -> float:
        with self._link.lock:
            self._output.heard()
            return self._output.stamp() / self._link.rate

    def stats(self) -> "Stats":
        from .stats import Stats

        counters = self._link.core.counters()
        mix_time = counters["nanoseconds"] / 1e9
        return Stats(
            voices=0 if self._link.closed else counters["voices"],
            commands=self.commands,
            mix_time=mix_time,
            load=mix_time * self._link.rate / max(counters["frames"], 1),
            late_blocks=counters["late_blocks"],
            underruns=counters["underruns"],
            steals=counters["steals"],
            drops=counters["refusals"] + self._voices.drops,
            latency=self._output.latency(),
        )

    def close(self) -> bool:
        """Parts from the output, after which all that the kernel had can go. False if that was done before."""
        link = self._link
        with link.lock:
            if link.closed:
                return False
            link.batch.clear()
            link.send("close", Order.PAUSE_BUS, BusIndex.MASTER, 0, True)
            link.hand_over(self._output.stamp())
            link.closed = True
            self._output.close()
            self._chores.close()
            self._voices.close()
            self._programme.close()
            link.callbacks.clear()
        return True

    def _collect(self, until: int) -> None:
        for news, target, value in self._link.core.collect(until):
            if news == _VOICE_FREE:
                self._voices.free(target)
            elif news == _VOICE_CUT:
                self._voices.cut(target)
            else:
                self._programme.hear(news, target, value)
