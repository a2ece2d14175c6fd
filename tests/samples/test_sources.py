import gzip
import io
import pickle
import shlex
import shutil
import subprocess
import zipfile

import numpy as np
import pytest
import tiny_modules
from scenes import hear
from sound_files import chunk, id3, load, sampler_loop, wav

import pygame_retroaudio as ra
from pygame_retroaudio.formats.decoder import Decoder
from pygame_retroaudio.formats.source import Source

HALF = wav([16384] * 4800, rate=48000)


def zipped(name, data):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr(name, data)
    return file


def test_a_resource_in_a_zip_loads_and_plays(audio):
    resource = zipfile.Path(zipped("game/jump.wav", HALF)) / "game" / "jump.wav"
    assert audio.load(resource).frames == 4800
    audio.play(resource)
    audio.music.play(resource)
    assert hear(audio, 2000)[-1] == pytest.approx([1, 1], abs=1e-6)


def test_a_missing_resource_is_named(audio):
    with pytest.raises(ra.MissingFileError, match=r"land\.wav"):
        audio.load(zipfile.Path(zipped("jump.wav", HALF)) / "land.wav")


def test_an_open_file_over_the_limit_is_refused_unread():
    file = io.BytesIO(HALF)
    with pytest.raises(ra.LimitError):
        Source.of(file, len(HALF) - 1)
    assert file.tell() == 0


def test_an_open_file_is_read_from_where_it_stands():
    file = io.BytesIO(b"skip" + HALF)
    file.seek(4)
    assert Source.of(file, len(HALF)).data == HALF


def test_a_file_that_cannot_seek_is_read_up_to_the_limit():
    class Pipe:
        def __init__(self):
            self.read = io.BytesIO(HALF).read

    assert Source.of(Pipe(), len(HALF)).data == HALF
    with pytest.raises(ra.LimitError):
        Source.of(Pipe(), len(HALF) - 1)


@pytest.mark.parametrize(
    "title", [b"OggS", b"fLaC", b".snd", b"ID3\3", b"wvpk", b"RIFF ON WAVE", b"FORM OF AIFF"]
)
def test_a_module_whose_title_starts_like_a_sound_file_is_a_module(audio, title):
    data = title.ljust(20, b"\0") + tiny_modules.tone()[20:]
    assert isinstance(audio.load(data), ra.Module)
    audio.music.play(data)
    assert hear(audio, 4800).any()


def test_a_wav_that_holds_a_module_signature_is_a_sample(audio):
    data = wav([0] * 4800, after=chunk(b"LIST", b"INFO"))
    assert audio.load(data[:1080] + b"M.K." + data[1084:]).frames == 4800


@pytest.mark.parametrize("channels", [1, 2])
@pytest.mark.parametrize(
    "chunks",
    [
        {},
        {"before": chunk(b"LIST", b"INFO")},
        {"before": chunk(b"LIST", b"INFO!")},
        {"before": chunk(b"LIST", bytes(20_000))},
        {"before": sampler_loop(1, 2)},
        {"after": sampler_loop(1, 2)},
        {"data_size": 0xFFFFFFFF},
    ],
    ids=["bare", "list", "odd list", "long list", "loop before", "loop after", "piped"],
)
def test_a_16_bit_wav_loads_alike_whatever_surrounds_its_sound(audio, chunks, channels):
    values = np.arange(-6, 6).reshape(-1, channels)
    sample = audio.load(wav(values, channels=channels, **chunks))
    assert np.array_equal(sample.to_array() * 32768, values) and sample.sample_rate == 8000
    assert sample.loop_end == (3 / 8000 if sampler_loop(1, 2) in chunks.values() else None)


def test_a_relative_path_outlives_a_change_of_folder(tmp_path, monkeypatch):
    (tmp_path / "a.wav").write_bytes(HALF)
    monkeypatch.chdir(tmp_path)
    source = Source.of("./a.wav", 0)
    monkeypatch.chdir("..")
    assert source.path == tmp_path / "a.wav" and source.read(len(HALF)) == HALF


def test_a_source_that_is_streaming_can_be_pickled(tmp_path):
    (tmp_path / "a.wav").write_bytes(HALF)
    source = Source.of(tmp_path / "a.wav", 0)
    with Decoder(source):
        assert pickle.loads(pickle.dumps(source)).read(len(HALF)) == HALF


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (zipped("jump.wav", HALF).getvalue(), "a zip archive.*unpack it"),
        (gzip.compress(HALF), "a gzip archive.*unpack it"),
        (b"version https://git-lfs.github.com/spec/v1\n", "Git LFS.*git lfs pull"),
        (b"\n<!DOCTYPE html><title>Not found</title>", "a web page"),
        (id3(bytes(20)) + b"\xff\xf1\x50\x80" + bytes(99), "an AAC file"),
        (HALF.replace(b"\1\0\1\0", b"\x34\x12\1\0", 1), "WAV format 0x1234.*PCM"),
        (chunk(b"RIFF", b"WAVE" + chunk(b"data", bytes(99))), "its format chunk is missing"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_we_do_not_play_is_named(audio, tmp_path, data, message):
    (path := tmp_path / "tune.mp3").write_bytes(data)
    for use in (audio.load, audio.music.play, load):
        with pytest.raises(ra.FormatError, match=rf"tune\.mp3: .*{message}"):
            use(path)


@pytest.mark.skipif(not shutil.which("ffmpeg"), reason="needs ffmpeg")
@pytest.mark.parametrize(
    ("options", "name"),
    [
        ("x.m4a", "M4A"),
        ("x.aac", "AAC"),
        ("x.wma", "WMA"),
        ("x.webm", "WebM"),
        ("x.avi", "AVI"),
        ("x.flv", "FLV"),
        ("x.ac3", "AC-3"),
        ("x.tta", "TTA"),
        ("x.spx", "Speex"),
        ("-c:a adpcm_yamaha x.wav", "Yamaha ADPCM"),
        ("-c:a wmav2 x.wav", "WMA"),
        ("-c:a adpcm_ima_qt x.caf", "CAF"),
    ],
)
def test_the_command_that_an_error_gives_makes_a_file_that_plays(audio, tmp_path, monkeypatch, options, name):
    monkeypatch.chdir(tmp_path)
    path = options.split()[-1]
    subprocess.run(shlex.split(f"ffmpeg -f lavfi -i sine=d=1 {options}"), capture_output=True, check=True)
    with pytest.raises(ra.FormatError, match=name) as refusal:
        audio.load(path)
    command = shlex.split(str(refusal.value).split("`")[1].replace("FILE", path))
    subprocess.run(command, capture_output=True, check=True)
    assert audio.load(command[-1]).duration == pytest.approx(1, abs=0.1)
