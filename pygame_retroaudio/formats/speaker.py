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
    """A character's wordless voice, for `audio.babble()`.

    The same arguments give the same voice on every machine and in every release, so a game need only store
    the name. A speaker keeps its own pace and melody when its other arguments change. Each argument is also
    an attribute, which holds what was given or what the name picked. See docs/dialogue.md#speakers.

    Args:
        name: Any string or whole number, which the voice is made from. Its meaning plays no part, and its
            case does.
        size: From 0, tiny and high, to 1, huge and deep, in hundredths. With None it is the size that
            `Cry.generate()` picks for this name.
        mood: How it speaks: "calm", "happy", "angry", "sad" or "scared".
        timbre: What the voice is like: "soft", "bright", "hollow", "gruff" or "robot". With None the name
            picks one of the first four.

    Example:
        audio.babble("Who took my hammer?!", ra.Speaker("smith", size=0.9, timbre="gruff"))
    """

    name: str | int
    size: float
    mood: Mood
    timbre: Timbre

    def __init__(
        self, name: str | int, *, size: float | None = None, mood: Mood = "calm", timbre: Timbre | None = None
    ) -> None:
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
    """The seeded choices for what `size`, `mood` and `timbre` do not set."""
    return Dice(seed_of("name", speaker.name))
