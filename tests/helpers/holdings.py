"""What an engine, and the process, are holding on to."""

import os
from contextlib import suppress
from pathlib import Path


def held(audio):
    """The kinds of thing that the engine has not let go of, and how many of each."""
    counts = {
        "voices": len(audio._voices.live()),
        "sounding voices": audio.stats.voices,
        "pieces": len(audio._music_state.entries),
        "decks": len(audio._music_state.decks),
        "streams and recordings": len(audio._worker.tasks),
        "commands": audio._bridge.waiting(),
    }
    return {name: count for name, count in counts.items() if count}


def open_files(folder):
    """The files in a folder that this process has open. On macOS there seem to be none."""
    if os.name == "nt":
        return [str(path) for path in Path(folder).rglob("*") if path.is_file() and _is_locked(path)]
    names = []
    for descriptor in Path("/proc/self/fd").glob("*"):
        with suppress(OSError):
            names.append(str(descriptor.readlink()))
    return [name for name in names if name.startswith(os.path.realpath(folder))]


def _is_locked(path):
    """Windows will not move a file that is open."""
    try:
        path.rename(path.with_name(f"{path.name}.moved")).rename(path)
    except PermissionError:
        return True
    return False
