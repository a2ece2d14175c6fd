import io
import os
import struct
import tracemalloc

import numpy as np
import pytest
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
from pygame_retroaudio.formats.source import Source

FILES = {
    "vorbis": lambda: encode(sweep(90_001), "OGG", "VORBIS"),
    "vorbis in one page": lambda: encode(sweep(3001), "OGG", "VORBIS"),
    "opus": lambda: encode(sweep(60_001), "OGG", "OPUS"),
    "mp3": lambda: encode(sweep(200_001, rate=44100), "MP3", "MPEG_LAYER_III", 44100),
    "mp3 at a low rate": lambda: encode(sweep(90_001), "MP3", "MPEG_LAYER_III", compression_level=0.9),
    "mp3 with no length": lambda: mp3_without_tag_frame(encode(sweep(90_001), "MP3", "MPEG_LAYER_III")),
    "flac": lambda: encode(sweep(30_001), "FLAC", "PCM_16"),
    "ima adpcm": lambda: encode(sweep(30_001), "WAV", "IMA_ADPCM"),
    "ms adpcm": lambda: encode(sweep(30_001), "WAV", "MS_ADPCM"),
    "gsm, which cannot seek": lambda: encode(sweep(9001, 1), "WAV", "GSM610"),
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


def test_opening_a_long_ogg_reads_only_its_ends():
    *pages, last = ogg_pages(FILES["vorbis"]())
    struct.pack_into("<q", last, 6, 3600 * 16000)
    data = b"".join([*pages, pages[-1] * 4000, sealed(last)])
    sizes = []

    class Metered(io.BytesIO):
        def read(self, size):
            sizes.append(size)
            return super().read(size)

    class MeteredSource(Source):
        def open(self):
            return Metered(data)

    tracemalloc.start()
    with Decoder(MeteredSource("long.ogg")) as decoder:
        decoder.read(4096)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert decoder.frames == 3600 * 16000
    assert len(data) > 10_000_000 and sum(sizes) < 500_000 and peak < 1_000_000


@needs_unlocked_files
@pytest.mark.parametrize("kind", ["vorbis", "mp3", "ima adpcm", "pygame's wv"])
@pytest.mark.parametrize(
    ("harm", "message"), [(os.remove, "no such file"), (lambda path: os.truncate(path, 5000), "cut short")]
)
def test_a_file_harmed_while_open_fails_the_next_read(tmp_path, kind, harm, message):
    path = tmp_path / "tune"
    path.write_bytes(FILES[kind]())
    with stream(path) as decoder:
        decoder.read(100)
        harm(path)
        with pytest.raises(ra.FileError, match=f"tune: .*{message}"):
            decoder.read(100)


@needs_unlocked_files
def test_a_file_swapped_for_another_shape_fails_the_next_seek(tmp_path):
    path = tmp_path / "tune.ogg"
    path.write_bytes(encode(sweep(3000, 1), "OGG", "VORBIS"))
    with stream(path) as decoder:
        path.write_bytes(FILES["vorbis"]())
        with pytest.raises(ra.FormatError, match="changed"):
            decoder.seek(10)


def test_a_closed_decoder_refuses_to_read(file):
    decoder = stream(file[0])
    decoder.close()
    decoder.close()
    with pytest.raises(ra.ClosedError):
        decoder.read(1)
