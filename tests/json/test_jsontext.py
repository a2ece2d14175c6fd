import codecs
import json
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

import pygame_retroaudio as ra
from pygame_retroaudio.formats import jsontext
from pygame_retroaudio.formats.source import Source

VALUE = {"name": "Café “Noir” // not /* a */ comment,]", "levels": [1, -2.5, 3e-4], "on": True, "off": None}
TEXT = json.dumps(VALUE, indent=2, ensure_ascii=False)


def parse(data, warn=pytest.fail):
    return jsontext.parse(Source("tune.json", data=data.encode() if isinstance(data, str) else data), warn)


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode_encodings_read_alike_with_or_without_a_mark(mark, encoding):
    data = (mark + TEXT).encode(encoding)
    assert jsontext.looks_like_json(data[:33])
    assert parse(data) == VALUE


def test_a_western_code_page_is_read_with_a_warning():
    warnings = []
    assert parse(TEXT.encode("cp1252"), warnings.append) == VALUE
    assert len(warnings) == 1
    assert "cp1252" in warnings[0]


def test_one_stray_byte_leaves_the_rest_of_a_utf8_file_intact():
    assert parse('["é", "'.encode() + b'\xeb"]', lambda _: None) == ["é", "ë"]


def test_a_japanese_character_that_ends_in_a_backslash_byte_does_not_break_its_string():
    assert parse('{"name": "ソ"}'.encode("cp932"), lambda _: None) == {"name": "ソ"}


@pytest.mark.parametrize(
    "text",
    [
        TEXT.replace("\n", "\r\n"),
        TEXT.replace("\n", ' // it\'s "odd" [[\r'),
        TEXT.replace("\n", " /* one\n * two */\n"),
        "// heading\n" + TEXT + "\n// the end",
        TEXT.replace("null", "null, // last").replace("0.0003", "0.0003,"),
        TEXT.replace("  ", "\xa0\xa0"),
        TEXT + "\x1a",
        TEXT + "\0\0\0",
    ],
)
def test_line_ends_comments_trailing_commas_and_padding_change_nothing(text):
    assert jsontext.looks_like_json(text.encode())
    assert parse(text) == VALUE


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        ('{\n"volume": 0,5\n}', "line 2, column 13", "decimal comma"),
        ('/* a\nb */ {"a": 1 "b": 2}', "line 2, column 14", "comma or a closing bracket is missing"),
        ("{“a”: 1}", "line 1, column 2", "curly quotes"),
        ('{"a": "b”,\n"c": 1}', "line 1, column 11", "curly quotes"),
        ("{'a': 1}", "line 1, column 2", "single quotes"),
        ("{a: 1}", "line 1, column 2", "no quotes"),
        ('{"a" 1}', "line 1, column 6", "colon"),
        ('{"a": True}', "line 1, column 7", "true, false or null"),
        ('{"a": .5}', "line 1, column 7", "not a JSON number"),
        ('{"a": 5ms}', "line 1, column 8", "no unit"),
        ('{"a": "c:\\sounds"}', "line 1, column 10", "backslash"),
        ('{"a": [1, 2', "line 1, column 12", "stops too soon"),
        ("{} {}", "line 1, column 4", "more follows"),
        ("{ # why\n}", "line 1, column 3", "use //"),
        ("```json\n{}\n```", "line 1, column 1", "Markdown"),
        ("", "line 1, column 1", "empty"),
        ('{"a": [{"b": 1, "b": 2}]}', "$.a[0].b", "twice"),
        ('{"a b": [0, NaN]}', "$['a b'][1]", "finite"),
        ('{"a": -Infinity}', "$.a", "finite"),
        ('{"a": 1e999}', "$.a", "finite"),
        ('{"a": ' + "9" * 5000 + "}", "$.a", "finite"),
        (codecs.BOM_UTF16_LE + b"{\0}", "byte 4", "UTF-16"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_a_refusal_names_the_file_the_place_and_the_cause(text, place, cause):
    with pytest.raises(ra.FormatError) as caught:
        parse(text)
    assert str(caught.value).startswith(f"tune.json: {place}: ")
    assert cause in str(caught.value)


def test_a_repeated_key_is_harmless_if_it_agrees_or_is_a_remark():
    assert parse('{"a": 1, "a": 1, "//": "one", "//": "two"}')["a"] == 1


def test_nesting_is_allowed_up_to_its_limit_and_brackets_in_text_do_not_count():
    assert parse("[" * 64 + '"[[[["' + "]" * 64)
    with pytest.raises(ra.LimitError, match="nested"):
        parse("[" * 65 + "]" * 65)


def test_too_many_bytes_or_values_are_refused():
    with pytest.raises(ra.LimitError, match="bytes"):
        parse(b" " * (jsontext.MAX_BYTES + 1))
    with pytest.raises(ra.LimitError, match="values"):
        parse("[" + "[]," * 1_000_000 + "]")


@pytest.mark.parametrize("piece", ['"', '\\"', "/*", ", ", " ", "/"])
def test_long_runs_that_make_patterns_backtrack_are_refused(piece):
    with pytest.raises(ra.FormatError):
        parse("[" + piece * 100_000)


@pytest.mark.parametrize(
    "head", [b"", b"RIFF\0\0\0\0WAVE", b"OggS\0\2", b"[intro] tune\0\0\0\0\x40\x01", b"{\2\3"]
)
def test_other_files_do_not_look_like_json(head):
    assert not jsontext.looks_like_json(head)


VALUES = st.recursive(
    st.none() | st.booleans() | st.integers(-(10**15), 10**15) | st.floats(-1e9, 1e9) | st.text(),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.text(), inner, max_size=4),
    max_leaves=12,
)


@given(VALUES, st.booleans(), st.sampled_from(["utf-8", "utf-16", "utf-32-be"]))
def test_any_json_survives_comments_and_trailing_commas(value, escaped, encoding):
    text = json.dumps(value, indent=1, ensure_ascii=escaped).replace("\n", ' // "x\n')
    assert parse(f"/* [ */ [{text},]".encode(encoding)) == [value]


@given(st.binary() | st.text('{}[]",:\\/*\n\r\t\x1b01.-eNa“').map(str.encode))
def test_only_our_errors_come_out_and_they_are_printable(data):
    jsontext.looks_like_json(data)
    with suppress(ra.LimitError):
        try:
            parse(data, lambda _: None)
        except ra.FormatError as error:
            assert str(error).isprintable()
