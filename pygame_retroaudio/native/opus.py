"""libopus, which pygame brings for its own mixer on every system. No mixer is involved."""

import ctypes
from ctypes import c_char_p, c_int, c_void_p
from functools import cache

from .libraries import pygame_library

_MAX_PACKET_SECONDS = 0.12
_SIGNATURES = {
    "multistream_decoder_get_size": [c_int, c_int],
    "multistream_decoder_init": [c_void_p, c_int, c_int, c_int, c_int, c_char_p],
    "multistream_decode_float": [c_void_p, c_char_p, c_int, c_void_p, c_int, c_int],
    "packet_get_nb_samples": [c_char_p, c_int, c_int],
}


@cache
def library() -> ctypes.PyDLL | None:
    """Its calls keep the GIL: each is short, and a busy game would make a stream wait for it after every packet."""
    found = pygame_library("opus")
    if found is None:
        return None
    opus = ctypes.PyDLL(found._name, handle=found._handle)
    for name, arguments in _SIGNATURES.items():
        getattr(opus, f"opus_{name}").argtypes = arguments
    return opus


class OpusDecoder:
    """The state of one stream. `mapping` has a byte for each channel. Raises ValueError for a bad layout."""

    def __init__(self, opus: ctypes.PyDLL, rate: int, streams: int, coupled: int, mapping: bytes) -> None:
        self._decode = opus.opus_multistream_decode_float
        size = opus.opus_multistream_decoder_get_size(streams, coupled)
        self._state = (ctypes.c_double * (size // 8 + 1))()
        if not size or opus.opus_multistream_decoder_init(
            self._state, rate, len(mapping), streams, coupled, mapping
        ):
            raise ValueError("its channel layout is unusable")
        self.max_packet_frames = round(_MAX_PACKET_SECONDS * rate)

    def decode_into(self, packet: bytes, address: int) -> int:
        """Writes up to `max_packet_frames` of interleaved floats. Returns how many, or 0 for a bad packet."""
        return max(0, int(self._decode(self._state, packet, len(packet), address, self.max_packet_frames, 0)))
