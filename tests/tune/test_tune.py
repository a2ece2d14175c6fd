"""The Tune asset."""

import copy
import pickle

import pytest
from midi_files import midi, note, read

import pygame_retroaudio as ra

TUNE = read(midi(note(0, 3000, 48) + note(1000, 1500, 60) + note(2000, 2500, 62, channel=3)))
BEEP = ra.Instrument("beep")


def test_notes_are_those_held_within_a_stretch_of_time():
    assert [each.key for each in TUNE.notes()] == [48, 60, 62]
    assert [each.key for each in TUNE.notes(1.5, 2.0)] == [48]
    assert [each.key for each in TUNE.notes(1.4, 2.1)] == [48, 60, 62]
    assert TUNE.notes(2.0)[-1] == pytest.approx((2.0, 0.5, 3, 62, 100 / 127))


def test_instruments_are_replaced_by_number_name_or_path(tmp_path):
    BEEP.save(path := tmp_path / "beep.json")
    tune = TUNE.replace(instruments={0: BEEP, "flute": path, "Lead 1 Square": BEEP}, drums={36: str(path)})
    assert (tune.instruments, tune.drums) == ({0: BEEP, 73: BEEP, 80: BEEP}, {36: BEEP})
    assert (TUNE.instruments, TUNE.voicing) == ({}, "fm")


@pytest.mark.parametrize(
    ("changes", "error", "message"),
    [
        ({"voicing": "opl"}, ra.ArgumentError, "'fm', 'chip'"),
        ({"voicng": "fm"}, ra.ArgumentTypeError, "did you mean 'voicing'"),
        ({"duration": 1}, ra.ArgumentTypeError, "no field 'duration'"),
        ({"instruments": [BEEP]}, ra.ArgumentTypeError, "a dict"),
        ({"instruments": {128: BEEP}}, ra.ArgumentError, "0 to 127"),
        ({"instruments": {"piano": BEEP}}, ra.ArgumentError, "did you mean 'Acoustic Grand Piano'"),
        ({"instruments": {0: 5}}, ra.ArgumentTypeError, "an Instrument"),
        ({"drums": {"kick": BEEP}}, ra.ArgumentTypeError, "whole number"),
        ({"loop_start": 2, "loop_end": 1}, ra.ArgumentError, "start it earlier"),
        ({"loop_start": 3}, ra.ArgumentError, "start it earlier"),
        ({"loop_end": float("nan")}, ra.ArgumentError, "NaN"),
    ],
)
def test_a_bad_replacement_is_explained(changes, error, message):
    with pytest.raises(error, match=message):
        TUNE.replace(**changes)


def test_a_drum_may_be_an_sfx_but_an_instrument_may_not(tmp_path):
    (hit := BEEP.sfx("C2")).save(path := tmp_path / "hit.json")
    assert TUNE.replace(drums={36: hit, 38: path}).drums == {36: hit, 38: hit}
    with pytest.raises(ra.ArgumentTypeError, match=r"instruments\[0\] must be an Instrument.*not Sfx"):
        TUNE.replace(instruments={0: path})


def test_a_loop_cannot_end_after_the_tune():
    assert TUNE.replace(loop_end=99).loop_end == 3


def test_a_tune_cannot_be_changed_and_survives_pickling():
    given = {5: BEEP}
    made = TUNE.replace(voicing="chip", instruments=given, loop_start=1.0)
    given.clear()
    assert copy.deepcopy(made) is made
    for tune in (made, pickle.loads(pickle.dumps(made))):
        assert (tune.voicing, tune.instruments, tune.loop_start) == ("chip", {5: BEEP}, 1)
        assert tune.notes() == TUNE.notes()
        assert not tune._timeline.events.flags.writeable
        with pytest.raises(AttributeError):
            tune.title = "Other"
        with pytest.raises(TypeError):
            tune.instruments[0] = BEEP
