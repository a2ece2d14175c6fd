"""Tracker modules: MOD, S3M, XM, IT and whatever else libopenmpt or libxmp reads."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from ..arguments import integer
from ..errors import FormatError, LimitError, RetroAudioError, UnsupportedError, log
from ..native import openmpt_api, xmp_api
from ..native.openmpt import OpenmptFile
from ..native.tracker import Cells, ModuleFile, ModuleMetadata, Player, RefusedError
from ..native.xmp import XmpFile
from ..text import printable
from .common import NeverCopied
from .loadable import Loadable
from .module_length import has_signature, is_cut_short
from .sampled.kinds import unknown_kind_error
from .source import Source, Warn

_INSTALL = (
    "install libopenmpt (Debian and Ubuntu: apt install libopenmpt0; macOS: brew install libopenmpt;"
    " Windows: put libopenmpt.dll beside the game)"
)
_CACHED_PATTERNS = 16
# libopenmpt takes some packed files for these, since a packer may leave much of the header as it was.
_GUESSED_FORMATS = ("MOD", "STK")
_FileType: TypeAlias = Callable[[bytes], ModuleFile]


class Subsong(NamedTuple):
    """One of the separate songs in a module, from `Module.subsongs`."""

    name: str
    """Its name, or "". Few formats give names."""
    duration: float
    """The seconds in one pass through it."""


@dataclass(frozen=True, eq=False, repr=False)
class Module(Loadable, NeverCopied):
    """Music from a tracker: a MOD, S3M, XM, IT or similar file, which holds both notes and sounds.

    Get one from `Module.load()`, and give it to `audio.music.play()`, or to `audio.play()` as an effect. It
    never changes, and can play any number of times at once.

    Its notes are in patterns. A pattern is a grid, with a row for each moment and a column for each channel,
    and `orders` lists the patterns in playing order. See docs/modules.md.
    """

    title: str
    """The title in the file, or ""."""
    format: str
    """The kind of file, such as "MOD", "S3M", "XM" or "IT"."""
    tracker: str
    """The library that read it, "openmpt" or "xmp". That one plays it, on any engine."""
    message: str
    """The text that its composer left in the file, or "". It may have many lines."""
    channels: int
    """How many channels it has. Each is a column of its patterns."""
    patterns: int
    """How many patterns it has. They count from 0."""
    instruments: tuple[str, ...]
    """The names of its instruments. Formats that play samples directly, such as MOD, have none."""
    samples: tuple[str, ...]
    """The names of the recorded sounds in it."""
    orders: tuple[int | None, ...]
    """The number of the pattern at each place in the song, or None where the list has a separator."""
    subsongs: tuple[Subsong, ...]
    """The separate songs in the file, each with a `name` and a `duration`. There is at least one."""
    _name: str
    _reader: ModuleFile
    _cells: Callable[[int], Cells]

    @property
    def duration(self) -> float:
        """The seconds in one pass through the first subsong."""
        return self.subsongs[0].duration

    def rows(self, pattern: int) -> int:
        """Returns how many rows a pattern has.

        Args:
            pattern: The pattern's number, from 0 to `patterns` - 1.
        """
        return self._reader.metadata.rows[integer("pattern", pattern, 0, self.patterns - 1)]

    def cells(self, pattern: int) -> Cells:
        """Returns a pattern's notes as text, to show them as a tracker does.

        The first call for a pattern takes a few milliseconds, and the last 16 patterns are kept. Any thread
        may call it.

        Args:
            pattern: The pattern's number, from 0 to `patterns` - 1. `audio.music.pattern` is the one that is
                playing.

        Returns:
            Tuples that are indexed `[row][channel]`. Each cell has a `note`, an `instrument`, a `volume` and
            an `effect`, and `str(cell)` joins them.
        """
        with _reloading(self):
            return self._cells(integer("pattern", pattern, 0, self.patterns - 1))

    def __repr__(self) -> str:
        return f"<Module {self.title!r}: {self.format}, {self.channels} channels, {self.duration:.1f} s>"

    def __reduce__(self) -> tuple[Callable[[str, bytes, str], "Module"], tuple[str, bytes, str]]:
        return _unpickle, (self._name, self._reader.data, self.tracker)


def open_player(module: Module, sample_rate: int, subsong: int) -> Player:
    """A new library instance at the start of a subsong."""
    with _reloading(module):
        return module._reader.open(sample_rate, integer("subsong", subsong, 0, len(module.subsongs) - 1))


def orders_of(module: Module, subsong: int) -> tuple[int | None, ...]:
    """Like `Module.orders`. The subsongs of an MPTM can each have an order list of their own."""
    with _reloading(module):
        return _orders(module._reader, subsong) if subsong else module.orders


@contextmanager
def _reloading(module: Module) -> Iterator[None]:
    try:
        yield
    except RefusedError:
        # The library has loaded these very bytes before, so nothing else can have gone wrong.
        raise LimitError(
            f"{module._name}: there is not enough memory to open it; free other assets"
        ) from None


def read_module(source: Source, tracker: str, max_bytes: int, warn: Warn = log.warning) -> Module:
    """Loads a module with the library that `tracker` names; "auto" tries libopenmpt and then libxmp."""
    data = source.read(max_bytes, "use a smaller file, or raise Limits(module_bytes=...) if it is a module")
    name = source.name
    file_types = _file_types(name, tracker)
    xmp_format = xmp_api.identify(data)
    packed = xmp_api.is_packer(xmp_format) and _loads_in_pygame(data)
    cut_short = not packed and is_cut_short(data)
    # libopenmpt makes something of almost any fragment, so the test is whether pygame would play it.
    if cut_short and not _loads_in_pygame(data):
        raise FormatError(f"{name}: the module is cut short or damaged; get a whole copy of the file")
    module = _first_module(name, data, tracker, file_types)
    if packed and module.tracker == "openmpt" and module.format in _GUESSED_FORMATS:
        if tracker == "auto":
            return _first_module(name, data, tracker, [XmpFile, OpenmptFile])
        warn(
            f"{name}: libopenmpt reads this {xmp_format} file as a plain MOD, which may sound wrong; use tracker='auto'"
        )
    if cut_short:
        warn(
            f"{name}: the module is cut short, so some of its sound is missing; get a whole copy of the file"
        )
    if module.tracker == "xmp" and _openmpt_format(data):
        warn(f"{name}: libxmp reads this MPTM as a plain IT, which may sound wrong; {_to_openmpt()}")
    return module


def _unpickle(name: str, data: bytes, tracker: str) -> Module:
    """Pickles refer to this by name. The library that played the module is tried first."""
    file_types = _file_types(name, "auto")
    if tracker == "xmp":
        file_types.reverse()
    return _first_module(name, data, "auto", file_types)


def _first_module(name: str, data: bytes, tracker: str, file_types: list[_FileType]) -> Module:
    """The module as read by the first library that finds music in it."""
    recognised, loaded = has_signature(data), False
    for file_type in file_types:
        try:
            file = file_type(data)
            if _has_music(file.metadata):
                return _module(name, file)
            loaded = True
        except RefusedError as refusal:
            recognised |= refusal.recognised
    if loaded:
        raise FormatError(f"{name}: the module has no music that can be played; check its order list")
    raise _refusal(name, data, tracker, recognised)


def _loads_in_pygame(data: bytes) -> bool:
    """pygame plays modules with libxmp. One that was built with another library is assumed to play it."""
    try:
        if xmp_api.functions():
            xmp_api.Context(data).close()
    except RefusedError:
        return False
    return True


def _file_types(name: str, tracker: str) -> list[_FileType]:
    file_types: list[_FileType] = []
    if tracker != "xmp" and openmpt_api.functions():
        file_types.append(OpenmptFile)
    if tracker != "openmpt" and xmp_api.functions():
        file_types.append(XmpFile)
    if file_types:
        return file_types
    if tracker == "openmpt":
        raise UnsupportedError(f"{name}: libopenmpt is not installed; {_INSTALL}, or use tracker='auto'")
    remedy = "install pygame-ce 2.5.4 or later from its wheel"
    remedy += "" if tracker == "xmp" else f", or {_INSTALL}"
    raise UnsupportedError(f"{name}: it may be a module, and this pygame has no libxmp to read it; {remedy}")


def _refusal(name: str, data: bytes, tracker: str, recognised: bool) -> RetroAudioError:
    only_openmpt = _openmpt_format(data)
    if only_openmpt and (tracker == "xmp" or not openmpt_api.functions()):
        return UnsupportedError(f"{name}: libxmp cannot read this {only_openmpt} module; {_to_openmpt()}")
    if recognised:
        return FormatError(f"{name}: the module is damaged; get a new copy, or save it again from a tracker")
    return unknown_kind_error(name)


def _to_openmpt() -> str:
    return "use libopenmpt, with tracker='auto'" if openmpt_api.functions() else _INSTALL


def _openmpt_format(data: bytes) -> str | None:
    """The name of the format, if it is one that takes libopenmpt to read in full."""
    made_with = int.from_bytes(data[40:42], "little")
    if data.startswith(b"tpm.") or (data.startswith(b"IMPM") and 0x889 <= made_with <= 0xFFF):
        return "MPTM"
    return "MO3" if data.startswith(b"MO3") else None


def _has_music(metadata: ModuleMetadata) -> bool:
    return bool(
        metadata.channels and metadata.rows and metadata.subsongs and 0 < metadata.subsongs[0][1] < math.inf
    )


def _module(name: str, file: ModuleFile) -> Module:
    metadata = file.metadata
    return Module(
        title=_line(metadata.title),
        format=_line(metadata.format),
        tracker=file.kind,
        message="\n".join(map(_line, metadata.message.splitlines())).rstrip(),
        channels=metadata.channels,
        patterns=len(metadata.rows),
        instruments=tuple(map(_line, metadata.instruments)),
        samples=tuple(map(_line, metadata.samples)),
        orders=_orders(file, 0),
        subsongs=tuple(Subsong(_line(title), duration) for title, duration in metadata.subsongs),
        _name=name,
        _reader=file,
        _cells=lru_cache(_CACHED_PATTERNS)(file.cells),
    )


def _orders(file: ModuleFile, subsong: int) -> tuple[int | None, ...]:
    orders = [pattern if 0 <= pattern < len(file.metadata.rows) else None for pattern in file.orders(subsong)]
    while orders and orders[-1] is None:
        orders.pop()
    return tuple(orders)


def _line(text: str) -> str:
    return printable(text).rstrip()
