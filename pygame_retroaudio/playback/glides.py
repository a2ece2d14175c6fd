"""What voices, buses and the music can glide, and the check of a call to `glide`."""

from collections.abc import Mapping
from typing import Any, TypedDict

from ..arguments import HIGHEST_PITCH, LOWEST_PITCH, cutoff, did_you_mean, number
from ..errors import ArgumentTypeError

RANGES = {
    "volume": (0.0, 1.0),
    "gain": (0.0, 1.0),
    "pan": (-1.0, 1.0),
    "pitch": (LOWEST_PITCH, HIGHEST_PITCH),
    "tempo": (0.5, 2.0),
}
"""Of all but the cutoffs."""


class VoiceTargets(TypedDict, total=False):
    volume: float
    pan: float
    pitch: float
    lowpass: float | None


class BusTargets(TypedDict, total=False):
    volume: float
    lowpass: float | None
    highpass: float | None


class MusicTargets(BusTargets, total=False):
    gain: float
    pan: float
    pitch: float
    tempo: float


def checked_targets(owner: str, kind: type, targets: Mapping[str, object]) -> dict[str, Any]:
    """The targets, clamped. `kind` is the TypedDict of those that `owner` has."""
    known = kind.__annotations__
    for name in targets:
        if name not in known:
            raise ArgumentTypeError(
                f"{owner} cannot glide {name[:100]!r}{did_you_mean(name, known)}; use {', '.join(known)}"
            )
    return {
        name: number(name, value, *RANGES[name]) if name in RANGES else cutoff(name, value)
        for name, value in targets.items()
    }
