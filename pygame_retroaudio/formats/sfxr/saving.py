"""An effect as the bytes of each format that we write."""

import io
import math
import wave
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...errors import ArgumentError
from ..sample import pcm_of
from .binary import write_rfx, write_sfs
from .dialects import translate
from .documents import write_jsfxr, write_qt
from .effect import Sfxr
from .links import SITE_VOLUME, write_link
from .sliders import FULL_RATE, Dialect


class _Format(NamedTuple):
    dialect: Dialect
    write: Callable[[Sfxr], bytes]
    fixed_volume: float | None = None
    """What it is played at, if it holds no volume."""
    holds_rate: bool = False


_FORMATS = {
    ".sfs": _Format("sfxr", write_sfs),
    ".sfxr": _Format("sfxr", write_sfs),
    ".json": _Format("jsfxr", write_jsfxr, holds_rate=True),
    ".rfx": _Format("rfxgen", write_rfx, fixed_volume=0.5),
    ".sfxj": _Format("sfxr-qt", write_qt),
    ".txt": _Format("jsfxr", lambda effect: f"{write_link(effect)}\n".encode(), fixed_volume=SITE_VOLUME),
}


def encode(effect: Sfxr, path: Path) -> tuple[bytes, list[str]]:
    """The content for a file at `path`, and each way in which it will sound different."""
    suffix = path.suffix.lower()
    if suffix == ".wav":
        return _wav(effect), []
    if suffix not in _FORMATS:
        raise ArgumentError(f"{path}: its suffix names no format; use {', '.join(_FORMATS)} or .wav")
    kind = _FORMATS[suffix]
    nearest, losses = translate(effect, kind.dialect)
    if kind.fixed_volume is not None and not math.isclose(nearest.volume, kind.fixed_volume, rel_tol=1e-3):
        louder = abs(nearest.volume) < kind.fixed_volume
        losses.append(f"it holds no volume, so it will be {'louder' if louder else 'quieter'}")
    if effect.sample_rate != FULL_RATE and not kind.holds_rate:
        losses.append(f"it holds no sample_rate, so it will play at {FULL_RATE} Hz")
    return kind.write(nearest), losses


def _wav(effect: Sfxr) -> bytes:
    frames = pcm_of(effect.to_sample()).astype(np.int16)
    data = ((frames >> 8) + 128).astype(np.uint8) if effect.sample_size == 8 else frames
    file = io.BytesIO()
    with wave.Wave_write(file) as writer:
        writer.setparams((1, data.itemsize, effect.sample_rate, len(data), "NONE", ""))
        writer.writeframes(data.tobytes())
    return file.getvalue()
