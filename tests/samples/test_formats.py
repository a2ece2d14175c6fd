import struct

import numpy as np
import pygame
import pytest
import soundfile
from sound_files import (
    PYGAME_DATA,
    amiga_sound,
    chunk,
    encode,
    id3,
    load,
    mp3_without_tag_frame,
    ogg_pages,
    sealed,
    stream,
    sweep,
    wav,
)

from pygame_retroaudio.formats.sample import bytes_of
from pygame_retroaudio.formats.sampled.kinds import is_sampled
from pygame_retroaudio.native import opus

HALF_POWER = 0.5**0.5


@pytest.mark.parametrize(
    ("format", "subtype", "error"),
    [
        ("WAV", "PCM_U8", 2**-7),
        ("WAV", "PCM_16", 2**-15),
        ("WAV", "PCM_24", 2**-23),
        ("WAV", "PCM_32", 2**-23),
        ("WAV", "FLOAT", 2**-23),
        ("WAVEX", "DOUBLE", 2**-23),
        ("RF64", "PCM_16", 2**-15),
        ("WAV", "ULAW", 0.01),
        ("WAV", "ALAW", 0.01),
        ("WAV", "IMA_ADPCM", 0.01),
        ("WAV", "MS_ADPCM", 0.01),
        ("AIFF", "PCM_16", 2**-15),
        ("AU", "PCM_16", 2**-15),
        ("W64", "FLOAT", 2**-23),
        ("CAF", "ALAC_24", 2**-22),
        ("VOC", "PCM_16", 2**-15),
        ("FLAC", "PCM_24", 2**-23),
        ("OGG", "VORBIS", 0.02),
        ("OGG", "OPUS", 0.02),
        ("MP3", "MPEG_LAYER_III", 0.02),
    ],
)
def test_a_file_decodes_to_what_was_encoded(tmp_path, format, subtype, error):
    sound = sweep(5000)
    data = encode(sound, format, subtype)
    (tmp_path / "bøing.raw").write_bytes(data)
    (tmp_path / "bøing").write_bytes(data)
    assert is_sampled(data[:4096])
    for source in (data, tmp_path / "bøing.raw", tmp_path / "bøing"):
        sample = load(source)
        assert (sample.sample_rate, sample.channels, sample.loop_start) == (16000, 2, None)
        # libsndfile records no true length when it writes IMA ADPCM, so the last block's padding stays.
        assert sample.frames == 5000 or subtype == "IMA_ADPCM"
        assert np.std(sample.to_array()[:5000] - sound) < error


def test_adpcm_padding_is_trimmed_to_the_stated_length():
    data = bytearray(encode(sweep(1500, 1), "WAV", "IMA_ADPCM"))
    struct.pack_into("<I", data, data.index(b"fact") + 8, 1500)
    assert load(data).frames == 1500


def test_wavpack_equals_the_wav_it_was_made_from_and_opens_no_mixer():
    pygame.mixer.quit()
    sample = load(PYGAME_DATA / "house_lo.wv")
    expected, rate = soundfile.read(PYGAME_DATA / "house_lo.wav", always_2d=True)
    assert sample.sample_rate == rate
    assert np.array_equal(sample.to_array(), expected)
    assert pygame.mixer.get_init() is None


@pytest.mark.parametrize("size", [0, 0x7FFFF000, 0x7FFFFFFF, 0xFFFFFFFF])
def test_a_wav_written_to_a_pipe_plays_to_its_end(size):
    assert load(wav([8192, 16384] * 20, data_size=size)).to_array().tolist() == [[0.25], [0.5]] * 20


def test_an_odd_sized_chunk_is_stepped_over():
    assert load(wav([16384], before=chunk(b"note", b"odd"))).to_array().tolist() == [[0.5]]


@pytest.mark.filterwarnings("error")
def test_wild_floats_in_a_file_are_tamed():
    data = encode(np.array([np.nan, np.inf, -1e30, 2.0]), "WAV", "FLOAT")
    assert load(data).to_array().tolist() == [[0], [16], [-16], [2]]


def test_an_mp3_that_states_no_length_plays_to_its_end():
    # The loud start makes the first frame large, so a guess from it falls far short.
    sound = np.concatenate([np.random.default_rng(1).uniform(-0.5, 0.5, 4000), np.zeros(40000), [0.5] * 100])
    sample = load(mp3_without_tag_frame(encode(sound, "MP3", "MPEG_LAYER_III")))
    assert 0 <= sample.frames - len(sound) < 4 * 576
    assert sample.to_array()[40000:].max() > 0.4


@pytest.mark.parametrize(("format", "subtype"), [("MP3", "MPEG_LAYER_III"), ("FLAC", "PCM_16")])
def test_id3_tags_change_nothing_and_print_nothing(capfd, format, subtype):
    data = encode(sweep(5000), format, subtype)
    damaged_tag = id3(b"TIT2\x7f\xff\xff\xff" + bytes(6000))
    assert np.array_equal(load(damaged_tag + data + b"TAG" + bytes(125)).to_array(), load(data).to_array())
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize(
    ("subtype", "format"), [("VORBIS", "OGG"), ("OPUS", "OGG"), ("MPEG_LAYER_III", "MP3")]
)
def test_a_lossy_file_that_passes_full_scale_clips_and_does_not_wrap(subtype, format):
    square = np.sign(np.sin(np.arange(8000) / 30))
    sound = load(encode(square, format, subtype)).to_array()[:, 0]
    assert sound.min() == -1 and (sound * square)[1000:7000].min() > -0.6


def test_opus_plays_on_a_pygame_without_libopus(monkeypatch):
    data = encode(sweep(5000), "OGG", "OPUS")
    expected = load(data).to_array()
    monkeypatch.setattr(opus, "library", lambda: None)
    assert np.allclose(load(data).to_array(), expected, atol=0.002)


def test_the_gain_in_an_opus_header_is_applied():
    head, *rest = ogg_pages(data := encode(sweep(5000), "OGG", "OPUS"))
    struct.pack_into("<h", head, head.index(b"OpusHead") + 16, -20 * 256)
    quiet = load(b"".join([sealed(head), *rest])).to_array()
    assert np.allclose(quiet, load(data).to_array() / 10, atol=1e-4)


def test_a_stereo_8svx_holds_one_channel_after_the_other():
    data = amiga_sound(bytes([64, 32, 192, 224]), 2, CHAN=struct.pack(">I", 6))
    assert load(data).to_array().tolist() == [[0.5, -0.5], [0.25, -0.25]]


def test_a_voc_plays_all_its_blocks_of_sound_and_silence():
    at_8_khz = 256 - 125
    blocks = [
        (5, b"hi\0"),
        (1, [at_8_khz, 0, 192]),
        (2, [64]),
        (3, [1, 0, at_8_khz]),
        (1, [at_8_khz, 0, 160]),
    ]
    data = b"Creative Voice File\x1a\x1a\0\x0a\1\x29\x11"
    data += b"".join(bytes([kind, len(body), 0, 0, *body]) for kind, body in blocks) + b"\0"
    sample = load(data)
    assert (sample.sample_rate, sample.to_array()[:, 0].tolist()) == (8000, [0.5, -0.5, 0, 0, 0.25])


def test_mpeg_layer_1_plays():
    # At 32 kbit/s and 32 kHz a frame has 48 bytes, and 384 samples. These give no subband any bits.
    assert load(b"\xff\xff\x18\xc0".ljust(48, b"\0") * 100).frames == 38400


def test_a_free_format_mp3_plays_as_it_does_with_its_bit_rate_stated():
    data = encode(sweep(60_000), "MP3", "MPEG_LAYER_III", compression_level=0.5, bitrate_mode="CONSTANT")
    free = bytearray(data)
    for offset in range(0, len(data), data.index(data[:3], 4)):
        free[offset + 2] &= 0x0F
    assert np.array_equal(load(free).to_array(), load(data).to_array())


@pytest.mark.parametrize("lengths", [(300, 900_000), (900_000, 300), (400_000, 400_000), (300,) * 5])
def test_joined_oggs_play_whole_even_with_one_serial_number(lengths):
    links = [encode(sweep(length, 1), "OGG", "VORBIS") for length in lengths]
    pages = ogg_pages(b"".join(links))
    data = b"".join(sealed(page[:14] + bytes(4) + page[18:]) for page in pages)
    assert np.array_equal(load(data).to_array(), np.vstack([load(link).to_array() for link in links]))


def test_a_link_at_a_lower_rate_keeps_its_pitch_and_is_clean():
    tone = lambda rate: 0.5 * np.sin(2 * np.pi * 3000 * np.arange(rate) / rate)  # noqa: E731
    sample = load(encode(tone(11025), "FLAC", "PCM_24", 11025) + encode(tone(48000), "FLAC", "PCM_24", 48000))
    assert (sample.sample_rate, sample.frames) == (48000, 96000)
    assert abs(sample.to_array()[:48000, 0] - tone(48000))[500:-500].max() < 0.5 * 10 ** (-80 / 20)


def test_surround_wav_mixes_down_in_wav_order():
    left_right = load(wav(16384 * np.eye(6), channels=6)).to_array() * 2
    centre, subwoofer = [HALF_POWER] * 2, [0.5] * 2
    rear = [[HALF_POWER, 0], [0, HALF_POWER]]
    assert np.allclose(left_right, [[1, 0], [0, 1], centre, subwoofer, *rear], atol=2**-15)


@pytest.mark.parametrize(("level", "sample_bytes"), [(8192, 2), (-16384, 2), (16384, 4), (-24576, 4)])
def test_a_16_bit_mix_takes_16_bits_unless_it_passes_full_scale(level, sample_bytes):
    two_in_front_on_each_side = 0xC3
    sample = load(wav([level] * 4, channels=4, mask=two_in_front_on_each_side))
    assert sample.to_array().tolist() == [[2 * level / 32768] * 2]
    assert bytes_of(sample) == 2 * sample_bytes


def test_a_channel_mask_says_where_the_channels_are():
    front_centre_and_behind = 0x107
    left_right = load(wav(16384 * np.eye(4), channels=4, mask=front_centre_and_behind)).to_array() * 2
    assert np.allclose(left_right, [[1, 0], [0, 1], [HALF_POWER] * 2, [0.5] * 2], atol=2**-15)


@pytest.mark.parametrize("subtype", ["VORBIS", "OPUS"])
@pytest.mark.parametrize(("channel", "gains"), [(1, [HALF_POWER] * 2), (2, [0, 1]), (3, [HALF_POWER, 0])])
def test_surround_ogg_mixes_down_in_vorbis_order(subtype, channel, gains):
    sound = np.zeros((8000, 6))
    sound[:, channel] = sweep(8000, 1)[:, 0]
    levels = load(encode(sound, "OGG", subtype)).to_array().std(axis=0) / sound[:, channel].std()
    assert levels == pytest.approx(gains, abs=0.05)


def test_other_peoples_files_match_libsndfile_read_whole(corpus):
    for path in (corpus / "samples").iterdir():
        expected, rate = soundfile.read(path, dtype="float32", always_2d=True)
        with stream(path) as decoder:
            assert decoder.sample_rate == rate
            planes = decoder.read(len(expected) + 1)
        assert planes.shape[1] == len(expected) or "adpcm" in path.name
        assert (
            expected.shape[1] > 2 or abs(planes.T - expected[: planes.shape[1]].clip(-1, 1)).max() <= 2**-15
        )


@pytest.mark.parametrize(
    "head",
    [
        b"",
        b"{}",
        "{}".encode("utf-16") * 99,
        b"\xff" * 4096,
        b"\xff\xfb\x90\0" + bytes(999),
        b"RIFF\0\0\0\0WEBP",
    ],
    ids=["empty", "json", "utf-16", "ones", "one mp3 header", "webp"],
)
def test_other_files_are_not_taken_for_sound(head):
    assert not is_sampled(head)
