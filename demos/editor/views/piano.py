"""The computer's keys as a piano, and a small one on the screen that shows them."""

from __future__ import annotations

import pygame

import pygame_retroaudio as ra

from ...common import Colour, draw_text, palette
from ...common.widgets import Point, Widget
from ..model.chip_pages import instrument_of
from ..player import Player
from .layout import PIANO


def _row(names: str, first: int) -> dict[int, int]:
    return {getattr(pygame, f"KSCAN_{name}"): first + index for index, name in enumerate(names.split())}


# Scancodes are places on the keyboard, whatever its layout prints there. These are named as on a US one.
SEMITONES = _row("Z S X D C V G B H N J M COMMA L PERIOD SEMICOLON SLASH", 0) | _row(
    "Q 2 W 3 E R 5 T 6 Y 7 U I 9 O 0 P", 12
)
_WHITE_KEYS = [semitone for semitone in range(29) if semitone % 12 in (0, 2, 4, 5, 7, 9, 11)]
_MOUSE = -1  # in the place of a scancode
_MIDDLE_C = ra.note_to_frequency("C4")


class Piano(Widget):
    """Chip sounds are held for as long as their keys. The others play through, with their own pitch at C4."""

    def __init__(self, audio: ra.RetroAudio, player: Player) -> None:
        super().__init__(PIANO, "Piano")
        self.hint = "The bottom row of letters is a piano, and the top row is an octave higher."
        self.octave = 4
        self._player = player
        self._synth = audio.synth(ra.Instrument(), voices=10)
        # Each key's semitone, and the frequency that it started.
        self._held: dict[int, tuple[int, float]] = {}
        top = PIANO.bottom - 18
        white = {
            key: pygame.Rect(PIANO.x + 1 + 4 * index, top, 3, 18) for index, key in enumerate(_WHITE_KEYS)
        }
        black = {
            key + 1: pygame.Rect(box.x + 2, top, 3, 11)
            for key, box in white.items()
            if key + 2 in white and key + 1 not in white
        }
        self._keys = white | black

    def key_down(self, scancode: int) -> None:
        if scancode in SEMITONES:
            self._start(scancode, SEMITONES[scancode])

    def key_up(self, scancode: int = _MOUSE) -> None:
        if scancode in self._held:
            _, frequency = self._held.pop(scancode)
            if all(frequency != other for _, other in self._held.values()):
                self._synth.note_off(frequency)

    def adjust(self, step: int) -> bool:
        self.octave = min(max(self.octave + step, 1), 7)
        return True

    def press(self, position: Point) -> None:
        if under := [key for key, box in self._keys.items() if box.inflate(1, 0).collidepoint(position)]:
            self._start(_MOUSE, under[-1])

    def draw(self, canvas: pygame.Surface, accent: Colour, focused: bool) -> None:
        colour = accent if focused else palette.GREY
        draw_text(canvas, f"Piano from C{self.octave}", (PIANO.x + 1, PIANO.y + 1), colour)
        held = [semitone for semitone, _ in self._held.values()]
        for key, box in self._keys.items():
            colour = palette.MIST if key in _WHITE_KEYS else palette.INK
            canvas.fill(palette.GOLD if key in held else colour, box)

    def _start(self, scancode: int, semitone: int) -> None:
        self.key_up(scancode)
        ratio = 2 ** (self.octave - 4 + semitone / 12)
        self._held[scancode] = semitone, _MIDDLE_C * ratio
        self._player.stop()
        sound = self._player.take.sound
        if isinstance(sound, ra.Sfx | ra.Instrument):
            self._synth.instrument = instrument_of(sound)
            self._synth.note_on(_MIDDLE_C * ratio)
        else:
            self._player.play_note(ratio)
