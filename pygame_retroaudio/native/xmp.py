"""Reads and plays modules with the libxmp inside pygame-ce."""

import ctypes
from collections.abc import Sequence
from contextlib import closing
from typing import NamedTuple

from . import xmp_api
from .tracker import Cells, Kind, ModuleMetadata, RefusedError, address, unplayed
from .xmp_api import Context
from .xmp_cells import read_cells
from .xmp_loudness import matching_gain

_FORMATS = {
    "Amiga Protracker/Compatible": "MOD",
    "Soundtracker": "MOD",
    "Startrekker": "MOD",
    "Scream Tracker 2": "STM",
    "Scream Tracker 3": "S3M",
    "Fast Tracker II": "XM",
    "Impulse Tracker": "IT",
    "Composer 669": "669",
    "Multitracker": "MTM",
    "Farandole Composer": "FAR",
}
_IT_FLAGS = 44
_IT_USES_INSTRUMENTS = 4
# Releases before 4.7 refuse rates above 49170 Hz.
_SAFE_RATE = 48000
# Over an hour at the usual 50 ticks a second. Nested pattern loops can make a small file last for years.
_MAX_TICKS = 200_000
_FRAME_BYTES = 4


class _Route(NamedTuple):
    """One pass through a subsong."""

    first_ticks: dict[tuple[int, int], int]
    """When each order and row is first played."""
    ticks: int
    loop_start: float


class XmpFile:
    """A file that libxmp has accepted."""

    kind: Kind = "xmp"

    def __init__(self, data: bytes) -> None:
        self._data = data
        with closing(Context(data)) as context:
            self.metadata = _metadata(context, data)
            self._orders: list[int] = context.module.xxo[: context.module.len]
            made_with = _text(context.module.type)
            self._gain = matching_gain(data, self.metadata.format, made_with, self.metadata.channels)
            self._time_factor = _time_factor(context)
        self._routes: dict[int, _Route] = {}
        # Loading may be off the game's thread, so the usual subsong is walked now and not at play().
        self._route(0)

    def orders(self, subsong: int) -> list[int]:
        return self._orders

    def cells(self, pattern: int) -> Cells:
        with closing(Context(self._data, samples=False)) as context:
            return read_cells(context.module, pattern, self.metadata.format)

    def open(self, sample_rate: int, subsong: int) -> "XmpPlayer":
        player = XmpPlayer(Context(self._data), sample_rate, subsong, self._route(subsong))
        player.duration = self.metadata.subsongs[subsong][1]
        player.gain = self._gain * 2
        player.time_factor = self._time_factor
        return player

    def _route(self, subsong: int) -> _Route:
        if subsong not in self._routes:
            with closing(Context(self._data, samples=False)) as context:
                self._routes[subsong] = _walk(context, subsong)
        return self._routes[subsong]


class XmpPlayer:
    """A context at half of libxmp's usual level, which keeps a loud mix clear of 16-bit clipping."""

    kind: Kind = "xmp"
    gain: float
    duration: float
    time_factor: float
    begun_row = -1

    def __init__(self, context: Context, sample_rate: int, subsong: int, route: _Route) -> None:
        self._context = context
        self._route = route
        self.loop_start = route.loop_start
        self.place = next(iter(route.first_ticks), (0, 0))
        self.rate = max(sample_rate, xmp_api.LOWEST_RATE)
        if not context.start(self.rate, subsong):
            self.rate = _SAFE_RATE
            if not context.start(self.rate, subsong):
                raise RefusedError(recognised=True)
        api, handle = context.api, context.handle
        api.set_player(handle, xmp_api.PLAYER_AMP, 0)
        api.set_player(handle, xmp_api.PLAYER_MIX, 100)
        api.set_player(handle, xmp_api.PLAYER_INTERP, xmp_api.INTERP_SPLINE)
        self.addresses = {
            "handle": handle,
            "control": handle,
            "read": address(api.play_frame),
            "info": address(api.get_frame_info),
            "set_tempo": address(api.set_tempo_factor),
            "set_volume": address(api.channel_vol),
        }

    def seek(self, seconds: float, gains: Sequence[float] = ()) -> float:
        # It lands between two ticks, so the kernel is in time to set the gains itself.
        reached = self._skip(self._route.ticks - 1, seconds)
        if reached:
            self.place = self._context.frame.pos, self._context.frame.row
            self.begun_row = self.place[1]
        return reached

    def seek_row(self, order: int, row: int) -> float:
        order = min(max(order, 0), self._context.module.len - 1)
        rows = [place[1] for place in self._route.first_ticks if place[0] == order]
        if not rows:
            raise unplayed(order)
        self.place = order, min(rows, key=lambda other: abs(other - row))
        return self._skip(self._route.first_ticks[self.place], float("inf"))

    def close(self) -> None:
        self._context.close()

    def _skip(self, max_ticks: int, seconds: float) -> float:
        """Plays muted, which is quick, up to the tick nearest to `seconds`.

        The library's own seek goes to the start of an order, and forgets held notes and panning.
        """
        context, frame = self._context, self._context.frame
        mute, channels = context.api.channel_mute, range(context.module.chn)
        were_muted = [mute(context.handle, channel, 1) for channel in channels]
        wanted, played = seconds * self.rate * _FRAME_BYTES, 0
        for _ in range(max_ticks):
            if played + frame.buffer_size * bool(played) / 2 >= wanted or not context.tick():
                break
            played += frame.buffer_size
        for channel, muted in enumerate(were_muted):
            mute(context.handle, channel, muted)
        return played / _FRAME_BYTES / self.rate


def _walk(context: Context, subsong: int) -> _Route:
    context.start(xmp_api.LOWEST_RATE, subsong)
    frame = context.frame
    first_ticks: dict[tuple[int, int], int] = {}
    times: dict[tuple[int, int], int] = {}
    ticks = microseconds = 0
    while ticks < _MAX_TICKS and context.tick() and not frame.loop_count:
        if frame.frame == 0 and (place := (frame.pos, frame.row)) not in times:
            first_ticks[place], times[place] = ticks, microseconds
        ticks += 1
        microseconds += frame.frame_time
    loop_start = times.get((frame.pos, frame.row), 0) if frame.loop_count else 0
    return _Route(first_ticks, ticks, loop_start / 1e6)


def _time_factor(context: Context) -> float:
    """The module's own tempo factor. Setting one replaces it, and MED and FAR files do not start at 1."""
    if hasattr(context.api, "get_tempo_factor"):
        return float(context.api.get_tempo_factor(context.handle))
    context.start(xmp_api.LOWEST_RATE, 0)
    own = context.frame.frame_time
    context.api.set_tempo_factor(context.handle, 1.0)
    context.start(xmp_api.LOWEST_RATE, 0)
    return float(own / context.frame.frame_time) if own and context.frame.frame_time else 1.0


def _text(raw: bytes | None) -> str:
    return (raw or b"").decode("cp437")


def _metadata(context: Context, data: bytes) -> ModuleMetadata:
    module, info = context.module, context.info
    test = xmp_api.TestInfo()
    context.api.test_module_from_memory(data, len(data), ctypes.byref(test))
    format_name = _FORMATS.get(_text(test.type), _text(test.type))
    instruments = [_text(instrument.name) for instrument in module.xxi[: module.ins]]
    samples = [_text(sample.name) for sample in module.xxs[: module.smp]]
    # libxmp wraps each sample in an instrument where the format has none, and keeps the name there.
    if format_name in ("MOD", "STM", "S3M", "669", "MTM", "FAR") or (
        format_name == "IT" and data.startswith(b"IMPM") and not data[_IT_FLAGS] & _IT_USES_INSTRUMENTS
    ):
        instruments, samples = [], instruments
    rows = [pattern[0].rows if pattern else 0 for pattern in module.xxp[: module.pat]]
    # It also adds a blank pattern to an XM, for orders that name one which is not there.
    if format_name == "XM" and module.pat - 1 not in module.xxo[: module.len]:
        del rows[-1:]
    return ModuleMetadata(
        title=_text(module.name),
        format=format_name,
        message=_text(info.comment),
        channels=module.chn,
        instruments=instruments,
        samples=samples,
        rows=rows,
        subsongs=[("", sequence.duration / 1000) for sequence in info.seq_data[: info.num_sequences]],
    )
