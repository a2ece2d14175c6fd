import copy
import pickle
import struct
import subprocess
import sys
import weakref

import numpy as np
import pygame
import pytest

import pygame_retroaudio as ra
from pygame_retroaudio.formats.sample import bytes_of


@pytest.mark.parametrize(
    ("dtype", "values"),
    [
        ("float16", [-1, 0, 0.5]),
        ("float64", [-1, 0, 0.5]),
        ("int8", [-128, 0, 64]),
        ("uint8", [0, 128, 192]),
        (">i2", [-32768, 0, 16384]),
        ("uint16", [0, 32768, 49152]),
        ("int32", [-(2**31), 0, 2**30]),
        ("uint32", [0, 2**31, 3 * 2**30]),
        ("int64", [-(2**63), 0, 2**62]),
        ("uint64", [0, 2**63, 3 * 2**62]),
    ],
)
def test_every_number_type_has_the_same_full_scale(dtype, values):
    assert ra.Sample.from_array(np.array(values, dtype), 8000).to_array().tolist() == [[-1], [0], [0.5]]


def test_a_sample_describes_itself():
    sample = ra.Sample.from_array(np.zeros((4000, 2)), 8000, loop_start=0.125)
    assert (sample.sample_rate, sample.channels, sample.frames, sample.duration) == (8000, 2, 4000, 0.5)
    assert (sample.loop_start, sample.loop_end) == (0.125, 0.5)
    assert repr(sample) == "<Sample 0.5 s, stereo, 8000 Hz, loop 0.125..0.5 s>"


def test_a_sample_shares_no_memory_with_the_game():
    array = np.full(3, 0.25, np.float32)
    sample = ra.Sample.from_array(array, 8000)
    array[:] = 0
    sample.to_array()[:] = 0
    assert sample.to_array().tolist() == [[0.25]] * 3
    with pytest.raises(AttributeError):
        sample.sample_rate = 4000


@pytest.mark.parametrize("clone", [lambda s: s, copy.deepcopy, lambda s: pickle.loads(pickle.dumps(s))])
def test_the_kernel_gets_read_only_frames(clone):
    data = clone(ra.Sample.from_array(np.arange(12.0).reshape(6, 2)[::2], 8000))._data
    assert data.tolist() == [[0, 1], [4, 5], [8, 9]]
    assert data.dtype == np.float32 and data.flags.c_contiguous and not data.flags.writeable


@pytest.mark.parametrize(
    ("dtype", "width"), [("u1", 2), ("i1", 2), ("<i2", 2), (">u2", 2), ("i4", 4), ("f8", 4)]
)
def test_integers_of_up_to_16_bits_take_two_bytes_each(dtype, width):
    assert bytes_of(ra.Sample.from_array(np.ones((100, 2), dtype), 8000)) == 200 * width


def test_a_pickle_from_the_first_release_loads():
    class Released:
        def __reduce__(self):
            return ra.Sample._adopt, (
                np.array([[0, 0.25, 0.5], [1, 2, 3]], np.float32),
                1000,
                (1, 3),
                "a.wav",
            )

    sample = pickle.loads(pickle.dumps(Released()))
    assert sample.to_array().tolist() == [[0, 1], [0.25, 2], [0.5, 3]]
    assert (sample.sample_rate, sample.loop_start, sample.loop_end) == (1000, 0.001, 0.003)


@pytest.mark.parametrize("interpolation", ["sinc", "linear", "nearest"])
@pytest.mark.parametrize("pitch", [1, 0.7, 3.1])
@pytest.mark.parametrize("channels", [(1,) * 5, (2,) * 5, (1, 2, 2, 1, 1)])
def test_integers_play_as_their_floats_do(interpolation, pitch, channels):
    def played(convert):
        random = np.random.default_rng(1)
        with ra.RetroAudio("offline", interpolation=interpolation) as audio:
            for index, count in enumerate(channels):
                frames = convert(random.integers(-(2**15), 2**15, (3000 + index, count), np.int16))
                sample = ra.Sample.from_array(frames, 48000)
                audio.play(sample, volume=0.1, pan=index / 7, pitch=pitch, loop=index > 0, loop_start=0.01)
            audio.tick()
            return audio.render(7001)

    heard = played(lambda frames: frames)
    error = np.abs(heard - played(lambda frames: frames / 32768)).max()
    assert heard.std() > 0.03 and error <= (1e-6 if interpolation == "sinc" and pitch != 1 else 0)


def test_samples_are_keys_by_identity():
    first, second = (ra.Sample.from_array([0.5], 8000) for _ in range(2))
    assert len(weakref.WeakSet([first, second, first])) == 2


@pytest.mark.filterwarnings("error")
def test_huge_values_clamp():
    assert ra.Sample.from_array([np.inf, -1e300, 3.0], 8000).to_array().tolist() == [[16], [-16], [3]]


def test_loop_points_clamp_to_the_sample():
    sample = ra.Sample.from_array(np.zeros(1000), 1000, loop_start=-1, loop_end=np.inf)
    assert (sample.loop_start, sample.loop_end) == (0, 1)


@pytest.mark.parametrize(
    ("array", "options", "error", "message"),
    [
        ([0.0, np.nan], {}, ra.ArgumentError, "NaN at frame 1"),
        ([], {}, ra.ArgumentError, "empty"),
        (np.zeros((2, 8000)), {}, ra.ArgumentError, r"shape \(2, 8000\)"),
        (np.zeros((2, 2, 2)), {}, ra.ArgumentError, "shape"),
        (np.array([0, 32767], np.int64), {}, ra.ArgumentError, "silent"),
        ([[0.0], [0.0, 1.0]], {}, ra.ArgumentTypeError, "rectangular"),
        ("jump.wav", {}, ra.ArgumentTypeError, "not str"),
        ([1j], {}, ra.ArgumentTypeError, "complex"),
        ([0.0], {"sample_rate": 44.1}, ra.ArgumentError, "1000 to 768000"),
        ([0.0], {"sample_rate": np.inf}, ra.ArgumentError, "1000 to 768000"),
        ([0.0], {"sample_rate": "8000"}, ra.ArgumentTypeError, "sample_rate"),
        ([0.0], {"loop_start": np.nan}, ra.ArgumentError, "loop_start"),
        (np.zeros(8000), {"loop_start": 0.5, "loop_end": 0.25}, ra.ArgumentError, "not after"),
    ],
)
def test_an_unusable_array_is_refused(array, options, error, message):
    with pytest.raises(error, match=message):
        ra.Sample.from_array(array, **{"sample_rate": 8000} | options)


def test_calling_the_class_says_how_to_make_one():
    with pytest.raises(ra.ArgumentTypeError, match="from_array"):
        ra.Sample("jump.wav")


@pytest.mark.parametrize(
    ("format", "data"),
    [
        ("u8", b"\x00\xc0"),
        ("s8", b"\x80\x40"),
        ("s16le", b"\x00\x80\x00\x40"),
        ("s16be", b"\x80\x00\x40\x00"),
        ("u16le", b"\x00\x00\x00\xc0"),
        ("s24le", b"\x00\x00\x80\x00\x00\x40"),
        ("s24be", b"\x80\x00\x00\x40\x00\x00"),
        ("s32le", struct.pack("<2i", -(2**31), 2**30)),
        ("f32be", struct.pack(">2f", -1, 0.5)),
        ("f64le", struct.pack("<2d", -1, 0.5)),
    ],
)
def test_raw_pcm_is_read_in_its_stated_format(format, data):
    assert ra.Sample.from_pcm(data, 8000, format, channels=2).to_array().tolist() == [[-1, 0.5]]


def test_raw_pcm_comes_from_a_path_too(tmp_path):
    (tmp_path / "blip.raw").write_bytes(b"\x00\x40")
    assert ra.Sample.from_pcm(tmp_path / "blip.raw", 8000).to_array().tolist() == [[0.5]]


def test_raw_pcm_must_be_whole_frames_of_a_known_format():
    with pytest.raises(ra.FormatError, match="byte 4: the last frame has 2 of its 4 bytes"):
        ra.Sample.from_pcm(bytes(6), 8000, channels=2)
    with pytest.raises(ra.FormatError, match="empty"):
        ra.Sample.from_pcm(b"", 8000)
    with pytest.raises(ra.ArgumentError, match="did you mean 's16le'"):
        ra.Sample.from_pcm(bytes(2), 8000, "s16l")


@pytest.fixture
def closed_mixer():
    pygame.mixer.quit()
    yield
    pygame.mixer.quit()


@pytest.mark.parametrize("channels", [1, 2, 6])
@pytest.mark.parametrize(
    ("size", "dtype", "half", "zero"),
    [
        (8, "u1", 192, 128),
        (-8, "i1", 64, 0),
        (16, "u2", 49152, 32768),
        (-16, "i2", 16384, 0),
        (32, "f4", 0.5, 0),
    ],
)
def test_a_sound_converts_from_every_mixer_format(closed_mixer, channels, size, dtype, half, zero):
    pygame.mixer.init(22050, size, channels, allowedchanges=0)
    frames = np.full((4, channels), zero, dtype)
    frames[1, 0] = half
    sample = ra.Sample.from_sound(pygame.mixer.Sound(buffer=frames.tobytes()))
    expected = np.zeros((4, min(channels, 2)))
    expected[1, 0] = 0.5
    assert sample.sample_rate == 22050
    assert sample.to_array().tolist() == expected.tolist()


def test_a_sound_needs_its_mixer(closed_mixer):
    pygame.mixer.init()
    sound = pygame.mixer.Sound(buffer=bytes(16))
    pygame.mixer.quit()
    with pytest.raises(ra.DeviceError, match="closed"):
        ra.Sample.from_sound(sound)
    with pytest.raises(ra.ArgumentTypeError):
        ra.Sample.from_sound("jump.wav")


def test_telling_a_file_kind_imports_no_decoder():
    code = (
        "import sys, pygame_retroaudio.formats.decoder, pygame_retroaudio.formats.cry;"
        "sys.exit('soundfile' in sys.modules or 'pygame' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
