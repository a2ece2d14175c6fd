"""The samples and sfx that a theme's steps name. They must lie within the theme's folder."""

import os
from collections.abc import Callable
from pathlib import Path, PureWindowsPath
from typing import TYPE_CHECKING

from ...errors import FormatError, LimitError
from ...limits import Limits
from ..jsontext import looks_like_json, parse
from ..sample import Sample, bytes_of
from ..source import Source, Warn, error_prefix

if TYPE_CHECKING:
    from ..chip import Sfx

_HEAD_BYTES = 4096
_LONGEST_PATH = 1024


def locate(folder: Path | None, written: str, place: str) -> Path:
    """The real path of a file that a theme in `folder` names."""
    if folder is None:
        raise FormatError(f"{place}: the theme has no folder to look in; load it by its path")
    if not written.isprintable() or not 0 < len(written) <= _LONGEST_PATH:
        raise FormatError(f"{place}: {written[:60]!r} is not a file's name; write / between folders")
    folder = Path(os.path.realpath(folder))
    # Checked first, since on Windows merely resolving \\host\share reaches for the network.
    if not PureWindowsPath(written).anchor:
        path = Path(os.path.realpath(folder / written.replace("\\", "/")))
        # Resolving stops short at a loop of links, and may leave a later link unresolved.
        if path.is_relative_to(folder) and path == Path(os.path.realpath(path)):
            return path
    raise FormatError(
        f"{place}: {written[:200]!r} leads out of the theme's folder; "
        "put the file there, and give its path from the theme"
    )


class SoundFiles:
    """Loads each file once, and keeps the samples of a theme and its parents within the limits."""

    def __init__(self, limits: Limits, warn: Warn, opening: Callable[[Path], None] | None) -> None:
        self.paths: dict[Path, Sample | Sfx] = {}
        self.folder: Path | None = None
        """That of the theme file whose steps are being read."""
        self._bytes_left = limits.sound_bytes
        self._samples_left = limits.sounds
        self._warn = warn
        self._opening = opening

    def load(self, written: str, place: str) -> "Sample | Sfx":
        """The sound at `written`, a path relative to the theme."""
        path = locate(self.folder, written, place)
        if path not in self.paths:
            if self._opening is not None:
                self._opening(path)
            with error_prefix(f"{place}: "):
                self.paths[path] = self._read(
                    Source(written, path), lambda text: self._warn(f"{place}: {text}")
                )
        return self.paths[path]

    def count_cut(self, sound: "Sample | Sfx", duration: float, place: str) -> None:
        """A sample that a step cuts short is played from a copy that ramps out, and the copy counts too."""
        if isinstance(sound, Sample) and duration < sound.duration:
            self._take_bytes(round(bytes_of(sound) * duration / sound.duration), place)

    def _read(self, source: Source, warn: Warn) -> "Sample | Sfx":
        # Imported here, so that a theme of tones alone never loads libsndfile.
        from ..sfxr.reading import is_sfxr, read_sfxr, refusal, sfxr_in_json

        head = source.head(_HEAD_BYTES)
        if is_sfxr(head):
            return self._count(read_sfxr(source, warn).to_sample(), source)
        if looks_like_json(head):
            data = parse(source, warn)
            if effect := sfxr_in_json(data, source.name, warn):
                return self._count(effect.to_sample(), source)

            from ..chip import Sfx, read_chip

            sound = read_chip(data, source.name, warn)
            if not isinstance(sound, Sfx):
                raise FormatError(f"{source.name}: it is a {type(sound).__name__}; name a sample or an sfx")
            return sound

        from ..decoder import read_sample

        try:
            with source.open() as file:
                return self._count(read_sample(file, self._bytes_left, source.warn_once), source)
        except FormatError as error:
            raise refusal(source) or error from None

    def _count(self, sample: Sample, source: Source) -> Sample:
        if not self._samples_left:
            raise LimitError(f"{source.name}: the theme has too many samples; raise Limits.sounds")
        self._take_bytes(bytes_of(sample), source.name)
        self._samples_left -= 1
        return sample

    def _take_bytes(self, size: int, place: str) -> None:
        if size > self._bytes_left:
            raise LimitError(f"{place}: the theme's samples take too much memory; raise Limits.sound_bytes")
        self._bytes_left -= size
