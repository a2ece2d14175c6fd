"""Reads the kernel's ring of recent output: a snapshot for scopes, or all of it into a WAV file."""

import threading
import warnings
from contextlib import suppress
from typing import Self

import numpy as np
from numpy.typing import NDArray

from ..errors import FileError, RetroAudioError, RetroAudioWarning
from ..formats.source import StrPath, as_path, file_errors
from ..kernel.mixer.core import Core
from .typos import WarnsOfTypos
from .worker import Worker

_HISTORY_SECONDS = 4
_MAX_WAV_FRAMES = (2**32 - 64) // 4


def make_history(rate: int) -> NDArray[np.float32]:
    return np.zeros((1 << (_HISTORY_SECONDS * rate).bit_length(), 2), np.float32)


def read_history(history: NDArray[np.float32], end: int, frames: int) -> NDArray[np.float32]:
    """The `frames` before `end`. Before the start there is silence."""
    return history[np.arange(end - frames, end) % len(history)]


class Recording(WarnsOfTypos):
    """A 16-bit stereo WAV file that the engine's sound is being written to, which `audio.record()` returns.

    The end of a `with` statement stops it.
    """

    def __init__(
        self, path: StrPath, core: Core, history: NDArray[np.float32], rate: int, worker: Worker
    ) -> None:
        import wave

        self._path = as_path("path", path)
        self._core = core
        self._history = history
        self._rate = rate
        self._lock = threading.RLock()
        self._frames = 0
        self._error: RetroAudioError | None = None
        with file_errors(self._path, "write"):
            self._file = self._path.open("wb")
        self._wav = wave.Wave_write(self._file)
        self._wav.setparams((2, 2, rate, 0, "NONE", ""))
        self._read = core.rendered()
        worker.add(self._work)

    @property
    def duration(self) -> float:
        """The seconds that are in the file so far."""
        return self._frames / self._rate

    def stop(self) -> None:
        """Finishes the file.

        Raises:
            FileError: Writing failed on the way, as when the disk is full. What was written is kept.
        """
        with self._lock:
            self._write()
            self._finish()
            error, self._error = self._error, None
        if error is not None:
            raise error

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.stop()

    def _work(self) -> bool:
        with self._lock:
            self._write()
            return not self._file.closed

    def _write(self) -> None:
        if self._file.closed:
            return
        end = self._core.rendered()
        missed = max(end - self._read - len(self._history) * 7 // 8, 0)
        if missed:
            message = (
                f"{self._path}: the recording fell behind, and has {missed / self._rate:.1f} s of silence"
            )
            warnings.warn(message, RetroAudioWarning, stacklevel=1)
        sound = read_history(self._history, end, end - self._read - missed)
        data = bytes(4 * missed) + np.clip(np.rint(sound * 32768), -32768, 32767).astype(np.int16).tobytes()
        try:
            if self._frames + len(data) // 4 > _MAX_WAV_FRAMES:
                raise FileError(f"{self._path}: a WAV file ends at 4 GB; record in several parts")
            with file_errors(self._path, "write"):
                self._wav.writeframes(data)
        except FileError as error:
            self._error = error
            self._finish()
        else:
            self._frames += len(data) // 4
            self._read = end

    def _finish(self) -> None:
        if self._file.closed:
            # After an interrupt the writer is still open, and would complain when it is collected.
            with suppress(ValueError):
                self._wav.close()
            return
        try:
            with file_errors(self._path, "write"), self._file:
                self._wav.close()
        except FileError as error:
            self._error = self._error or error


class Recorder:
    """An engine's recordings."""

    def __init__(self, core: Core, history: NDArray[np.float32], worker: Worker) -> None:
        self._parts = core, history, core.rate, worker
        self.recordings: list[Recording] = []

    def start(self, path: StrPath) -> Recording:
        recording = Recording(path, *self._parts)
        self.recordings = [*filter(_is_open, self.recordings), recording]
        return recording

    def close(self) -> None:
        for recording in self.recordings:
            try:
                recording.stop()
            except FileError as error:
                warnings.warn(str(error), RetroAudioWarning, stacklevel=3)


def _is_open(recording: Recording) -> bool:
    return not recording._file.closed
