"""Sound files made for tests: by libsndfile, or byte by byte where it cannot write them."""

import io
import struct
import zlib
from pathlib import Path

import numpy as np
import pygame
import soundfile

from pygame_retroaudio.errors import log
from pygame_retroaudio.formats.decoder import Decoder, read_sample
from pygame_retroaudio.formats.source import Source

_PIECE_FRAMES = 100_000
_MIRRORED = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))
PYGAME_DATA = Path(pygame.__file__).parent / "examples" / "data"
PYGAME_SOUNDS = sorted(
    path for path in PYGAME_DATA.glob("*") if path.suffix in {".wav", ".ogg", ".opus", ".flac", ".mp3", ".wv"}
)


def load(source, max_bytes=1 << 26, warn=log.warning):
    with Source.of(source, 1 << 26).open() as file:
        return read_sample(file, max_bytes, warn)


def load_with_warnings(source):
    warnings = []
    return load(source, warn=warnings.append).to_array(), warnings


def stream(source):
    return Decoder(Source.of(source, 1 << 26))


def sweep(frames, channels=2, rate=16000):
    """A rising tone with bursts of noise, so that no stretch is like another and codecs switch block size."""
    time = np.arange(frames)[:, None] / rate
    noise = np.random.default_rng(1).uniform(-0.02, 0.02, (frames, channels)) * (np.sin(9 * time) > 0.6)
    return 0.4 * np.sin(2 * np.pi * (200 + 70 * np.arange(channels) + 40 * time) * time) + noise


def encode(array, format, subtype, rate=16000, **options):
    """In pieces: libvorbis puts all that it is given on the stack, and Windows has little."""
    file, array = io.BytesIO(), np.asarray(array)
    channels = array.shape[1] if array.ndim > 1 else 1
    with soundfile.SoundFile(file, "w", rate, channels, subtype, format=format, **options) as writer:
        for start in range(0, len(array), _PIECE_FRAMES):
            writer.write(array[start : start + _PIECE_FRAMES])
    return _with_a_fixed_serial(file.getvalue()) if format == "OGG" else file.getvalue()


def _with_a_fixed_serial(data):
    """libsndfile draws an Ogg stream's serial number at random. This one follows from the content."""
    pages = ogg_pages(data)
    serial = struct.pack("<I", zlib.crc32(b"".join(page[26:] for page in pages)) >> 1)
    return b"".join(sealed(page[:14] + serial + page[18:]) for page in pages)


def chunk(name, body, size=None):
    return name + struct.pack("<I", len(body) if size is None else size) + body + bytes(len(body) % 2)


def wav(values, *, rate=8000, channels=1, mask=None, before=b"", after=b"", data_size=None):
    """A 16-bit WAV with extra chunks around its data."""
    encoding = 1 if mask is None else 0xFFFE
    layout = struct.pack("<HHIIHH", encoding, channels, rate, 2 * channels * rate, 2 * channels, 16)
    if mask is not None:
        layout += struct.pack("<HHI", 22, 16, mask) + bytes.fromhex("0100000000001000800000aa00389b71")
    data = chunk(b"data", np.asarray(values, "<i2").tobytes(), data_size)
    return chunk(b"RIFF", b"WAVE" + chunk(b"fmt ", layout) + before + data + after, data_size)


def sampler_loop(first, last):
    return chunk(b"smpl", struct.pack("<15I", 0, 0, 0, 60, 0, 0, 0, 1, 0, 0, 0, first, last, 0, 0))


def comments(tags):
    fields = b"".join(struct.pack("<I", len(tag)) + tag for tag in map(str.encode, tags))
    return struct.pack("<II", 0, len(tags)) + fields


def id3(body):
    return b"ID3\3\0\0" + bytes(len(body) >> shift & 0x7F for shift in (21, 14, 7, 0)) + body


def flac_with_tags(data, tags):
    """Puts a comment block after the stream information."""
    block = comments(tags)
    return data[:42] + b"\4" + len(block).to_bytes(3, "big") + block + data[42:]


def ogg_pages(data):
    pages = []
    while data:
        size = 27 + data[26] + sum(data[27 : 27 + data[26]])
        pages.append(bytearray(data[:size]))
        data = data[size:]
    return pages


def sealed(page):
    """An Ogg page with its checksum worked out. That is zlib's, with the bits mirrored and not inverted."""
    page[22:26] = bytes(4)
    checksum = zlib.crc32(page.translate(_MIRRORED), 0xFFFFFFFF) ^ 0xFFFFFFFF
    page[22:26] = struct.pack(">I", checksum).translate(_MIRRORED)
    return page


def ogg_with_tags(data, tags):
    """Replaces the first packet of the second page."""
    first, second, *rest = ogg_pages(data)
    lacing, body = second[27 : 27 + second[26]], second[27 + second[26] :]
    segments = next(index for index, size in enumerate(lacing) if size < 255) + 1
    packet = b"OpusTags" + comments(tags) if b"OpusHead" in first else b"\3vorbis" + comments(tags) + b"\1"
    new_lacing = bytes([255] * (len(packet) // 255) + [len(packet) % 255]) + lacing[segments:]
    second = second[:26] + bytes([len(new_lacing)]) + new_lacing + packet + body[sum(lacing[:segments]) :]
    return b"".join([first, sealed(second), *rest])


def mp3_without_tag_frame(data):
    """libsndfile starts an MP3 with a frame that states its length; older encoders do not."""
    return data[data.index(data[:2], data.index(b"LAME")) :]


def ape_tag(items):
    body = b"".join(struct.pack("<II", len(value), 0) + key + b"\0" + value for key, value in items.items())
    return body + b"APETAGEX" + struct.pack("<4I8x", 2000, len(body) + 32, len(items), 0)


def iff(kind, **chunks):
    body = b"".join(
        name.encode() + struct.pack(">I", len(data)) + data + bytes(len(data) % 2)
        for name, data in chunks.items()
    )
    return b"FORM" + struct.pack(">I", 4 + len(body)) + kind + body


def amiga_sound(body, once, repeated=0, **chunks):
    return iff(
        b"8SVX", VHDR=struct.pack(">3IHBBI", once, repeated, 0, 8000, 1, 0, 65536), **chunks, BODY=body
    )
