"""A short cut for the commonest effect: a 16-bit WAV with no loop points and no flaw.

Such a file needs no decoding, so setting up a decoder would be most of the cost of loading it.
"""

import re
import struct

import numpy as np

from .sample import Sample, make_sample
from .sampled.pcm import HIGHEST_RATE, LOWEST_RATE
from .source import SharedFile
from .tags import info_fields, tags_in

_HEADER = struct.Struct("<4s4x14sHI6xH")
_PCM_FORMAT_CHUNK = b"WAVEfmt \x10\0\0\0\1\0"
_CHUNK = struct.Struct("<4sI")
_TITLE_OR_ARTIST = re.compile(b"INAM|IART")


def read_plain_wav(file: SharedFile, max_bytes: int) -> Sample | None:
    """None for any other file, and for one over `max_bytes`: `read_sample` deals with those."""
    try:
        magic, format_chunk, channels, rate, bits = _HEADER.unpack_from(file.head)
        if magic != b"RIFF" or format_chunk != _PCM_FORMAT_CHUNK or bits != 16:
            return None
        start = _HEADER.size + _CHUNK.size
        name, size = _CHUNK.unpack_from(file.head, _HEADER.size)
        if name == b"LIST":  # the title, or the name of the program that wrote it
            start += size + _CHUNK.size
            name, size = _CHUNK.unpack_from(file.head, start - _CHUNK.size)
    except struct.error:
        return None
    if not (
        name == b"data"
        and channels in (1, 2)
        and LOWEST_RATE <= rate <= HIGHEST_RATE
        and 2 * channels <= size <= max_bytes
        and start + size == file.size
    ):
        return None
    frames = np.empty((size // (2 * channels), channels), "<i2")
    file.read_into(start, frames.data.cast("B"))
    listed = file.head[_HEADER.size + _CHUNK.size : start - _CHUNK.size]
    if listed and _TITLE_OR_ARTIST.search(listed):
        tags = tags_in(info_fields(listed, "little"))
        return make_sample(frames, rate, None, file.name, tags.title, tags.artist)
    return make_sample(frames, rate, None, file.name)
