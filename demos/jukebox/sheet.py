"""A module's or a song's notes, as one table of text for the pattern view."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache

import pygame_retroaudio as ra

Cell = tuple[str, str, str, str]
"""Note, instrument, volume and effect. Dots stand for an empty field."""

EMPTY: Cell = ("...", "..", "...", "...")
SONG_CHANNELS = ("pulse1", "pulse2", "wave", "noise")

_reader = ThreadPoolExecutor(1, "jukebox-patterns")


class Sheet(ABC):
    """An order is a place in a module's order list or in a song's sequence."""

    lengths: Sequence[int]
    """The rows at each order."""
    channels: Sequence[str]

    @abstractmethod
    def cells(self, order: int, row: int) -> Sequence[Cell]: ...

    def rows_per_beat(self, order: int) -> int:
        return 4

    def is_ready(self, order: int) -> bool:
        """Whether `cells` can answer without delay."""
        return True

    def locate(self, order: int, row: int) -> tuple[int, int] | None:
        """A row before or after its pattern is looked for in the neighbours. None is beyond the tune."""
        while row < 0 < order:
            order -= 1
            row += self.lengths[order]
        while order < len(self.lengths) and row >= self.lengths[order]:
            row -= self.lengths[order]
            order += 1
        return (order, row) if row >= 0 and order < len(self.lengths) else None


class ModuleSheet(Sheet):
    """Reading a wide pattern can take longer than a frame, so a thread reads them, one order ahead."""

    def __init__(self, module: ra.Module) -> None:
        self._read = lru_cache(maxsize=32)(lambda pattern: _reader.submit(module.cells, pattern))
        self._orders = module.orders
        self.lengths = [0 if pattern is None else module.rows(pattern) for pattern in module.orders]
        self.channels = [f"{channel + 1}" for channel in range(module.channels)]

    def cells(self, order: int, row: int) -> Sequence[Cell]:
        return self._read(self._orders[order] or 0).result()[row]

    def is_ready(self, order: int) -> bool:
        ready = self._read(self._orders[order] or 0).done()
        for pattern in self._orders[order + 1 : order + 2]:
            self._read(pattern or 0)
        return ready


class SongSheet(Sheet):
    def __init__(self, song: ra.Song) -> None:
        by_id = {pattern.id: pattern for pattern in song.patterns}
        self._patterns = [by_id[wanted] for wanted in song.sequence]
        self._numbers = {instrument.id: number for number, instrument in enumerate(song.instruments, 1)}
        self._cells: dict[str, list[dict[int, Cell]]] = {}
        self.lengths = [pattern.steps for pattern in self._patterns]
        self.channels = SONG_CHANNELS

    def cells(self, order: int, row: int) -> Sequence[Cell]:
        pattern = self._patterns[order]
        if pattern.id not in self._cells:
            channels = (getattr(pattern, channel) for channel in SONG_CHANNELS)
            self._cells[pattern.id] = [{note.step: self._cell(note) for note in notes} for notes in channels]
        return [channel.get(row, EMPTY) for channel in self._cells[pattern.id]]

    def rows_per_beat(self, order: int) -> int:
        return self._patterns[order].steps_per_beat

    def _cell(self, note: ra.Note) -> Cell:
        if note.note is None:
            return ("===", *EMPTY[1:])
        return (
            f"{note.note[:-1]:-<2}{note.note[-1]}"[:3],
            f"{self._numbers[note.instrument_id] % 256:02X}",
            "..." if note.volume is None else f"v{round(note.volume * 64):02X}",
            "sld" if note.slide_to else "arp" if note.arpeggio else "vib" if note.vibrato else "...",
        )


def sheet_of(tune: object) -> Sheet | None:
    """None for sampled music."""
    if isinstance(tune, ra.Module):
        return ModuleSheet(tune)
    return SongSheet(tune) if isinstance(tune, ra.Song) else None
