"""A map, read into tiles that can be asked about."""

from collections.abc import Iterator

from . import maps

TILE = 16
ROWS = 16
WET = "~Of"


class Level:
    """The parts of a level that never change. `place` picks its scenery and its music."""

    def __init__(self, place: str, title: str, text: str) -> None:
        self.place = place
        self.title = title
        blocks = [block.split() for block in text.strip().split("\n\n")]
        self._rows = ["".join(parts) for parts in zip(*blocks, strict=True)]
        self.columns = len(self._rows[0])
        self.width = self.columns * TILE

    def tile(self, column: int, row: int) -> str:
        """The map's character. Walls stand beyond both ends, and the top and bottom rows go on for ever."""
        if not 0 <= column < self.columns:
            return "#"
        return self._rows[0 if row < 0 else row if row < ROWS else -1][column]

    def at(self, x: float, y: float) -> str:
        """The map's character under a pixel."""
        return self.tile(int(x // TILE), int(y // TILE))

    def find(self, marks: str) -> Iterator[tuple[str, int, int]]:
        """The character, column and row of every tile that is one of `marks`."""
        for row, line in enumerate(self._rows):
            for column, mark in enumerate(line):
                if mark in marks:
                    yield mark, column, row

    def feet_of(self, mark: str) -> list[tuple[int, int]]:
        """Where everything with this mark stands, in pixels."""
        return [foot_of(column, row) for _, column, row in self.find(mark)]


def foot_of(column: int, row: int) -> tuple[int, int]:
    """The middle of a tile's bottom edge. Everything in the game is placed by its feet."""
    return column * TILE + TILE // 2, (row + 1) * TILE


LEVELS = (Level("meadow", "Clover Meadow", maps.MEADOW), Level("cavern", "Echo Cavern", maps.CAVERN))
HILLTOP = Level("hilltop", "Hilltop", maps.HILLTOP)
