"""libopenmpt's C interface, as in libopenmpt.h and libopenmpt_ext.h. All of it dates from 0.3.

Every string that it returns is UTF-8 and ours to free, with openmpt_free_string. One thread at a
time may touch an instance, getters included.
"""

import ctypes
from ctypes import c_char_p, c_double, c_float, c_int, c_int32, c_size_t, c_uint64, c_void_p
from functools import cache
from typing import Any

from .libraries import openmpt_library
from .tracker import Position, RefusedError, bind, freed_with

LOWEST_RATE = 8000
HIGHEST_RATE = 192000

_PROBE_EVERYTHING = 3
_PROBE_SUCCESS = 1
_NO_ERROR_HANDLING = (None,) * 5
_NUMBERS = (
    "repeat_count current_order current_row num_subsongs num_channels num_orders num_patterns"
    " num_instruments num_samples"
)
_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "openmpt_free_string": (None, c_void_p),
    "openmpt_log_func_silent": (None, c_char_p, c_void_p),
    "openmpt_probe_file_header_without_filesize": (c_int, c_uint64, c_char_p, c_size_t, *[c_void_p] * 6),
    "openmpt_module_ext_create_from_memory": (c_void_p, c_char_p, c_size_t, *[c_void_p] * 7),
    "openmpt_module_ext_destroy": (None, c_void_p),
    "openmpt_module_ext_get_module": (c_void_p, c_void_p),
    "openmpt_module_ext_get_interface": (c_int, c_void_p, c_char_p, c_void_p, c_size_t),
    "openmpt_module_select_subsong": (c_int, c_void_p, c_int32),
    "openmpt_module_set_repeat_count": (c_int, c_void_p, c_int32),
    "openmpt_module_get_duration_seconds": (c_double, c_void_p),
    "openmpt_module_set_position_seconds": (c_double, c_void_p, c_double),
    "openmpt_module_set_position_order_row": (c_double, c_void_p, c_int32, c_int32),
    "openmpt_module_read_float_stereo": (c_size_t, c_void_p, c_int32, c_size_t, c_void_p, c_void_p),
    "openmpt_module_get_current_channel_vu_mono": (c_float, c_void_p, c_int32),
    "openmpt_module_get_metadata": (c_void_p, c_void_p, c_char_p),
    "openmpt_module_get_subsong_name": (c_void_p, c_void_p, c_int32),
    "openmpt_module_get_instrument_name": (c_void_p, c_void_p, c_int32),
    "openmpt_module_get_sample_name": (c_void_p, c_void_p, c_int32),
    "openmpt_module_get_order_pattern": (c_int32, c_void_p, c_int32),
    "openmpt_module_get_pattern_num_rows": (c_int32, c_void_p, c_int32),
    "openmpt_module_format_pattern_row_channel": (c_void_p, c_void_p, *[c_int32] * 3, c_size_t, c_int),
    **{f"openmpt_module_get_{name}": (c_int32, c_void_p) for name in _NUMBERS.split()},
}
_SLOW = {"ext_create_from_memory", "select_subsong", "set_position_seconds", "set_position_order_row"}

GetVolume = ctypes.PYFUNCTYPE(c_double, c_void_p, c_int32)
SetVolume = ctypes.PYFUNCTYPE(c_int, c_void_p, c_int32, c_double)


class Interactive(ctypes.Structure):
    """openmpt_module_ext_interface_interactive. Later releases add new interfaces and leave this one."""

    _fields_ = tuple(
        (name, c_void_p)
        for name in (
            "set_current_speed",
            "set_current_tempo",
            "set_tempo_factor",  # Above 1 is faster, up to 4.
            "get_tempo_factor",
            "set_pitch_factor",
            "get_pitch_factor",
            "set_global_volume",
            "get_global_volume",
            "set_channel_volume",  # The variable that the Mxx and Nxx effects also write.
            "get_channel_volume",
            "set_channel_mute_status",
            "get_channel_mute_status",
            "set_instrument_mute_status",
            "get_instrument_mute_status",
            "play_note",
            "stop_note",
        )
    )


@cache
def functions() -> Any:
    """The bound library, or None if it is not installed."""
    library = openmpt_library()
    return library and bind(library, _SIGNATURES, _SLOW)


class Instance:
    """One loaded copy of a module, with the boolean ctls in `switches` turned on."""

    def __init__(self, data: bytes, *switches: bytes) -> None:
        self.api = api = functions()
        pairs = [word for switch in switches for word in (switch, b"1")]
        ctls = (c_char_p * (len(pairs) + 2))(*pairs)
        # With no log function the library writes to stderr.
        quietly = (api.log_func_silent, *_NO_ERROR_HANDLING)
        self.control: int = api.ext_create_from_memory(data, len(data), *quietly, ctls)
        if not self.control:
            verdict = api.probe_file_header_without_filesize(_PROBE_EVERYTHING, data, len(data), *quietly)
            raise RefusedError(recognised=verdict == _PROBE_SUCCESS)
        self.close = freed_with(self, api.ext_destroy, self.control)
        self.handle: int = api.ext_get_module(self.control)

    def text(self, getter: Any, *arguments: object) -> str:
        """Calls a function that returns a string, and frees the library's copy."""
        pointer = getter(self.handle, *arguments)
        if not pointer:
            return ""
        try:
            return ctypes.string_at(pointer).decode(errors="replace")
        finally:
            self.api.free_string(pointer)

    def place(self) -> Position:
        return Position(self.api.get_current_order(self.handle), self.api.get_current_row(self.handle))
