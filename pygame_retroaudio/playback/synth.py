"""An instrument that the game plays live."""

from typing import TYPE_CHECKING, Any

from ..arguments import did_you_mean, flag, integer, number
from ..errors import MissingFileError
from ..formats.chip import Envelope, Instrument, Waveform
from ..formats.notes import note_to_frequency
from ..formats.source import Readable
from .assets import Assets, unplayable
from .bridge.voice_table import VoiceTable
from .synth_notes import SynthNotes
from .timing import When
from .typos import WarnsOfTypos
from .voices import Voice

if TYPE_CHECKING:
    from .midi_input import Keyboard

_MOST_VOICES = 256
_WIDEST_BEND = 48.0


class Synth(WarnsOfTypos):
    """An instrument whose notes the game starts and stops as on a piano, which `audio.synth()` returns.

    Each note that sounds takes one of the engine's `voices`.
    """

    def __init__(
        self, table: VoiceTable, assets: Assets, instrument: Instrument | Readable, voices: int, bus: int
    ) -> None:
        self._notes = SynthNotes(table, bus, integer("voices", voices, 1, _MOST_VOICES))
        self._table = table
        self._assets = assets
        self._keyboard: Keyboard | None = None
        self.instrument = instrument

    @property
    def instrument(self) -> Instrument:
        """The `Instrument` that it plays. Assign what `audio.synth()` takes; it is heard from the next `note_on`."""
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
        """The instrument's `Envelope`: how a note swells and dies away. A change is heard from the next `note_on`."""
        return self._instrument.envelope

    @envelope.setter
    def envelope(self, value: Envelope) -> None:
        self._instrument = self._instrument.replace(envelope=value)

    @property
    def waveform(self) -> Waveform:
        """The instrument's `Waveform`, which gives it its tone. A change is heard from the next `note_on`."""
        return self._instrument.waveform

    @waveform.setter
    def waveform(self, value: Waveform) -> None:
        self._instrument = self._instrument.replace(waveform=value)

    @property
    def voices(self) -> int:
        """How many notes it plays at once, from 1 to 256."""
        return self._notes.size

    @property
    def bend(self) -> float:
        """Semitones, from -48 to 48, by which its present and later notes are raised. 12 is an octave.

        It is 0 at first. Unlike a voice's `pitch`, it does not change how fast a note swells and dies away.
        """
        return self._notes.bend

    @bend.setter
    def bend(self, value: float) -> None:
        self._notes.set_bend(number("bend", value, -_WIDEST_BEND, _WIDEST_BEND))

    @property
    def sustain(self) -> bool:
        """The sustain pedal. While it is True, notes go on after `note_off`; they are released when it is False."""
        return self._notes.sustain

    @sustain.setter
    def sustain(self, value: bool) -> None:
        self._notes.set_sustain(flag("sustain", value))

    @property
    def playing(self) -> bool:
        """Whether a note is sounding, dying away or scheduled."""
        return self._notes.playing

    def note_on(
        self, note: str | float, velocity: float = 1.0, *, delay: float = 0.0, at: When = "now"
    ) -> Voice:
        """Starts a note, as pressing a key does. It is held until `note_off`.

        It replaces a note of the same pitch. Otherwise, if all the synth's `voices` are in use when it starts,
        it replaces the oldest note that has been released, or else the oldest.

        Args:
            note: A name such as "C4" or "F#5", or a frequency from 1 to 24000 Hz. It is never a MIDI note
                number.
            velocity: How loud it is, from 0 to 1.
            delay: Seconds to wait, after the moment that `at` names.
            at: When it starts: "now", the music's next "beat" or "bar", or a time on `audio.time`.

        Returns:
            The note's `Voice`.
        """
        frequency, level = _frequency(note), number("velocity", velocity, 0.0, 1.0)
        return Voice(self._notes.start(self._instrument, frequency, level, delay, at))

    def note_off(self, note: str | float | None = None, *, delay: float = 0.0, at: When = "now") -> None:
        """Releases a note, as letting go of a key does, so that it dies away.

        A note that is released just as it starts is held for 1/60 s, so that it is heard.

        Args:
            note: What `note_on` was given. None releases every note that is sounding then.
            delay: Seconds to wait, after the moment that `at` names.
            at: When: "now", the music's next "beat" or "bar", or a time on `audio.time`.
        """
        self._notes.release(None if note is None else _frequency(note), delay, at)

    def handle_midi(self, event: Any, channel: int | None = None) -> None:
        """Plays what a MIDI keyboard sent: notes, bend, sustain, modulation, volume and pan.

        See docs/recipes.md#a-midi-keyboard.

        Args:
            event: A `pygame.midi.MIDIIN` event, the list that `pygame.midi.Input.read` gives, a mido message,
                the bytes of one message, or a list of any of these. Other pygame events are ignored.
            channel: The one MIDI channel to follow, from 0 to 15. With None it follows them all.
        """
        from .midi_input import Keyboard

        channel = None if channel is None else integer("channel", channel, 0, 15)
        with self._table.bridge:
            self._keyboard = self._keyboard or Keyboard(self._notes)
            self._keyboard.play(self, event, channel)

    def stop(self) -> None:
        """Silences it at once, and drops the notes that are scheduled."""
        self._notes.stop()


def _frequency(note: str | float) -> float:
    return note_to_frequency(note) if isinstance(note, str) else number("note", note, 1.0, 24000.0)
