from typing import Literal, overload

import pygame

from .. import Voice

class Sound(pygame.mixer.Sound):
    """A pygame Sound that plays through the engine. It is loaded, read and written as any other."""

    __slots__ = ()

    def play(self, loops: int = 0, maxtime: int = 0, fade_ms: int = 0) -> Channel:  # type: ignore[override]
        """Plays on the first free channel that is not reserved, and returns it; or None, if all are busy.

        It repeats `loops` more times, or for ever if that is -1, and stops after `maxtime` milliseconds.
        """

    def stop(self) -> None:
        """Stops it on every channel."""

    def fadeout(self, time: int, /) -> None:
        """Fades it out on every channel, over `time` milliseconds."""

    def set_volume(self, value: float, /) -> None:
        """Sets its volume, from 0 to 1, also where it is playing."""

    def get_num_channels(self) -> int:
        """How many channels are playing it."""

class Channel:
    """One of the mixer's numbered channels. It plays one Sound at a time."""

    def __init__(self, id: int) -> None: ...
    @property
    def id(self) -> int:
        """Its number."""

    @property
    def voice(self) -> Voice | None:
        """The engine's voice for the sound that is playing, through which its pitch can be set; or None."""

    def play(self, sound: pygame.mixer.Sound, loops: int = 0, maxtime: int = 0, fade_ms: int = 0) -> None:
        """Plays in place of what is playing and queued here. The other arguments are those of `Sound.play`."""

    def queue(self, sound: pygame.mixer.Sound, /) -> None:
        """Plays it when the present sound ends, with no gap. It replaces a sound that was queued before."""

    def stop(self) -> None:
        """Stops the sound. One that was queued then starts."""

    def pause(self) -> None:
        """Holds the sound where it is."""

    def unpause(self) -> None:
        """Goes on from a pause."""

    def fadeout(self, time: int, /) -> None:
        """Fades the sound out over `time` milliseconds."""

    @overload
    def set_volume(self, value: float, /) -> None:
        """Sets its volume, from 0 to 1. `Sound.play` sets it back to 1."""

    @overload
    def set_volume(self, value: float, right: float, /) -> None:
        """Sets the volumes of the left and the right side, until the sound ends."""

    def set_source_location(self, angle: float, distance: float, /) -> None:
        """Places the sound at an angle in degrees, clockwise from the front, and a distance from 0 to 255."""

    def get_volume(self) -> float:
        """Its volume, from 0 to 1."""

    def get_busy(self) -> bool:
        """Whether a sound is playing, paused or fading here."""

    def get_sound(self) -> Sound | None:
        """The sound that is playing."""

    def get_queue(self) -> Sound | None:
        """The sound that is queued."""

    def set_endevent(self, type: int = 0, /) -> None:
        """Has an event of this type posted whenever a sound ends here. Its `code` is the channel's number."""

    def get_endevent(self) -> int:
        """The type of its end event, or 0."""

def stop() -> None:
    """Stops every channel."""

def pause() -> None:
    """Pauses every channel that is playing. The music goes on."""

def unpause() -> None:
    """Resumes every channel."""

def fadeout(time: int, /) -> None:
    """Fades every channel out over `time` milliseconds."""

def get_busy() -> bool:
    """Whether any channel is busy."""

def get_num_channels() -> int:
    """How many channels there are: 8 at first."""

def set_num_channels(count: int, /) -> None:
    """Adds or removes channels. Sounds on those that go are stopped."""

def set_reserved(count: int, /) -> int:
    """Keeps the first channels from `Sound.play`, and returns how many."""

@overload
def find_channel(force: Literal[True]) -> Channel: ...
@overload
def find_channel(force: bool = False) -> Channel | None:
    """The first free channel. If there is none: None, or with `force` the one that has played longest."""
