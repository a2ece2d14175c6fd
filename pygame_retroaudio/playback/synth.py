"""An instrument that the game plays live."""

import itertools
import math
from typing import TYPE_CHECKING, Any

from ..arguments import did_you_mean, flag, integer, number
from ..errors import MissingFileError
from ..formats.chip import Envelope, Instrument, Waveform
from ..formats.notes import note_to_frequency
from ..formats.source import Readable
from ..kernel.shared.protocol import Size, SoundType
from ..kernel.synth.score import join_family
from ..synthesis.chip import held_note_score
from .assets import Assets, unplayable
from .bridge.voice_table import VoiceHandle, VoiceTable
from .timing import When
from .typos import WarnsOfTypos
from .voices import Voice

if TYPE_CHECKING:
    from .midi_input import Keyboard

_MOST_VOICES = 256
_WIDEST_BEND = 48.0

_groups = itertools.count()


class Synth(WarnsOfTypos):
    """Plays notes as the game asks, each on one of the effects' voices. Make it with `RetroAudio.synth`.

    A change of instrument, envelope or waveform is heard from the next `note_on`.
    """

    def __init__(
        self, table: VoiceTable, assets: Assets, instrument: Instrument | Readable, voices: int, bus: int
    ) -> None:
        self._size = integer("voices", voices, 1, _MOST_VOICES)
        self._bus = bus
        self._table = table
        self._assets = assets
        # Each pitch is a group of the kernel's voices, and the family is a group that stands for them all.
        self._family = _new_group()
        self._groups: dict[int, int] = {}
        self._voices: list[VoiceHandle] = []
        self._releases: list[VoiceHandle] = []
        self._bend = self._modulation = self._pan = 0.0
        self._volume = 1.0
        self._pedal_moves = 0
        self._keyboard: Keyboard | None = None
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
    def voices(self) -> int:
        """How many notes it plays at once."""
        return self._size

    @property
    def bend(self) -> float:
        """Semitones, from -48 to 48, by which all its notes are raised. Their envelopes keep their time."""
        return self._bend

    @bend.setter
    def bend(self, value: float) -> None:
        self._bend = number("bend", value, -_WIDEST_BEND, _WIDEST_BEND)
        self._steer()

    @property
    def sustain(self) -> bool:
        """The sustain pedal. While it is True, notes go on after `note_off`; they are released when it is False."""
        return self._pedal_moves % 2 == 1

    @sustain.setter
    def sustain(self, value: bool) -> None:
        value = flag("sustain", value)
        with self._table.bridge:
            if value != self.sustain:
                self._pedal_moves = (self._pedal_moves + 1) % 2**30
                # A later bend must not replace this command, or it would pass a note-off that came between.
                self._steer(detail=1 + value)

    @property
    def playing(self) -> bool:
        """Whether a note is sounding, dying away or scheduled."""
        return any(voice.playing for voice in self._voices)

    def note_on(
        self, note: str | float, velocity: float = 1.0, *, delay: float = 0.0, at: When = "now"
    ) -> Voice:
        """Starts a note. It replaces one of the same pitch; or, if every voice is in use then, the oldest
        that is released, or else the oldest.

        Args:
            note: A name such as "C4", or a frequency in Hz.
            velocity: How loud it is, from 0 to 1.
            delay: Seconds to wait, after `at`.
            at: "now", the music's next "beat" or "bar", or a time on the engine's clock.
        """
        frequency = _frequency(note)
        score = held_note_score(self._instrument, frequency, number("velocity", velocity, 0.0, 1.0))
        join_family(score, self._family, self._size)
        with self._table.bridge:
            note_on = VoiceHandle(
                self._table,
                self._volume,
                self._pan,
                bus=self._bus,
                group=self._group(frequency),
                at=at,
                delay=delay,
            )
            self._voices = [*(other for other in self._voices if other.playing), note_on]
            voice = Voice(self._table.start(note_on, SoundType.SCORE, score, self._instrument))
            if self._bend or self._modulation or self.sustain:
                note_on.steer(self._bend, self._modulation, self._pedal_moves, 1 + self.sustain)
            return voice

    def note_off(self, note: str | float | None = None, *, delay: float = 0.0, at: When = "now") -> None:
        """Releases a note, if it is sounding then.

        Args:
            note: What `note_on` was given. With None, every note is released.
            delay: Seconds to wait, after `at`.
            at: As for `note_on`.
        """
        with self._table.bridge:
            group = self._family if note is None else self._group(_frequency(note))
            release = VoiceHandle(self._table, bus=self._bus, group=group, at=at, delay=delay)
            if self._table.bridge.closed:
                return
            self._releases = [*(other for other in self._releases if other.playing), release]
            self._table.start(release, SoundType.NOTE_RELEASE, None, None)
            if not release.playing:
                self.stop()  # in a flood, better early than never

    def handle_midi(self, event: Any, channel: int | None = None) -> None:
        """Plays what a MIDI keyboard sent: notes, bend, sustain, modulation, volume and pan.

        Args:
            event: A `pygame.midi.MIDIIN` event, the list that `pygame.midi.Input.read` gives, a mido message,
                the bytes of one message, or a list of any of these. Other pygame events are ignored.
            channel: The one MIDI channel to follow, from 0 to 15. With None it follows them all.
        """
        from .midi_input import Keyboard

        channel = None if channel is None else integer("channel", channel, 0, 15)
        with self._table.bridge:
            self._keyboard = self._keyboard or Keyboard()
            self._keyboard.play(self, event, channel)

    def stop(self) -> None:
        """Silences it at once, and drops the notes that are scheduled."""
        with self._table.bridge:
            for voice in self._voices + self._releases:
                voice.stop(0.0)

    def _group(self, frequency: float) -> int:
        """Pitches are the same if they round to the same cent."""
        cents = round(1200 * math.log2(frequency / 440))
        return self._groups.setdefault(cents, _new_group())

    def _steer(self, detail: int = 0) -> None:
        with self._table.bridge:
            for voice in self._voices:
                voice.steer(self._bend, self._modulation, self._pedal_moves, detail)

    def _set_modulation(self, semitones: float) -> None:
        self._modulation = semitones
        self._steer()

    def _set_volume(self, volume: float) -> None:
        self._volume = volume
        for voice in self._voices:
            voice.fade_to(volume, 0.0)

    def _set_pan(self, pan: float) -> None:
        self._pan = pan
        for voice in self._voices:
            voice.set_pan(pan)


def _frequency(note: str | float) -> float:
    return note_to_frequency(note) if isinstance(note, str) else number("note", note, 1.0, 24000.0)


def _new_group() -> int:
    return Size.SLOTS + 1 + next(_groups) % 2**30
