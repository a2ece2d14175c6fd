"""Tells the kinds of sound file apart, and names those that we do not play.

Each kind's module is imported when it is first needed, so a game with only WAV files loads no library.
"""

import re
from importlib import import_module

from ...errors import FormatError
from ..source import Source
from .codec import Codec
from .container import CONVERT, Container
from .loops import after_id3, id3_tags, loop_in
from .mpeg_frames import first_run, starts_like_mpeg

HEAD_BYTES = 8192
_MAX_JUNK_BYTES = 1 << 20

# A pattern for the start of the file, and the module and the name of what opens it.
_KINDS = [
    (re.compile(magic, re.DOTALL), module, opener)
    for magic, module, opener in [
        (rb"(RIFF|RIFX|RF64)....WAVE|riff\x2e\x91\xcf\x11", "wav", "open_wav"),
        (rb"OggS\0", "ogg", "open_ogg"),
        (rb"fLaC", "flac", "open_flac"),
        (rb"FORM....AIF[FC]", "iff", "open_aiff"),
        (rb"FORM....(8SVX|16SV)", "iff", "open_8svx"),
        (rb"\.snd\0", "iff", "open_au"),
        (rb"Creative Voice File\x1a", "voc", "open_voc"),
        (rb"wvpk", "wavpack", "WavpackCodec"),
        (rb"caff\0\x01", "sndfile", "open_caf"),
    ]
]
_MPEG_SUFFIXES = (".mp3", ".mp2", ".mp1", ".mpa", ".mpga")
_LATE_MAGIC = dict.fromkeys((".ogg", ".oga", ".opus"), b"OggS\0\2") | {".flac": b"fLaC"}
_UNPACK = "unpack it, and give the file that is inside"
_RECORD = "save it as WAV or OGG from a player of that format"
# What a file is, by a pattern for its start, and what to do about it.
_OTHER_KINDS = {
    rb"....ftyp": ("an M4A or MP4 file", CONVERT),
    rb"\xff[\xf0\xf1\xf8\xf9]|ADIF": ("an AAC file", CONVERT),
    rb"\x30\x26\xb2\x75": ("a WMA file", CONVERT),
    rb"\x1a\x45\xdf\xa3": ("a WebM or Matroska file", CONVERT),
    rb"RIFF....AVI ": ("an AVI file", CONVERT),
    rb"RIFF....XWMA": ("an xWMA file", CONVERT),
    rb"FLV\x01": ("an FLV file", CONVERT),
    rb"\x0b\x77": ("an AC-3 file", CONVERT),
    rb"#!AMR": ("an AMR file", CONVERT),
    rb"MAC [\0-\xff][\x0e\x0f]": ("a Monkey's Audio file", CONVERT),
    rb"MPCK|MP\+": ("a Musepack file", CONVERT),
    rb"TTA1": ("a TTA file", CONVERT),
    rb"MThd\0|RIFF....RMID": ("a MIDI file", "play it with pygame.mixer.music, or export it as WAV or OGG"),
    rb"NESM\x1a|NSFE|SNES-SPC700|Vgm |GBS\x01|[PR]SID\0": ("a console's music dump", _RECORD),
    rb"PK\x03\x04": ("a zip archive", _UNPACK),
    rb"\x1f\x8b\x08": ("a gzip archive", _UNPACK),
    rb"7z\xbc\xaf": ("a 7z archive", _UNPACK),
    rb"Rar!\x1a": ("a RAR archive", _UNPACK),
    rb"..-lh\d-": ("an LHA archive", _UNPACK),
    rb"version https://git-lfs": ("a Git LFS pointer", "fetch the real file with `git lfs pull`"),
    rb"(?i)\s*<(!doctype html|html)": ("a web page", "download the sound itself"),
}


def is_sampled(head: bytes) -> bool:
    """Whether a file that starts with `head` is surely a sound file."""
    has_magic = any(magic.match(head) for magic, _, _ in _KINDS) or re.match(rb"ID3[\2-\4]\0", head)
    return bool(has_magic) or starts_like_mpeg(head)


def ragged_start(source: Source) -> int | None:
    """Where sound starts after junk or part of a frame. Only a suffix that fits makes it look far."""
    suffix = source.suffix
    head = source.head(_MAX_JUNK_BYTES if suffix in _MPEG_SUFFIXES or suffix in _LATE_MAGIC else 1 << 16)
    # An MO3 module holds its samples as MP3.
    if head.startswith(b"MO3") or other_kind_error(source.name, head):
        return None
    if suffix in _LATE_MAGIC and (found := head.find(_LATE_MAGIC[suffix])) >= 0:
        return found
    zeros = len(head) - len(head.lstrip(b"\0"))
    return first_run(head, len(head) if suffix in _MPEG_SUFFIXES else zeros + HEAD_BYTES // 2)


def open_codec(file: Container, source: Source) -> Codec:
    """The codec for whatever follows the ID3 tag, if there is one."""
    if file.size == 0:
        raise FormatError(f"{file.name}: the file is empty; copy or export it again")
    file.start = tag_bytes = after_id3(file, 0)
    head = file.peek(file.start, HEAD_BYTES)
    if not is_sampled(head):
        if error := other_kind_error(file.name, head):
            raise error
        start = tag_bytes + len(head) - len(head.lstrip(b"\0")) if tag_bytes else ragged_start(source)
        if start is None:
            raise FormatError(
                f"{file.name}: byte 0: this is not a sound file; use WAV, OGG, FLAC, MP3, Opus, AIFF or WavPack"
            )
        file.start, head = start, file.peek(start, HEAD_BYTES)
    module, name = next((opener for magic, *opener in _KINDS if magic.match(head)), ("mpeg", "open_mpeg"))
    codec: Codec = getattr(import_module(f"{__package__}.{module}"), name)(file)
    if tag_bytes and codec.loop is None:
        codec.loop = loop_in(id3_tags(file), codec.sample_rate)
    return codec


def other_kind_error(name: str, head: bytes) -> FormatError | None:
    """The error for a well-known kind of file that we do not play."""
    for magic, (kind, remedy) in _OTHER_KINDS.items():
        if re.match(magic, head, re.DOTALL):
            return FormatError(f"{name}: this is {kind}, which we do not play; {remedy}")
    return None
