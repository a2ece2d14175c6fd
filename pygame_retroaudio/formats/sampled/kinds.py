"""Tells the kinds of sound file apart, and names those that we do not play.

Each kind's module is imported when it is first needed, so a game with only WAV files loads no library.
"""

import re
from collections.abc import Callable
from functools import cache
from importlib import import_module
from pathlib import PurePath

from ...errors import FormatError
from ..source import HEAD_BYTES, SharedFile
from ..tags import tags_in
from .codec import Codec
from .container import CONVERT, Container
from .id3 import ID3_MAGIC, after_id3, id3_fields
from .loops import loop_in
from .mpeg_frames import first_run, starts_like_mpeg

_MAX_JUNK_BYTES = 1 << 20

# For each opener, a pattern for the start of the file. A module starts with its title, so no word alone will do.
_MAGIC = {
    "wav.open_wav": rb"(?:RIFF|RIFX|RF64)....WAVE|riff\x2e\x91\xcf\x11",
    "ogg.open_ogg": rb"OggS\0[\2\6]",
    "flac.open_flac": rb"fLaC[\0\x80]\0\0\x22",
    "iff.open_aiff": rb"FORM....AIF[FC]",
    "iff.open_8svx": rb"FORM....(?:8SVX|16SV)",
    "iff.open_au": rb"\.snd\0.{7}\0\0\0[\1-\x1f]",
    "voc.open_voc": rb"Creative Voice File\x1a",
    "wavpack.WavpackCodec": rb"wvpk.{5}[\1-\5]",
    "sndfile.open_caf": rb"caff\0\x01",
}
_ANY_MAGIC = re.compile(b"|".join(b"(%s)" % magic for magic in _MAGIC.values()), re.DOTALL)
# A title, 31 samples with a tuning and a volume each, the order list and the signature.
_MOD = re.compile(
    rb".{20}(?:.{24}[\0-\x0f][\0-\x40].{4}){31}[\1-\x80].{129}(?:M[.!]K[.!]|FLT\d|\dCHN|\d\dCH)", re.DOTALL
)
_MIDI = re.compile(rb"(?:RIFF....RMIDdata....)?MThd\0\0\0\x06.{6}MTrk", re.DOTALL)
_LIKE_MIDI = re.compile(rb"MThd\0|RIFF....RMID", re.DOTALL)
_MPEG_SUFFIXES = (".mp3", ".mp2", ".mp1", ".mpa", ".mpga")
_LATE_MAGIC = dict.fromkeys((".ogg", ".oga", ".opus"), b"OggS\0\2") | {".flac": b"fLaC"}
_UNPACK = "unpack it, and give the file that is inside"
_TO_MIDI = "convert it to a standard MIDI file"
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
    rb"MUS\x1a": ("Doom's MUS music", _TO_MIDI),
    rb"FORM....(?:XDIR|XMID)|CAT ....XMID": ("XMI music", _TO_MIDI),
    rb"HMIMIDIP|HMI-MIDISONG": ("HMP or HMI music", _TO_MIDI),
    rb"RIFF....MIDS": ("a MIDS stream", _TO_MIDI),
    rb"SMF2CLIP": ("a MIDI 2.0 clip", _TO_MIDI),
    rb"RIFF....(?:sfbk|DLS )": ("a SoundFont or DLS bank", "give the MIDI file itself, which needs none"),
    rb"(?:\xef\xbb\xbf)?MML@": (
        "Mabinogi's MML",
        "write it in Pyxel's dialect, with a line for each channel",
    ),
    rb"NESM\x1a|NSFE|SNES-SPC700|Vgm |GBS\x01|[PR]SID\0": ("a console's music dump", _RECORD),
    rb"PK\x03\x04": ("a zip archive", _UNPACK),
    rb"\x1f\x8b\x08": ("a gzip archive", _UNPACK),
    rb"7z\xbc\xaf": ("a 7z archive", _UNPACK),
    rb"Rar!\x1a": ("a RAR archive", _UNPACK),
    rb"..-lh\d-": ("an LHA archive", _UNPACK),
    rb"version https://git-lfs": ("a Git LFS pointer", "fetch the real file with `git lfs pull`"),
    rb"(?i)\s*<(!doctype html|html)": ("a web page", "download the sound itself"),
}
_NAMED_KINDS = {
    **dict.fromkeys((".mid", ".midi", ".rmi", ".kar", ".smf"), "a MIDI file"),
    ".mml": "MML",
    ".sfxj": "an sfxr-qt file",
    ".wav": "a WAV file",
    ".mp3": "an MP3 file",
    ".flac": "a FLAC file",
    **dict.fromkeys((".ogg", ".oga", ".opus"), "an Ogg file"),
    **dict.fromkeys((".mod", ".s3m", ".xm", ".it"), "a module"),
}


def is_sampled(head: bytes) -> bool:
    """Whether a file that starts with `head` is surely a sound file."""
    has_magic = _ANY_MAGIC.match(head) or ID3_MAGIC.match(head)
    return not _MOD.match(head) if has_magic else starts_like_mpeg(head)


def is_midi(head: bytes) -> bool:
    """Whether a file that starts with `head` is surely a MIDI file."""
    return _MIDI.match(head) is not None and not _MOD.match(head)


def start_after_junk(file: SharedFile) -> int | None:
    """Where sound starts after junk or part of a frame. Only a suffix that fits makes it look far."""
    suffix = PurePath(file.name).suffix.lower()
    reach = _MAX_JUNK_BYTES if suffix in _MPEG_SUFFIXES or suffix in _LATE_MAGIC else 1 << 16
    head = file.read(0, min(reach, file.size))
    # An MO3 module holds its samples as MP3.
    if head.startswith(b"MO3") or _LIKE_MIDI.match(head) or other_kind_error(file.name, head):
        return None
    if suffix in _LATE_MAGIC and (found := head.find(_LATE_MAGIC[suffix])) >= 0:
        return found
    zeros = len(head) - len(head.lstrip(b"\0"))
    return first_run(head, len(head) if suffix in _MPEG_SUFFIXES else zeros + HEAD_BYTES // 2)


def open_codec(file: Container) -> Codec:
    """The codec for the sound, which may come after an ID3 tag or junk."""
    if magic := _ANY_MAGIC.match(file.shared.head):
        return _opener(magic.lastindex)(file)
    tag_bytes = after_id3(file, 0)
    file.start = _sound_start(file, tag_bytes)
    magic = _ANY_MAGIC.match(file.peek(file.start, HEAD_BYTES))
    codec = _opener(magic.lastindex if magic else None)(file)
    if tag_bytes:
        fields = list(id3_fields(file))
        codec.loop = codec.loop or loop_in(fields, codec.sample_rate)
        codec.tags = tags_in(fields).filled_from(codec.tags)
    return codec


def _sound_start(file: Container, tag_bytes: int) -> int:
    if file.size == 0:
        raise file.unusable("the file is empty")
    head = file.peek(tag_bytes, HEAD_BYTES)
    if is_sampled(head):
        return tag_bytes
    if error := other_kind_error(file.name, head):
        raise error
    if _LIKE_MIDI.match(head):
        remedy = "remove the ID3 tag before it" if tag_bytes else "play it with audio.music.play()"
        raise FormatError(f"{file.name}: this is a MIDI file, which holds notes and no sound; {remedy}")
    start = tag_bytes + len(head) - len(head.lstrip(b"\0")) if tag_bytes else start_after_junk(file.shared)
    if start is None:
        raise FormatError(
            f"{file.name}: byte 0: this is not a sound file; use WAV, OGG, FLAC, MP3, Opus, AIFF or WavPack"
        )
    return start


@cache
def _opener(group: int | None) -> Callable[[Container], Codec]:
    """What opens the kind that a group of `_ANY_MAGIC` stands for. MPEG has no magic."""
    module, name = (list(_MAGIC)[group - 1] if group else "mpeg.open_mpeg").split(".")
    opener: Callable[[Container], Codec] = getattr(import_module(f"{__package__}.{module}"), name)
    return opener


def other_kind_error(name: str, head: bytes) -> FormatError | None:
    """The error for a well-known kind of file that we do not play."""
    for magic, (kind, remedy) in _OTHER_KINDS.items():
        if re.match(magic, head, re.DOTALL):
            return FormatError(f"{name}: this is {kind}, which we do not play; {remedy}")
    return None


def unknown_kind_error(name: str) -> FormatError:
    """The error for a file whose content tells nothing. Its suffix says what it was meant to be."""
    problem = f"{name}: not a sound, module, MIDI, MML, sfxr, cry or JSON file that we know"
    if kind := _NAMED_KINDS.get(PurePath(name).suffix.lower()):
        return FormatError(f"{problem}, though it is named as {kind}; copy or export it again")
    return FormatError(f"{problem}; check that it is whole, or convert it to WAV, OGG, MOD, S3M, XM or IT")
