"""Speaks a line of dialogue."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from typing import Any

from ..arguments import number, wrong_type
from ..errors import ArgumentTypeError, LimitError
from ..formats.speaker import Speaker
from ..synthesis.babble import Babbler
from ..synthesis.syllables import plan_line
from .bridge.voice_table import VoiceHandle
from .sounds import score_of_sfx
from .voices import Voice

MAX_CHARACTERS = 2000
_SLOWEST, _FASTEST = 0.25, 4.0
_LOWEST_PRIORITY = -(2**31)


class _Script:
    """A line, and the seconds at which `text[:ends[index + 1]]` has been spoken."""

    def __init__(self, text: str, ends: Sequence[int], times: Sequence[float], duration: float) -> None:
        self.text, self.ends, self.times, self.duration = text, [0, *ends], times, duration


class Speech(Voice):
    """A line of dialogue that is being spoken, which `audio.babble()` returns.

    It is a `Voice`, with all of a voice's members, and also knows how far through the text it is. See
    docs/dialogue.md#a-text-box-that-types-along.
    """

    __slots__ = ("_script",)

    def __init__(self, handle: VoiceHandle, script: _Script) -> None:
        super().__init__(handle)
        self._script = script

    @property
    def text(self) -> str:
        """The whole line."""
        return self._script.text

    @property
    def spoken(self) -> int:
        """How many characters have been spoken. Draw `text[:spoken]` to make the words appear along with the voice.

        It never parts a letter from its accents. Once the voice is over, for any reason, it is all of the text.
        """
        script = self._script
        return script.ends[bisect_left(script.times, self.time)] if self.playing else len(script.text)

    @property
    def duration(self) -> float:
        """The seconds that the whole line takes at a pitch of 1."""
        return self._script.duration

    def skip(self) -> None:
        """Ends the line now. `spoken` is all of the text at once, and the next tick calls `on_end`."""
        self.stop()

    def __reduce__(self) -> tuple[object, ...]:
        return speech_of, (Voice(self._handle), self.text, self.duration)

    def __repr__(self) -> str:
        return f"<Speech, {self.spoken} of {len(self.text)} characters spoken>"


def speech_of(voice: Voice, text: str, duration: float) -> Speech:
    """A speech that is over. Pickles name this function."""
    return Speech(voice._handle, _Script(text, (), (), duration))


def babble(play: Callable[..., Voice], text: Any, speaker: Any, speed: Any) -> Speech:
    """`play` is `RetroAudio.play`, with all but the sound filled in."""
    if not isinstance(text, str):
        raise wrong_type("text", text, "a string")
    if len(text) > MAX_CHARACTERS:
        raise LimitError(
            f"the text has {len(text):,} characters, and the limit is {MAX_CHARACTERS:,}; speak it a page at a time"
        )
    speaker = _speaker_of(speaker)
    babbler = Babbler(speaker, number("speed", speed, _SLOWEST, _FASTEST))
    line, beat = plan_line(text), babbler.beat_seconds
    script = _Script(text, line.ends, [beat * each for each in line.shown_at], beat * line.beats)
    score_of_sfx.put(script, babbler.score(line))  # `play` then takes the script as it takes an Sfx
    if script.duration:
        voice = play(script)
    else:  # a line that takes no time must not take another sound's place
        voice = play(script, priority=_LOWEST_PRIORITY)
        voice.stop()
    voice._handle.given = speaker  # which is how `audio.stop(speaker)` finds it
    return Speech(voice._handle, script)


def _speaker_of(given: Any) -> Speaker:
    if isinstance(given, Speaker):
        return given
    try:
        return Speaker(given)
    except ArgumentTypeError:
        raise wrong_type("speaker", given, "a Speaker or a name") from None
