import codecs
import io
from pathlib import Path

import pytest
import tiny_modules
from hypothesis import given
from hypothesis import strategies as st

import pygame_retroaudio as ra
from pygame_retroaudio.formats.detect import kind_of
from pygame_retroaudio.formats.source import Source
from pygame_retroaudio.formats.tune.mml import read_mml

STORED = Path(__file__).parents[1] / "stored" / "lanterns.mml"


@pytest.fixture
def load(audio):
    def load(content, name="a.mml"):
        file = io.BytesIO(content.encode() if isinstance(content, str) else content)
        file.name = name
        return audio.load(file)

    return load


def keys(tune):
    return [[note.key for note in tune.notes() if note.channel == each] for each in range(tune.channels)]


@pytest.mark.parametrize(
    ("text", "channels"),
    [
        ("CD\nEF", ["CD", "EF"]),
        ("\n\nCD\r\n\r\nEF\rG\n", ["CD", "EF", "G"]),
        ("CD\n  EF\n\tG\nA", ["CDEFG", "A"]),
        ("    CD\n      E\n    F", ["CDE", "F"]),
        ("a: CD\nb: E\na: F\nA: G", ["CDFG", "E"]),
        ("Pulse 1:\nCD\n\nEF\nPulse 2:\nG", ["CDEF", "G"]),
        ("C\nbass: D\nE", ["C", "DE"]),
        ("1: [C\n2: D\n1: E]2", ["[CE]2", "D"]),
        ("# title: x\nC# D #E\n// F\nG// A", ["C#D", "G"]),
        ("x0:765 c\nsfx1: t120x1:7 d", ["x0:765 c", "t120x1:7 d"]),
    ],
)
def test_lines_are_channels_unless_named_or_indented(load, text, channels):
    assert load(text).notes() == ra.Tune.from_mml(*channels).notes()


@pytest.mark.parametrize(
    ("mark", "encoding", "name"),
    [
        (b"", "utf-8", "Flöte"),
        (codecs.BOM_UTF8, "utf-8", "Flöte"),
        (codecs.BOM_UTF16_LE, "utf-16-le", "笛"),
        (codecs.BOM_UTF16_BE, "utf-16-be", "笛"),
        (b"", "utf-16-le", "Flöte"),
        (b"", "cp1252", "Flöte"),
        (b"", "cp932", "メロディー"),
    ],
)
@pytest.mark.parametrize("file_name", ["a.mml", "a.mml.txt"])
def test_it_reads_whatever_notepad_writes(load, mark, encoding, name, file_name):
    tune = load(mark + f"# {name}\r\n{name}: T90 CD\r\n".encode(encoding), file_name)
    assert (tune.channel_names, keys(tune)) == ((name,), [[60, 62]])


@pytest.mark.parametrize("text", ["T120 CDE", "[L8 CDE]2", "// a tune\nCDE\nO3 C", "lead:\n @1 C\n oops"])
def test_content_alone_tells_mml(text):
    assert kind_of(Source("<bytes>", data=text.encode())) == "tune"


@pytest.mark.parametrize(
    "data",
    [b"bad cafe", b"[1, 2]", b'{"v1": "T120 C"}', b"// v1\n{}", b"Version: v1 of my notes", b"T120 C\0\0\1"],
)
def test_other_text_is_not_taken_for_mml(data):
    assert kind_of(Source("<bytes>", data=data)) != "tune"


def test_a_module_that_is_called_mml_is_still_a_module(load):
    assert isinstance(load(tiny_modules.tone()), ra.Module)


def test_an_error_gives_the_line_and_column_in_the_file(load):
    with pytest.raises(ra.FormatError) as caught:
        load("# one\n笛: CD\nbass: C\n笛:\tE5 # five\n")
    first, line, caret = str(caught.value).split("\n")
    assert first.startswith("a.mml: line 4, column 5: 5 is not a length")
    assert (line, caret) == ("    笛: E5 # five", "         ^")


def test_a_repeat_that_runs_on_to_the_next_line_is_told_to_indent_it(load):
    with pytest.raises(ra.FormatError, match=r"line 1, column 1: .*indent"):
        load("[CD\nEF]2")


def test_a_file_with_no_notes_too_many_lines_or_too_many_bytes_is_refused(load):
    with pytest.raises(ra.FormatError, match=r"a\.mml: there are no notes"):
        load("# soon\n")
    with pytest.raises(ra.LimitError, match=r"line 17: .*indent"):
        load("C\n" * 17)
    with pytest.raises(ra.LimitError, match="over the limit"):
        load("C" * 2**21)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("lead: T140 C\nbass: C", "'bass' has no T"),
        ("@ENV1{9} C\n@ENV1 C", "line 2, column 1: @ENV1 is not defined"),
        ("@7 C @7 C", "no tone @7"),
        ("[C] D E", "column 5: an endless repeat comes before this"),
        ("[C1]\n[C1 C8]", "only every 18 s"),
    ],
)
def test_a_likely_slip_gets_one_warning(load, caplog, text, words):
    load(text)
    assert [words in message for message in caplog.messages] == [True]


@given(st.binary(max_size=40) | st.text(":#/ \n\r\tCx1[]T\ufeff\x85", max_size=30).map(str.encode))
def test_any_bytes_load_or_are_refused_by_name(data):
    try:
        assert read_mml(Source("a.mml", data=data), lambda message: None).duration > 0
    except (ra.FormatError, ra.LimitError) as error:
        assert str(error).startswith("a.mml: ")


def test_the_stored_file_keeps_its_meaning(audio, caplog):
    tune = audio.load(STORED)
    assert (tune.channel_names, tune.loop_start, tune.loop_end) == (("lead", "bass", "drums", "echo"), 2, 6)
    assert keys(tune) == [
        [74, 78, 81, 83, 81, 78, 76, 74, 75, 69],
        [38, 38, 45, 38, 45, 43, 45, 43, 45],
        [108] * 12,
        [74],
    ]
    lead = [note.time for note in tune.notes() if note.channel == 0]
    assert lead == [1.25, 1.5, 1.75, 2, 2.75, 3, 3.5, 4, 4.75, 5]
    assert not caplog.messages
