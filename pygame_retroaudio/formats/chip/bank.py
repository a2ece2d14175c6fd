"""Instruments by id."""

from collections.abc import Iterable, Iterator, Mapping
from os import PathLike
from typing import Any, TypeAlias

from ...errors import log
from ..jsontext import parse
from ..source import Source, StrPath
from . import checks, ranges
from .base import Document
from .instrument import Instrument

Instruments: TypeAlias = Instrument | Iterable[Instrument] | Mapping[str, Instrument] | StrPath


def checked_instruments(instruments: Instruments) -> tuple[Instrument, ...]:
    """An instrument, a list, a bank or a file of them as a tuple, with no id that means two things."""
    found: Any = instruments
    if isinstance(found, str | PathLike):
        from .reading import read  # It makes banks, so it has to be imported after this module.

        source, warn = Source.of(found, 0), log.warning
        found = read(parse(source, warn), source.name, warn)
    found = [found] if isinstance(found, Instrument) else found
    return checks.identified("instruments", found, Instrument, ranges.MAX_INSTRUMENTS)


class InstrumentBank(Mapping[str, Instrument], Document):
    """An immutable mapping of ids to instruments. In `a | b`, those of `b` win."""

    def __init__(self, instruments: Instruments = ()) -> None:
        self._by_id = {instrument.id: instrument for instrument in checked_instruments(instruments)}

    def __getitem__(self, id: str) -> Instrument:
        return self._by_id[id]

    def __iter__(self) -> Iterator[str]:
        return iter(self._by_id)

    def __len__(self) -> int:
        return len(self._by_id)

    def __or__(self, other: Instruments) -> "InstrumentBank":
        return InstrumentBank(self._by_id | InstrumentBank(other)._by_id)

    def __hash__(self) -> int:
        return hash(frozenset(self._by_id.values()))

    def __repr__(self) -> str:
        return f"InstrumentBank({list(self.values())!r})"

    def to_dict(self) -> list[dict[str, Any]]:
        """The JSON values that `save` writes: a list of instruments."""
        return [instrument.to_dict() for instrument in self.values()]
