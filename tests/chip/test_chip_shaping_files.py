"""FM, the filter and the duty sweep as objects and in files, and the banks that use them."""

import json
import pickle
from pathlib import Path

import numpy as np
import pytest
from chip_measure import loudness_db, render
from hypothesis import given
from hypothesis import strategies as st

import pygame_retroaudio as ra

STORED = Path(__file__).parents[1] / "stored"
SNAP = ra.Envelope(0, 0.25, 0.125, 0.5)
SHAPED = ra.InstrumentBank(
    [
        ra.Instrument("bell", fm=ra.FM(3.5, 2, 0.25, SNAP)),
        ra.Instrument(
            "acid", waveform=ra.Waveform("sawtooth"), filter=ra.Filter("bandpass", 300, 0.75, SNAP, -3, 0.5)
        ),
        ra.Instrument("strings", duty_sweep=ra.DutySweep(0.25, 0.4, repeat=True)),
    ]
)

envelopes = st.builds(ra.Envelope, *[st.floats(0, 0.05)] * 2, st.floats(0, 1), st.floats(0, 0.05))
any_number = st.floats(-1e5, 1e5) | st.floats(0, 1)
instruments = st.builds(
    ra.Instrument,
    waveform=st.builds(ra.Waveform, st.sampled_from(["pulse", "sine", "sawtooth", "noise"])),
    volume=st.just(0.1),
    fm=st.none() | st.builds(ra.FM, any_number, any_number, any_number, st.none() | envelopes),
    filter=st.none()
    | st.builds(
        ra.Filter,
        st.sampled_from(["lowpass", "highpass", "bandpass"]),
        any_number,
        any_number,
        envelopes,
        any_number,
        any_number,
    ),
    duty_sweep=st.none() | st.builds(ra.DutySweep, any_number, any_number, st.booleans()),
)


def test_the_stored_file_opens_whole(audio):
    path = STORED / "shaped.instruments.json"
    assert audio.load(path) == SHAPED
    assert SHAPED.to_dict() == json.loads(path.read_bytes())


@pytest.mark.filterwarnings("ignore:.*it has no effect")
@given(instruments, st.sampled_from(["C-1", "A4", "G9"]))
def test_any_instrument_saves_whole_and_plays_within_bounds(instrument, note):
    assert (
        ra.Instrument.from_dict(instrument.to_dict()) == instrument == pickle.loads(pickle.dumps(instrument))
    )
    assert np.abs(render(instrument.sfx(note, 0.05), 0.1)).max() < 0.5


@pytest.mark.parametrize(("channel", "wave"), [("", "sine"), ("wave", "sine"), ("pulse2", "pulse")])
def test_fm_is_on_a_sine_unless_the_channel_has_none(channel, wave):
    data = {"shaping": {"fm": {}}} | ({"channel": channel} if channel else {})
    assert ra.Instrument.from_dict(data) == ra.Instrument(channel=channel, fm=ra.FM())
    assert ra.Instrument.from_dict(data).waveform.type == wave


def test_an_instrument_pickled_before_it_had_these_fields_loads():
    old = ra.Instrument("old")
    for name in ("fm", "filter", "duty_sweep"):
        del vars(old)[name]
    loaded = pickle.loads(pickle.dumps(old))
    assert loaded == ra.Instrument("old")
    assert "shaping" not in loaded.to_dict()


@pytest.mark.parametrize("value", ["lowpass", {"type": "notch"}, {"cutoff": 500}])
def test_a_filter_outside_shaping_is_still_ignored_and_the_warning_says_where_it_goes(value):
    with pytest.warns(ra.RetroAudioWarning, match=r"\$\.filter: unknown field, ignored; .* inside 'shaping'"):
        assert ra.Instrument.from_dict({"channel": "pulse1", "filter": value}) == ra.Instrument()


@pytest.mark.parametrize(
    ("channel", "shaping", "warning"),
    [
        ("noise", {"fm": {}}, r"shaping\.fm: it has no effect on noise"),
        ("wave", {"dutySweep": {}}, r"shaping\.dutySweep: it has no effect unless"),
        (
            "wave",
            {"filter": {"octaves": 3}},
            r"shaping\.filter\.octaves: it has no effect without 'envelope'",
        ),
        ("wave", {"fm": {"index": 99}}, r"shaping\.fm\.index: 99 is outside 0 to 32"),
    ],
)
def test_a_file_is_warned_of_what_is_not_used(channel, shaping, warning):
    with pytest.warns(ra.RetroAudioWarning, match=warning):
        ra.Instrument.from_dict({"channel": channel, "shaping": shaping})


def test_an_unknown_filter_is_refused_with_its_place():
    with pytest.raises(ra.FormatError, match=r"\$\.shaping\.filter\.type: 'notch' is unknown; use one of"):
        ra.Instrument.from_dict({"shaping": {"filter": {"type": "notch"}}})


@pytest.mark.parametrize("name", ["nes", "sid"])
def test_a_preset_bank_never_changes(name, audio):
    assert ra.InstrumentBank.preset(name) == audio.load(STORED / f"{name}.instruments.json")


def test_the_preset_banks_have_the_same_ids_at_about_the_same_loudness():
    nes, sid = ra.InstrumentBank.preset("nes"), ra.InstrumentBank.preset("sid")
    assert list(nes) == list(sid)
    for id in nes:
        first, second = (loudness_db(render(bank[id].sfx("C4", 0.5), 0.6)) for bank in (nes, sid))
        assert first == pytest.approx(second, abs=6), id


def test_an_unknown_preset_bank_is_refused_with_the_names():
    with pytest.raises(ra.ArgumentError, match="'nes'"):
        ra.InstrumentBank.preset("snes")
