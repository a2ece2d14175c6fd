"""Gathers a line's letters into syllables, and times them. A beat is the length of a plain syllable."""

import unicodedata
from dataclasses import dataclass, field

from .letters import Letter, Mark, Onset, characters, sound_of

HUM = "m"
"""The vowel of a syllable such as "hmm"."""

LEAD_BEATS: dict[Onset, float] = {"": 0.0, "hum": 0.0, "tap": 0.15, "breath": 0.25, "hiss": 0.35}
"""How long a consonant sounds before its vowel."""
VOWEL_BEATS: dict[Mark | None, float] = {
    None: 1.0,
    "comma": 1.4,
    "stop": 1.7,
    "exclamation": 1.7,
    "question": 2.2,
}
"""A syllable is longer before a mark."""

_PAUSE_BEATS: dict[Mark, float] = {
    "space": 0.3,
    "comma": 2.0,
    "stop": 4.0,
    "exclamation": 4.0,
    "question": 4.0,
}
_REPEAT_BEATS = 1.5  # between the dots of "..."
_MOST_CONSONANTS = 4
_APOSTROPHES = "'\u2019"
_ARMENIAN_TONE_MARKS = "\u055c\u055e"  # they stand inside a word


@dataclass(slots=True)
class Syllable:
    onset: Onset
    vowel: str
    ends: list[int]
    """The index in the text after each of its characters."""
    starts_word: bool
    is_emoji: bool = False
    ends_in_hiss: bool = False
    mark: Mark | None = None
    """The punctuation that follows it."""
    beat: float = 0.0

    @property
    def beats(self) -> float:
        return LEAD_BEATS[self.onset] + VOWEL_BEATS[self.mark] + self.ends_in_hiss * LEAD_BEATS["hiss"]


@dataclass(slots=True)
class Line:
    syllables: list[Syllable] = field(default_factory=list)
    ends: list[int] = field(default_factory=list)
    """The index in the text after each character."""
    shown_at: list[float] = field(default_factory=list)
    """The beat at which each character is spoken."""
    beats: float = 0.0


@dataclass(slots=True)
class _Gap:
    """A character that has no sound."""

    mark: Mark
    end: int


def plan_line(text: str) -> Line:
    """A pause waits for the next space or letter, so a closing quote is shown before it, and a line ends without."""
    line, pause = Line(), 0.0
    for part in _parts(text):
        if isinstance(part, Syllable):
            part.beat, pause = line.beats + pause, 0.0
            step = part.beats / len(part.ends)
            line.ends += part.ends
            line.shown_at += [part.beat + index * step for index in range(len(part.ends))]
            line.beats = part.beat + part.beats
            line.syllables.append(part)
            continue
        if part.mark == "space":
            line.beats, pause = line.beats + max(pause, _PAUSE_BEATS["space"]), 0.0
        elif part.mark != "silent":
            if part.mark == "stop" and pause >= _PAUSE_BEATS["stop"]:
                line.beats += _REPEAT_BEATS
            pause = max(pause, _PAUSE_BEATS[part.mark])
        line.ends.append(part.end)
        line.shown_at.append(line.beats)
    return line


def _parts(text: str) -> list[Syllable | _Gap]:
    parts: list[Syllable | _Gap] = []
    word: list[tuple[Letter, int]] = []
    last: Syllable | None = None
    end = 0
    for character in characters(text):
        start, end = end, end + len(character)
        sound = sound_of(character)
        if word and character in _APOSTROPHES and text[end : end + 1].isalpha():
            sound = Letter("consonant")
        if isinstance(sound, Letter):
            word.append((sound, end))
            continue
        if word:
            syllables = _split(word)
            parts += syllables
            word, last = [], syllables[-1]
        mark = _in_context(sound, text, start, end)
        if last is not None and mark in VOWEL_BEATS and VOWEL_BEATS[mark] > VOWEL_BEATS[last.mark]:
            last.mark = mark
        parts.append(_Gap("silent" if character in _ARMENIAN_TONE_MARKS else mark, end))
    return parts + list(_split(word))


def _in_context(mark: Mark, text: str, start: int, end: int) -> Mark:
    if mark != "space" and text[start - 1 : start].isdigit() and text[end : end + 1].isdigit():
        return "silent"  # 3.14, 1,000 and 12:30
    if text[start] == ";":  # which is how Greek's question mark is typed
        letter = next((each for each in reversed(text[max(start - 8, 0) : start]) if each.isalpha()), "?")
        if unicodedata.name(letter, "").startswith("GREEK"):
            return "question"
    return mark


def _split(word: list[tuple[Letter, int]]) -> list[Syllable]:
    """Consonants wait for a vowel. A syllable is open until a second vowel or a last letter has joined it."""
    syllables: list[Syllable] = []
    waiting: list[tuple[Letter, int]] = []
    is_open = is_guessed = False

    def begin(vowel: str, letters: list[tuple[Letter, int]]) -> None:
        # Within a word, the first of several consonants belongs to the syllable before.
        onsets: list[Onset] = [letter.onset for letter, _ in letters if letter.onset] or [""]
        ends = [end for _, end in letters]
        is_emoji = letters[-1][0].role == "emoji"
        syllables.append(Syllable(onsets[-1 if syllables else 0], vowel, ends, not syllables, is_emoji))

    for letter, end in word:
        if letter.role == "consonant":
            if len(waiting) == _MOST_CONSONANTS:
                begin(_filler(waiting), waiting)
                waiting = []
            waiting.append((letter, end))
        elif letter.role in ("vowel", "either") and is_open and not waiting:
            syllables[-1].ends.append(end)
            is_open = is_guessed and letter.role == "vowel"
            if is_open:
                syllables[-1].vowel, is_guessed = letter.vowel, False
        else:
            begin(letter.vowel, [*waiting, (letter, end)])
            waiting, is_open, is_guessed = [], letter.role != "emoji", letter.role != "vowel"
    if waiting and not syllables:
        begin(_filler(waiting), waiting)
    elif waiting:
        syllables[-1].ends += [end for _, end in waiting]
        syllables[-1].ends_in_hiss = waiting[-1][0].onset == "hiss"
    return syllables


def _filler(consonants: list[tuple[Letter, int]]) -> str:
    return HUM if consonants[-1][0].onset == "hum" else "u"
