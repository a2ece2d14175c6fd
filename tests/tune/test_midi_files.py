"""How a MIDI file is put together, and the ways in which real ones are not."""

import io
import struct
import subprocess
import sys
import zipfile

import mido
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from midi_files import control, meta, metre, midi, note, off, on, read, spans, sysex, tempo, track
from sound_files import chunk, id3

import pygame_retroaudio as ra
from pygame_retroaudio.formats.tune import midi as reader
from pygame_retroaudio.formats.tune.events import Kind
from pygame_retroaudio.formats.tune.midi import tracks

LOW, HIGH = note(0, 400, 48), note(500, 900, 72, channel=1)
BOTH = [(0, 400, 48), (500, 900, 72)]
PLAIN = midi(LOW, HIGH)


def size_of(events):
    return len(track(events)) - 8


@pytest.mark.parametrize(
    "data",
    [
        pytest.param(PLAIN, id="format 1"),
        pytest.param(midi(LOW + HIGH, format=0), id="format 0"),
        pytest.param(midi(LOW, HIGH, format=0), id="format 0 with two tracks"),
        pytest.param(midi(track(LOW, end=500), note(0, 400, 72), format=2), id="format 2"),
        pytest.param(chunk(b"RIFF", b"RMID" + chunk(b"data", PLAIN)), id="RMID"),
        pytest.param(b"\0\4song" + bytes(122) + PLAIN + bytes(77), id="MacBinary"),
        pytest.param(PLAIN + b"\x1a" * 100, id="padding"),
        pytest.param(PLAIN + track(note(0, 100)), id="a stale track"),
        pytest.param(PLAIN + PLAIN, id="two files"),
        pytest.param(midi(LOW, HIGH, count=0), id="no count"),
        pytest.param(PLAIN[:7] + b"\x08" + PLAIN[8:14] + b"\0\0" + PLAIN[14:], id="a long header"),
        pytest.param(midi(LOW, b"XFIH\0\0\0\3abc" + track(HIGH)), id="an unknown chunk"),
        *(
            pytest.param(midi(track(LOW, size=size), track(HIGH, size=size)), id=f"length {size}")
            for size in (0, 5, size_of(LOW) + 3, 0xFFFFFFFF)
        ),
        pytest.param(midi(track(LOW, size=size_of(LOW) - 4)[:-4], HIGH), id="no end of track"),
        pytest.param(midi(LOW, track(HIGH, size=size_of(HIGH) - 1)[:-1]), id="half an end of track"),
    ],
)
def test_the_same_notes_are_found_however_they_are_packed(data):
    assert spans(read(data)) == BOTH


@pytest.mark.parametrize(
    "odd",
    [
        meta(0x59, b"\xff\xff"),
        meta(0x54, b"\xff" * 5),
        meta(0x51, b"\7"),
        meta(0x58),
        meta(0x58, b"\0\2\x18\x08"),
        meta(0x58, b"\4\xff\x18\x08"),
        meta(0x58, b"\4\x1d\x18\x08"),
        meta(0x60, b"unknown"),
        meta(0x20),
        meta(1, b"x" * 128),
        tempo(0),
        sysex("00 ff 90 3c 40"),
        b"\xf7\2\xf3\1",
        b"\xf8",
        b"\xf2\1\2",
        b"\xd0\x40",
        b"\xa0\x3c\x40",
    ],
    ids=lambda odd: odd[:6].hex(),
)
def test_an_odd_event_is_passed_over_and_keeps_its_time(odd):
    tune = read(midi([*LOW, (450, odd), *HIGH]))
    assert spans(tune) == BOTH
    assert tune._timeline.beat_times.tolist() == [0, 0.5]


@pytest.mark.parametrize("between", [b"\x3e\0", meta(6, b"verse"), sysex("7d 01")])
def test_running_status_goes_on_across_meta_events_and_sysex(between):
    assert spans(read(midi([(0, on(60)), (50, between), (100, b"\x3c\0")]))) == [(0, 100, 60)]


def test_a_data_byte_over_127_counts_as_127():
    (loud,) = read(midi([(0, on(60, 200)), (100, off(60))])).notes()
    assert (loud.velocity, loud.duration) == (1, pytest.approx(0.1))


def test_a_file_that_is_cut_short_plays_what_is_there_with_one_warning():
    whole = midi(note(0, 400, 48) + note(500, 900, 50), HIGH)
    for size in range(14 + 8 + 9, len(whole) - 4):
        tune = read(whole[:size], warnings := [])
        assert spans(tune)[0] == (0, 400, 48)
        assert len(warnings) == 1, size
        assert warnings[0].startswith("song.mid: ")
        assert "whole copy" in warnings[0]


def test_damage_in_one_track_is_placed_and_spares_the_others():
    tune = read(midi([(0, b"\x3c\x40")], HIGH), warnings := [])
    assert spans(tune) == BOTH[1:]
    assert warnings[0].startswith("song.mid: byte 22: track 1 is cut short or damaged")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (PLAIN[:12], "cut short in its header"),
        (PLAIN[:14], "no tracks"),
        (PLAIN[:24], "no notes are left"),
        (midi(LOW, division=0), "byte 12: .*no length"),
        (midi(LOW, division=0xE700), "byte 12: .*no length"),
        (id3(bytes(20)) + PLAIN, "MIDI file.*remove the ID3 tag"),
        (b"MUS\x1a" + bytes(60), "MUS music.*standard MIDI file"),
        (b"FORM\0\0\0\x0eXDIRINFO" + bytes(60), "XMI music.*standard MIDI file"),
        (b"HMIMIDIP" + bytes(60), "HMP"),
        (b"RIFF\0\1\0\0sfbkLIST" + bytes(60), "SoundFont"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_played_is_explained(data, message):
    with pytest.raises(ra.FormatError, match=rf"^song\.mid: .*{message}"):
        read(data)


def test_an_archive_of_midi_files_is_not_taken_for_its_first():
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("town.mid", PLAIN)
    with pytest.raises(ra.FormatError, match="zip archive"):
        read(file.getvalue())


def test_a_file_with_no_notes_is_a_short_silence():
    tune = read(midi([]))
    assert (tune.notes(), tune.channels, tune.bpm) == ([], 1, 120)
    assert 0 < tune.duration < 0.1


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (PLAIN + bytes(reader.MAX_BYTES), "bytes is over the limit"),
        (midi(note(0, 7 * 3_600_000)), "lasts 7.0 hours"),
        (midi([(0, tempo(1)), *note(0, 1_000_000)], division=1), "200,000 beats"),
    ],
    ids=["size", "length", "beats"],
)
def test_a_file_over_a_limit_is_refused(data, message):
    with pytest.raises(ra.LimitError, match=rf"^song\.mid: .*{message}"):
        read(data)


def test_messages_and_events_are_limited_over_all_tracks(monkeypatch):
    monkeypatch.setattr(tracks, "MAX_MESSAGES", 4)
    assert spans(read(PLAIN)) == BOTH
    with pytest.raises(ra.LimitError, match="4 MIDI messages"):
        read(midi(LOW, HIGH, [(0, control(7))]))
    monkeypatch.setattr(reader, "MAX_EVENTS", 50)
    with pytest.raises(ra.LimitError, match="50 events"):
        read(midi([(0, sysex("7e 7f 09 01"))]))


def test_days_of_silence_at_the_end_are_dropped():
    assert read(midi(track(LOW, end=0x0FFFFFFF))).duration == pytest.approx(0.4)


def test_other_files_are_told_apart_without_mido():
    code = (
        "import sys; from pygame_retroaudio.formats.tune import is_tune;"
        "assert not is_tune(b'{}', '.json') and 'mido' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def onsets_by_mido(data):
    now, onsets = 0.0, set()
    for message in mido.MidiFile(file=io.BytesIO(data)):
        now += message.time
        if message.type == "note_on" and message.velocity:
            onsets.add((message.channel, message.note, now))
    return np.array(sorted(onsets))


def assert_agrees_with_mido(data):
    ours = sorted((each.channel, each.key, each.time) for each in read(data).notes())
    np.testing.assert_allclose(ours, onsets_by_mido(data), atol=1e-6)


TICKS, CHANNELS, KEYS = st.integers(0, 3000), st.integers(0, 15), st.integers(59, 61)
MESSAGES = st.one_of(
    st.builds(on, KEYS, st.integers(0, 127), st.integers(0, 1)),
    st.builds(off, KEYS, st.integers(0, 1)),
    st.builds(control, st.sampled_from([7, 64, 120, 121, 123]), st.integers(0, 127), CHANNELS),
    st.builds(tempo, st.integers(1000, 2_000_000)),
    st.builds(metre, st.integers(1, 13), st.sampled_from([2, 4, 8])),
    st.just(sysex("7e 7f 09 01")),
)
TRACKS = st.lists(st.tuples(TICKS | st.sampled_from([0, 1, 500]), MESSAGES), max_size=25)
FILES = st.builds(
    lambda parts, division: midi(*parts, LOW, division=division),
    st.lists(TRACKS, max_size=3),
    st.integers(24, 960),
)


def assert_is_sound(tune):
    events = tune._timeline.events
    assert np.all(np.diff(events["time"]) >= 0)
    assert np.all((events["time"] >= 0) & (events["time"] <= tune.duration))
    assert np.all(np.isfinite(events["value"]))
    held = set()
    for _, kind, channel, key, *_ in events.tolist():
        if kind in (Kind.NOTE_ON, Kind.NOTE_OFF):
            assert ((channel, key) in held) == (kind == Kind.NOTE_OFF)
            held ^= {(channel, key)}
    assert not held
    assert tune._timeline.beat_times[0] == tune._timeline.bar_times[0] == 0
    assert np.all(np.diff(tune._timeline.beat_times) > 0)
    assert tune._timeline.beat_times[-1] < tune.duration
    assert np.all(np.isin(tune._timeline.bar_times, tune._timeline.beat_times))
    assert (tune.loop_start or 0) < (tune.loop_end or tune.duration) <= tune.duration


@given(FILES)
def test_any_file_has_its_notes_when_mido_says_and_each_ends_once(data):
    assert_agrees_with_mido(data)
    assert_is_sound(read(data))


@given(FILES, st.lists(st.tuples(st.integers(8, 400), st.integers(0, 3), st.binary(max_size=4)), max_size=5))
def test_a_damaged_file_gives_a_sound_tune_or_our_error(data, changes):
    for place, removed, added in changes:
        place = 8 + place % (len(data) - 7)
        data = data[:place] + added + data[place + removed :]
    try:
        tune = read(data, [])
    except (ra.FormatError, ra.LimitError) as error:
        assert str(error).startswith("song.mid: ")
    else:
        assert_is_sound(tune)


def test_real_files_agree_with_mido(corpus):
    paths = sorted((corpus / "midi").glob("*.mid"))
    assert paths
    for path in paths:
        assert_agrees_with_mido(path.read_bytes())


@pytest.mark.parametrize(("frames", "rate"), [(24, 24), (25, 25), (29, 30_000 / 1001), (30, 30)])
def test_smpte_ticks_are_time_whatever_the_tempo(frames, rate):
    (division,) = struct.unpack(">H", struct.pack("bB", -frames, 40))
    tune = read(midi([(0, tempo(250_000)), *note(600, 1200)], division=division))
    assert tune.notes()[0][:2] == pytest.approx((15 / rate, 15 / rate))
    assert tune._timeline.beat_times[:3] == pytest.approx([0, 0.25, 0.5])
