"""Ogg Opus, by pygame's libopus. libsndfile refuses the inexact clock that remuxing and trimming leave."""

import ctypes
import struct

import numpy as np

from ...native import opus
from ..tags import tags_in, vorbis_comments
from .codec import PIECE_FRAMES, Codec, Frames, round_into, scaled_loop
from .loops import loop_in
from .mixdown import vorbis_speakers
from .ogg_clock import PacketClock
from .ogg_pages import Bitstream
from .sndfile import PlainCodec

_CLOCK_RATE = 48000
_RATES = (8000, 12000, 16000, 24000, _CLOCK_RATE)
# Opus carries state from packet to packet, and takes about this many ticks of the clock to settle.
_PRE_ROLL = _CLOCK_RATE
_HEAD = struct.Struct("<9xBHIhB")


def open_opus(bitstream: Bitstream) -> Codec:
    codec: Codec
    if library := opus.library():
        codec = _OpusCodec(library, bitstream)
    else:
        codec = PlainCodec(bitstream.file, [range(bitstream.first.offset, bitstream.end)], is_lossy=True)
    codec.speakers = vorbis_speakers(len(codec.speakers))
    fields = list(vorbis_comments(bitstream.headers(2)[1].data[8:]))
    codec.tags = tags_in(fields)
    if loop := loop_in(fields, _CLOCK_RATE):
        codec.loop = scaled_loop(loop, codec.sample_rate / _CLOCK_RATE)
    return codec


class _OpusCodec(Codec):
    """Decodes at the lowest of Opus's rates that holds the original's."""

    _decoded: Frames
    """Floats that are left over from the last packet."""
    _unwanted: int
    """Frames to drop before the next read."""

    def __init__(self, library: ctypes.PyDLL, bitstream: Bitstream) -> None:
        head, tags = bitstream.headers(2)
        data = head.data.ljust(_HEAD.size + 2 + 255, b"\0")
        channels, self._pre_skip, rate, gain, family = _HEAD.unpack_from(data)
        streams, coupled, *mapping = data[_HEAD.size :] if family else (1, channels - 1, 0, 1)
        if len(mapping) < channels:
            raise bitstream.file.unusable("its channel layout is unusable")
        self._library, self._file = library, bitstream.file
        self._layout = streams, coupled, bytes(mapping[:channels])
        self._gain = np.float32(10 ** (gain / (20 * 256)))
        self.sample_rate = next((each for each in _RATES if each >= rate > 0), _CLOCK_RATE)
        self.speakers = vorbis_speakers(channels)
        self._ticks = _CLOCK_RATE // self.sample_rate
        self._clock = PacketClock(bitstream, tags, self._duration)
        self.frames = (self._clock.length - self._pre_skip) // self._ticks
        self.seek(0)

    def read(self, frames: int) -> Frames:
        unwanted, self._unwanted = self._unwanted, 0
        self.skip(unwanted)
        block = np.empty((frames, len(self.speakers)), np.int16)
        filled = 0
        while filled < frames and (len(self._decoded) or self._decode(frames - filled)):
            piece, self._decoded = self._decoded[: frames - filled], self._decoded[frames - filled :]
            round_into(block[filled : filled + len(piece)], piece)
            filled += len(piece)
        return block[:filled]

    def seek(self, frame: int) -> None:
        time = frame * self._ticks + self._pre_skip
        start, self._packets = self._clock.packets_before(time - _PRE_ROLL)
        try:
            self._decoder = opus.OpusDecoder(self._library, self.sample_rate, *self._layout)
        except ValueError as error:
            raise self._file.unusable(str(error)) from None
        self._decoded = np.empty((0, len(self.speakers)), np.float32)
        self._unwanted = (time - start) // self._ticks

    def _duration(self, packet: bytes) -> int:
        return max(0, int(self._library.opus_packet_get_nb_samples(packet, len(packet), _CLOCK_RATE)))

    def _decode(self, frames: int) -> bool:
        """Decodes whole packets, up to about `frames`. False at the end."""
        frames = min(frames, PIECE_FRAMES)
        floats = np.empty((frames + self._decoder.max_packet_frames, len(self.speakers)), np.float32)
        address, stride, count = floats.ctypes.data, floats.strides[0], 0
        for packet in filter(None, self._packets):
            decoded = self._decoder.decode_into(packet, address + count * stride)
            if not decoded:
                self._file.warn("some of its Opus packets are damaged")
            if (count := count + decoded) >= frames:
                break
        self._decoded = floats[:count]
        if self._gain != 1:
            self._decoded *= self._gain
        return count > 0
