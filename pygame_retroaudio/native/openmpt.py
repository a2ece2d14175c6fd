"""Reads and plays modules with libopenmpt."""

import ctypes
from collections.abc import Sequence
from contextlib import closing
from typing import NamedTuple

from .openmpt_api import HIGHEST_RATE, LOWEST_RATE, GetVolume, Instance, Interactive, SetVolume
from .tracker import Cell, Cells, Kind, ModuleMetadata, Position, SubsongInfo, address, unplayed

# The count falls by one at each loop, which is the only sign of a loop that the library gives.
_REPEATS = 2**30
_SKIP_FRAMES = 4096
# In seconds. One row of a damaged file can last for days.
_LONGEST_SKIP = 30.0
_CELL_WIDTH = 13
_INSTANT = 0.001  # seconds: less than any row lasts


class _Timing(NamedTuple):
    duration: float
    loop_start: float


class OpenmptFile:
    """A file that libopenmpt has accepted."""

    kind: Kind = "openmpt"

    def __init__(self, data: bytes) -> None:
        self.data = data
        with closing(Instance(data)) as instance:
            self.metadata = _metadata(instance)
        self._timings: dict[tuple[int, int], _Timing] = {}  # by sample rate and subsong

    def orders(self, subsong: int) -> list[int]:
        with closing(Instance(self.data, b"load.skip_samples")) as instance:
            api, handle = instance.api, instance.handle
            api.select_subsong(handle, subsong)
            return [api.get_order_pattern(handle, order) for order in range(api.get_num_orders(handle))]

    def cells(self, pattern: int) -> Cells:
        with closing(Instance(self.data, b"load.skip_samples", b"load.skip_subsongs_init")) as instance:
            return tuple(
                tuple(_cell(instance, pattern, row, channel) for channel in range(self.metadata.channels))
                for row in range(self.metadata.rows[pattern])
            )

    def open(self, sample_rate: int, subsong: int) -> "OpenmptPlayer":
        if (sample_rate, subsong) not in self._timings:
            # Without the lengths that it works out on loading, it measures at the rate that it plays at.
            silent = Instance(self.data, b"load.skip_samples", b"load.skip_subsongs_init")
            with closing(OpenmptPlayer(silent, sample_rate, subsong)) as player:
                self._timings[sample_rate, subsong] = player.measure()
        player = OpenmptPlayer(Instance(self.data, b"seek.sync_samples"), sample_rate, subsong)
        player.duration, player.loop_start = self._timings[sample_rate, subsong]
        return player


class OpenmptPlayer:
    """An instance with the library's own default settings, so that its output is the library's own."""

    kind: Kind = "openmpt"
    gain = 1.0
    time_factor = 1.0
    begun_row = -1
    duration: float
    loop_start: float

    def __init__(self, instance: Instance, sample_rate: int, subsong: int) -> None:
        self._instance = instance
        self._api = api = instance.api
        self._handle = instance.handle
        self.rate = min(max(sample_rate, LOWEST_RATE), HIGHEST_RATE)
        self._scratch = (ctypes.c_float * _SKIP_FRAMES)()
        api.select_subsong(self._handle, subsong)
        api.set_repeat_count(self._handle, _REPEATS)
        # Reading nothing sets the rate. Ticks are whole frames, so the time of a row depends on it.
        self._read(0)
        interactive = Interactive()
        api.ext_get_interface(
            instance.control, b"interactive", ctypes.byref(interactive), ctypes.sizeof(interactive)
        )
        set_mute = interactive.set_channel_mute_status
        if instance.text(api.get_metadata, b"type") == "s3m":
            # Like Scream Tracker, the library skips a muted channel's jumps and tempo changes. No S3M note
            # rings on in the background, so volume does the job alone, and the kernel gets a harmless getter.
            set_mute = interactive.get_channel_mute_status
        self.addresses = {
            "handle": instance.handle,
            "control": instance.control,
            "read": address(api.read_float_stereo),
            "order": address(api.get_current_order),
            "row": address(api.get_current_row),
            "loops": address(api.get_repeat_count),
            "level": address(api.get_current_channel_vu_mono),
            "set_tempo": interactive.set_tempo_factor,
            "get_volume": interactive.get_channel_volume,
            "set_volume": interactive.set_channel_volume,
            "set_mute": set_mute,
        }

    @property
    def place(self) -> Position:
        return self._instance.place()

    def seek(self, seconds: float, gains: Sequence[float] = ()) -> float:
        seconds = min(seconds, self.duration - 2 * _INSTANT)
        if seconds <= 0:
            return 0.0
        reached = self._jump_before(seconds)
        frames = round(min(seconds - reached, _LONGEST_SKIP) * self.rate)
        if frames > 0:
            self._skip(frames, gains)
            self.begun_row = self.place.row
        return reached + frames / self.rate

    def seek_row(self, order: int, row: int) -> float:
        api, handle = self._api, self._handle
        order = min(max(order, 0), api.get_num_orders(handle) - 1)
        rows = api.get_pattern_num_rows(handle, api.get_order_pattern(handle, order))
        row = min(max(row, 0), rows - 1)
        # Each try scans the whole song, so a few rows are tried and the gap is then halved.
        tries = sorted(
            {row, *range(0, rows, max(rows // 8, 1)), rows - 1}, key=lambda other: abs(other - row)
        )
        played = next((other for other in tries if rows and self._plays(order, other)), None)
        if played is None:
            raise unplayed(order)
        while abs(played - row) > 1:
            middle = (played + row) // 2
            played, row = (middle, row) if self._plays(order, middle) else (played, middle)
        return self._jump(self._time_of(order, played) - _INSTANT)

    def measure(self) -> _Timing:
        """Plays through the end, after which the player is of no use."""
        end: float = self._api.get_duration_seconds(self._handle)
        milliseconds = round(1000 * min(end - self._jump_before(end - _INSTANT), _LONGEST_SKIP))
        for _ in range(milliseconds + 100):
            self._read(self.rate // 1000)
            if self._api.get_repeat_count(self._handle) != _REPEATS:
                seconds = self._time_of(*self.place)
                return _Timing(end, seconds if seconds < end else 0.0)
        return _Timing(end, 0.0)

    def close(self) -> None:
        self._instance.close()

    def _skip(self, frames: int, gains: Sequence[float]) -> None:
        control = self._instance.control
        get_volume = GetVolume(self.addresses["get_volume"])
        set_volume = SetVolume(self.addresses["set_volume"])
        own = {channel: get_volume(control, channel) for channel, gain in enumerate(gains) if gain != 1}
        given = {}
        for channel, volume in own.items():
            set_volume(control, channel, volume * gains[channel])
            given[channel] = get_volume(control, channel)
        for done in range(0, frames, _SKIP_FRAMES):
            self._read(min(_SKIP_FRAMES, frames - done))
        # The kernel takes whatever volume it finds for the module's own.
        for channel, volume in own.items():
            if get_volume(control, channel) == given[channel]:
                set_volume(control, channel, volume)

    def _read(self, frames: int) -> None:
        self._api.read_float_stereo(self._handle, self.rate, frames, self._scratch, self._scratch)

    def _plays(self, order: int, row: int) -> bool:
        # The library goes to any row, even one that is jumped over or is in another subsong.
        # Going there again by time shows whether this subsong plays it.
        seconds = self._time_of(order, row)
        if seconds >= self.duration - _INSTANT:
            return False
        self._jump(seconds - _INSTANT)
        return self.place == (order, row)

    def _time_of(self, order: int, row: int) -> float:
        return float(self._api.set_position_order_row(self._handle, order, row))

    def _jump(self, seconds: float) -> float:
        """Goes to the first row that starts at `seconds` or later. Past the end lie the other subsongs."""
        return float(self._api.set_position_seconds(self._handle, max(seconds, 0.0)))

    def _jump_before(self, seconds: float) -> float:
        """Goes to a row that starts at `seconds` or a little earlier."""
        lead = 0.25
        while (reached := self._jump(seconds - lead)) > seconds and lead < seconds:
            lead *= 4
        return reached


def _cell(instance: Instance, pattern: int, row: int, channel: int) -> Cell:
    line = instance.text(instance.api.format_pattern_row_channel, pattern, row, channel, _CELL_WIDTH, 1)
    return Cell(line[0:3], line[4:6], line[6:9].replace(" ", "."), line[10:13])


def _metadata(instance: Instance) -> ModuleMetadata:
    api, handle, text = instance.api, instance.handle, instance.text
    subsongs = []
    for subsong in range(api.get_num_subsongs(handle)):
        api.select_subsong(handle, subsong)
        subsongs.append(SubsongInfo(text(api.get_subsong_name, subsong), api.get_duration_seconds(handle)))
    return ModuleMetadata(
        title=text(api.get_metadata, b"title"),
        format=text(api.get_metadata, b"type").upper(),
        # Plain "message" falls back on the instruments' names.
        message=text(api.get_metadata, b"message_raw"),
        channels=api.get_num_channels(handle),
        instruments=[text(api.get_instrument_name, each) for each in range(api.get_num_instruments(handle))],
        samples=[text(api.get_sample_name, each) for each in range(api.get_num_samples(handle))],
        rows=[api.get_pattern_num_rows(handle, each) for each in range(api.get_num_patterns(handle))],
        subsongs=subsongs,
    )
