"""What a tone backend must do, and what it may."""

from abc import ABC, abstractmethod


class ToneBackend(ABC):
    """Hardware that plays one tone at a time. Give instances to `audio.ui.use_backend`.

    `open` runs on the thread that calls `use_backend`. All else runs on one thread of the engine's, so a
    backend may block without stalling the game.
    """

    supports_waveforms: bool = False
    """Whether `set_waveform` is called. If not, each wave is stood in for by a pulse width."""
    supports_amplitude: bool = False
    """Whether the amplitude follows the envelope. If not, it is 1 for as long as a tone is audible."""
    supports_filter: bool = False
    """Whether `set_filter` is called."""
    min_tick: float = 0.001
    """Seconds from one `set_tone` to the next."""

    def open(self) -> bool:
        """Gets ready to play. False if the hardware is not there."""
        return True

    @abstractmethod
    def set_tone(self, frequency: float, amplitude: float, duty: float) -> None:
        """Sounds `frequency` Hz until the next call. `amplitude` and `duty` are 0..1."""

    @abstractmethod
    def silence(self) -> None:
        """Stops the tone at once. It may be called when nothing sounds."""

    def set_waveform(self, wave: str) -> None:  # noqa: B027
        """Shapes the tones that follow: "square", "saw", "triangle" or "sine"."""

    def set_filter(self, kind: str | None, cutoff: float) -> None:  # noqa: B027
        """Filters the tones that follow: "lowpass" or "highpass" at `cutoff` Hz, or None for no filter."""

    def close(self) -> None:
        """Lets go of the hardware."""
        self.silence()
