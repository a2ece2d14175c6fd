import json
import warnings
from functools import reduce
from operator import getitem
from pathlib import Path

import pytest
from chip_examples import EXAMPLES, FLUTE, INTRO, PROJECT, SONG
from hypothesis import given, settings
from hypothesis import strategies as st

import pygame_retroaudio as ra
from pygame_retroaudio.formats import jsontext
from pygame_retroaudio.formats.chip import read_chip
from pygame_retroaudio.formats.source import Source

STORED = Path(__file__).parents[1] / "stored"
NOTE = ("patterns", 0, "channels", "pulse2", 1)


def read(path):
    source = Source.of(path, 0)
    return read_chip(jsontext.parse(source, pytest.fail), source.name, pytest.fail)


def changed(asset, path, value):
    data = asset.to_dict()
    reduce(getitem, path[:-1], data)[path[-1]] = value
    return data


def json_path(path):
    return "$" + "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in path)


def paths_in(value):
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value[:3]):
            yield (key,)
            yield from ((key, *path) for path in paths_in(item))


@pytest.mark.parametrize("name", EXAMPLES)
def test_files_stored_by_the_first_release_open_whole(name):
    asset = read(STORED / name)
    assert asset == EXAMPLES[name]
    assert asset.to_dict() == json.loads((STORED / name).read_bytes())


@pytest.mark.parametrize("name", EXAMPLES)
def test_what_is_saved_opens_as_it_was(name, tmp_path):
    asset = EXAMPLES[name]
    asset.save(tmp_path / name)
    assert read(tmp_path / name) == asset == type(asset).from_dict(asset.to_dict())


def test_other_peoples_files_save_back_to_equal_json(corpus):
    paths = list((corpus / "chip").glob("*.json"))
    assert paths
    for path in paths:
        assert read(path).to_dict() == json.loads(path.read_bytes())


def test_quoted_numbers_and_other_cases_read_like_the_clean_file():
    def loosen(value, key=None):
        if isinstance(value, dict):
            return {key: loosen(item, key) for key, item in value.items()}
        if isinstance(value, list):
            return [loosen(item) for item in value]
        if value is not None and key in ("note", "slideToNote", "type", "channel", "mode", "decayCurve"):
            return value.swapcase()
        return None if value is None else str(value)

    assert ra.Project.from_dict(loosen(PROJECT.to_dict())) == PROJECT


@pytest.mark.parametrize(
    ("path", "value", "cause"),
    [
        ((*NOTE, "instrumentId"), "flut", "did you mean 'flute'"),
        ((*NOTE, "note"), "H4", "not a note"),
        ((*NOTE, "note"), 60, "not a note"),
        ((*NOTE, "effects", "slideToNote"), "C", "octave"),
        ((*NOTE, "step"), -1, "negative"),
        (("sequence", 2), "outro", "no pattern has the id 'outro'"),
        (("sequence",), [], "nothing to play"),
        (("instruments", 0, "waveform", "type"), "noise", "does not fit the channel 'pulse2'"),
        (("instruments", 1, "waveform", "wavetable"), [8] * 31, "31 steps"),
        (("instruments", 2, "id"), "flute", "used twice"),
        (("patterns", 1, "id"), "intro", "used twice"),
        (("version",), "1.1", "newer"),
        (("version",), 2, "newer"),
        (("type",), "snog", "did you mean 'song'"),
    ],
)
def test_a_song_that_cannot_play_is_refused_with_file_and_path(path, value, cause):
    with pytest.raises(ra.FormatError) as caught:
        read_chip(changed(SONG, path, value), "tune.json", lambda _: None)
    assert str(caught.value).startswith(f"tune.json: {json_path(path)}: ")
    assert cause in str(caught.value)


@pytest.mark.parametrize(
    ("path", "value", "look", "expected"),
    [
        (("bpm",), 1000, lambda song: song.bpm, 300),
        (("bpm",), 0, lambda song: song.bpm, 30),
        (("loopPoint",), 3, lambda song: song.loop_point, 2),
        (("patterns", 1, "steps"), 0, lambda song: song.patterns[1].steps, 1),
        (("patterns", 1, "stepsPerBeat"), 0, lambda song: song.patterns[1].steps_per_beat, 1),
        ((*NOTE, "step"), 12, lambda song: [note.step for note in song.patterns[0].pulse2], [0, 6, 10]),
        ((*NOTE, "step"), 0, lambda song: song.patterns[0].pulse2[0].note, "D5"),
        (("instruments", 0, "waveform", "wavetable"), [1], lambda song: song.instruments[0], FLUTE),
    ],
)
def test_what_is_clamped_or_ignored_gives_one_warning(path, value, look, expected):
    with pytest.warns(ra.RetroAudioWarning) as caught:
        song = ra.Song.from_dict(changed(SONG, path, value))
    assert look(song) == expected
    assert [str(each.message).split(": ")[1] for each in caught] == [json_path(path)]


def test_a_small_file_that_stands_for_a_huge_song_is_refused():
    with pytest.raises(ra.LimitError, match=r"\$\.patterns\[1\]\.steps"):
        ra.Song.from_dict(changed(SONG, ("patterns", 1, "steps"), 10**12))
    with pytest.raises(ra.LimitError, match=r"\$\.sequence: it plays 360,000 steps"):
        ra.Song.from_dict(changed(SONG, ("sequence",), ["intro"] * 30_000))


@pytest.mark.parametrize(
    ("asset", "path", "limit"),
    [
        (SONG, ("instruments",), 1024),
        (SONG, ("patterns",), 4096),
        (SONG, ("sequence",), 262_144),
        (SONG, ("instruments", 0, "pitch", "arpeggio"), 32),
        (INTRO, ("channels", "wave"), 262_144),
        (INTRO, ("channels", "pulse2", 2, "effects", "arpeggio"), 32),
        (PROJECT, ("instruments",), 1024),
        (PROJECT, ("patterns",), 4096),
        (PROJECT, ("songs",), 256),
        (PROJECT, ("songs", 0, "patterns"), 4096),
    ],
)
def test_a_list_past_its_limit_raises_limit_error(asset, path, limit):
    first = reduce(getitem, path, asset.to_dict())[0]
    with pytest.raises(ra.LimitError) as caught:
        read_chip(changed(asset, path, [first] * (limit + 1)), "big.json", pytest.fail)
    assert str(caught.value).startswith(f"big.json: {json_path(path)}: ")
    assert f"at most {limit:,}" in str(caught.value)


def test_a_bank_past_its_limit_raises_limit_error():
    listed = [{"id": str(number)} for number in range(1025)]
    assert len(ra.InstrumentBank.from_dict(listed[:1024])) == 1024
    with pytest.raises(ra.LimitError, match="at most 1,024"):
        ra.InstrumentBank.from_dict(listed)


@pytest.mark.parametrize("waveform", [{}, {"type": None}])
@pytest.mark.parametrize(
    ("channel", "wave_type"),
    [(None, "pulse"), ("pulse1", "pulse"), ("pulse2", "pulse"), ("wave", "triangle"), ("noise", "noise")],
)
def test_a_waveform_with_no_type_has_the_first_that_fits_the_channel(waveform, channel, wave_type):
    assert ra.Instrument.from_dict({"channel": channel, "waveform": waveform}).waveform.type == wave_type


def test_a_waveform_with_no_type_keeps_its_other_fields():
    instrument = ra.Instrument.from_dict({"channel": "noise", "waveform": {"mode": "short"}})
    assert instrument.waveform == ra.Waveform("noise", mode="short")


def test_a_file_may_leave_out_whatever_has_a_default():
    empty = {"waveform": {}, "envelope": {}, "pitch": {}, "effects": {}}
    assert ra.Instrument.from_dict(empty) == ra.Instrument.from_dict({}) == ra.Instrument()
    assert ra.Sfx.from_dict({"instrument": {}}) == ra.Sfx()
    assert ra.Pattern.from_dict({}) == ra.Pattern.from_dict({"channels": {}}) == ra.Pattern()
    assert ra.Song.from_dict({"patterns": [{}], "sequence": [""]}) == ra.Song(patterns=[ra.Pattern()])
    assert ra.Project.from_dict({"songs": []}) == ra.Project()


def test_a_projects_songs_borrow_what_they_lack_and_their_own_wins():
    quiet = FLUTE.replace(volume=0.1)
    data = PROJECT.to_dict()
    data["songs"] = [{"name": "Short", "instruments": [quiet.to_dict()], "sequence": ["intro"]}]
    song = ra.Project.from_dict(data).song("Short")
    assert song.patterns == (INTRO,)
    assert song.instruments == (quiet, *PROJECT.instruments[1:])


def test_a_project_keeps_a_songs_own_copies_when_it_is_saved():
    data = changed(PROJECT, ("songs",), [SONG.to_dict()])
    assert ra.Project.from_dict(data).to_dict() == data


def test_a_newer_song_inside_a_project_is_refused():
    with pytest.raises(ra.FormatError, match=r"\$\.songs\[1\]\.version"):
        ra.Project.from_dict(changed(PROJECT, ("songs", 1, "version"), "2.0"))


def test_from_dict_says_which_class_the_data_is_for():
    with pytest.raises(ra.FormatError, match=r"use Song\.from_dict"):
        ra.Sfx.from_dict(SONG.to_dict())


ODD_VALUES = st.recursive(
    st.none()
    | st.booleans()
    | st.integers()
    | st.floats()
    | st.text(st.characters(), max_size=6)
    | st.sampled_from(
        ["noise", "custom", "song", "intro", "flute", "1e400", "\ud800", "\x1b", 10**400, b"x"]
    ),
    lambda inner: (
        st.lists(inner, max_size=2) | st.dictionaries(st.text(max_size=4) | st.integers(), inner, max_size=2)
    ),
    max_leaves=3,
)


@pytest.mark.parametrize("name", EXAMPLES)
@settings(max_examples=100)
@given(data=st.data(), value=ODD_VALUES)
def test_any_value_in_any_place_is_refused_by_our_errors_or_saves_and_opens(name, data, value):
    path = data.draw(st.sampled_from(list(paths_in(EXAMPLES[name].to_dict()))))
    messages = []
    try:
        asset = read_chip(changed(EXAMPLES[name], path, value), "odd.json", messages.append)
    except (ra.FormatError, ra.LimitError) as error:
        messages.append(str(error))
    else:
        with warnings.catch_warnings(action="ignore", category=ra.RetroAudioWarning):
            assert type(asset).from_dict(json.loads(json.dumps(asset.to_dict(), allow_nan=False))) == asset
    assert all(message.startswith("odd.json: ") and message.isprintable() for message in messages)
