"""Instruments by id."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TypeAlias

from . import checks, ranges
from .base import Document
from .instrument import Instrument

Instruments: TypeAlias = Iterable[Instrument] | Mapping[str, Instrument]


def checked_instruments(instruments: Instruments) -> tuple[Instrument, ...]:
    """A list or a bank of instruments as a tuple, with no id that means two things."""
    return checks.identified("instruments", instruments, Instrument, ranges.MOST_INSTRUMENTS)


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
