"""Runs a channel's commands, which gives its notes."""

from fractions import Fraction
from functools import lru_cache
from typing import Any

from .commands import DEFAULTS, Command, Define, Play, Repeat, Set
from .effects import EFFECT_READERS
from .notes import FULL_LEVEL, NO_GLIDE, TICKS_PER_BEAT, Curve, Note


def perform(channel: Repeat) -> tuple[list[Note], list[Note]]:
    """The notes that play once, and those that then repeat for ever."""
    performer = _Performer()
    intro: list[Note] = []
    endless = performer.run(channel.body, intro)
    if endless is None:
        return intro, []
    # A pass can start with settings that the one before it left. Within a few passes they are all alike.
    passes: list[list[Note]] = []
    before = None
    while before != (state := performer.state()):
        before = state
        passes.append([])
        inner = performer.run(endless.body, passes[-1])
        if inner is not None:
            intro += passes.pop()
            endless, before = inner, None
    loop = passes[-1]
    while passes and passes[-1] == loop:
        passes.pop()
    return intro + [note for notes in passes for note in notes], loop


class _Performer:
    def __init__(self) -> None:
        self._settings = dict(DEFAULTS)
        self._slots: dict[tuple[str, int], Any] = {}
        self._effects: dict[str, Any] = dict.fromkeys(EFFECT_READERS)
        self._last_pitch: float | None = None

    def state(self) -> object:
        return dict(self._settings), dict(self._slots), dict(self._effects), self._last_pitch

    def run(self, commands: list[Command], notes: list[Note]) -> Repeat | None:
        """Adds to `notes`. It stops at an endless repeat, and returns that."""
        for command in commands:
            match command:
                case Play():
                    notes.append(self._note(command))
                case Set(name, slot) if name in self._effects:
                    self._effects[name] = self._slots.get((name, slot))
                case Set(name, value):
                    self._settings[name] = value
                case Define(name, slot, effect):
                    self._slots[name, slot] = effect
                case Repeat(times=None):
                    return command
                case Repeat(times=int(times)):
                    for _ in range(times):
                        if endless := self.run(command.body, notes):
                            return endless
        return None

    def _note(self, play: Play) -> Note:
        settings = self._settings
        tick_seconds = _tick_seconds(settings["T"])
        if play.key is None:
            return Note(tick_seconds, play.ticks)
        if play.gate is not None:
            settings["Q"] = play.gate
        pitch = play.key + settings["K"] + settings["Y"] / 100
        glide = self._glide(pitch, play.ticks)
        self._last_pitch = pitch
        return Note(
            tick_seconds,
            play.ticks,
            held_ticks=play.ticks * settings["Q"] / 100,
            pitch=pitch,
            tone=settings["@"],
            volume=settings["V"] / 127,
            envelope=self._effects["@ENV"] or FULL_LEVEL,
            vibrato=self._effects["@VIB"],
            glide=glide,
        )

    def _glide(self, pitch: float, note_ticks: int) -> Curve:
        if self._effects["@GLI"] is None:
            return NO_GLIDE
        semitones, ticks = self._effects["@GLI"]
        if semitones is None:
            semitones = 0.0 if self._last_pitch is None else self._last_pitch - pitch
        if ticks is None:
            ticks = note_ticks
        return ((0, semitones), (ticks, 0.0)) if semitones and ticks else NO_GLIDE


@lru_cache(maxsize=256)
def _tick_seconds(tempo: int) -> Fraction:
    return Fraction(60, tempo * TICKS_PER_BEAT)
