"""The voices that a live synth has started, and the controls that they share."""

import itertools
import math

from ..formats.chip import Instrument
from ..kernel.shared.protocol import Size, SoundType
from ..kernel.synth.score import join_family
from ..synthesis.chip import held_note_score
from .bridge.voice_table import VoiceHandle, VoiceTable
from .timing import When

_groups = itertools.count()


class SynthNotes:
    """Each pitch is a group of the kernel's voices, and the family is a group that stands for them all."""

    def __init__(self, table: VoiceTable, bus: int, size: int) -> None:
        self.size = size
        self.bend = 0.0
        self._table = table
        self._bus = bus
        self._family = _new_group()
        self._groups: dict[int, int] = {}
        self._voices: list[VoiceHandle] = []
        self._releases: list[VoiceHandle] = []
        self._modulation = self._pan = 0.0
        self._volume = 1.0
        self._pedal_moves = 0

    @property
    def playing(self) -> bool:
        return any(voice.playing for voice in self._voices)

    @property
    def sustain(self) -> bool:
        return self._pedal_moves % 2 == 1

    def start(
        self, instrument: Instrument, frequency: float, level: float, delay: float, at: When
    ) -> VoiceHandle:
        score = held_note_score(instrument, frequency, level)
        join_family(score, self._family, self.size)
        with self._table.bridge:
            group = self._group(frequency)
            note = VoiceHandle(
                self._table, self._volume, self._pan, bus=self._bus, group=group, at=at, delay=delay
            )
            self._voices = [*(other for other in self._voices if other.playing), note]
            started = self._table.start(note, SoundType.SCORE, score, instrument)
            if self.bend or self._modulation or self.sustain:
                note.steer(self.bend, self._modulation, self._pedal_moves, 1 + self.sustain)
            return started

    def release(self, frequency: float | None, delay: float, at: When) -> None:
        """With None, every note."""
        with self._table.bridge:
            group = self._family if frequency is None else self._group(frequency)
            release = VoiceHandle(self._table, bus=self._bus, group=group, at=at, delay=delay)
            if self._table.bridge.closed:
                return
            self._releases = [*(other for other in self._releases if other.playing), release]
            self._table.start(release, SoundType.NOTE_RELEASE, None, None)
            if not release.playing:
                self.stop()  # in a flood, better early than never

    def stop(self) -> None:
        with self._table.bridge:
            for voice in self._voices + self._releases:
                voice.stop(0.0)

    def set_sustain(self, down: bool) -> None:
        with self._table.bridge:
            if down != self.sustain:
                self._pedal_moves = (self._pedal_moves + 1) % 2**30
                # A later bend must not replace this command, or it would pass a note-off that came between.
                self._steer(detail=1 + down)

    def set_bend(self, semitones: float) -> None:
        self.bend = semitones
        self._steer()

    def set_modulation(self, semitones: float) -> None:
        self._modulation = semitones
        self._steer()

    def set_volume(self, volume: float) -> None:
        self._volume = volume
        for voice in self._voices:
            voice.fade_to(volume, 0.0)

    def set_pan(self, pan: float) -> None:
        self._pan = pan
        for voice in self._voices:
            voice.set_pan(pan)

    def _group(self, frequency: float) -> int:
        """Pitches are the same if they round to the same cent."""
        cents = round(1200 * math.log2(frequency / 440))
        return self._groups.setdefault(cents, _new_group())

    def _steer(self, detail: int = 0) -> None:
        """Within a batch, a command replaces only an earlier one that has the same `detail`."""
        with self._table.bridge:
            for voice in self._voices:
                voice.steer(self.bend, self._modulation, self._pedal_moves, detail)


def _new_group() -> int:
    return Size.SLOTS + 1 + next(_groups) % 2**30
