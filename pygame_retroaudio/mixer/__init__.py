"""pygame.mixer, played by the engine. `pygame_retroaudio.install()` puts it in pygame's place.

It is built on the engine's public API. pygame still opens the device and loads Sounds.
"""

from .. import RetroAudio
from ..native.pygame_install import require_pygame_ce as _require_pygame_ce
from ..native.pygame_mixer import mixer as _pygame_mixer
from . import music
from .calls import (
    Channel,
    Sound,
    fadeout,
    find_channel,
    get_busy,
    get_num_channels,
    pause,
    set_num_channels,
    set_reserved,
    stop,
    unpause,
)
from .session import session as _session

__all__ = [
    "Channel",
    "ChannelType",
    "Sound",
    "SoundType",
    "engine",
    "fadeout",
    "find_channel",
    "get_busy",
    "get_driver",
    "get_init",
    "get_num_channels",
    "get_sdl_mixer_version",
    "get_soundfont",
    "init",
    "music",
    "pause",
    "pre_init",
    "quit",
    "set_num_channels",
    "set_reserved",
    "set_soundfont",
    "stop",
    "unpause",
]

_require_pygame_ce()

SoundType = Sound
ChannelType = Channel

# These concern the device alone, which is pygame's.
pre_init = _pygame_mixer.pre_init
get_init = _pygame_mixer.get_init
get_driver = _pygame_mixer.get_driver
get_sdl_mixer_version = _pygame_mixer.get_sdl_mixer_version
get_soundfont = _pygame_mixer.get_soundfont
set_soundfont = _pygame_mixer.set_soundfont


def init(
    frequency: int = 0,
    size: int = 0,
    channels: int = 0,
    buffer: int = 0,
    devicename: str | None = None,
    allowedchanges: int = -1,
) -> None:
    """Opens the mixer, unless it is open. What is left out follows `pre_init`, or is 44100, -16, 2 and 512.

    With no sound card it warns, and the game runs on in silence.
    """
    _session.init(frequency, size, channels, buffer, devicename, allowedchanges)


def quit() -> None:
    """Stops everything and closes the mixer. It can be opened again."""
    _session.quit()


def engine() -> RetroAudio:
    """The engine that plays this module's sounds. It opens the mixer if need be, and lasts through `quit`."""
    return _session.lend_engine()
