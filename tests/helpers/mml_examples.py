"""Random MML that is always valid."""

_LENGTHS = ["", "", "", "2", "4", "8", "8", "16", "4.", "8.", "6", "12", "4&8", "8&16"]


def random_channel(dice, phrases=6, effects=True, tones="012"):
    """From a `random.Random`. It stays in octaves 3 to 5, and ends."""
    return " ".join(_phrase(dice, effects, tones, depth=0) for _ in range(phrases))


def _phrase(dice, effects, tones, depth):
    roll = dice.random()
    if roll < 0.15 and depth < 2:
        inside = " ".join(_phrase(dice, effects, tones, depth + 1) for _ in range(dice.randint(1, 3)))
        return f"[{inside}]{dice.randint(1, 3)}"
    if roll < 0.25:
        return "R" + dice.choice(_LENGTHS)
    settings = [_setting(dice, effects, tones) for _ in range(dice.choice([0, 0, 1, 2, 3]))]
    notes = [_note(dice) for _ in range(dice.choice([1, 1, 1, 2]))]
    return dice.choice([str.upper, str.lower])(" ".join([*settings, "&".join(notes)]))


def _note(dice):
    return dice.choice("CCCDEFGAB") + dice.choice(["", "", "", "#", "+", "-"]) + dice.choice(_LENGTHS)


def _setting(dice, effects, tones):
    number, slot = dice.randint, dice.randint(1, 2)
    choices = [
        f"T{number(90, 240)}",
        f"Q{dice.choice([100, number(30, 100)])}",
        f"V{number(60, 127)}",
        f"K{number(-5, 5)}",
        f"Y{number(-45, 45)}",
        f"O{number(3, 5)}",
        f"O4{dice.choice('<>')}",
        f"L{dice.choice(['4', '8', '4.', '12'])}",
        f"@{dice.choice(tones)}",
    ]
    if effects:
        envelope = [
            number(40, 127),
            *(each for _ in range(number(0, 4)) for each in (number(0, 20), number(40, 127))),
        ]
        choices += [
            f"@ENV{slot}{{{', '.join(map(str, envelope))}}}",
            f"@VIB{slot}{{{dice.choice([0, number(1, 12)])}, {number(24, 60)}, {number(-150, 150)}}}",
            f"@GLI{slot}{{{dice.choice(['*', number(-500, 500)])}, {dice.choice(['*', number(12, 48)])}}}",
            f"@{dice.choice(['ENV', 'VIB', 'GLI'])}{number(0, 2)}",
        ]
    return dice.choice(choices)
