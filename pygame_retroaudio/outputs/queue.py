"""The fallback path: the game side renders ahead and queues Sounds. It uses public pygame calls only."""

import time
from contextlib import suppress

from ..kernel.mixer.core import STALL_SECONDS
from ..native.pygame_mixer import mixer, pygame
from .channel import ChannelOutput
from .opening import MixerFormat, mixer_format

_MIN_CHUNK, _MAX_CHUNK = 0.05, 0.25  # seconds
_FEEDS_A_CHUNK = 2.5


class QueueOutput(ChannelOutput):
    """pygame queues one Sound behind the playing one, so each must outlast the wait for the next `feed`."""

    name = "queue"
    service_interval = 0.015
    _chunk = _MIN_CHUNK
    _last_feed = 0.0
    _filled = 0.0

    def catch_up(self) -> None:
        if self._flowing():
            self._restart_clock()
        else:
            super().catch_up()

    def stamp(self) -> int:
        if not self._flowing():
            return super().stamp()
        return self._core.rendered() + int(min(time.perf_counter() - self._filled, self._chunk) * self.rate)

    def after_submit(self) -> None:
        if not self._flowing():
            super().after_submit()

    def feed(self) -> None:
        if held := self._held_sounds():
            self._resize_chunk()
        if held == 1:
            with suppress(pygame.error):  # the game has closed the mixer
                self._render()
                if self._held_sounds():
                    self._channel.queue(self._sounds[-1])

    def heard(self) -> int:
        if not self._flowing():
            return super().heard()
        return min(self._core.rendered(), self.stamp() - int(self.latency() * self.rate))

    def latency(self) -> float:
        return 2 * self._chunk if self._flowing() else 0.0

    def take_over(self, other: ChannelOutput) -> None:
        """Goes on where `other` has failed, on its channel. Any thread may call this."""
        self._index, self._channel = other._index, other._channel
        self._sounds, other._sounds = other._sounds, ()
        if self._held_sounds() and (format := mixer_format()):
            self._open_device(format)
            self.feed()
            # Unlike play() and stop(), this leaves ending the Sound to the audio thread.
            with suppress(pygame.error):
                self._channel.fadeout(1)

    def _flowing(self) -> bool:
        return self._held_sounds() > 0 and time.perf_counter() - self._filled < STALL_SECONDS

    def _holds_channel(self) -> bool:
        # After running dry the channel is taken afresh, which also notices a mixer that was reopened.
        return self._held_sounds() > 0

    def reconnect(self) -> None:
        # pygame keeps the Sounds of a channel that set_num_channels() has removed.
        if self._holds_channel() and self._index >= mixer.get_num_channels():
            self._sounds = ()
        super().reconnect()

    def _attach(self, format: MixerFormat) -> None:
        self._open_device(format)
        self._resize_chunk()
        self._render()
        self._channel.play(self._sounds[-1])

    def _detach(self) -> None:
        self._sounds = ()
        self._channel.stop()  # this starts the queued Sound
        self._channel.stop()

    def _resize_chunk(self) -> None:
        """Chunks grow at once to fit slow frames, and shrink back gently."""
        now = time.perf_counter()
        wanted = (now - self._last_feed) * _FEEDS_A_CHUNK if self._last_feed else 0.0
        self._last_feed = now
        self._chunk = min(max(wanted, self._chunk * 0.998, _MIN_CHUNK), _MAX_CHUNK)

    def _render(self) -> None:
        stream = self._silence(int(self._chunk * self._device_rate))
        self._core.fill(stream)
        self._filled = time.perf_counter()
        self._sounds = (object(), *self._sounds[-1:], mixer.Sound(buffer=stream))
