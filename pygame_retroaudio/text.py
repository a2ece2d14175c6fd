"""Making text from a file safe to show. It imports nothing, so it works where a dependency is broken."""


def printable(text: str) -> str:
    """`text` with control characters replaced, so that it is safe to show in a terminal."""
    if text.isprintable():
        return text
    return "".join(letter if letter.isprintable() else " " if letter.isspace() else "?" for letter in text)
