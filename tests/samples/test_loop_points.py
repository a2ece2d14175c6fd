import struct

import pytest
from sound_files import (
    PYGAME_DATA,
    amiga_sound,
    ape_tag,
    encode,
    flac_with_tags,
    id3,
    iff,
    load,
    ogg_with_tags,
    sampler_loop,
    stream,
    sweep,
    wav,
)


def tagged(subtype, tags, rate=48000):
    if subtype == "FLAC":
        return flac_with_tags(encode(sweep(4800), "FLAC", "PCM_16", rate), tags)
    return ogg_with_tags(encode(sweep(4800), "OGG", subtype, rate), tags)


@pytest.mark.parametrize("place", ["before", "after"])
def test_a_wav_loop_includes_its_last_frame(place):
    sample = load(wav(range(100), rate=1000, **{place: sampler_loop(20, 49)}))
    assert (sample.loop_start, sample.loop_end) == (0.02, 0.05)


@pytest.mark.parametrize(
    ("first", "last", "loop"), [(20, 100, (20, 100)), (50, 20, None), (100, 200, None), (0, 0, None)]
)
def test_a_wav_loop_is_cut_to_fit_or_ignored(first, last, loop):
    with stream(wav(range(100), after=sampler_loop(first, last))) as decoder:
        assert decoder.loop == loop


@pytest.mark.parametrize("subtype", ["VORBIS", "OPUS", "FLAC"])
@pytest.mark.parametrize(
    ("tags", "loop"),
    [
        (["TITLE=Cave", "LOOPSTART=100", "LOOPLENGTH=900"], (100, 1000)),
        (["loop_end=1000", "LoopStart=100"], (100, 1000)),
        (["LOOPSTART=100"], (100, 4800)),
        (["LOOPEND=1000"], (0, 1000)),
        (["LOOPSTART=100", "LOOPLENGTH=0"], (100, 4800)),
        (["LOOPSTART=0:00.01", "LOOPEND=0.05"], (480, 2400)),
        (["LOOPSTART=100", "LOOPLENGTH=99999"], (100, 4800)),
        (["LOOPSTART=99999"], None),
        (["LOOPSTART=soon"], None),
        (["COMMENT=LOOPSTART=100"], None),
    ],
)
def test_tags_state_a_loop(subtype, tags, loop):
    with stream(tagged(subtype, tags)) as decoder:
        assert decoder.loop == loop


def test_opus_loop_points_count_at_48_khz_whatever_the_rate():
    sample = load(tagged("OPUS", ["LOOPSTART=4800", "LOOPLENGTH=4800"], rate=16000))
    assert (sample.sample_rate, sample.loop_start, sample.loop_end) == (16000, 0.1, 0.2)


@pytest.mark.parametrize("encoding", ["latin-1", "utf-16", "utf-16-be", "utf-8"])
@pytest.mark.parametrize("version", [2, 3, 4])
def test_id3_text_frames_state_a_loop(version, encoding):
    def frame(name, value):
        body = bytes([["latin-1", "utf-16", "utf-16-be", "utf-8"].index(encoding)])
        body += f"{name}\0".encode(encoding) + value.encode(encoding)
        header = (
            b"TXX" + len(body).to_bytes(3) if version == 2 else b"TXXX" + len(body).to_bytes(4) + bytes(2)
        )
        return header + body

    tag = bytearray(id3(frame("Artist", "Nobody") + frame("LOOPSTART", "100") + frame("LoopLength", "900")))
    tag[3] = version
    with stream(tag + encode(sweep(4800), "MP3", "MPEG_LAYER_III")) as decoder:
        assert decoder.loop == (100, 1000)


def test_an_ape_tag_states_a_wavpack_loop():
    tag = ape_tag({b"Cover": bytes(999), b"LOOPSTART": b"100", b"LOOPEND": b"1000"})
    with stream((PYGAME_DATA / "house_lo.wv").read_bytes() + tag) as decoder:
        assert decoder.loop == (100, 1000)


@pytest.mark.parametrize(("mode", "loop"), [(1, (20, 50)), (0, None)])
def test_an_aiff_sustain_loop_runs_between_its_markers(mode, loop):
    data = iff(
        b"AIFF",
        COMM=struct.pack(">HIHHQ", 1, 100, 16, 16383 + 12, 8000 << 51),
        MARK=struct.pack(">HHIB5sHIBx", 2, 7, 20, 4, b"from", 9, 50, 0),
        INST=struct.pack(">8x3H6x", mode, 7, 9),
        SSND=bytes(8 + 200),
    )
    with stream(data) as decoder:
        assert (decoder.sample_rate, decoder.loop) == (8000, loop)


def test_an_8svx_repeats_the_part_that_follows_its_one_shot_part():
    with stream(amiga_sound(bytes(100), 30, 70)) as decoder:
        assert decoder.loop == (30, 100)


def test_other_peoples_loop_points_are_read(corpus):
    assert load(corpus / "samples" / "sil_square-loop.wav")._loop == (2, 5)
    assert load(corpus / "samples" / "sil_square-loop.ogg")._loop == (1, 39)
