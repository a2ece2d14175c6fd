"""Instruments by id."""

from collections.abc import Iterable, Iterator, Mapping
from os import PathLike
from typing import Any, TypeAlias

from ...arguments import choice
from ...errors import ArgumentError, ArgumentTypeError, FormatError, log
from ..jsontext import parse
from ..source import Source, StrPath
from .bounds import MAX_INSTRUMENTS
from .document import Document, read_document
from .instrument import Instrument, read_instrument
from .reading import ChipFile, Given, JsonPlace
from .rules import list_with_ids

Instruments: TypeAlias = Instrument | Iterable[Instrument] | Mapping[str, Instrument] | StrPath

_LIST = list_with_ids(Instrument, MAX_INSTRUMENTS)


def checked_instruments(instruments: Instruments) -> tuple[Instrument, ...]:
    """An instrument, a list, a bank or a file of them as a tuple, with no id that means two things."""
    found = _load(instruments) if isinstance(instruments, str | PathLike) else instruments
    checked: tuple[Instrument, ...] = _LIST.check(
        "instruments", [found] if isinstance(found, Instrument) else found
    )
    return checked


INSTRUMENTS = _LIST._replace(check=lambda _, instruments: checked_instruments(instruments))


class InstrumentBank(Mapping[str, Instrument], Document):
    """A set of instruments, which works like a read-only dict from each one's `id` to the `Instrument`.

    `a | b` merges two banks, and where both have an id, that of `b` wins.

    Args:
        instruments: A list of up to 1024 instruments, one instrument, another bank, or the path of a file of
            instruments.

    Raises:
        ArgumentError: Two different instruments have the same id.
    """

    def __init__(self, instruments: Instruments = ()) -> None:
        self._by_id = {instrument.id: instrument for instrument in checked_instruments(instruments)}

    @classmethod
    def preset(cls, name: str) -> "InstrumentBank":
        """Returns a ready-made bank in the style of a sound chip.

        Both banks have the same ids: "lead", "soft", "pluck", "pad" and "bass"; the chords "major" and
        "minor"; and the drums "kick", "snare", "hat", "tom" and "crash", which are tuned to be played at C4.

        Args:
            name: "nes", or "sid" for the Commodore 64's chip.

        Example:
            audio.play(ra.InstrumentBank.preset("sid")["bass"].sfx("A1"))
        """
        from .preset_banks import BANKS

        return cls(BANKS[choice("name", name, BANKS)])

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
        """Returns the data that `save()` writes as JSON: a list with a dict for each instrument."""
        return [instrument.to_dict() for instrument in self.values()]

    @staticmethod
    def _read(file: ChipFile) -> "InstrumentBank":
        return file.read(InstrumentBank, _read_bank, INSTRUMENTS)


def read_instruments(owner: Given, place: JsonPlace) -> tuple[Instrument, ...]:
    """The "instruments" of a song or a project."""
    listed = enumerate(owner.get("instruments", ()))
    built = [read_instrument(given, place.at("instruments", index)) for index, given in listed]
    return place.make(checked_instruments, built)


def _read_bank(listed: list[Given], place: JsonPlace) -> InstrumentBank:
    for index, given in enumerate(listed):
        if "id" not in given:
            raise place.at(index).error("'id' is missing; a list holds instruments, each with an id")
    built = [read_instrument(given, place.at(index)) for index, given in enumerate(listed)]
    try:
        return InstrumentBank(built)
    except ArgumentError as error:
        raise FormatError(f"{place.file}: {place.path}{str(error).removeprefix('instruments')}") from None


def _load(path: StrPath) -> Instrument | InstrumentBank:
    source = Source.of(path, 0)
    file = ChipFile(parse(source, log.warning), source.name, log.warning)
    if file.kind() == "Instrument":
        return read_document(Instrument, file)
    if file.kind() == "InstrumentBank":
        return read_document(InstrumentBank, file)
    raise ArgumentTypeError(f"instruments must be a list, not {file.kind()}")
