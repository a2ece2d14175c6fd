import re
import struct
import tracemalloc
from contextlib import suppress
from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sound_files import (
    PYGAME_DATA,
    amiga_sound,
    encode,
    flac_with_tags,
    id3,
    load,
    load_with_warnings,
    ogg_pages,
    sampler_loop,
    sealed,
    stream,
    sweep,
    wav,
)

import pygame_retroaudio as ra
from pygame_retroaudio.formats.decoder import Decoder
from pygame_retroaudio.formats.sample import bytes_of
from pygame_retroaudio.formats.sampled.loops import loop_in
from pygame_retroaudio.formats.source import Source
from pygame_retroaudio.formats.tags import vorbis_comments

SOUND = sweep(20_000)
WHOLE = {
    "wav": wav(range(2000), before=sampler_loop(10, 20)),
    "rf64": encode(SOUND, "RF64", "PCM_16"),
    "adpcm": encode(SOUND, "WAV", "MS_ADPCM"),
    "aiff": encode(SOUND, "AIFF", "PCM_16"),
    "au": encode(SOUND, "AU", "ULAW"),
    "flac": flac_with_tags(encode(SOUND, "FLAC", "PCM_16"), ["LOOPSTART=5"]),
    "vorbis": encode(SOUND, "OGG", "VORBIS"),
    "opus": encode(SOUND, "OGG", "OPUS"),
    "mp3": id3(bytes(20)) + encode(SOUND, "MP3", "MPEG_LAYER_III"),
    "voc": encode(SOUND, "VOC", "PCM_U8"),
    "8svx": amiga_sound(bytes(range(200)), 100, 100),
    "w64": encode(SOUND, "W64", "IMA_ADPCM"),
    "caf": encode(SOUND, "CAF", "ALAC_16"),
    "chain": encode(SOUND, "OGG", "VORBIS") + encode(SOUND, "OGG", "OPUS", 8000),
    "wavpack": (PYGAME_DATA / "house_lo.wv").read_bytes(),
}
LONG = {
    kind: partial(encode, sweep(200_000), format, subtype)
    for kind, (format, subtype) in {
        "wav": ("WAV", "PCM_16"),
        "rf64": ("RF64", "PCM_24"),
        "w64": ("W64", "PCM_16"),
        "adpcm": ("WAV", "MS_ADPCM"),
        "aiff": ("AIFF", "PCM_16"),
        "au": ("AU", "ULAW"),
        "voc": ("VOC", "PCM_16"),
        "flac": ("FLAC", "PCM_16"),
        "vorbis": ("OGG", "VORBIS"),
        "opus": ("OGG", "OPUS"),
        "mp3": ("MP3", "MPEG_LAYER_III"),
    }.items()
} | {"wavpack": lambda: WHOLE["wavpack"]}


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(ra.MissingFileError, match=r"jump\.wav: no such file"):
        load(tmp_path / "jump.wav")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "the file is empty"),
        (b"Not found", "byte 0: this is not a sound file"),
        (wav([1], rate=999), "its sample rate is 999 Hz"),
        (wav([1], rate=768_001), "its sample rate is 768001 Hz"),
        (wav([1] * 65, channels=65), "it has 65 channels"),
        (id3(bytes(20)) + b"no sound here", "byte 30: there is no MP3 audio"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unusable_file_says_what_is_wrong(tmp_path, data, message):
    (tmp_path / "jump.wav").write_bytes(data)
    with pytest.raises(ra.FormatError, match=rf"jump\.wav: {message}"):
        load(tmp_path / "jump.wav")


@pytest.mark.parametrize("kind", WHOLE)
def test_a_file_cut_before_its_sound_is_refused_and_prints_nothing(kind, capfd):
    for size in range(32):
        with pytest.raises(ra.FormatError):
            load(WHOLE[kind][:size])
    assert capfd.readouterr().err == ""


@pytest.fixture(params=LONG)
def long_file(request):
    data = LONG[request.param]()
    return data, load(data).to_array()


@pytest.mark.parametrize("share", [0.6, 0.9])
def test_a_cut_file_plays_what_is_there_with_one_warning(long_file, share, capfd):
    data, whole = long_file
    data = data[: int(share * len(data))]
    sound, (warning,) = load_with_warnings(data)
    assert re.search("cut short|it holds [\\d,]+ of", warning)
    assert (share - 0.3) * len(whole) < len(sound) < len(whole)
    assert np.array_equal(sound, whole[: len(sound)])
    with stream(data) as decoder:
        streamed = decoder.read(decoder.frames).T
    assert np.array_equal(streamed[: len(sound)], sound) and not streamed[len(sound) :].any()
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize("kind", ["flac", "vorbis", "opus", "mp3", "wavpack"])
@pytest.mark.parametrize("size", [600, 3000])
def test_a_hole_in_the_middle_is_a_warning_and_what_follows_plays(kind, size):
    data = LONG[kind]()
    middle, whole = len(data) // 2, load(data).to_array()
    sound, (warning,) = load_with_warnings(data[:middle] + bytes(size) + data[middle + size :])
    assert re.search("damage|cut short", warning)
    assert len(sound) > 0.6 * len(whole)
    # Where frames were dropped, the padding at the end can no longer be told from sound.
    ending = whole[-3000:-2500, 0]
    places = np.lib.stride_tricks.sliding_window_view(sound[-6000:, 0], len(ending))
    assert abs(places - ending).max(axis=1).min() < 0.01


def test_a_damaged_flac_frame_leaves_the_rest_in_place():
    data = LONG["flac"]()
    sound = load(data[:50_000] + bytes(100) + data[50_100:]).to_array()
    wrong = (sound != load(data).to_array()).any(axis=1)
    assert 0 < wrong.sum() <= 2 * 4096 and not sound[wrong].any()


def test_a_stream_that_lacks_much_of_its_length_ends_with_an_error():
    pages = ogg_pages(LONG["vorbis"]())
    with stream(b"".join(pages[:3] + pages[-2:])) as decoder, pytest.raises(ra.FormatError, match="200,000"):
        decoder.read(decoder.frames)


def test_a_file_with_no_frames_is_one_of_silence():
    sound, (warning,) = load_with_warnings(wav([]))
    assert sound.tolist() == [[0]] and "it holds no sound" in warning


def test_a_stream_warns_once_however_often_it_is_opened(caplog):
    source = Source("cut.wav", data=WHOLE["wav"][:-100])
    for _ in range(3):
        Decoder(source).close()
    assert [record.message[:14] for record in caplog.records] == ["cut.wav: byte "]


def test_unusable_vorbis_codebooks_are_refused():
    first, setup, *rest = ogg_pages(encode(sweep(100_000), "OGG", "VORBIS"))
    # The first codebook has 8 bytes of header, then the lengths of its codes: make too many of them short.
    setup[setup.index(b"\5vorbis") + 17] = 0
    with pytest.raises(ra.FormatError), stream(b"".join([first, sealed(setup), *rest])) as decoder:
        decoder.seek(50_000)
        decoder.read(1)


def boastful(kind, frames):
    data = bytearray(WHOLE[kind])
    if kind == "vorbis":
        *pages, last = ogg_pages(encode(sweep(90_000), "OGG", "VORBIS"))
        struct.pack_into("<q", last, 6, frames)
        return b"".join([*pages, sealed(last)])
    if kind == "wav":
        struct.pack_into("<I", data, data.index(b"data") + 4, 2 * frames)
    elif kind == "flac":
        struct.pack_into(">I", data, 22, frames)
    elif kind == "mp3":
        struct.pack_into(">I", data, data.index(b"Xing") + 8, frames // 576)
    else:
        struct.pack_into("<I", data, 12, frames)
    return data


@pytest.mark.parametrize("kind", ["wav", "flac", "vorbis", "mp3", "wavpack"])
@pytest.mark.parametrize("frames", [100_000_000, 2_000_000_000])
def test_a_small_file_that_claims_a_huge_length_plays_what_it_has_in_little_memory(kind, frames):
    data = boastful(kind, frames)
    tracemalloc.start()
    try:
        assert load(data, max_bytes=ra.Limits().sound_bytes).frames < 100_000
        assert tracemalloc.get_traced_memory()[1] < 2_000_000
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("format", "subtype", "sample_bytes"),
    [
        ("WAV", "PCM_U8", 2),
        ("WAV", "ULAW", 2),
        ("FLAC", "PCM_16", 2),
        ("OGG", "VORBIS", 2),
        ("OGG", "OPUS", 2),
        ("MP3", "MPEG_LAYER_III", 2),
        ("WAV", "FLOAT", 4),
        ("FLAC", "PCM_24", 4),
    ],
)
def test_the_limit_counts_the_bytes_that_are_held(format, subtype, sample_bytes):
    data, size = encode(SOUND, format, subtype), SOUND.size * sample_bytes
    assert bytes_of(load(data, max_bytes=size)) == size
    with pytest.raises(ra.LimitError, match=f"{size:,} bytes"):
        load(data, max_bytes=size - 1)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", WHOLE)
@given(
    edits=st.lists(
        st.tuples(st.integers(0, 120) | st.integers(0, 50_000), st.binary(min_size=1, max_size=4)),
        min_size=1,
        max_size=4,
    )
)
def test_a_mangled_file_plays_safely_or_raises_our_error(kind, edits):
    data = bytearray(WHOLE[kind])
    for offset, patch in edits:
        offset %= len(data)
        data[offset : offset + len(patch)] = patch
    with suppress(ra.RetroAudioError), stream(data) as decoder:
        assert decoder.loop is None or 0 <= decoder.loop[0] < decoder.loop[1] <= decoder.frames
        decoder.seek(decoder.frames // 2)
        planes = decoder.read(4000)
        assert planes.shape == (decoder.channels, min(4000, decoder.frames - decoder.frames // 2))
        assert np.abs(planes).max() <= 16


@given(st.text("0123456789:.- e", max_size=40), st.binary(max_size=12))
def test_any_loop_tag_gives_a_frame_or_nothing(value, junk):
    tag = f"LOOPSTART={value}".encode()
    loop = loop_in(vorbis_comments(struct.pack("<III", 0, 2**32 - 1, len(tag)) + tag + junk), 48000)
    assert loop is None or (isinstance(loop[0], int) and loop[0] >= 0)
