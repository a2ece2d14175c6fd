"""libxmp's C interface, as in xmp.h. These layouts are the same in 4.5, 4.6 and 4.7.

Every pointer and string that it returns belongs to the context, and dies with it. Functions return
0 or a negated error code.
"""

import ctypes
from ctypes import POINTER, Structure, c_char, c_char_p, c_double, c_int, c_long, c_ubyte, c_void_p
from functools import cache
from typing import Any

from .libraries import pygame_library
from .tracker import RefusedError, bind, freed_with

LOWEST_RATE = 4000
MAX_CHANNELS = 64
PLAYER_AMP = 0
PLAYER_MIX = 1
PLAYER_INTERP = 2
INTERP_SPLINE = 2
PLAYER_MODE = 11
MODE_GENERIC_S3M = 4
SAMPLE_16BIT = 1

_PLAYER_SMPCTL = 6
_PLAYER_DEFPAN = 10
_ERROR_LOAD = 4
_PACKER_WORDS = (
    *("packer", "runner", "promizer", "protector", "unic tracker", "the player", "fuchs", "kefrens"),
    *("digital illusions", "heatseeker", "dark demon", "titanics"),
)
_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "xmp_create_context": (c_void_p,),
    "xmp_free_context": (None, c_void_p),
    "xmp_test_module_from_memory": (c_int, c_char_p, c_long, c_void_p),
    "xmp_load_module_from_memory": (c_int, c_void_p, c_char_p, c_long),
    "xmp_get_module_info": (None, c_void_p, c_void_p),
    "xmp_scan_module": (None, c_void_p),
    "xmp_start_player": (c_int, c_void_p, c_int, c_int),
    "xmp_set_player": (c_int, c_void_p, c_int, c_int),
    "xmp_set_position": (c_int, c_void_p, c_int),
    "xmp_play_frame": (c_int, c_void_p),
    "xmp_get_frame_info": (None, c_void_p, c_void_p),
    "xmp_set_tempo_factor": (c_int, c_void_p, c_double),
    "xmp_channel_mute": (c_int, c_void_p, c_int, c_int),
    "xmp_channel_vol": (c_int, c_void_p, c_int, c_int),
}
_SINCE_4_7 = {"xmp_get_tempo_factor": (c_double, c_void_p)}
_SLOW = {"test_module_from_memory", "load_module_from_memory", "scan_module"}


def _fields(kind: Any, names: str) -> tuple[tuple[str, Any], ...]:
    return tuple((name, kind) for name in names.split())


class Event(Structure):
    _fields_ = _fields(c_ubyte, "note ins vol fxt fxp f2t f2p _flag")


class Track(Structure):
    """`event` is the first of `rows`."""

    _fields_ = (("rows", c_int), ("event", Event * 1))


class Pattern(Structure):
    """`index` is the first of the channels' track numbers."""

    _fields_ = (("rows", c_int), ("index", c_int * 1))


class Envelope(Structure):
    _fields_ = (*_fields(c_int, "flg npt scl sus sue lps lpe"), ("data", ctypes.c_short * 64))


class Instrument(Structure):
    _fields_ = (
        ("name", c_char * 32),
        *_fields(c_int, "vol nsm rls"),
        *_fields(Envelope, "aei pei fei"),
        ("map", c_ubyte * 2 * 121),
        *_fields(c_void_p, "sub extra"),
    )


class Sample(Structure):
    _fields_ = (("name", c_char * 32), *_fields(c_int, "len lps lpe flg"), ("data", c_void_p))


class Module(Structure):
    _fields_ = (
        *_fields(c_char * 64, "name type"),
        *_fields(c_int, "pat trk chn ins smp spd bpm len rst gvl"),
        ("xxp", POINTER(POINTER(Pattern))),
        ("xxt", POINTER(POINTER(Track))),
        ("xxi", POINTER(Instrument)),
        ("xxs", POINTER(Sample)),
        ("xxc", c_int * 3 * MAX_CHANNELS),
        ("xxo", c_ubyte * 256),
    )


class Sequence(Structure):
    """A subsong: its first order, and its length in milliseconds."""

    _fields_ = _fields(c_int, "entry_point duration")


class ModuleInfo(Structure):
    _fields_ = (
        ("md5", c_ubyte * 16),
        ("vol_base", c_int),
        ("mod", POINTER(Module)),
        ("comment", c_char_p),
        ("num_sequences", c_int),
        ("seq_data", POINTER(Sequence)),
    )


class TestInfo(Structure):
    _fields_ = _fields(c_char * 64, "name type")


class FrameInfo(Structure):
    """The tick just played. `frame_time` is in microseconds and `buffer_size` in bytes."""

    _fields_ = (
        *_fields(c_int, "pos pattern row num_rows frame speed bpm time total_time frame_time"),
        ("buffer", c_void_p),
        *_fields(c_int, "buffer_size total_size volume loop_count virt_channels virt_used sequence"),
        ("channel_info", c_ubyte * 24 * MAX_CHANNELS),
    )


@cache
def functions() -> Any:
    """The bound library, or None if there is no libxmp from 4.5 up to the end of version 4."""
    library = pygame_library("xmp")
    if library is None or not 0x040500 <= ctypes.c_uint.in_dll(library, "xmp_vercode").value < 0x050000:
        return None
    newer = {symbol: types for symbol, types in _SINCE_4_7.items() if hasattr(library, symbol)}
    return bind(library, _SIGNATURES | newer, _SLOW)


def identify(data: bytes) -> str:
    """libxmp's name for the file's format, or "" if it knows of none or is missing."""
    api, test = functions(), TestInfo()
    unknown = not api or api.test_module_from_memory(data, len(data), ctypes.byref(test))
    return "" if unknown else str(test.type.decode("cp437"))


def is_packer(format_name: str) -> bool:
    """Whether libxmp's name for a format is that of an Amiga packer, whose files it unpacks to a MOD."""
    return any(word in format_name.lower() for word in _PACKER_WORDS)


class Context:
    """One loaded copy of a module."""

    def __init__(self, data: bytes, *, samples: bool = True, amiga_pan: int = 50) -> None:
        self.api = api = functions()
        self.handle: int = api.create_context()
        if not self.handle:
            raise RefusedError(recognised=True)
        self.close = freed_with(self, api.free_context, self.handle)
        # libopenmpt sets the Amiga's channels halfway out, where libxmp would pan them hard.
        api.set_player(self.handle, _PLAYER_DEFPAN, amiga_pan)
        api.set_player(self.handle, _PLAYER_SMPCTL, not samples)
        # Unlike loading by path, this starts no unpacker and reads no other file.
        if result := api.load_module_from_memory(self.handle, data, len(data)):
            self.close()
            raise RefusedError(recognised=result == -_ERROR_LOAD)
        self.info = ModuleInfo()
        api.get_module_info(self.handle, ctypes.byref(self.info))
        self.module: Module = self.info.mod.contents
        self.frame = FrameInfo()
        self._frame_address = ctypes.addressof(self.frame)

    def set_global_volume(self, volume: int) -> None:
        """Replaces the volume that the song starts with. Call it before `start`."""
        if volume != self.module.gvl:
            self.module.gvl = volume
            # The player takes the volume from what the last scan noted for each order.
            self.api.scan_module(self.handle)
            self.api.get_module_info(self.handle, ctypes.byref(self.info))

    def mute_all(self) -> list[int]:
        """Mutes every channel, which makes ticks quick, and returns whether each was muted before."""
        return [self.api.channel_mute(self.handle, channel, 1) for channel in range(self.module.chn)]

    def start(self, rate: int, subsong: int) -> bool:
        """Starts a subsong in 16-bit stereo. False if this release does not allow the rate."""
        if self.api.start_player(self.handle, rate, 0):
            return False
        if subsong:
            self.api.set_position(self.handle, self.info.seq_data[subsong].entry_point)
        self.api.get_frame_info(self.handle, self._frame_address)
        return True

    def tick(self) -> bool:
        """Plays one tick and updates `frame`. False if the module has stopped."""
        stopped = self.api.play_frame(self.handle)
        self.api.get_frame_info(self.handle, self._frame_address)
        return not stopped
