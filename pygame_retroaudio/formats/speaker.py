"""The `Speaker` asset: whose voice a line of dialogue has."""

from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from ..arguments import choice, number
from .cry.calls import size_of
from .cry.dice import Dice, seed_of

Mood: TypeAlias = Literal["calm", "happy", "angry", "sad", "scared"]
Timbre: TypeAlias = Literal["soft", "bright", "hollow", "gruff", "robot"]

# Games store a name and expect its voice for ever, so this may not change. A robot has to be asked for.
_NATURAL_TIMBRES = ("soft", "bright", "hollow", "gruff")


@dataclass(frozen=True, init=False)
class Speaker:
    """A character's voice, for `audio.babble()`. The same arguments give the same voice on every machine."""

    name: str | int
    """What the voice is made from."""
    size: float
    """From 0, tiny and high, to 1, huge and deep, in hundredths."""
    mood: Mood
    """How it speaks."""
    timbre: Timbre
    """What the voice is like."""

    def __init__(
        self, name: str | int, *, size: float | None = None, mood: Mood = "calm", timbre: Timbre | None = None
    ) -> None:
        """A speaker keeps its own pace and tunes when its traits change.

        Args:
            name: Any string or whole number. Its meaning plays no part, and its case does.
            size: From 0, tiny and high, to 1, huge and deep. If it is left out, it is that of the name's cry.
            mood: "calm", "happy", "angry", "sad" or "scared".
            timbre: "soft", "bright", "hollow", "gruff" or "robot". If it is left out, the name picks one of the
                first four.
        """
        dice = Dice(seed_of("name", name))
        percent = size_of(dice) if size is None else round(100 * number("size", size, 0, 1))
        vars(self).update(
            name=name if isinstance(name, str) else int(name),
            size=percent / 100,
            mood=choice("mood", mood, get_args(Mood)),
            timbre=choice(
                "timbre",
                dice.pick("timbre", _NATURAL_TIMBRES) if timbre is None else timbre,
                get_args(Timbre),
            ),
        )


def dice_of(speaker: Speaker) -> Dice:
    """For the habits that no trait sets."""
    return Dice(seed_of("name", speaker.name))
