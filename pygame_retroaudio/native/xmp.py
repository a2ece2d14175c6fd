"""Reads and plays modules with the libxmp inside pygame-ce, or the system's if pygame has none."""

from collections.abc import Sequence
from contextlib import closing
from typing import NamedTuple

from . import xmp_api
from .openmpt_mix import openmpt_mix
from .tracker import Cells, Kind, ModuleMetadata, Position, RefusedError, SubsongInfo, address, unplayed
from .xmp_api import Context
from .xmp_cells import read_cells
from .xmp_loudness import IT_FLAGS, matching_gain, with_matching_header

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
# Told to skip samples, libxmp skips half of each 16-bit one, and loses its place in other formats.
_SAMPLES_SKIPPABLE = ("MOD", "S3M", "XM", "IT")
_IT_USES_INSTRUMENTS = 4
# Releases before 4.7 refuse rates above 49170 Hz.
_SAFE_RATE = 48000
# Over an hour at the usual 50 ticks a second. Nested pattern loops can make a small file last for years.
_MAX_TICKS = 200_000
_FRAME_BYTES = 4
# At a tempo factor of 1, a tick lasts this many seconds divided by the BPM.
_BPM_SECONDS = 2.5
# Seconds: long enough to measure well in frames, and short enough for every release to allow.
_PROBE_TICK = 0.1
# An average out of 64. A song that only fades at its end stays above it.
_LOW_GLOBAL_VOLUME = 58


class _Scan(NamedTuple):
    """What one silent pass through a subsong shows."""

    first_ticks: dict[Position, int]
    """When each order and row is first played."""
    ticks: int
    loop_start: float
    generic_s3m: bool
    """Whether to turn off libxmp's imitation of Scream Tracker, which applies the global volume twice."""


class XmpFile:
    """A file that libxmp has accepted."""

    kind: Kind = "xmp"

    def __init__(self, data: bytes) -> None:
        self.data = data
        self._loaded = with_matching_header(data)
        with closing(Context(self._loaded)) as context:
            self.metadata = _metadata(context, data)
            self._orders: list[int] = context.module.xxo[: context.module.len]
            self._mix = openmpt_mix(data, self.metadata.format, self.metadata.channels)
            self._gains = {0: self._gain(context, 0)}
            self._time_factor = _time_factor(context)
        self._scans: dict[int, _Scan] = {}
        # Loading may be off the game's thread, so the usual subsong is scanned now and not at play().
        self._scan(0)

    def orders(self, subsong: int) -> list[int]:
        return self._orders

    def cells(self, pattern: int) -> Cells:
        with closing(self._context(samples=False)) as context:
            return read_cells(context.module, pattern, self.metadata.format)

    def open(self, sample_rate: int, subsong: int) -> "XmpPlayer":
        if subsong not in self._gains:
            with closing(self._context()) as context:
                self._gains[subsong] = self._gain(context, subsong)
        player = XmpPlayer(self._context(), sample_rate, subsong, self._scan(subsong))
        player.duration = self.metadata.subsongs[subsong].duration
        player.gain = self._gains[subsong] * 2
        player.time_factor = self._time_factor
        return player

    def _context(self, *, samples: bool = True) -> Context:
        context = Context(self._loaded, samples=samples or self.metadata.format not in _SAMPLES_SKIPPABLE)
        if self._mix.global_volume is not None:
            full = 128 if self.metadata.format == "IT" else 64
            context.set_global_volume(round(self._mix.global_volume * full))
        return context

    def _gain(self, context: Context, subsong: int) -> float:
        return matching_gain(self._loaded, context, subsong, self._mix)

    def _scan(self, subsong: int) -> _Scan:
        if subsong not in self._scans:
            with closing(self._context(samples=False)) as context:
                self._scans[subsong] = _scan_subsong(context, subsong, self.metadata.format)
        return self._scans[subsong]


class XmpPlayer:
    """A context at half of libxmp's usual level, which keeps a loud mix clear of 16-bit clipping."""

    kind: Kind = "xmp"
    gain: float
    duration: float
    time_factor: float
    begun_row = -1

    def __init__(self, context: Context, sample_rate: int, subsong: int, scan: _Scan) -> None:
        self._context = context
        self._scan = scan
        self.loop_start = scan.loop_start
        self.place = next(iter(scan.first_ticks), Position(0, 0))
        self.rate = max(sample_rate, xmp_api.LOWEST_RATE)
        if not context.start(self.rate, subsong):
            self.rate = _SAFE_RATE
            if not context.start(self.rate, subsong):
                raise RefusedError(recognised=True)
        api, handle = context.api, context.handle
        if scan.generic_s3m:
            api.set_player(handle, xmp_api.PLAYER_MODE, xmp_api.MODE_GENERIC_S3M)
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
        reached = self._skip(self._scan.ticks - 1, seconds)
        if reached:
            self.place = Position(self._context.frame.pos, self._context.frame.row)
            self.begun_row = self.place.row
        return reached

    def seek_row(self, order: int, row: int) -> float:
        order = min(max(order, 0), self._context.module.len - 1)
        rows = [place.row for place in self._scan.first_ticks if place.order == order]
        if not rows:
            raise unplayed(order)
        self.place = Position(order, min(rows, key=lambda other: abs(other - row)))
        return self._skip(self._scan.first_ticks[self.place], float("inf"))

    def close(self) -> None:
        self._context.close()

    def _skip(self, max_ticks: int, seconds: float) -> float:
        """Plays muted, which is quick, up to the tick nearest to `seconds`.

        The library's own seek goes to the start of an order, and forgets held notes and panning.
        """
        context, frame = self._context, self._context.frame
        were_muted = context.mute_all()
        wanted, played = seconds * self.rate * _FRAME_BYTES, 0
        for _ in range(max_ticks):
            if played + frame.buffer_size * bool(played) / 2 >= wanted or not context.tick():
                break
            played += frame.buffer_size
        for channel, muted in enumerate(were_muted):
            context.api.channel_mute(context.handle, channel, muted)
        return played / _FRAME_BYTES / self.rate


def _scan_subsong(context: Context, subsong: int, format_name: str) -> _Scan:
    context.start(xmp_api.LOWEST_RATE, subsong)
    context.mute_all()
    frame = context.frame
    first_ticks: dict[Position, int] = {}
    times: dict[Position, int] = {}
    ticks = microseconds = global_volumes = 0
    while ticks < _MAX_TICKS and context.tick() and not frame.loop_count:
        if frame.frame == 0 and (place := Position(frame.pos, frame.row)) not in times:
            first_ticks[place], times[place] = ticks, microseconds
        ticks += 1
        microseconds += frame.frame_time
        global_volumes += frame.volume
    loop_start = times.get(Position(frame.pos, frame.row), 0) if frame.loop_count else 0
    generic_s3m = format_name == "S3M" and global_volumes < _LOW_GLOBAL_VOLUME * ticks
    return _Scan(first_ticks, ticks, loop_start / 1e6, generic_s3m)


def _time_factor(context: Context) -> float:
    """The module's own tempo factor. Setting one replaces it, and MED and FAR files do not start at 1."""
    if hasattr(context.api, "get_tempo_factor"):
        return float(context.api.get_tempo_factor(context.handle))
    # From 4.6.3, `frame_time` goes by the module's own factor whatever has been set. A tick's size shows the one set.
    frame = context.frame
    if not (context.start(_SAFE_RATE, 0) and context.tick()):
        return 1.0
    own_seconds = (frame.frame_time + 1) / 1e6  # rounded up, since libxmp rounds a tick's frames down
    probe = _PROBE_TICK * frame.bpm / _BPM_SECONDS
    refused = context.api.set_tempo_factor(context.handle, probe)
    if refused or not (context.start(_SAFE_RATE, 0) and context.tick()):
        return 1.0
    factor = float(probe * own_seconds / (frame.buffer_size / _FRAME_BYTES / _SAFE_RATE))
    return 1.0 if abs(factor - 1) < 0.001 else factor


def _text(raw: bytes | None) -> str:
    return (raw or b"").decode("cp437")


def _metadata(context: Context, data: bytes) -> ModuleMetadata:
    module, info = context.module, context.info
    long_name = xmp_api.identify(data)
    format_name = _FORMATS.get(long_name, long_name)
    instruments = [_text(instrument.name) for instrument in module.xxi[: module.ins]]
    samples = [_text(sample.name) for sample in module.xxs[: module.smp]]
    # libxmp wraps each sample in an instrument where the format has none, and keeps the name there.
    if format_name in ("MOD", "STM", "S3M", "669", "MTM", "FAR") or (
        format_name == "IT" and data.startswith(b"IMPM") and not data[IT_FLAGS] & _IT_USES_INSTRUMENTS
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
        subsongs=[
            SubsongInfo("", sequence.duration / 1000) for sequence in info.seq_data[: info.num_sequences]
        ],
    )
