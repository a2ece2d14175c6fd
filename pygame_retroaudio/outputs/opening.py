"""Opens pygame's mixer, or adopts it, in a format that keeps the game's own Sounds right."""

from typing import NamedTuple

from ..errors import DeviceError
from ..native import sdl_mixer
from ..native.pygame_mixer import mixer, pygame

_PYGAME_MIN_BUFFER = 256
_PYGAME_CHANNELS = (1, 2, 4, 6)


class MixerFormat(NamedTuple):
    rate: int
    size: int
    """Bits a sample, as pygame gives them: negative if the samples are signed."""
    channels: int


def mixer_format() -> MixerFormat | None:
    """None while the mixer is closed."""
    found = mixer.get_init()
    return None if found is None else MixerFormat(*found)


def open_mixer(rate: int, buffer: int, device: str | None) -> int:
    """Returns the mixer's rate. An open one is left as it is, unless it has to move to a named device."""
    try:
        if mixer.get_init() is None:
            # The sample size and the channels are pygame's own choice, which follows pre_init().
            mixer.init(rate, buffer=buffer, devicename=device)
            if _open_format().rate != rate or buffer < _PYGAME_MIN_BUFFER:
                _reopen(rate, buffer, device)
        elif device is not None:
            _reopen(_open_format().rate, buffer, device)
    except (pygame.error, NotImplementedError, ValueError) as error:
        if device is None:
            raise DeviceError(
                f"there is no audio device ({error}); connect one, or use output='silent'"
            ) from None
        raise DeviceError(
            f"the device {device!r} cannot be opened ({error}); use one of RetroAudio.devices()"
        ) from None
    return _open_format().rate


def device_names() -> list[str]:
    from pygame._sdl2.audio import get_audio_device_names

    was_open = mixer.get_init() is not None
    try:
        mixer.init()
        return list(get_audio_device_names(False))
    except (pygame.error, RuntimeError):
        return []
    finally:
        if not was_open:
            mixer.quit()


def _open_format() -> MixerFormat:
    if (found := mixer_format()) is None:
        raise pygame.error("the mixer did not open")
    return found


def _reopen(rate: int, buffer: int, device: str | None) -> None:
    """Keeps the sample format and the channels exactly. If the device fails, the default one is opened."""
    _, size, channels = _open_format()
    sample_format, count = sdl_mixer.sample_format(), mixer.get_num_channels()
    if sample_format is None and channels not in _PYGAME_CHANNELS:
        raise ValueError(f"pygame cannot reopen a mixer of {channels} channels")

    def open_on(name: str | None) -> None:
        mixer.quit()
        asked = channels if channels in _PYGAME_CHANNELS else 2
        mixer.init(rate, 32 if size == -32 else size, asked, buffer, name, allowedchanges=0)
        # pygame cannot ask for a small buffer, 32-bit integers or eight speakers, so SDL_mixer is asked itself.
        beyond_pygame = buffer < _PYGAME_MIN_BUFFER or asked != channels
        if sample_format is not None and (beyond_pygame or sample_format != sdl_mixer.sample_format()):
            music_volume = mixer.music.get_volume()
            if not sdl_mixer.reopen(rate, sample_format, channels, buffer, name):
                mixer.quit()
                raise pygame.error("it refuses the mixer's format")
            mixer.music.set_volume(music_volume)
        mixer.set_num_channels(count)

    try:
        open_on(device)
    except pygame.error:
        open_on(None)
        raise
