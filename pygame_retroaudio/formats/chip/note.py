"""One note of a pattern."""

from collections.abc import Collection, Sequence

from ...errors import ArgumentError
from .bounds import MAX_STEPS
from .reading import Given, JsonPlace
from .rules import ARPEGGIO, FLAG, LEVEL, NOTE_NAME, TEXT, number, optional, unknown_id, whole_number
from .value import Value, chip_type, declare


@chip_type()
class Note(Value):
    """One note of a `Pattern`, or the end of the note before it.

    Each argument is also an attribute.

    Args:
        step: The step of the pattern on which it starts, counted from 0.
        note: Its name, such as "C4" or "F#5". None plays nothing, and lets go of the channel's note.
        instrument_id: The `id` of the `Instrument` that plays it. Any instrument can play in any channel.
        duration: How many steps it is held for, which may reach into later patterns. With None it lasts until
            the channel's next note or the end of the pattern.
        volume: From 0 to 1, in place of the instrument's. None keeps the instrument's.
        slide_to: The name of a note to glide to, in the instrument's `slide_time` or else over this note's
            length. None adds no glide.
        vibrato: False turns the instrument's vibrato off. True uses it, or half a semitone at 6 Hz if it has
            none. None leaves it as it is.
        arpeggio: Up to 32 distances in semitones, in place of the instrument's arpeggio. An empty list turns
            it off, and None keeps it.
    """

    step: int = declare(whole_number())
    note: str | None = declare(optional(NOTE_NAME))
    instrument_id: str = declare(TEXT, default="")
    duration: float | None = declare(optional(number(0, MAX_STEPS)), default=None)
    volume: float | None = declare(optional(LEVEL), default=None)
    slide_to: str | None = declare(optional(NOTE_NAME), default=None, key="effects.slideToNote")
    vibrato: bool | None = declare(optional(FLAG), default=None, key="effects.vibrato")
    arpeggio: Sequence[float] | None = declare(optional(ARPEGGIO), default=None, key="effects.arpeggio")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.step < 0:
            raise ArgumentError("step: it is negative; count steps from 0")


def read_notes(
    listed: list[Given], place: JsonPlace, steps: int, known: Collection[str] | None
) -> list[Note]:
    """One channel of a pattern. Its notes may play only `known` instruments, or any if that is None."""
    by_step: dict[int, Note] = {}
    for index, given in enumerate(listed):
        note = _read_note(given, place.at(index), known)
        if note.step >= steps:
            place.at(index, "step").warn(
                f"{note.step} is past the last step, {steps - 1}; the note is ignored"
            )
        elif by_step.setdefault(note.step, note) is not note:
            place.at(index, "step").warn(f"step {note.step} already has a note; this one is ignored")
    return list(by_step.values())


def _read_note(given: Given, place: JsonPlace, known: Collection[str] | None) -> Note:
    if given.setdefault("note", None) is not None:
        if "instrument_id" not in given:
            raise place.error("'instrumentId' is missing; add it")
        if known is not None and given["instrument_id"] not in known:
            raise place.at("instrumentId").error(unknown_id("instrument", given["instrument_id"], known))
    if "slide_to" in given:
        # Checked here, so that a message has the file's name for the field.
        place.make(NOTE_NAME.check, "effects.slideToNote", given["slide_to"])
    return place.make(Note, **given)
