"""All of `pygame.mixer`, played by the engine. `ra.install()` puts it in pygame's place.

As in pygame, lengths of time here are whole milliseconds, and errors are `pygame.error`. pygame still opens the
device and loads Sounds. For what differs, see docs/from-pygame-mixer.md#differences.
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
"""pygame's older name for `Sound`."""
ChannelType = Channel
"""pygame's older name for `Channel`."""

# These concern the device alone, which is pygame's.
pre_init = _pygame_mixer.pre_init
"""pygame's own function, which sets the defaults for a later `init()`. It takes the same arguments."""
get_init = _pygame_mixer.get_init
"""pygame's own function, which returns the open mixer's `(frequency, size, channels)`, or None."""
get_driver = _pygame_mixer.get_driver
"""pygame's own function, which returns the name of the sound driver that is in use."""
get_sdl_mixer_version = _pygame_mixer.get_sdl_mixer_version
"""pygame's own function, which returns the version of the SDL_mixer library as three numbers."""
get_soundfont = _pygame_mixer.get_soundfont
"""pygame's own function, which returns the paths of the SoundFont files that pygame would use, or None."""
set_soundfont = _pygame_mixer.set_soundfont
"""pygame's own function, which names SoundFont files. They serve only for MIDI that pygame plays."""


def init(
    frequency: int = 0,
    size: int = 0,
    channels: int = 0,
    buffer: int = 0,
    devicename: str | None = None,
    allowedchanges: int = -1,
) -> None:
    """Opens the mixer, unless it is open. With no sound card it warns, and the game runs on in silence.

    What you leave out follows `pre_init`, or else has the value that is given below.

    Args:
        frequency: The sample rate: frames of sound a second. 44100 by default.
        size: The bits in each value, negative if they are signed: 8, -8, 16, -16, or 32 for floats. -16 by
            default.
        channels: How many speakers: 1, 2, 4 or 6. 2 by default.
        buffer: How many frames are made at a time. Fewer give less delay, and more are safer. 512 by default.
        devicename: A sound card's name. None is the system's usual one.
        allowedchanges: Which of these the sound card may change to suit itself, as pygame's `AUDIO_ALLOW_`
            flags. By default, the frequency and the channels.
    """
    _session.init(frequency, size, channels, buffer, devicename, allowedchanges)


def quit() -> None:
    """Stops everything and closes the mixer. It can be opened again."""
    _session.quit()


def engine() -> RetroAudio:
    """Returns the `RetroAudio` that plays this module's sounds, so that you can use its other features too.

    It stays the same through `quit()` and `init()`. It opens the mixer if need be, so call it after
    `pygame.init()`.

    Example:
        import pygame
        import pygame_retroaudio as ra

        ra.install()
        pygame.init()
        ra.mixer.engine().buses.effects.reverb = ra.Reverb.preset("cave")
    """
    return _session.lend_engine()
