"""From a channel's text to its commands."""

from ....errors import LimitError
from ...source import Warn
from .commands import DEFAULTS, Command, Define, Play, Repeat, Set
from .effects import EFFECT_READERS, LARGEST
from .notes import ACCIDENTALS, MAX_COMMANDS, SEMITONES, TONES, WHOLE_NOTE
from .text import ChannelText, Cursor

_MAX_DEPTH = 32
_MAX_WARNINGS = 8
_LOWEST_OCTAVE, _HIGHEST_OCTAVE = -1, 9
_SETTINGS = {
    "T": ("the tempo", 1, 10_000),
    "Q": ("the percentage after Q", 0, 100),
    "V": ("the volume", 0, 127),
    "K": ("the number of semitones", -LARGEST, LARGEST),
    "Y": ("the number of cents", -LARGEST, LARGEST),
    "@": ("the tone", 0, 255),
}
_STRAY_ACCIDENTAL = "write one sharp or flat, straight after its note, as in C#8"
_OWN_CHANNEL = "give each channel a string of its own, or in a file a line of its own"
# For what other dialects have, and for what is in the wrong place.
_REMEDIES = {
    **dict.fromkeys(ACCIDENTALS, _STRAY_ACCIDENTAL),
    **dict.fromkeys(
        "0123456789", "a length goes straight after its note, as in C8, and an octave before it, as in O5 C"
    ),
    ",": _OWN_CHANNEL,
    ";": f"{_OWN_CHANNEL}, where a comment starts with #",
    ".": "a dot goes after a note or its length, as in C4.",
    "&": "a tie goes after a note, as in C4&8 or C&D",
    "^": "write a tie with &, as in C4&8",
    "|": "mark bars with spaces",
    "H": "write B",
    "N": "write the note by its name, as in O4 C",
    "P": "write a rest with R",
}
_ANY_REMEDY = "use the notes A to G, R, or one of T Q @ V K Y O L < > [ ]"


def parse(channel: ChannelText, room: int, warn: Warn) -> tuple[Repeat, bool]:
    """The channel as a repeat that plays once, of at most `room` commands; and whether it sets a tempo."""
    parser = _Parser(channel, room, warn)
    return parser.read(), parser.sets_tempo


class _Parser:
    def __init__(self, channel: ChannelText, room: int, warn: Warn) -> None:
        self.sets_tempo = False
        self._channel = channel
        self._room = room
        self._report = warn
        self._warned: set[str] = set()
        self._cursor = Cursor(channel)
        self._open = [Repeat(0)]
        self._size = 0
        self._octave = 4
        self._ticks = WHOLE_NOTE // 4
        self._gate = DEFAULTS["Q"]
        self._unset = dict(DEFAULTS)
        self._tied: Play | None = None
        self._tie_index = 0
        self._past_endless = False
        self._defined: set[tuple[str, int]] = set()
        self._chosen: dict[tuple[str, int], int] = {}

    def read(self) -> Repeat:
        cursor = self._cursor
        while cursor.next:
            start = cursor.index
            self._read_command(cursor.next, start)
            if self._size > self._room:
                problem = f"with its repeats written out, the tune passes {MAX_COMMANDS:,} commands here"
                remedy = "repeat less, or end with a bare ] to repeat for ever"
                raise LimitError(self._channel.pointed_message(start, f"{problem}; {remedy}"))
        self._refuse_open_tie()
        if len(self._open) > 1:
            remedy = "add a ] with a count, such as ]2"
            if self._channel.in_file and not self._channel.name:
                remedy += ", or indent the lines that go on with this channel"
            raise cursor.error(f"this [ is never closed; {remedy}", self._open[-1].index)
        for (name, slot), index in self._chosen.items():
            if (name, slot) not in self._defined:
                problem = f"{name}{slot} is not defined in this channel, so it does nothing"
                self._warn(index, f"{problem}; add its numbers between {{ and }}")
        return self._open[0]

    def _read_command(self, letter: str, start: int) -> None:
        cursor = self._cursor
        if letter in SEMITONES or letter == "R":
            if self._past_endless:
                self._warn(start, "an endless repeat comes before this, so it never plays; give that a count")
            cursor.skip()
            if letter == "R":
                self._read_rest()
            else:
                self._read_note(SEMITONES[letter])
        elif letter == "@" and (name := next(filter(cursor.take, EFFECT_READERS), None)):
            self._read_effect(name, start)
        elif letter in _SETTINGS:
            cursor.skip()
            self._read_setting(letter, start)
        elif cursor.take("O"):
            self._octave = cursor.number("the octave", _LOWEST_OCTAVE, _HIGHEST_OCTAVE)
        elif letter in "<>":
            self._octave += 1 if letter == ">" else -1
            if not _LOWEST_OCTAVE <= self._octave <= _HIGHEST_OCTAVE:
                raise cursor.error(f"there is no octave {self._octave}; stay from O-1 to O9, where > goes up")
            cursor.skip()
        elif cursor.take("L"):
            self._ticks = cursor.length(WHOLE_NOTE, self._ticks)
        elif cursor.take("["):
            if len(self._open) > _MAX_DEPTH:
                raise cursor.error(f"repeats are nested over {_MAX_DEPTH} deep; close some with ]", start)
            self._open.append(Repeat(start))
        elif cursor.take("]"):
            self._close_repeat(start)
        else:
            remedy = _REMEDIES.get(letter, _ANY_REMEDY)
            raise cursor.error(f"{self._channel.text[start]!r} means nothing here; {remedy}")

    def _read_note(self, semitone: int) -> None:
        cursor = self._cursor
        key = 12 * (self._octave + 1) + semitone
        if cursor.next in ACCIDENTALS:
            key = max(key + ACCIDENTALS[cursor.next], 0)
            cursor.skip()
        ticks, tied = self._read_tied_lengths()
        if self._tied is not None and self._tied.key == key:
            note = self._tied
            note.ticks += ticks
        else:
            # As in Pyxel, a default is set where it is first needed, so a repeat around that place sets it again.
            for name, value in list(self._unset.items()):
                self._set(name, value)
            note = Play(key, ticks, None if self._gate == 100 else 100 if tied else self._gate)
            self._add(note)
        self._tied = note if tied else None

    def _read_rest(self) -> None:
        self._refuse_open_tie()
        ticks, tied = self._read_tied_lengths()
        if tied:
            raise self._cursor.error(
                "only a length can be tied to a rest; write it as in R4&8", self._tie_index
            )
        if "T" in self._unset:
            self._set("T", DEFAULTS["T"])
        self._add(Play(None, ticks))

    def _read_tied_lengths(self) -> tuple[int, bool]:
        """The ticks of a length such as 4&8, and whether a last & ties it to the next note."""
        cursor = self._cursor
        ticks = cursor.length(WHOLE_NOTE, self._ticks)
        while cursor.next == "&":
            self._tie_index = cursor.index
            cursor.skip()
            if not cursor.at_digit:
                return ticks, True
            ticks += cursor.length(WHOLE_NOTE, self._ticks)
        return ticks, False

    def _refuse_open_tie(self) -> None:
        if self._tied is not None:
            raise self._cursor.error("no note follows this &; add one, or remove the &", self._tie_index)

    def _read_setting(self, name: str, start: int) -> None:
        value = self._cursor.number(*_SETTINGS[name])
        if name == "@" and value not in TONES:
            self._warn(start, f"there is no tone @{value}, so @0 plays; use @0 to @3")
            value = DEFAULTS["@"]
        elif name == "Q":
            self._gate = value
        elif name == "T":
            self.sets_tempo = True
        self._set(name, value)

    def _read_effect(self, name: str, start: int) -> None:
        cursor = self._cursor
        slot = cursor.number(f"the number after {name}", 0, LARGEST)
        if cursor.take("{"):
            if slot == 0:
                raise cursor.error(f"{name}0 means none, and cannot be defined; use {name}1 or higher", start)
            self._add(Define(name, slot, EFFECT_READERS[name](cursor)))
            self._defined.add((name, slot))
        elif slot:
            self._chosen.setdefault((name, slot), start)
        self._set(name, slot)

    def _close_repeat(self, start: int) -> None:
        cursor = self._cursor
        if len(self._open) == 1:
            raise cursor.error("this ] closes nothing; add a [ where the repeat starts", start)
        repeat = self._open.pop()
        counted = cursor.at_digit or cursor.next == "-"
        times = cursor.number("the number of times", 0, LARGEST) if counted else 0
        self._past_endless |= times == 0
        # Settings alone do the same each time, so once is enough for any count.
        passes = times if times and repeat.takes_time else 1
        repeat.times = passes if times else None
        self._add(repeat)
        self._open[-1].size += repeat.size * passes
        self._size += repeat.size * (passes - 1)

    def _warn(self, index: int, problem: str) -> None:
        if problem not in self._warned and len(self._warned) < _MAX_WARNINGS:
            self._warned.add(problem)
            self._report(self._channel.message(index, problem))

    def _set(self, name: str, value: int) -> None:
        self._unset.pop(name, None)
        self._add(Set(name, value))

    def _add(self, command: Command) -> None:
        around = self._open[-1]
        around.body.append(command)
        around.size += 1
        self._size += 1
        around.takes_time |= isinstance(command, Play) or (isinstance(command, Repeat) and command.takes_time)
