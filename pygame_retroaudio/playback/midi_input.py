"""Plays a synth from whatever a game gets from a MIDI keyboard."""

from numbers import Integral
from typing import TYPE_CHECKING, Any

import pygame

from ..arguments import wrong_type
from ..errors import ArgumentError
from ..formats.tune.events import WHEEL_SEMITONES, Kind, key_frequency
from ..formats.tune.interpreter import CONTROL, FULL_GAIN, VOLUME, Interpreter
from .synth_notes import SynthNotes

if TYPE_CHECKING:
    from .synth import Synth

_WANTED = "a pygame.midi event, what pygame.midi.Input.read() gives, a mido message or [status, data1, data2]"
_DEEPEST = 3  # a list of events, each of which is a message and its time


class Keyboard:
    """The controllers of a synth's keyboard. All the channels that it follows count as one."""

    def __init__(self, notes: SynthNotes) -> None:
        self._notes = notes
        self._interpreter = Interpreter()
        # The volume starts at its top, where the synth is as loud as without a keyboard.
        self._interpreter.message(0.0, CONTROL, VOLUME, 127)

    def play(self, synth: "Synth", given: Any, channel: int | None) -> None:
        for status, first, second in _messages(given):
            if channel in (None, status & 0x0F):
                for _, kind, _, key, value, _ in self._interpreter.message(0.0, status & 0xF0, first, second):
                    self._perform(synth, kind, key, value)

    def _perform(self, synth: "Synth", kind: int, key: int, value: float) -> None:
        match kind:
            case Kind.NOTE_ON:
                synth.note_on(key_frequency(key), value)
            case Kind.NOTE_OFF:
                synth.note_off(key_frequency(key))
            case Kind.BEND:
                synth.bend = value
            case Kind.PEDAL:
                synth.sustain = bool(value)
            case Kind.MODULATION:
                self._notes.set_modulation(value * WHEEL_SEMITONES)
            case Kind.GAIN:
                self._notes.set_volume(value / FULL_GAIN)
            case Kind.PAN:
                self._notes.set_pan(value)
            case Kind.ALL_NOTES_OFF if value:
                synth.stop()
            case Kind.ALL_NOTES_OFF:
                synth.note_off()


def _messages(given: Any, depth: int = 1) -> list[tuple[int, int, int]]:
    """Status and two data bytes, for each message. Events of other types have none."""
    if isinstance(given, pygame.event.EventType):
        if given.type != pygame.MIDIIN:
            return []
        return [_checked([getattr(given, name, None) for name in ("status", "data1", "data2")])]
    if callable(getattr(given, "bytes", None)):
        return [] if getattr(given, "is_meta", False) else [_checked(given.bytes())]
    if not isinstance(given, list | tuple | bytes | bytearray) or depth > _DEEPEST:
        raise wrong_type("event", given, _WANTED)
    if given and isinstance(given[0], Integral):
        return [_checked(given)]
    if len(given) == 2 and isinstance(given[1], int | float):
        given = given[:1]
    return [message for item in given for message in _messages(item, depth + 1)]


def _checked(message: Any) -> tuple[int, int, int]:
    """Its first three bytes. A channel message has no more."""
    values = [*message[:3], 0, 0, 0][:3]
    for value in values:
        if isinstance(value, bool) or not isinstance(value, Integral):
            raise wrong_type("a byte of a MIDI message", value, "a whole number")
        if not 0 <= int(value) <= 255:
            raise ArgumentError("a byte of a MIDI message is out of range; use 0 to 255")
    status, first, second = map(int, values)
    return status, min(first, 127), min(second, 127)
