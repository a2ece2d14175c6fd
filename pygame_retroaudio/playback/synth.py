"""An instrument that the game plays live."""

import itertools

from ..arguments import did_you_mean, number
from ..errors import MissingFileError
from ..formats.chip import Envelope, Instrument, Waveform
from ..formats.notes import note_to_frequency
from ..formats.source import Readable
from ..kernel.shared.protocol import Size, SoundType
from ..synthesis.chip import held_note_score
from .assets import Assets, unplayable
from .bridge.voice_table import VoiceHandle, VoiceTable
from .timing import When
from .typos import WarnsOfTypos
from .voices import Voice

_groups = itertools.count()


class Synth(WarnsOfTypos):
    """Plays one note at a time, on one of the effects' voices. Make it with `RetroAudio.synth`.

    A change of instrument, envelope or waveform is heard from the next `note_on`.
    """

    def __init__(
        self, table: VoiceTable, assets: Assets, instrument: Instrument | Readable, voices: int, bus: int
    ) -> None:
        self._bus = bus
        self._table = table
        self._assets = assets
        self._group = Size.SLOTS + 1 + next(_groups) % 2**30
        self._voices: list[VoiceHandle] = []
        self._releases: list[VoiceHandle] = []
        self.instrument = instrument

    @property
    def instrument(self) -> Instrument:
        return self._instrument

    @instrument.setter
    def instrument(self, value: Instrument | Readable) -> None:
        bank = self._assets.instruments
        try:
            found = bank[value] if isinstance(value, str) and value in bank else self._assets.resolve(value)
        except MissingFileError as error:
            hint = did_you_mean(str(value), bank)
            raise MissingFileError(f"{error}, or add that id to audio.instruments{hint}") from None
        if not isinstance(found, Instrument):
            raise unplayable(value, found, "an Instrument")
        self._instrument = found

    @property
    def envelope(self) -> Envelope:
        return self._instrument.envelope

    @envelope.setter
    def envelope(self, value: Envelope) -> None:
        self._instrument = self._instrument.replace(envelope=value)

    @property
    def waveform(self) -> Waveform:
        return self._instrument.waveform

    @waveform.setter
    def waveform(self, value: Waveform) -> None:
        self._instrument = self._instrument.replace(waveform=value)

    @property
    def playing(self) -> bool:
        """Whether a note is sounding, dying away or scheduled."""
        return any(voice.playing for voice in self._voices)

    def note_on(
        self, note: str | float, velocity: float = 1.0, *, delay: float = 0.0, at: When = "now"
    ) -> Voice:
        """Starts a note, given by name or in Hz, in place of the one that is sounding then."""
        frequency = note_to_frequency(note) if isinstance(note, str) else number("note", note, 1.0, 24000.0)
        score = held_note_score(self._instrument, frequency, number("velocity", velocity, 0.0, 1.0))
        note_on = VoiceHandle(self._table, bus=self._bus, group=self._group, at=at, delay=delay)
        with self._table.bridge:
            self._voices = [*(other for other in self._voices if other.playing), note_on]
            return Voice(self._table.start(note_on, SoundType.SCORE, score, self._instrument))

    def note_off(self, *, delay: float = 0.0, at: When = "now") -> None:
        """Releases the note that is sounding then."""
        release = VoiceHandle(self._table, bus=self._bus, group=self._group, at=at, delay=delay)
        with self._table.bridge:
            if self._table.bridge.closed:
                return
            self._releases = [*(other for other in self._releases if other.playing), release]
            self._table.start(release, SoundType.NOTE_RELEASE, None, None)
            if not release.playing:
                self.stop()  # in a flood, better early than never

    def stop(self) -> None:
        """Silences it at once, and drops the notes that are scheduled."""
        with self._table.bridge:
            for voice in self._voices + self._releases:
                voice.stop(0.0)
