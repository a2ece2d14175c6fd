import pickle
import weakref
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pygame_retroaudio as ra
from pygame_retroaudio.formats.cry import is_cry, read_cry
from pygame_retroaudio.formats.source import Source

STORED = Path(__file__).parents[1] / "stored"


def read(path):
    return read_cry(Source.of(path, 0))


def track(cry, channel, curve):
    start = 2 + 256 * channel + 64 * ["pitch", "speed", "bass", "volume"].index(curve)
    return list(cry.to_bytes()[start : start + cry.steps])


@given(st.integers(1, 64), st.integers(1, 8), st.binary(min_size=1024, max_size=1024))
def test_bytes_come_back_exactly(steps, divisor, tracks):
    data = bytes([steps, divisor]) + tracks
    cry = ra.Cry.from_bytes(data)
    assert (cry.to_bytes(), cry.steps, cry.divisor, cry.duration) == (data, steps, divisor, steps * 3 / 64)
    assert is_cry(data, "")


def test_cries_are_equal_when_their_bytes_are(tmp_path):
    data = bytearray([8, 2, *[7] * 1024])
    cry = ra.Cry.from_bytes(data)
    cry.save(tmp_path / "a.wcryseq")
    assert (tmp_path / "a.wcryseq").read_bytes() == data
    assert {cry, read(tmp_path / "a.wcryseq"), pickle.loads(pickle.dumps(cry))} == {weakref.ref(cry)()}
    data[-1] = 8
    assert cry != ra.Cry.from_bytes(data)


def test_a_stored_cry_still_opens():
    cry = read(STORED / "yelp.wcryseq")
    assert (cry.steps, cry.divisor) == (6, 3)
    assert track(cry, 0, "pitch") == [0, 51, 102, 153, 204, 255]
    assert track(cry, 1, "speed") == [102] * 6
    assert track(cry, 3, "bass") == [204] * 6


@pytest.mark.parametrize(
    ("header", "size", "message"),
    [
        ([], 0, "byte 0: the file has 0 bytes"),
        ([8, 2], 1025, "byte 1025: the file has 1,025 bytes"),
        ([8, 2], 9000, "byte 1026: the file has 9,000 bytes"),
        ([0, 2], 1026, "byte 0: the step count is 0"),
        ([65, 2], 1026, "byte 0: the step count is 65"),
        ([8, 0], 1026, "byte 1: the divisor is 0"),
        ([8, 9], 1026, "byte 1: the divisor is 9"),
    ],
)
def test_a_bad_file_is_refused_with_its_name_and_offset(tmp_path, header, size, message):
    data = bytes(header).ljust(size, b"\0")
    (tmp_path / "bat.wcryseq").write_bytes(data)
    with pytest.raises(ra.FormatError, match=rf"bat\.wcryseq: {message}"):
        read(tmp_path / "bat.wcryseq")
    with pytest.raises(ra.FormatError, match=message):
        ra.Cry.from_bytes(data)
    assert is_cry(data[:4096], ".wcryseq") and not is_cry(data[:4096], ".bin")


def test_saving_into_a_missing_folder_raises_our_error(tmp_path):
    with pytest.raises(ra.MissingFileError):
        ra.Cry.generate(1).save(tmp_path / "nowhere" / "a.wcryseq")


def test_curve_points_are_spread_evenly_over_the_steps():
    cry = ra.Cry.from_curves(5 * 3 / 64, noise=ra.CryChannel(volume=np.array([0, 0.8, 0.4]), speed=0.2))
    assert track(cry, 2, "volume") == [0, 102, 204, 153, 102]
    assert track(cry, 2, "speed") == [51] * 5
    assert [track(cry, channel, "volume") for channel in (0, 1, 3)] == [[0] * 5] * 3


def test_numbers_out_of_range_clamp():
    cry = ra.Cry.from_curves(99, tone=ra.CryChannel(pitch=[-1], volume=np.inf), divisor=99)
    assert (cry.steps, cry.divisor, track(cry, 0, "pitch"), track(cry, 0, "volume")) == (
        64,
        8,
        [0] * 64,
        [255] * 64,
    )
    assert ra.Cry.from_curves(0).steps == 1


@pytest.mark.parametrize(
    ("call", "error"),
    [
        (lambda: ra.CryChannel(pitch=[0, np.nan]), ra.ArgumentError),
        (lambda: ra.CryChannel(pitch=[]), ra.ArgumentError),
        (lambda: ra.CryChannel(pitch="C4"), ra.ArgumentTypeError),
        (lambda: ra.CryChannel(pitch=[(0, 1)]), ra.ArgumentTypeError),
        (lambda: ra.Cry.from_curves(np.nan), ra.ArgumentError),
        (lambda: ra.Cry.from_curves(1, tone=0.5), ra.ArgumentTypeError),
        (lambda: ra.Cry.from_bytes(1026), ra.ArgumentTypeError),
        (lambda: ra.Cry.generate(1.5), ra.ArgumentTypeError),
        (lambda: ra.Cry.generate("bat", size=np.nan), ra.ArgumentError),
        (lambda: ra.Cry.generate("bat", mood="hangry"), ra.ArgumentError),
    ],
)
def test_nan_and_wrong_types_raise_at_the_call(call, error):
    with pytest.raises(error):
        call()
