import dataclasses
import itertools
import math
import pickle
import weakref

import numpy as np
import pytest
from chip_examples import EXAMPLES, FLUTE, INTRO, ORGAN, PROJECT, REST, SONG, TICK

import pygame_retroaudio as ra


@pytest.mark.parametrize("asset", EXAMPLES.values(), ids=EXAMPLES)
def test_assets_can_be_hashed_pickled_and_weakly_referenced(asset):
    assert {asset: 1}[pickle.loads(pickle.dumps(asset))] == 1
    assert weakref.ref(asset)() is asset


def test_an_asset_is_frozen_and_keeps_no_list_that_it_was_given():
    offsets = [0, 4]
    pitch = ra.PitchEffects(arpeggio=offsets)
    offsets.append(7)
    assert pitch.arpeggio == (0, 4)
    with pytest.raises(dataclasses.FrozenInstanceError):
        pitch.slide = 1


def test_channel_and_waveform_follow_from_each_other():
    assert ra.Instrument(channel="noise").waveform == ra.Waveform("noise")
    assert ra.Instrument(waveform=ra.Waveform("sawtooth")).channel == "wave"
    assert FLUTE.replace(waveform=ra.Waveform("noise")).channel == "noise"
    assert FLUTE.replace(waveform=ra.Waveform(duty=0.75)).channel == "pulse2"


def test_numbers_out_of_range_clamp():
    assert ra.Envelope(-1, 9, 2, math.inf) == ra.Envelope(0, 5, 1, 5)
    assert ra.Waveform("custom", wavetable=np.array([-3, 7.5, 7.4, 99] * 8)).wavetable == (0, 8, 7, 15) * 8
    assert (SONG.replace(bpm=1).bpm, SONG.replace(loop_point=9).loop_point) == (30, 2)


@pytest.mark.parametrize(
    ("make", "error", "cause"),
    [
        (lambda: ra.Envelope(math.nan), ra.ArgumentError, "NaN"),
        (lambda: ra.Envelope("0.1"), ra.ArgumentTypeError, "attack"),
        (lambda: ra.Waveform("saw"), ra.ArgumentError, "sawtooth"),
        (lambda: ra.Waveform("custom"), ra.ArgumentError, "exactly 32"),
        (lambda: ra.Waveform(wavetable=[1] * 32), ra.ArgumentError, "custom"),
        (lambda: ra.PitchEffects(arpeggio=itertools.count()), ra.LimitError, "32"),
        (lambda: ra.Instrument(channel="wave", waveform=ra.Waveform()), ra.ArgumentError, "does not fit"),
        (lambda: ra.Instrument(envelope={"attack": 0}), ra.ArgumentTypeError, "Envelope"),
        (lambda: FLUTE.replace(volum=1), ra.ArgumentTypeError, "did you mean 'volume'"),
        (lambda: FLUTE.sfx("C44"), ra.ArgumentError, "not a note"),
        (lambda: INTRO.replace(steps=10), ra.ArgumentError, "past the last"),
        (lambda: ra.Pattern(wave=[ra.Note(0, "C4"), ra.Note(0, "E4")]), ra.ArgumentError, "already has"),
        (
            lambda: INTRO.song([FLUTE, TICK]),
            ra.ArgumentError,
            "wave, step 0: no instrument has the id 'organ'",
        ),
        (lambda: ra.Song(), ra.ArgumentError, "nothing to play"),
        (lambda: SONG.replace(sequence="intro"), ra.ArgumentTypeError, "a list"),
        (lambda: PROJECT.song("Silense"), ra.ArgumentError, "did you mean 'Silence'"),
    ],
)
def test_a_mistake_raises_where_the_object_is_made(make, error, cause):
    with pytest.raises(error, match=cause):
        make()


def test_a_song_may_play_a_million_notes_and_no_more():
    notes = [ra.Note(step, "C4", "flute") for step in range(100)]
    full = ra.Pattern("full", "", 100, 4, notes, notes, notes, notes).song([FLUTE])
    assert len(full.replace(sequence=["full"] * 2500).sequence) == 2500
    with pytest.raises(ra.LimitError, match="1,000,400 notes"):
        full.replace(sequence=["full"] * 2501)


def test_a_file_too_large_to_load_is_not_saved(tmp_path):
    with pytest.raises(ra.LimitError):
        FLUTE.replace(name="x" * 2**24).save(tmp_path / "huge.json")
    assert not list(tmp_path.iterdir())


def test_notes_are_kept_in_order_of_step():
    assert ra.Pattern(noise=[ra.Note(5, None), ra.Note(2, "c4")]).noise == (
        ra.Note(2, "C4"),
        ra.Note(5, None),
    )


def test_a_song_lasts_its_beats_at_its_tempo():
    assert SONG.duration == pytest.approx((4 + 1 + 4) * 60 / 132.5)
    assert ra.Song(patterns=[REST, REST.replace(id="again")], bpm=60).duration == 2


def test_a_pattern_becomes_a_looping_song_with_only_the_instruments_that_it_plays():
    song = INTRO.song(ra.InstrumentBank([FLUTE, ORGAN, TICK, ra.Instrument("spare")]), bpm=90)
    assert song == ra.Song("Intro", "", 90, [FLUTE, ORGAN, TICK], [INTRO], ["intro"], loop=True)


@pytest.mark.parametrize(
    ("envelope", "hold", "duration"),
    [
        (ra.Envelope(release=0.25), 0.5, 0.75),
        (ra.Envelope(release=0), 0.5, 0.503),
        (ra.Envelope(0, 0.2, 0, 1), None, 0.201),
        (ra.Envelope(sustain=0.1), None, math.inf),
    ],
)
def test_an_sfx_lasts_until_it_is_silent(envelope, hold, duration):
    assert ra.Instrument(envelope=envelope).sfx("A4", hold).duration == pytest.approx(duration)


def test_merging_banks_lets_the_later_win_and_changes_neither():
    first, quiet = ra.InstrumentBank([FLUTE, ORGAN]), FLUTE.replace(volume=0.1)
    assert dict(first | ra.InstrumentBank([quiet, TICK])) == {"flute": quiet, "organ": ORGAN, "tick": TICK}
    assert dict(first) == {"flute": FLUTE, "organ": ORGAN}
