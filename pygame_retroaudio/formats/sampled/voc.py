"""Creative's VOC: a list of blocks, each of sound, silence or a change of format."""

import struct
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from .chain import join
from .codec import Codec
from .container import Container, Part
from .raw import PcmCodec
from .sndfile import PlainCodec
from .wav import A_LAW, MU_LAW, wav_header

_END, _SOUND, _MORE, _SILENCE, _EXTENDED, _NEW_SOUND = 0, 1, 2, 3, 8, 9
_LAST_KIND = 9
_UNSIGNED_8, _SIGNED_16 = 0, 4


class _BlockFormat(NamedTuple):
    encoding: int
    channels: int
    rate: int


def open_voc(file: Container) -> Codec:
    runs = groupby(_blocks(file), key=lambda block: block[0])
    codecs = [_open_run(file, layout, [part for _, part in blocks]) for layout, blocks in runs]
    if not codecs:
        raise file.cut_short("before its sound data")
    return join(file, codecs)


def _blocks(file: Container) -> Iterator[tuple[_BlockFormat, Part]]:
    offset = file.start + int.from_bytes(file.take(file.start + 20, 2, "its header"), "little")
    layout = extended = None
    while len(head := file.peek(offset, 16)) > 4 and _END < (kind := head[0]) <= _LAST_KIND:
        fields = head[4:].ljust(12, b"\0")
        body = range(offset + 4, offset + 4 + int.from_bytes(head[1:4], "little"))
        if body.stop > file.size:
            file.warn_cut_short("inside a block")
        offset, body = body.stop, body[: file.size - body.start]
        if kind == _EXTENDED:
            period, encoding, is_stereo = struct.unpack_from("<HBB", fields)
            channels = 2 if is_stereo else 1
            extended = _BlockFormat(encoding, channels, 256_000_000 // (65536 - period) // channels)
        elif kind == _SOUND:
            layout, extended = extended or _BlockFormat(fields[1], 1, 1_000_000 // (256 - fields[0])), None
            yield layout, body[2:]
        elif kind == _NEW_SOUND:
            rate, _, channels, encoding = struct.unpack_from("<IBBH", fields)
            yield (layout := _BlockFormat(encoding, channels, rate)), body[12:]
        elif kind == _MORE and layout:
            yield layout, body
        elif kind == _SILENCE:
            last_frame, period = struct.unpack_from("<HB", fields)
            rate = 1_000_000 // (256 - period)
            channels, new_rate = (layout.channels, layout.rate) if layout else (1, rate)
            yield (
                _BlockFormat(_SIGNED_16, channels, new_rate),
                (last_frame + 1) * new_rate // rate * channels * 2,
            )


def _open_run(file: Container, layout: _BlockFormat, parts: list[Part]) -> Codec:
    encoding, channels, rate = layout
    if encoding in (_UNSIGNED_8, _SIGNED_16):
        return PcmCodec(file, parts, "u8" if encoding == _UNSIGNED_8 else "s16le", channels, rate)
    if encoding not in (A_LAW, MU_LAW):
        raise file.unsupported("Creative ADPCM")
    size = sum(len(part) for part in parts if isinstance(part, range))
    header = wav_header(struct.pack("<HHIIHHH", encoding, channels, rate, 0, channels, 8, 0), size)
    return PlainCodec(file, [header, *parts])
