import codecs
import json
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from theme_tools import FLAT, document, theme_of, tone

import pygame_retroaudio as ra
from pygame_retroaudio.formats.source import Source
from pygame_retroaudio.formats.theme import read_theme


def read(data):
    warnings = []
    return read_theme(data, Source("skin.json"), warnings.append, ra.Limits()), warnings


def only_step(step, **top):
    theme, warnings = read(document(it=step) | top)
    return theme._sounds["it"].steps[0], warnings


def test_a_bare_step_takes_the_built_in_defaults():
    step, warnings = only_step({"note": "A4"})
    assert (step.wave, step.volume, step.duty, step.frequencies) == ("square", 0.8, 0.5, (440,))
    assert (step.attack, step.decay, step.sustain, step.release) == (0.005, 0.04, 0.6, 0.08)
    assert warnings == []


def test_a_themes_defaults_fill_what_a_step_leaves_out():
    defaults = {"wave": "saw", "vel": 0.3, "duty": 0.2, "env": {"a": 1, "d": 2, "s": 0.5, "r": 3}}
    step, _ = only_step({"freq": 500}, defaults=defaults)
    assert (step.wave, step.volume, step.duty, step.attack, step.release) == ("saw", 0.3, 0.2, 0.001, 0.003)


def test_a_partial_envelope_is_filled_from_the_built_in_one():
    step, _ = only_step({"freq": 500, "env": {"a": 20}}, defaults={"env": {"r": 500}})
    assert (step.attack, step.release) == (0.02, 0.08)


def test_zero_is_not_taken_for_a_missing_value():
    step, _ = only_step(tone(vel=0, env={"a": 0, "d": 10, "s": 0, "r": 0}))
    assert (step.volume, step.attack, step.sustain, step.release) == (0, 0, 0, 0)


@pytest.mark.parametrize(
    ("value", "beats"),
    [("1n", 4), ("2n", 2), ("4n", 1), ("8n", 0.5), ("16N", 0.25), ("4n.", 1.5), ("8t", 1 / 3), ("4t", 2 / 3)],
)
def test_note_values_follow_the_tempo(value, beats):
    theme = theme_of(it={"bpm": 90, "steps": [tone(dur=value), {"pause": value}]})
    assert theme.duration("it") == pytest.approx(2 * beats * 60 / 90)


def test_a_tone_stretches_to_fit_its_envelope_and_repeat_counts_plays():
    steps = [tone(dur=10, env={"a": 10, "d": 20, "s": 0.5, "r": 30}), {"pause": 40}]
    assert theme_of(it={"repeat": 3, "steps": steps}).duration("it") == pytest.approx(0.3)


@pytest.mark.parametrize(
    ("step", "field", "expected", "place"),
    [
        (tone(freq=5), "frequencies", (20,), "freq"),
        (tone(freq=1e6), "frequencies", (20000,), "freq"),
        (tone(dur=0), "duration", 0.001, "dur"),
        (tone(dur=1e9), "duration", 30, "dur"),
        ({"pause": -4}, "duration", 0.001, "pause"),
        (tone(vel=7), "volume", 1, "vel"),
        (tone(note="A5"), "frequencies", (880,), "freq"),
        ({"pause": 30, "note": "C4"}, "duration", 0.03, "note"),
        ({"note": "C4", "dur": "8n"}, "duration", 0.125, "dur"),
        (tone(sweep={"target": "duty", "end": 100}), "sweep_to", None, "sweep"),
        (tone(sweep={}), "sweep_to", None, "sweep"),
        (tone(lfo={"rate": 4, "depth": 1}), "lfo_target", None, "lfo"),
        (tone(lfo={"target": "duty", "rate": 4, "depth": 30}), "lfo_depth", 1, "lfo.depth"),
        (tone(filter={"type": "lowpass"}), "filter", None, "filter"),
    ],
)
def test_what_is_clamped_or_ignored_is_warned_of_with_its_place(step, field, expected, place):
    resolved, warnings = only_step(step)
    assert getattr(resolved, field) == expected
    assert [warning.split(": ")[:2] for warning in warnings] == [
        ["skin.json", f"$.sounds.it.steps[0].{place}"]
    ]


def test_a_misspelt_field_gets_a_suggestion():
    _, [warning] = only_step(tone(swep={"end": 100}))
    assert "did you mean 'sweep'" in warning


def test_a_later_version_is_read_with_a_warning():
    step, [warning] = only_step(tone(), version=2)
    assert step.frequencies == (1000,)
    assert "$.version" in warning


@pytest.mark.parametrize("note", ["H4", "C", "C10", "C-1", "C-4", "", "Do4", "C##4", "4C", 60, "440"])
def test_a_bad_note_is_refused_even_beside_a_frequency(note):
    with pytest.raises(ra.FormatError, match=r"^skin\.json: \$\.sounds\.it\.steps\[0\]\.note: .*; "):
        only_step(tone(note=note))


@pytest.mark.parametrize(
    ("step", "message"),
    [
        ({"dur": 100}, "nothing to play"),
        (tone(wave="sqare"), "did you mean 'square'"),
        (tone(dur="100ms"), "no unit"),
        (tone(dur="0n"), "not a duration"),
        (tone(vel="0,5"), "decimal comma"),
        (tone(freq=math.nan), "finite"),
        ({"notes": []}, "empty"),
        ({"notes": ["C4"] * 5}, "at most 4"),
        ({"notes": ["C4", "X4"]}, r"notes\[1\]"),
        ({"file": "tap.wav"}, "no folder"),
    ],
)
def test_a_step_that_cannot_be_understood_names_the_cause(step, message):
    with pytest.raises(ra.FormatError, match=message):
        only_step(step)


@pytest.mark.parametrize(
    "data",
    [
        document(it={"repeat": 1001, "steps": [tone()]}),
        document(it={"repeat": 10**30, "steps": [tone()]}),
        document(it={"repeat": 1000, "steps": [tone()] * 17}),
        document(**{f"sound{index}": [tone()] * 10000 for index in range(4)}),
        document(**{f"sound{index}": tone() for index in range(4097)}),
    ],
)
def test_a_theme_past_a_limit_is_refused(data):
    with pytest.raises(ra.LimitError, match=r"^skin\.json: \$\.sounds"):
        read(data)


def test_a_theme_describes_itself_and_cannot_be_changed():
    theme = ra.Theme.from_dict(
        document(b=tone(), a=tone(), mute=[]) | {"name": "Mine\x1b", "description": "Soft"}
    )
    assert (theme.name, theme.description, theme.names, theme.path) == ("Mine?", "Soft", ("b", "a"), None)
    with pytest.raises(AttributeError):
        theme.name = "other"
    with pytest.raises(ra.ArgumentError):
        theme.duration("mute")
    with pytest.raises(ra.ArgumentTypeError):
        ra.Theme("retro")


CLEAN = document(
    tap={"bpm": 120, "steps": [{"note": "Bb4", "dur": "8n", "wave": "saw", "vel": 0.5}, {"pause": 20}]}
)
CLEAN_TEXT = json.dumps(CLEAN | {"name": "Café"}, indent=1, ensure_ascii=False)
SAVED = {
    "bom": codecs.BOM_UTF8 + CLEAN_TEXT.encode(),
    "utf-16": CLEAN_TEXT.encode("utf-16"),
    "code page": CLEAN_TEXT.encode("cp1252"),
    "crlf": CLEAN_TEXT.replace("\n", "\r\n").encode(),
    "comments": ("/* mine */" + CLEAN_TEXT.replace("120,", "120, // brisk")).encode(),
    "trailing commas": CLEAN_TEXT.replace(": 20", ": 20,").encode(),
    "case": CLEAN_TEXT.replace("Bb4", "bb4").replace("saw", "SAW").encode(),
    "quoted numbers": CLEAN_TEXT.replace("0.5", '"0.5"').replace(": 20", ': "20"').encode(),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_theme_loads_the_same_however_it_was_saved(audio, tmp_path, way):
    (tmp_path / "skin.json").write_bytes(SAVED[way])
    audio.ui.theme = tmp_path / "skin.json"
    assert audio.ui.theme.name == "Café"
    assert audio.ui.theme._sounds["tap"].steps == ra.Theme.from_dict(CLEAN)._sounds["tap"].steps


SCALARS = st.one_of(
    st.none(),
    st.booleans(),
    st.integers(),
    st.floats(),
    st.text(max_size=4),
    st.sampled_from(["C4", "8n", "1n.", "saw", "freq", "duty", "lowpass", "alarm", "1e999", "..", "\ud800"]),
)
JUNK = st.recursive(
    SCALARS, lambda inner: st.lists(inner, max_size=2) | st.dictionaries(SCALARS, inner, max_size=2)
)


def places(value):
    """Every container in `value`, with each of its keys."""
    if isinstance(value, dict | list):
        for key in list(value) if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from places(value[key])


@given(st.data())
def test_a_mangled_theme_is_refused_with_our_error_or_is_playable(tmp_path_factory, data):
    steps = [
        tone(env=dict(FLAT), duty=0.3, lfo={"target": "freq", "rate": 5, "depth": 9}, sweep={"end": "C5"}),
        {"notes": ["C4", 330], "dur": "8t", "filter": {"type": "highpass", "cutoff": 300, "sweep_to": 900}},
        {"pause": 5, "file": None},
    ]
    sound = {"bpm": 100, "repeat": 2, "priority": "event", "steps": steps}
    mangled = document(it=sound) | {"name": "x", "version": 1, "defaults": {"wave": "saw", "env": {"a": 1}}}
    for _ in range(data.draw(st.integers(1, 3))):
        container, key = data.draw(st.sampled_from(list(places(mangled))))
        container[key] = data.draw(JUNK)
    try:
        theme = ra.Theme.from_dict(mangled, folder=tmp_path_factory.getbasetemp())
    except ra.RetroAudioError as error:
        assert str(error).startswith("<dict>: $")
    else:
        assert all(0.001 <= theme.duration(name) < math.inf for name in theme.names)
