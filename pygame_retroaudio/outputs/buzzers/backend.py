"""What a tone backend must do, and what it may."""

from abc import ABC, abstractmethod


class ToneBackend(ABC):
    """The base class for a buzzer, or any hardware that plays one tone at a time.

    A subclass writes `set_tone` and `silence`, and may override the rest. Give an instance to
    `audio.ui.use_backend`. `open` runs on the thread that makes that call. All else runs on one thread of the
    engine's, so a backend may wait without stalling the game. See docs/buzzers.md#your-own-backend.

    Attributes:
        supports_waveforms: Whether `set_waveform` is called. If not, the default, `duty` stands in for the
            wave.
        supports_amplitude: Whether a tone's `amplitude` rises and falls. If not, the default, it is always 1.
        supports_filter: Whether `set_filter` is called. By default it is not.
        min_tick: Seconds from one `set_tone` to the next, from 0.001, the default, to 1.
    """

    supports_waveforms: bool = False
    """Whether `set_waveform` is called. If not, the default, `duty` stands in for the wave."""
    supports_amplitude: bool = False
    """Whether a tone's `amplitude` rises and falls. If not, the default, it is always 1."""
    supports_filter: bool = False
    """Whether `set_filter` is called. By default it is not."""
    min_tick: float = 0.001
    """Seconds from one `set_tone` to the next, from 0.001, the default, to 1."""

    def open(self) -> bool:
        """Gets ready to play, and returns True; or False, if the hardware is not there."""
        return True

    @abstractmethod
    def set_tone(self, frequency: float, amplitude: float, duty: float) -> None:
        """Sounds a tone until the next call.

        Args:
            frequency: Its pitch, in Hz.
            amplitude: How loud it is, from 0 to 1.
            duty: The share of each cycle for which the pin is on, from 0 to 1. 0.5 is a square wave.
        """

    @abstractmethod
    def silence(self) -> None:
        """Stops the tone at once. It may be called when nothing sounds."""

    def set_waveform(self, wave: str) -> None:  # noqa: B027
        """Sets the shape of the tones that follow, if `supports_waveforms` is True.

        Args:
            wave: "square", "saw", "triangle" or "sine".
        """

    def set_filter(self, kind: str | None, cutoff: float) -> None:  # noqa: B027
        """Sets the filter for the tones that follow, if `supports_filter` is True.

        Args:
            kind: "lowpass" turns down what is above the cutoff, and "highpass" what is below it. None is no
                filter.
            cutoff: That frequency, in Hz.
        """

    def close(self) -> None:
        """Lets go of the hardware. Unless you override it, it calls `silence`."""
        self.silence()
