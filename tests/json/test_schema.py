from typing import Annotated, Literal

import numpy as np
import pytest
from msgspec import Meta, Struct

import pygame_retroaudio as ra
from pygame_retroaudio.formats import schema


class Step(Struct, rename="camel"):
    wave: Literal["saw", "sine"]
    level: Annotated[float, Meta(ge=0, le=1)] = 0.5
    repeat_count: Annotated[int, Meta(ge=1)] = 1
    length: float | str | None = None
    tied: bool = False


class Sheet(Struct):
    sounds: dict[str, Annotated[list[Step], Meta(max_length=3)]]


def convert(step, warn=pytest.fail):
    return schema.convert({"sounds": {"tap": [step]}}, Sheet, "sheet.json", warn).sounds["tap"][0]


@pytest.mark.parametrize(
    ("field", "written", "meant"),
    [
        ("wave", " SAW ", "saw"),
        ("level", " 0.25", 0.25),
        ("level", np.float32(0.25), 0.25),
        ("level", None, 0.5),
        ("repeatCount", "3", 3),
        ("repeatCount", 3.0, 3),
        ("length", "80", 80),
        ("length", "8n", "8n"),
        ("tied", "True", True),
        ("tied", 1, True),
    ],
)
def test_what_has_one_meaning_is_read_without_a_word(field, written, meant):
    assert getattr(convert({"wave": "saw", field: written}), field.replace("Count", "_count")) == meant


def test_clamps_and_unknown_fields_are_reported_with_their_paths():
    warnings = []
    step = convert(
        {"wave": "saw", "level": 80, "tide": True, "repeat_count": 2, "_note": ""}, warnings.append
    )
    assert step == Step("saw", level=1, repeat_count=2)
    assert warnings == [
        "sheet.json: $.sounds.tap[0].level: 80 is outside 0 to 1; 1 is used",
        "sheet.json: $.sounds.tap[0].tide: unknown field, ignored (did you mean 'tied'?)",
        "sheet.json: $.sounds.tap[0].repeat_count: read as 'repeatCount'; spell it that way",
    ]


@pytest.mark.parametrize(
    ("changes", "place", "cause"),
    [
        ({"wave": "sin"}, ".wave", "did you mean 'sine'"),
        ({"level": "0,5"}, ".level", "decimal comma"),
        ({"level": "nan"}, ".level", "not a number"),
        ({"level": float("nan")}, ".level", "finite"),
        ({"level": "1e999"}, ".level", "finite"),
        ({"level": 10**400}, ".level", "finite"),
        ({"level": True}, ".level", "give a number"),
        ({"level": [1]}, ".level", "cannot be a list"),
        ({"repeatCount": 2.5}, ".repeatCount", "whole number"),
        ({"Wave": "sine"}, ".wave", "twice"),
    ],
)
def test_a_refusal_has_the_whole_path_and_the_cause(changes, place, cause):
    with pytest.raises(ra.FormatError) as caught:
        convert({"wave": "saw"} | changes, lambda _: None)
    assert str(caught.value).startswith(f"sheet.json: $.sounds.tap[0]{place}: ")
    assert cause in str(caught.value)


def test_a_missing_field_is_named_and_so_is_its_misspelling():
    with pytest.raises(ra.FormatError, match="'wave' is missing"):
        convert({})
    with pytest.raises(ra.FormatError, match=r"\.wvae: .*did you mean 'wave'"):
        convert({"wvae": "saw"}, lambda _: None)


def test_a_list_that_is_too_long_is_refused_before_its_items_are_read():
    with pytest.raises(ra.LimitError, match="4 items; give at most 3"):
        schema.convert({"sounds": {"tap": [{"odd": 1}] * 4}}, Sheet, "sheet.json", pytest.fail)


def test_a_flood_of_warnings_is_cut_short_and_none_holds_a_control_character():
    warnings = []
    convert({"wave": "saw"} | {f"\x1b[2J{index}": 0 for index in range(1000)}, warnings.append)
    assert len(warnings) == schema.MAX_WARNINGS + 1
    assert all(warning.isprintable() for warning in warnings)
