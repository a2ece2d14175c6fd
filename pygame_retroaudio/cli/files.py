"""What a FILE on the command line stands for."""

from pathlib import Path
from typing import Any

from ..engine import RetroAudio
from ..formats.detect import kind_of
from ..formats.source import Source


def open_file(audio: RetroAudio, name: str) -> Any:
    """An asset; or, for a sound file, its Source, since it may be too long to load."""
    source = Source.of(name, 0)
    if name in audio.ui.themes and not Path(name).is_file():
        audio.ui.theme = name
        return audio.ui.theme
    return source if kind_of(source) == "sampled" else audio.load(name)
