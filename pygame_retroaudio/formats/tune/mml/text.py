"""A channel's text, which knows where each character was written, and a cursor that reads it."""

import re
import unicodedata
from bisect import bisect_right
from typing import NamedTuple

from ....errors import FormatError
from ....text import printable

LINE_BREAK = re.compile(r"\r\n|\r|\n")

_SPACE = re.compile(r"[\s\ufeff]*")
_NUMBER = re.compile(r"-?[0-9]+")
_MOST_DIGITS = 18
_SHOWN_EACH_SIDE = 36


class Passage(NamedTuple):
    """The part of a line that is music: `line[start:end]`."""

    line_number: int
    line: str
    start: int
    end: int


class ChannelText:
    def __init__(self, origin: str, number: int, name: str, passages: list[Passage], in_file: bool) -> None:
        self.name = name
        self.label = printable(repr(name)) if name else f"channel {number}"
        """What messages call it."""
        self.text = "\n".join(passage.line[passage.start : passage.end] for passage in passages)
        self._origin = origin
        self.in_file = in_file
        self._passages = passages
        self._offsets = [0]
        for passage in passages[:-1]:
            self._offsets.append(self._offsets[-1] + passage.end - passage.start + 1)

    @classmethod
    def of_string(cls, text: str, number: int) -> "ChannelText":
        lines = enumerate(LINE_BREAK.split(text), 1)
        return cls("MML", number, "", [Passage(at, line, 0, len(line)) for at, line in lines], in_file=False)

    def message(self, index: int, problem: str) -> str:
        """One line that gives the place of `text[index]`, and the problem."""
        passage, column = self._find(index)
        place = [] if self.in_file else [self.label]
        if self.in_file or len(self._passages) > 1:
            place.append(f"line {passage.line_number}")
        return f"{self._origin}: {', '.join(place)}, column {column + 1}: {problem}"

    def pointed_message(self, index: int, problem: str) -> str:
        """The message, and under it the line with a caret."""
        passage, column = self._find(index)
        return f"{self.message(index, problem)}\n{excerpt(passage.line, column)}"

    def _find(self, index: int) -> tuple[Passage, int]:
        found = bisect_right(self._offsets, index) - 1
        passage = self._passages[found]
        return passage, passage.start + index - self._offsets[found]


def excerpt(line: str, column: int) -> str:
    """Two lines: the text near a column, and a caret under that column."""
    start, end = max(column - _SHOWN_EACH_SIDE, 0), column + _SHOWN_EACH_SIDE
    before = ("..." if start else "") + printable(line[start:column])
    after = printable(line[column:end]) + ("..." if end < len(line) else "")
    width = sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in before)
    return f"    {before}{after}".rstrip() + f"\n    {' ' * width}^"


class Cursor:
    """Reads commands in either case. It always rests on the next character that is not a space."""

    def __init__(self, channel: ChannelText, footnote: str = "") -> None:
        self._channel = channel
        self._text = channel.text
        self._footnote = footnote
        self.index = 0
        self.next = ""
        """The character at `index`, in upper case; or "" at the end."""
        self._end_of_last = 0
        self.skip(0)

    def skip(self, count: int = 1) -> None:
        self._end_of_last = self.index + count
        spaces = _SPACE.match(self._text, self._end_of_last)
        self.index = spaces.end() if spaces else self._end_of_last
        letter = self._text[self.index : self.index + 1]
        self.next = letter.upper() if letter.isascii() else letter

    def take(self, word: str) -> bool:
        """Moves past `word` if it comes next."""
        found = self.next == word[0] and self._text[self.index : self.index + len(word)].upper() == word
        if found:
            self.skip(len(word))
        return found

    def expect(self, sign: str, remedy: str) -> None:
        if not self.take(sign):
            raise self.missing(f"a '{sign}' is missing; {remedy}")

    @property
    def at_digit(self) -> bool:
        return "0" <= self.next <= "9"

    def number(self, what: str, low: int, high: int) -> int:
        """The whole number that must come next. `what` names it for messages."""
        remedy = f"write a whole number from {low} to {high}"
        match = _NUMBER.match(self._text, self.index)
        if match is None:
            if self.next == "+":
                raise self.error(f"{what} takes no '+'; leave it out")
            raise self.missing(f"{what} is missing; {remedy}")
        if len(match[0]) > _MOST_DIGITS or not low <= int(match[0]) <= high:
            raise self.error(f"{what} is out of range; {remedy}")
        self.skip(len(match[0]))
        return int(match[0])

    def length(self, whole_note: int, usual: int) -> int:
        """A length such as "8." or nothing, in units of which a whole note has `whole_note`."""
        units = usual
        if self.at_digit:
            start = self.index
            divisor = self.number("the length", 1, whole_note)
            if whole_note % divisor:
                lengths = ", ".join(str(each) for each in range(1, whole_note + 1) if whole_note % each == 0)
                raise self.error(f"{divisor} is not a length; use one of {lengths}, or tie two with &", start)
            units = whole_note // divisor
        added = units
        while self.next == ".":
            if added % 2:
                raise self.error("the note is too short for this dot; remove the dot")
            added //= 2
            units += added
            self.skip()
        return units

    def error(self, problem: str, index: int | None = None) -> FormatError:
        """The error for the next character, or for the one at `index`."""
        index = self.index if index is None else index
        return FormatError(self._channel.pointed_message(index, problem + self._footnote))

    def missing(self, problem: str) -> FormatError:
        """The error for something that should have followed what was last read."""
        return self.error(problem, self._end_of_last)
