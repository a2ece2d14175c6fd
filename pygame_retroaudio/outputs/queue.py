"""The fallback path: `tick()` renders ahead and queues Sounds. It uses public pygame calls only."""

import time
from collections import deque

from pygame import mixer

from .channel import ChannelOutput

_SHORTEST_CHUNK = 0.05
_LONGEST_CHUNK = 0.25
_FRAMES_A_CHUNK = 2.5


class QueueOutput(ChannelOutput):
    """pygame queues one Sound behind the playing one, so each must outlast the wait for the next tick."""

    name = "queue"
    _chunk = _SHORTEST_CHUNK
    _ticked = 0.0

    def stamp(self) -> int:
        rendered = self._core.rendered()
        if not self._attached:
            return rendered
        return rendered + int(min(time.perf_counter() - self._filled, self._chunk) * self.rate)

    def flush(self) -> int:
        if self._attached:
            self._top_up()
        return super().flush()

    def heard(self) -> int:
        if not self._attached:
            return super().heard()
        return min(self._core.rendered(), self.stamp() - int(self.latency() * self.rate))

    def latency(self) -> float:
        return 2 * self._chunk if self._attached else 0.0

    def _detach(self) -> None:
        self._channel.stop()  # this starts the queued Sound
        self._channel.stop()

    def _is_ours(self, sound: mixer.Sound | None) -> bool:
        # After running dry the channel is taken afresh, which also notices a mixer that was reopened.
        return sound in self._sounds

    def _attach(self, size: int, callback: int, argument: int) -> bool:
        now = time.perf_counter()
        self._sounds: deque[mixer.Sound] = deque(maxlen=3)
        self._filled = now
        self._measure_frames(now)
        self._channel.play(self._render(self._chunk))
        return True

    def _top_up(self) -> None:
        self._measure_frames(time.perf_counter())
        if self._channel.get_queue() is None:
            self._channel.queue(self._render(self._chunk))

    def _measure_frames(self, now: float) -> None:
        """Chunks grow at once to fit slow frames, and shrink back gently."""
        wanted = (now - self._ticked) * _FRAMES_A_CHUNK if self._ticked else 0.0
        self._ticked = now
        self._chunk = min(max(wanted, self._chunk * 0.998, _SHORTEST_CHUNK), _LONGEST_CHUNK)

    def _render(self, seconds: float) -> mixer.Sound:
        stream = bytearray(int(seconds * self._device_rate) * self._frame_bytes)
        self._core.fill(stream)
        self._filled = time.perf_counter()
        self._sounds.append(mixer.Sound(buffer=stream))
        return self._sounds[-1]
