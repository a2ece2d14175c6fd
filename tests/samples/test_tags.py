"""Titles and artists, from tags that are written here byte by byte and by ffmpeg."""

import pickle
import random
import shutil
import struct
import subprocess
import zlib

import numpy as np
import pytest
from sound_files import ape_tag, chunk, encode, flac_with_tags, iff, ogg_with_tags, sweep, wav

import pygame_retroaudio as ra

TAGS = {"title": "Café at Dawn", "artist": "Åsa Ünal", "album": "Night Trains", "copyright": "© 2024 Åsa"}
COMMENTS = [f"{name.capitalize()}={value}" for name, value in TAGS.items()]
SOUND = sweep(8000)
MP3 = encode(SOUND, "MP3", "MPEG_LAYER_III")
FRAME_NAMES = {2: (b"TT2", b"TP1", b"TAL", b"TCR"), 3: (b"TIT2", b"TPE1", b"TALB", b"TCOP")}
ENCODINGS = {
    "latin-1": (0, b"", "latin-1"),
    "utf-16 little": (1, b"\xff\xfe", "utf-16-le"),
    "utf-16 big": (1, b"\xfe\xff", "utf-16-be"),
    "utf-16 unmarked": (2, b"", "utf-16-be"),
    "utf-8": (3, b"", "utf-8"),
    "utf-8 labelled latin-1": (0, b"", "utf-8"),
}


def seven_bits(number):
    return bytes(number >> shift & 0x7F for shift in (21, 14, 7, 0))


def frame(name, body, version=3, flags=0):
    if version == 2:
        return name + len(body).to_bytes(3) + body
    return (
        name + (seven_bits(len(body)) if version == 4 else len(body).to_bytes(4)) + flags.to_bytes(2) + body
    )


def tag(body, version=3, flags=0):
    return b"ID3" + bytes([version, 0, flags]) + seven_bits(len(body)) + body


def frames(version=3, encoding="utf-16 little"):
    number, mark, codec = ENCODINGS[encoding]
    texts = [bytes([number]) + mark + f"{value}\0".encode(codec) for value in TAGS.values()]
    names = FRAME_NAMES[min(version, 3)]
    return b"".join(frame(name, text, version) for name, text in zip(names, texts, strict=True))


def unsynchronised(data):
    return data.replace(b"\xff", b"\xff\0")


def id3v1(title, artist=b"", album=b"", comment=b""):
    return struct.pack("3s30s30s30s4x30sx", b"TAG", title, artist, album, comment)


def info(codec="utf-8", names=(b"INAM", b"IART", b"IPRD", b"ICOP")):
    values = [f"{value}\0".encode(codec) for value in TAGS.values()]
    return chunk(b"LIST", b"INFO" + b"".join(map(chunk, names, values)))


def aiff(**chunks):
    common = struct.pack(">HIHHQ", 1, 100, 16, 16383 + 12, 8000 << 51)
    return iff(b"AIFF", COMM=common, SSND=bytes(208), **chunks)


APE = ape_tag({name.capitalize().encode(): value.encode() for name, value in TAGS.items()})
PICTURE = frame(b"APIC", b"\xff\xd8" * 100_000)
FILES = {
    "wav, info first": wav([1] * 99, before=info()),
    "wav, info last": wav([1] * 99, after=chunk(b"LIST", b"adtl") + info("cp1252")),
    "wav, other names": wav([1] * 99, after=info(names=(b"INAM", b"IART", b"IALB", b"BCPR"))),
    "wav, id3": wav([1] * 99, after=chunk(b"id3 ", tag(frames()))),
    "aiff, id3": aiff(**{"ID3 ": tag(frames())}),
    "vorbis": ogg_with_tags(encode(SOUND, "OGG", "VORBIS"), COMMENTS),
    "opus": ogg_with_tags(encode(SOUND, "OGG", "OPUS"), COMMENTS),
    "flac": flac_with_tags(encode(SOUND, "FLAC", "PCM_16"), COMMENTS),
    "flac, id3": tag(frames()) + encode(SOUND, "FLAC", "PCM_16"),
    **{
        f"mp3, 2.{version}, {encoding}": tag(frames(version, encoding), version) + MP3
        for version in (2, 3, 4)
        for encoding in ENCODINGS
    },
    "mp3, after a picture": tag(PICTURE + frames() + bytes(500)) + MP3,
    "mp3, unsynchronised": tag(unsynchronised(PICTURE + frames()), flags=0x80) + MP3,
    "mp3, extended header": tag(struct.pack(">I6x", 6) + frames(), flags=0x40) + MP3,
    "mp3, 2.4 with the sizes of 2.3": tag(PICTURE + frames(), 4) + MP3,
    "mp3, a second tag": tag(frame(b"TENC", b"\0x")) + tag(frames()) + MP3,
    "mp3, both versions": tag(frames()) + MP3 + id3v1(b"Short", b"Short", b"Short"),
    "mp3, ape": MP3 + APE,
    "mp3, ape and more": MP3 + APE + b"LYRICSBEGIN000011LYRICS200" + id3v1(b"Short"),
}


def tags_of(audio, source):
    stream = audio.music.load(source)
    return {name: getattr(stream, name) for name in TAGS}


@pytest.mark.parametrize("name", FILES)
def test_tags_are_read_wherever_the_file_is_used(audio, name):
    assert tags_of(audio, FILES[name]) == TAGS
    sample = audio.load(FILES[name])
    for source in (FILES[name], sample, audio.music.load(FILES[name]), pickle.loads(pickle.dumps(sample))):
        audio.music.play(source)
        assert (audio.music.title, audio.music.artist) == (TAGS["title"], TAGS["artist"])


def test_the_comment_of_id3v1_stands_for_the_copyright(audio):
    data = MP3 + id3v1(*(value.encode("latin-1") for value in TAGS.values()))
    assert tags_of(audio, data) == TAGS


def test_a_sample_with_no_file_has_no_title():
    sample = ra.Sample.from_array([0.5], 8000)
    assert (sample.title, sample.artist) == ("", "")


LONG = b"\3" + "長い題名".encode() * 30
TITLES = {
    "id3v1": (MP3 + id3v1(b"Caf\xe9 \0junk"), "Café"),
    "id3v1, enhanced": (MP3 + b"TAG+the rest".ljust(227, b"\0") + id3v1(b"x" * 30), "x" * 30 + "the rest"),
    "id3v1 fills a gap": (tag(frame(b"TPE1", b"\0A")) + MP3 + id3v1(b"Old".ljust(30)), "Old"),
    "long": (tag(frame(b"TIT2", LONG, 4), 4) + MP3, "長い題名" * 30),
    "several": (tag(frame(b"TIT2", b"\3One\0Two", 4), 4) + MP3, "One, Two"),
    "junk after the end": (tag(frame(b"TIT2", b"\0One\0junk")) + MP3, "One"),
    "several comments": (flac_with_tags(encode(SOUND, "FLAC", "PCM_16"), ["title=A", "TITLE=B"]), "A, B"),
    "control characters": (tag(frame(b"TIT2", b"\0a\x1b[2J\r\nb")) + MP3, "a [2J b"),
    "compressed": (tag(frame(b"TIT2", bytes(4) + zlib.compress(b"\0Zip"), flags=0x80)) + MP3, "Zip"),
    "encrypted": (tag(frame(b"TIT2", b"\0\0Secret", flags=0x40)) + MP3, ""),
    "an unsynchronised frame": (
        tag(frame(b"TIT2", seven_bits(5) + unsynchronised(b"\1\xff\xfeA\0"), 4, flags=3), 4) + MP3,
        "A",
    ),
    "aiff": (aiff(NAME=b"Odd"), "Odd"),
}


@pytest.mark.parametrize("name", TITLES)
def test_titles(audio, name):
    data, title = TITLES[name]
    assert audio.music.load(data).title == audio.load(data).title == title


@pytest.mark.parametrize(
    ("make", "block"),
    [
        (lambda block: tag(block, 2) + MP3, frames(2)),
        (lambda block: tag(block, 3, 0xC0) + MP3, bytes(4) + frames(3)),
        (lambda block: tag(block, 4) + MP3, frames(4)),
        (lambda block: MP3 + block, APE),
        (lambda block: wav([1] * 99, before=chunk(b"LIST", block)), info()[8:]),
        (lambda block: wav([1] * 99, after=chunk(b"id3 ", block)), tag(frames())),
    ],
    ids=["2.2", "2.3", "2.4", "ape", "info", "id3 chunk"],
)
def test_damaged_tags_never_refuse_a_file(audio, make, block):
    dice, whole = random.Random(1), audio.load(make(block)).to_array()
    for _ in range(150):
        damaged = bytearray(block)
        for _ in range(dice.randint(1, 8)):
            damaged[dice.randrange(len(damaged))] = dice.choice([0, 1, 0x7F, 0x80, 0xFF, dice.randrange(256)])
        data = make(bytes(damaged[: dice.choice([len(block), dice.randrange(len(block))])]))
        assert np.array_equal(audio.load(data).to_array(), whole)
        assert audio.music.load(data).duration > 0


@pytest.mark.skipif(not shutil.which("ffmpeg"), reason="ffmpeg is not installed")
@pytest.mark.parametrize(
    "output",
    [
        *("a.wav", "a.ogg", "a.opus", "a.flac", "a.oga", "a.mp3", "a.wv", "-write_id3v2 1 a.aiff"),
        *("-id3v2_version 3 a.mp3", "-c:a libmp3lame a.wav"),
    ],
)
def test_what_ffmpeg_writes_is_read(audio, tmp_path, output):
    options = [word for name, value in TAGS.items() for word in ("-metadata", f"{name}={value}")]
    command = ["ffmpeg", "-v", "error", "-f", "lavfi", "-i", "sine=d=0.3", *options, *output.split()]
    subprocess.run(command, cwd=tmp_path, check=True, timeout=60)
    path = tmp_path / output.split()[-1]
    assert tags_of(audio, path) == TAGS
