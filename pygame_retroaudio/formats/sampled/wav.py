"""WAV, in its RIFF, RIFX, RF64 and Wave64 forms."""

import struct

from .chunks import Chunks
from .codec import Codec
from .container import ByteOrder, Container
from .mixdown import wave_speakers
from .raw import PcmCodec
from .sndfile import PlainCodec

PCM, A_LAW, MU_LAW = 0x1, 0x6, 0x7
_FLOAT, _EXTENSIBLE = 0x3, 0xFFFE
_MS_ADPCM, _IMA_ADPCM = 0x2, 0x11
_MS_PREDICTORS = struct.pack("<15h", 7, 256, 0, 512, -256, 0, 0, 192, 64, 240, 0, 460, -208, 392, -232)
_MPEG = (0x50, 0x55)
_RAW_FORMATS = {
    (PCM, 2): "s16",
    (PCM, 3): "s24",
    (PCM, 4): "s32",
    (_FLOAT, 4): "f32",
    (_FLOAT, 8): "f64",
}
_GSM, _NMS_ADPCM, _G721 = 0x31, 0x38, 0x40
_DECODED = (A_LAW, MU_LAW, _GSM, _NMS_ADPCM, _G721)
_CODEC_NAMES = {
    PCM: "PCM of an unusual depth",
    0x10: "OKI ADPCM",
    0x20: "Yamaha ADPCM",
    0x22: "TrueSpeech",
    0x45: "G.726",
    0x69: "Xbox ADPCM",
    0xFF: "AAC",
    0x160: "WMA",
    0x161: "WMA",
    0x166: "XMA",
    0x270: "ATRAC3",
    0x28F: "G.722",
    0x2000: "AC-3",
    0x566F: "Vorbis",
}


def open_wav(file: Container) -> Codec:
    order: ByteOrder = "big" if file.peek(file.start, 4) == b"RIFX" else "little"
    chunks = Chunks(file, order)
    tags = chunks.tags()  # before an MP3 inside it narrows the file
    codec = _open_sound(file, chunks, order)
    codec.tags = tags.filled_from(codec.tags)
    if chunks.number(b"smpl", 28, 4) and (last := chunks.number(b"smpl", 48, 4)):
        codec.loop = chunks.number(b"smpl", 44, 4), last + 1
    return codec


def wav_header(layout: bytes, size: int, order: ByteOrder = "little") -> bytes:
    """All that comes before `size` bytes of sound, whose format chunk holds `layout`."""
    layout += bytes(len(layout) % 2)
    sizes = (20 + len(layout) + size, len(layout), size)
    whole, layout_size, data_size = (min(count, 0xFFFFFFFF).to_bytes(4, order) for count in sizes)
    magic = b"RIFF" if order == "little" else b"RIFX"
    return magic + whole + b"WAVEfmt " + layout_size + layout + b"data" + data_size


def _open_sound(file: Container, chunks: Chunks, order: ByteOrder) -> Codec:
    data, layout = chunks.sound(b"data"), chunks.format(b"fmt ", 16)
    fields = ("<" if order == "little" else ">") + "HHI4xHH"
    encoding, channels, rate, block_bytes, bits = struct.unpack_from(fields, layout)
    mask = 0
    if encoding == _EXTENSIBLE:
        mask, encoding = chunks.number(b"fmt ", 20, 4), chunks.number(b"fmt ", 24, 4) & 0xFFFF
    if encoding in _MPEG:
        from .mpeg import open_mpeg

        file.start, file.size = data.start, data.stop
        return open_mpeg(file)
    width = -(-bits // 8)
    if (encoding, width, block_bytes) == (PCM, 3, 4 * channels):
        width = 4
    codec: Codec
    if (encoding, width) == (PCM, 1):
        codec = PcmCodec(file, [data], "u8", channels, rate)
    elif name := _RAW_FORMATS.get((encoding, width)):
        codec = PcmCodec(file, [data], name + ("le" if order == "little" else "be"), channels, rate)
    elif encoding in (_MS_ADPCM, _IMA_ADPCM):
        if bits != 4:
            raise file.unsupported(f"{bits}-bit ADPCM")
        codec = _open_adpcm(file, data, encoding, channels, rate, block_bytes)
        _trim_padding(codec, chunks, _adpcm_frames(encoding, channels, block_bytes) - 1)
    elif encoding in _DECODED:
        codec = PlainCodec(file, [wav_header(layout, len(data), order), data])
        _trim_padding(codec, chunks, 2 * chunks.number(b"fmt ", 18, 2) if encoding == _GSM else 0)
    else:
        raise file.unsupported(
            f"{_CODEC_NAMES.get(encoding, 'in an unknown codec')} (WAV format {encoding:#x})"
        )
    codec.speakers = wave_speakers(channels, mask)
    return codec


def _trim_padding(codec: Codec, chunks: Chunks, max_padding: int) -> None:
    """A stated count that points elsewhere than into the last block is a writer's mistake.

    So is libsndfile's for stereo ADPCM, which is half the padded length.
    """
    stated = chunks.number(b"fact", 0, 4)
    if stated and 0 < codec.frames - stated <= max_padding and stated != codec.frames // 2:
        codec.frames = stated


def _open_adpcm(file: Container, data: range, encoding: int, channels: int, rate: int, block: int) -> Codec:
    """libsndfile reads only whole blocks, and only under the plain form of the format chunk."""
    if not channels or not 1 < (block_frames := _adpcm_frames(encoding, channels, block)) <= 0xFFFF:
        raise file.unusable(f"its ADPCM blocks of {block} bytes cannot hold {channels} channels")
    extra = struct.pack("<H", block_frames) + (_MS_PREDICTORS if encoding == _MS_ADPCM else b"")
    layout = struct.pack("<HHIIHHH", encoding, channels, rate, 0, block, 4, len(extra)) + extra
    blocks, spare = divmod(len(data), block)
    codec = PlainCodec(file, [wav_header(layout, (blocks + 1) * block), data, block - spare])
    codec.frames = blocks * block_frames + _adpcm_frames(encoding, channels, spare)
    return codec


def _adpcm_frames(encoding: int, channels: int, size: int) -> int:
    """The frames in the first `size` bytes of a block: those in its header, then two samples a byte."""
    if encoding == _MS_ADPCM:
        return 2 + (size - 7 * channels) * 2 // channels if size >= 7 * channels else 0
    return 1 + (size // (4 * channels) - 1) * 8 if size >= 4 * channels else 0
