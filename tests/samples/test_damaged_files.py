import struct
import tracemalloc
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sound_files import (
    PYGAME_DATA,
    encode,
    flac_with_tags,
    id3,
    load,
    mp3_without_tag_frame,
    ogg_pages,
    sampler_loop,
    sealed,
    stream,
    sweep,
    wav,
)

import pygame_retroaudio as ra
from pygame_retroaudio.formats.sampled.comments import loop_in_comments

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
    "wavpack": (PYGAME_DATA / "house_lo.wv").read_bytes(),
}


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(ra.MissingFileError, match=r"jump\.wav: no such file"):
        load(tmp_path / "jump.wav")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "the file is empty"),
        (b"<html>Not found</html>", "byte 0: this is not a sound file"),
        (wav([]), "it holds no sound"),
        (wav([1], rate=999), "its sample rate is 999 Hz"),
        (wav([1], rate=768_001), "its sample rate is 768001 Hz"),
        (wav([1] * 65, channels=65), "it has 65 channels"),
        (id3(bytes(20)) + b"no sound here", "byte 30: there is no MP3 audio"),
        (WHOLE["vorbis"] + encode(SOUND[:99], "OGG", "VORBIS"), r"byte \d+: the file holds several streams"),
        (mp3_without_tag_frame(WHOLE["mp3"][30:])[:-7], r"byte \d+: the file is cut short"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unusable_file_says_what_is_wrong(tmp_path, data, message):
    (tmp_path / "jump.wav").write_bytes(data)
    with pytest.raises(ra.FormatError, match=rf"jump\.wav: {message}"):
        load(tmp_path / "jump.wav")


@pytest.mark.parametrize("kind", WHOLE)
def test_a_cut_file_is_refused_when_opened_and_prints_nothing(kind, capfd):
    data = WHOLE[kind]
    for size in range(100):
        with pytest.raises(ra.FormatError):
            stream(data[:size])
    for size in (len(data) // 2, len(data) * 9 // 10):
        with pytest.raises(ra.FormatError, match=f"byte {size}: the file is cut short"):
            stream(data[:size])
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize("kind", ["flac", "vorbis", "wavpack"])
def test_a_hole_in_the_middle_is_an_error_and_not_a_shorter_sound(kind):
    data = encode(sweep(90_000), "OGG", "VORBIS") if kind == "vorbis" else WHOLE[kind]
    middle = len(data) // 2
    with pytest.raises(ra.FormatError):
        load(data[:middle] + bytes(200) + data[middle + 200 :])


def test_unusable_vorbis_codebooks_are_refused_before_a_seek_can_crash():
    first, setup, *rest = ogg_pages(encode(sweep(100_000), "OGG", "VORBIS"))
    # The first codebook has 8 bytes of header, then the lengths of its codes: make too many of them short.
    setup[setup.index(b"\5vorbis") + 17] = 0
    with pytest.raises(ra.FormatError, match="frame 0"):
        stream(b"".join([first, sealed(setup), *rest]))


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
def test_a_small_file_that_claims_a_huge_length_takes_no_memory(kind, frames):
    data = boastful(kind, frames)
    tracemalloc.start()
    try:
        with pytest.raises((ra.FormatError, ra.LimitError)):
            load(data, most_bytes=ra.Limits().sound_bytes)
        assert tracemalloc.get_traced_memory()[1] < 2_000_000
    finally:
        tracemalloc.stop()


def test_the_limit_counts_four_bytes_a_frame_for_each_channel():
    assert load(WHOLE["flac"], most_bytes=160_000).frames == 20_000
    with pytest.raises(ra.LimitError, match="160,000 bytes"):
        load(WHOLE["flac"], most_bytes=159_999)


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
    loop = loop_in_comments(struct.pack("<III", 0, 2**32 - 1, len(tag)) + tag + junk, 48000)
    assert loop is None or (isinstance(loop[0], int) and loop[0] >= 0)
