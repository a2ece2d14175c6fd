import gc
import io
import os
import struct
import sys
import tracemalloc

import numpy as np
import pytest
from holdings import open_files
from scenes import RATE, hear
from sound_files import (
    PYGAME_DATA,
    encode,
    load,
    mp3_without_tag_frame,
    ogg_pages,
    sealed,
    stream,
    sweep,
)

import pygame_retroaudio as ra
from pygame_retroaudio.formats.decoder import Decoder
from pygame_retroaudio.formats.sampled.ogg_pages import Page
from pygame_retroaudio.formats.source import SharedFile, Source

FILES = {
    "vorbis": lambda: encode(sweep(90_001), "OGG", "VORBIS"),
    "vorbis in one page": lambda: encode(sweep(3001), "OGG", "VORBIS"),
    "opus": lambda: encode(sweep(150_001), "OGG", "OPUS"),
    "mp3": lambda: encode(sweep(200_001, rate=44100), "MP3", "MPEG_LAYER_III", 44100),
    "mp3 at a low rate": lambda: encode(sweep(90_001), "MP3", "MPEG_LAYER_III", compression_level=0.9),
    "mp3 with no length": lambda: mp3_without_tag_frame(encode(sweep(90_001), "MP3", "MPEG_LAYER_III")),
    "flac": lambda: encode(sweep(30_001), "FLAC", "PCM_16"),
    "ima adpcm": lambda: encode(sweep(30_001), "WAV", "IMA_ADPCM"),
    "ms adpcm": lambda: encode(sweep(30_001), "WAV", "MS_ADPCM"),
    "gsm, which cannot seek": lambda: encode(sweep(9001, 1), "WAV", "GSM610"),
    "chain of rates and channels": lambda: (
        encode(sweep(20_001, 1), "OGG", "VORBIS", 11025) + encode(sweep(20_001), "OGG", "VORBIS")
    ),
    "surround": lambda: encode(sweep(9001, 6), "WAV", "PCM_16"),
} | {f"pygame's {kind}": (PYGAME_DATA / f"house_lo.{kind}").read_bytes for kind in ("ogg", "mp3", "wv")}

needs_unlocked_files = pytest.mark.skipif(os.name == "nt", reason="Windows protects an open file")


@pytest.fixture(params=FILES, scope="module")
def file(request):
    data = FILES[request.param]()
    return data, load(data).to_array().T


def test_pieces_join_to_one_whole_read(file):
    data, whole = file
    sizes = np.random.default_rng(1).integers(1, 2000, 1000).tolist()
    with stream(data) as decoder:
        assert decoder.frames == whole.shape[1]
        assert np.array_equal(np.hstack([decoder.read(size) for size in sizes]), whole)


def test_a_seek_lands_on_its_exact_frame_and_prints_nothing(file, capfd):
    data, whole = file
    end = whole.shape[1]
    anywhere = np.random.default_rng(1).integers(0, end, 20).tolist()
    with stream(data) as decoder:
        for frame in [*anywhere, end - 1, 0, end - 700, 1, end, *range(0, end, end // 7)]:
            decoder.seek(frame)
            assert np.array_equal(decoder.read(1500), whole[:, frame : frame + 1500]), frame
    assert capfd.readouterr().err == ""


def test_an_ogg_whose_last_page_is_not_marked_plays():
    *pages, last = ogg_pages(FILES["vorbis"]())
    last[5] = 0
    with stream(b"".join([*pages, sealed(last)])) as decoder:
        assert decoder.read(100_000).shape == (2, decoder.frames)
        assert abs(decoder.frames - 90_001) < 2048


@pytest.mark.parametrize("kind", ["vorbis", "opus"])
def test_an_ogg_whose_clock_starts_late_sounds_the_same(kind):
    data = FILES[kind]()
    pages = ogg_pages(data)
    for page in pages[2:]:
        struct.pack_into("<q", page, 6, struct.unpack_from("<q", page, 6)[0] + 96000)
        sealed(page)
    assert np.array_equal(load(b"".join(pages)).to_array(), load(data).to_array())


def test_a_vorbis_file_whose_start_was_trimmed_to_the_frame_starts_there():
    """As vcut does it. At 8 kHz the first two packets hold 256 frames."""
    data = encode(sweep(60_000), "OGG", "VORBIS", 8000)
    first, setup, *pages = ogg_pages(data)
    lacing = pages[0][27 : 27 + pages[0][26]]
    body, size = pages[0][27 + len(lacing) :], sum(lacing[:2])
    opening = pages[0][:6] + struct.pack("<q", 256) + pages[0][14:26] + b"\2" + lacing[:2] + body[:size]
    pages[0][26:] = bytes([len(lacing) - 2]) + lacing[2:] + body[size:]
    for sequence, page in enumerate([opening, *pages], 2):
        struct.pack_into("<q", page, 6, struct.unpack_from("<q", page, 6)[0] - 100)
        struct.pack_into("<I", page, 18, sequence)
    trimmed, expected = b"".join(map(sealed, [first, setup, opening, *pages])), load(data).to_array()[100:]
    assert np.array_equal(load(trimmed).to_array(), expected)
    with stream(trimmed) as decoder:
        for frame in (40_000, 0, 50, 1000):
            decoder.seek(frame)
            assert np.array_equal(decoder.read(500).T, expected[frame : frame + 500])


def source_of(file):
    source = Source("tune")
    source.open = lambda: SharedFile(file, "tune")
    return source


def long_ogg():
    first, second, page, *_ = ogg_pages(FILES["vorbis"]())
    length = struct.unpack_from("<q", page, 6)[0]
    model = Page(
        0, 0, *struct.unpack_from("<II", page, 14), bytes(page[27:][: page[26]]), bytes(page[27 + page[26] :])
    )
    copies = (model._replace(granule=length * count, sequence=count + 1) for count in range(1, 5001))
    return b"".join([first, second, *(each.packed() for each in copies)]), 5000 * length


def long_mp3():
    data = encode(sweep(44100, rate=44100), "MP3", "MPEG_LAYER_III", 44100)
    frames = mp3_without_tag_frame(data)
    tag, counts = bytearray(data[: -len(frames)]), data.index(b"Xing") + 8
    (count,) = struct.unpack_from(">I", tag, counts)
    struct.pack_into(">II", tag, counts, 3000 * count, len(tag) + 3000 * len(frames))
    return bytes(tag) + 3000 * frames, 44100 + 2999 * count * 1152


def long_flac():
    return encode(np.random.default_rng(1).uniform(-1, 1, (2_000_000, 2)), "FLAC", "PCM_24"), 2_000_000


@pytest.mark.parametrize("make", [long_ogg, long_flac])
def test_opening_a_long_file_reads_little_of_it(make):
    data, frames = make()
    sizes = []

    class Metered(io.BytesIO):
        def read(self, count):
            sizes.append(count)
            return super().read(count)

        def readinto(self, buffer):
            sizes.append(len(buffer))
            return super().readinto(buffer)

    tracemalloc.start()
    with Decoder(source_of(Metered(data))) as decoder:
        decoder.read(4096)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert decoder.frames == frames
    assert len(data) > 10_000_000 and sum(sizes) < 1_000_000 and peak < 1_000_000


@pytest.mark.parametrize("stated", [None, 100_000, 130_000])
def test_a_long_mp3_plays_whole_whatever_its_tag_states(stated):
    data, frames = long_mp3()
    data = bytearray(data)
    if stated:
        struct.pack_into(">I", data, data.index(b"Xing") + 8, stated)
    with stream(data) as decoder:
        # A wrong tag is not trusted about the padding at the end either.
        assert 0 <= decoder.frames - frames <= 2 * 1152 * bool(stated)
        decoder.seek(frames - 5000)
        assert decoder.read(5000).std() > 0.2


def test_a_long_mp3_plays_on_past_damage():
    data, frames = long_mp3()
    with stream(data[:300_000] + bytes(5000) + data[305_000:]) as decoder:
        assert frames - 2 * 44100 < decoder.frames < frames
        assert decoder.read(3_000_000)[:, -44100:].std() > 0.2


@pytest.mark.parametrize("copies", [2, 3, 8])
def test_long_flacs_of_one_length_that_are_joined_play_whole(copies):
    frames = 2_400_000 // copies
    data = encode(np.random.default_rng(1).uniform(-1, 1, (frames, 2)), "FLAC", "PCM_16") * copies
    with stream(data) as decoder:
        assert len(data) > 9_000_000 and decoder.frames == copies * frames


@needs_unlocked_files
def test_a_deleted_file_plays_on_and_opens_again(tmp_path, file):
    data, whole = file
    path = tmp_path / "tune"
    path.write_bytes(data)
    source = Source.of(path, 0)
    with Decoder(source) as decoder:
        path.unlink()
        assert np.array_equal(decoder.read(decoder.frames), whole)
    path.write_bytes(b"another file")
    with Decoder(source) as decoder:
        decoder.seek(2000)
        assert np.array_equal(decoder.read(500), whole[:, 2000:2500])


@needs_unlocked_files
def test_deleted_music_loops_and_seeks(audio, tmp_path):
    path = tmp_path / "tune.flac"
    path.write_bytes(encode(sweep(6 * RATE, rate=RATE), "FLAC", "PCM_16", RATE))
    whole = load(path).to_array()
    audio.music.play(path)
    path.unlink()
    assert np.allclose(hear(audio, 7 * RATE)[6 * RATE :], whole[:RATE], atol=1e-6)
    audio.music.seek(3)
    assert np.allclose(hear(audio, RATE)[1000:], whole[3 * RATE + 1000 : 4 * RATE], atol=1e-6)


@pytest.mark.skipif(sys.platform == "darwin", reason="cannot list the open files")
def test_music_that_has_stopped_lets_go_of_its_file(audio, tmp_path):
    path = tmp_path / "tune.wav"
    path.write_bytes(encode(sweep(RATE), "WAV", "PCM_16"))
    audio.music.play(path)
    hear(audio, 1000)
    assert open_files(tmp_path)
    audio.music.stop()
    for _ in range(3):
        hear(audio, 1000)
    gc.collect()
    assert open_files(tmp_path) == []


@needs_unlocked_files
@pytest.mark.parametrize("kind", ["vorbis", "opus", "mp3", "flac", "surround", "pygame's wv"])
def test_a_file_cut_while_open_fails_a_later_read(tmp_path, kind):
    path = tmp_path / "tune"
    path.write_bytes(FILES[kind]())
    with stream(path) as decoder, pytest.raises(ra.FileError, match=r"tune: .*cut short"):
        os.truncate(path, 500)
        decoder.seek(decoder.frames // 2)
        decoder.read(decoder.frames)


@pytest.mark.parametrize("kind", ["vorbis", "opus", "mp3", "flac", "ms adpcm", "pygame's wv"])
def test_an_interrupt_inside_a_read_is_not_swallowed(kind):
    class Interrupted(io.BytesIO):
        is_armed = False

        def seek(self, *place):
            if self.is_armed:
                raise KeyboardInterrupt
            return super().seek(*place)

    file = Interrupted(FILES[kind]())
    with Decoder(source_of(file)) as decoder, pytest.raises(KeyboardInterrupt):
        file.is_armed = True
        decoder.seek(decoder.frames // 2)
        decoder.read(decoder.frames)


def test_a_closed_decoder_refuses_to_read(file):
    decoder = stream(file[0])
    decoder.close()
    decoder.close()
    with pytest.raises(ra.ClosedError):
        decoder.read(1)
