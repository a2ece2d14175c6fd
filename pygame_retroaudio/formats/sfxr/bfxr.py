"""Recognises Bfxr's sounds, in order to name them. Its synthesiser is another one, which we do not have."""

import re

from ...errors import FormatError

SUFFIXES = (".bfxrsound", ".bfxr", ".bfxrlibrary", ".bcol")

_LINK = re.compile(r"bfxr\.net/|\bBfxr~")
# Bfxr's Copy button gives 32 numbers and leaves the zeros out. as3sfxr, which it grew from, gives 24.
_NUMBERS = re.compile(r"""[\s"'\[]*+(?:[-+.\de |]*+,){23,32}+[^,\r\n]*+(?!,)""")


def is_bfxr_text(text: str) -> bool:
    """Whether `text` is one of its links, or was copied from it."""
    return bool(_LINK.search(text) or _NUMBERS.match(text))


def is_bfxr_json(data: dict[str, object]) -> bool:
    return "synth_type" in data and "params" in data


def bfxr_error(name: str) -> FormatError:
    return FormatError(
        f"{name}: this is a sound for Bfxr or as3sfxr, which we do not play; export it from there as a WAV file"
    )
