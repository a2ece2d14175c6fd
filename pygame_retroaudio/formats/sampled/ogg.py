"""Ogg: picks the sound from each link of the file."""

from collections.abc import Callable

from ...errors import FormatError
from .chain import join
from .codec import Codec
from .container import CONVERT, Container
from .ogg_flac import OggFlacCodec
from .ogg_pages import Bitstream, find_links
from .opus import open_opus
from .vorbis import VorbisCodec

_CODECS: dict[bytes, Callable[[Bitstream], Codec]] = {
    b"\1vorbis": VorbisCodec,
    b"OpusHead": open_opus,
    b"\x7fFLAC": OggFlacCodec,
}
_MAX_LINKS = 10_000


def open_ogg(file: Container) -> Codec:
    links: list[Codec] = []
    for bitstreams in find_links(file):
        if len(links) == _MAX_LINKS:
            raise file.damaged(bitstreams[0].first.offset, f"it joins more than {_MAX_LINKS:,} streams")
        try:
            link = _open_link(file, bitstreams)
        except FormatError:
            if not links:
                raise
            file.warn(f"byte {bitstreams[0].first.offset}: the stream that starts here cannot be played")
            continue
        if links:
            link.close()
        links.append(link)
    if not links:
        raise file.damaged(file.start, "the first page is damaged or cut short")
    return join(file, links)


def _open_link(file: Container, bitstreams: list[Bitstream]) -> Codec:
    """The first logical bitstream of sound. Others are cover art, video or further languages."""
    for bitstream in bitstreams:
        for magic, open_bitstream in _CODECS.items():
            if bitstream.first.body.startswith(magic):
                return open_bitstream(bitstream)
    if any(bitstream.first.body.startswith(b"Speex") for bitstream in bitstreams):
        raise file.unsupported("Speex")
    raise FormatError(f"{file.name}: this Ogg holds no Vorbis, Opus or FLAC sound; {CONVERT}")
