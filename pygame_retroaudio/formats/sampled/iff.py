"""The big-endian containers: Apple's AIFF, the Amiga's 8SVX and Sun's AU."""

import struct

from ...errors import FormatError
from ...text import printable
from .chunks import Chunks, present_part
from .codec import Codec, Loop
from .container import Container
from .pcm import HIGHEST_RATE
from .raw import PcmCodec, PlanarCodec
from .sndfile import PlainCodec

_INTEGERS = (b"NONE", b"twos", b"in24", b"in32", b"sowt")
_OTHER_RAW_FORMATS = {b"raw ": "u8", b"fl32": "f32be", b"FL32": "f32be", b"fl64": "f64be", b"FL64": "f64be"}
_DECODED = (b"ulaw", b"ULAW", b"alaw", b"ALAW", b"ima4", b"GSM ", b"DWVW")
_STEREO = 6


def open_aiff(file: Container) -> Codec:
    chunks = Chunks(file, "big")
    sound, common = chunks.sound(b"SSND"), chunks.format(b"COMM", 18)
    channels, frames, bits, exponent, mantissa = struct.unpack_from(">HIHHQ", common)
    rate = round(mantissa * 2.0 ** (min(exponent - 16383, HIGHEST_RATE.bit_length() + 1) - 63))
    data = sound[8 + int.from_bytes(file.peek(sound.start, 4)) :]
    is_compressed = file.peek(file.start + 8, 4) == b"AIFC" and len(common) >= 22
    encoding = common[18:22] if is_compressed else b"NONE"
    codec: Codec
    if format := _raw_format(encoding, bits):
        codec = PcmCodec(file, [data], format, channels, rate)
        # Some writers count the padding byte as sound.
        codec.frames -= codec.frames == frames + 1
    elif encoding in _DECODED:
        header = b"AIFCCOMM" + struct.pack(">I", 24) + common[:22] + bytes(2)
        header += b"SSND" + struct.pack(">I8x", min(8 + len(data), 0xFFFFFFFF))
        size = struct.pack(">I", min(len(header) + len(data), 0xFFFFFFFF))
        codec = PlainCodec(file, [b"FORM" + size + header, data])
    else:
        raise file.unsupported(f"in the AIFF codec '{printable(encoding.decode('latin-1'))}' at {bits} bits")
    codec.loop, codec.tags = _sustain_loop(chunks), chunks.tags()
    return codec


def open_8svx(file: Container) -> Codec:
    chunks = Chunks(file, "big")
    data, header = chunks.sound(b"BODY"), chunks.format(b"VHDR", 16)
    once, repeated, rate, is_compressed = struct.unpack_from(">II4xHxB", header)
    if is_compressed:
        raise file.unsupported("delta-compressed 8SVX")
    format, width = ("s8", 1) if file.peek(file.start + 8, 4) == b"8SVX" else ("s16be", 2)
    channels = 2 if chunks.number(b"CHAN", 0, 4) == _STEREO else 1
    # The stated size says where the right channel starts, even in a file that is cut short.
    size = int.from_bytes(file.peek(data.start - 4, 4))
    plane = (size if len(data) < size < 2 * len(data) else len(data)) // (channels * width) * width
    planes = [data[channel * plane :][:plane] for channel in range(channels)]
    padding = [len(planes[0]) - len(part) for part in planes]
    codec = PlanarCodec(
        [PcmCodec(file, parts, format, 1, rate) for parts in zip(planes, padding, strict=True)]
    )
    codec.loop = (once, once + repeated) if repeated else None
    codec.tags = chunks.tags()
    return codec


def open_au(file: Container) -> Codec:
    header = file.take(file.start, 24, "its header")
    offset, size, encoding = struct.unpack_from(">III", header, 4)
    data = present_part(file, file.start + offset, size)
    try:
        return PlainCodec(file, [b".snd" + struct.pack(">Ii", 24, -1) + header[12:], data])
    except FormatError:
        raise file.unsupported(f"in AU encoding {encoding}") from None


def _raw_format(encoding: bytes, bits: int) -> str | None:
    if encoding not in _INTEGERS or not 0 < bits <= 32:
        return _OTHER_RAW_FORMATS.get(encoding)
    return "s8" if bits <= 8 else f"s{-(-bits // 8) * 8}{'le' if encoding == b'sowt' else 'be'}"


def _sustain_loop(chunks: Chunks) -> Loop | None:
    """An instrument chunk names two markers, and the marker chunk says where they are."""
    if not chunks.number(b"INST", 8, 2):
        return None
    markers, places, offset = chunks.body(b"MARK"), {}, 2
    while offset + 7 <= len(markers):
        number, frame, name_bytes = struct.unpack_from(">HIB", markers, offset)
        places[number] = frame
        offset += 8 + name_bytes // 2 * 2
    start, end = (places.get(chunks.number(b"INST", field, 2)) for field in (10, 12))
    return None if start is None else (start, end)
