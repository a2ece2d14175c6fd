"""What libopenmpt and libxmp have in common, as the rest of the package sees them."""

import ctypes
import weakref
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any, Literal, NamedTuple, Protocol, TypeAlias

from ..errors import ArgumentError

Kind: TypeAlias = Literal["openmpt", "xmp"]


class Cell(NamedTuple):
    """What one channel does on one row of a module, as a tracker shows it. Dots stand for an empty field.

    `str(cell)` joins the four, as in "C-5 01 v40 A0F".
    """

    note: str = "..."
    """The note and its octave, such as "C-5" or "F#4", or a mark that ends the note before."""
    instrument: str = ".."
    """The number of the instrument or sample, in hexadecimal, such as "01"."""
    volume: str = "..."
    """The volume column: a letter for its command and a hexadecimal value, such as "v40"."""
    effect: str = "..."
    """The effect column: a letter or digit for its command and a hexadecimal value, such as "A0F"."""

    def __str__(self) -> str:
        return " ".join(self)


Cells: TypeAlias = tuple[tuple[Cell, ...], ...]


class Position(NamedTuple):
    order: int
    row: int


class SubsongInfo(NamedTuple):
    title: str
    duration: float


@dataclass(frozen=True)
class ModuleMetadata:
    """What a library says of a file. The text is as it gave it, control characters and all."""

    title: str
    format: str
    message: str
    channels: int
    instruments: Sequence[str]
    samples: Sequence[str]
    rows: Sequence[int]
    """The length of each pattern."""
    subsongs: Sequence[SubsongInfo]


class Player(Protocol):
    """One library instance at the start of a subsong, set to loop.

    The game side may seek it until the kernel has it. From then on only the kernel touches it, and
    it must stay referenced until the kernel releases it.
    """

    kind: Kind
    rate: int
    """The rate that it renders at, which is the one asked for if the library allows."""
    gain: float
    """What to multiply its output by, with 16-bit samples taken as -1..1."""
    duration: float
    loop_start: float
    """Where in the subsong it goes on after the end."""
    time_factor: float
    """libxmp's tempo factor for normal speed; it scales time, so twice this is half speed."""
    addresses: dict[str, int]
    """The instance and the C functions that the kernel calls on it."""
    begun_row: int
    """The row that a seek has played part or all of, so that its beat has passed; or -1."""

    @property
    def place(self) -> Position:
        """Where it is now."""

    def seek(self, seconds: float, gains: Sequence[float] = ()) -> float:
        """Moves to a time before the end, and returns the time reached.

        `gains` are the channels' levels. They shape the tick that the seek lands in, which is under
        way before the kernel can set them.
        """

    def seek_row(self, order: int, row: int) -> float:
        """Moves to the nearest row of that order that is ever played, and returns its time."""

    def close(self) -> None:
        """Frees the instance, as collecting the player would."""


class ModuleFile(Protocol):
    """A file that one library has accepted. Each call makes its own instance, so any thread may call."""

    kind: Kind
    data: bytes
    metadata: ModuleMetadata

    def orders(self, subsong: int) -> Sequence[int]:
        """The order list that a subsong plays from. A marker is a number that no pattern has."""

    def cells(self, pattern: int) -> Cells:
        """The rows of a pattern."""

    def open(self, sample_rate: int, subsong: int) -> Player:
        """A new player."""


class RefusedError(Exception):
    """A library will not load the data."""

    def __init__(self, recognised: bool) -> None:
        self.recognised = recognised


def unplayed(order: int) -> ArgumentError:
    """The error for a seek to an order that the subsong never reaches."""
    return ArgumentError(f"order {order} is not part of this subsong; give one that it plays")


def bind(library: ctypes.CDLL, signatures: Mapping[str, Sequence[Any]], slow: Collection[str]) -> Any:
    """The functions in `signatures` (result type first), named without their library's prefix.

    Only the slow ones give up the GIL. The rest are called thousands of times in a row, and each
    call would have to win it back from a busy game.
    """
    functions = {}
    for symbol, types in signatures.items():
        name = symbol.split("_", 1)[1].removeprefix("module_")
        prototype = ctypes.CFUNCTYPE if name in slow else ctypes.PYFUNCTYPE
        functions[name] = prototype(*types)((symbol, library))
    return SimpleNamespace(**functions)


def address(function: Any) -> int:
    """Where a C function is."""
    return ctypes.cast(function, ctypes.c_void_p).value or 0


def freed_with(owner: object, free: Callable[[int], None], handle: int) -> Callable[[], object]:
    """Frees `handle` once: when the result is called, or when `owner` is collected."""
    finalizer = weakref.finalize(owner, free, handle)
    # The audio thread may still be playing it while the interpreter exits.
    finalizer.atexit = False
    return finalizer
