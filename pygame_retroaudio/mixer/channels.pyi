from collections.abc import Callable
from typing import final

from .. import RetroAudio

@final
class Playback: ...

@final
class ChannelState:
    def __init__(self, index: int) -> None: ...

@final
class Channels:
    on_need: Callable[[], object]
    on_event_due: Callable[[], object]
    @property
    def starts(self) -> int: ...
    def open(self, audio: RetroAudio, count: int, stereo: bool) -> None: ...
    def use(self, audio: RetroAudio) -> None: ...
    def close(self) -> None: ...
    def poll(self) -> bool: ...

channels: Channels
