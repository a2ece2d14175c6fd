"""A module's sound, made on the game side: to find how loud pygame plays it, and to keep it as a Sample."""

import math
import weakref
from contextlib import closing
from typing import Literal, TypeAlias

import numpy as np

from ..kernel.music.recorder import TrackerRecorder
from ..native import xmp_api
from ..native.tracker import Player, RefusedError, address
from .module import Module, open_player
from .rendered import record
from .sample import Sample, make_sample

Level: TypeAlias = Literal["default", "pygame"]

_ADDRESSES = (
    *("handle", "control", "read", "info", "order", "row", "loops", "level"),
    *("set_tempo", "get_volume", "set_volume", "set_mute"),
)
_MEASURED_RATE = 8000
_MEASURED_SECONDS = 20
_MOST_MEASURED_SECONDS = 120
_QUIET = 1e-3  # an RMS level at which libxmp's 16 bits would sway the result
_MAX_GAIN = 64.0
_HARD_PANNED = 100

_pygame_gains: weakref.WeakKeyDictionary[Module, float] = weakref.WeakKeyDictionary()


def tracker_api(player: Player, channels: int = 0, gain: float = 1.0) -> dict[str, float]:
    """The fields of the kernel's TrackerApi."""
    return _api(player.addresses, player.kind, player.rate, player.gain * gain) | {
        "channels": channels,
        "time_factor": player.time_factor,
    }


def gain_for(module: Module, level: Level) -> float:
    """What to multiply the module's sound by. The first call for "pygame" plays a part of it unheard."""
    if level == "default":
        return 1.0
    if module not in _pygame_gains:
        _pygame_gains[module] = _measure_pygame_gain(module)
    return _pygame_gains[module]


def render_module(module: Module, sample_rate: int, max_bytes: int, level: Level = "default") -> Sample:
    """One pass through the first subsong, in 16 bits unless it passes full scale.

    One that would take more than `max_bytes` is refused unrendered.
    """
    gain = gain_for(module, level)
    with closing(open_player(module, sample_rate, 0)) as player:
        recorder = TrackerRecorder(tracker_api(player, gain=gain), player)
        # A library's idea of the length can be a little short.
        spare = player.duration / 8
        frames = record(module._name, recorder.read_into, player.duration, spare, player.rate, max_bytes)
    return make_sample(frames, player.rate, None, module._name, module.title)


def _api(addresses: dict[str, int], kind: str, rate: int, gain: float) -> dict[str, float]:
    api: dict[str, float] = {name: addresses.get(name, 0) for name in _ADDRESSES}
    return api | {"is_xmp": kind == "xmp", "rate": rate, "gain": gain, "channels": 0, "time_factor": 1.0}


def _measure_pygame_gain(module: Module) -> float:
    """Compares the module's opening with the same from libxmp at its own settings, as pygame plays it.

    The difference depends on the tracker that wrote the file, on its panning and on both libraries' releases, so
    it is measured. A file that pygame cannot play keeps its level.
    """
    if not xmp_api.functions():
        return 1.0
    try:
        context = xmp_api.Context(module._reader.data, amiga_pan=_HARD_PANNED)
    except RefusedError:
        return 1.0
    with closing(context), closing(open_player(module, _MEASURED_RATE, 0)) as player:
        if not context.start(_MEASURED_RATE, 0):
            return 1.0
        api = context.api
        addresses = {
            "handle": context.handle,
            "read": address(api.play_frame),
            "info": address(api.get_frame_info),
        }
        theirs = TrackerRecorder(_api(addresses, "xmp", _MEASURED_RATE, 1.0), context)
        return _level_ratio(theirs, TrackerRecorder(tracker_api(player), player))


def _level_ratio(theirs: TrackerRecorder, ours: TrackerRecorder) -> float:
    """Seconds in which either is silent do not count."""
    second = np.empty((_MEASURED_RATE, 2), np.float32)
    powers = []
    for _ in range(_MOST_MEASURED_SECONDS):
        counts, pair = [], []
        for recorder in (theirs, ours):
            counts.append(recorder.read_into(second))
            pair.append(float(np.square(second[: counts[-1]]).sum()))
        if min(pair) > _QUIET**2 * max(counts):
            powers.append(pair)
        if min(counts) < len(second) or len(powers) == _MEASURED_SECONDS:
            break
    if not powers:
        return 1.0
    their_power, our_power = np.sum(powers, axis=0)
    return min(math.sqrt(their_power / our_power), _MAX_GAIN)
