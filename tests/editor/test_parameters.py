"""The editor's parameters, its dice and its lines of Python."""

import dataclasses
from random import Random

import numpy as np
import pytest
from pygame_retroaudio.demos.common import text_width
from pygame_retroaudio.demos.editor.model import chance, rendering
from pygame_retroaudio.demos.editor.model.creature import Creature
from pygame_retroaudio.demos.editor.model.document import Document
from pygame_retroaudio.demos.editor.model.pages import parameters_of
from pygame_retroaudio.demos.editor.model.parameters import Choice, Number
from pygame_retroaudio.demos.editor.model.python_line import python_line
from pygame_retroaudio.demos.editor.model.sounds import KINDS, asset_of, new_sound, with_value
from pygame_retroaudio.demos.editor.views.layout import HINT

import pygame_retroaudio as ra

WHOLE_INSTRUMENT = ra.Instrument(
    fm=ra.FM(envelope=ra.Envelope()), filter=ra.Filter(envelope=ra.Envelope()), duty_sweep=ra.DutySweep()
)
EFFECT = parameters_of(ra.Sfx())
each_kind = pytest.mark.parametrize("kind", KINDS, ids=KINDS.values())


def field_paths(value, prefix=""):
    """Every field that holds a plain value, or a part that can be None."""
    for field in dataclasses.fields(value):
        held = getattr(value, field.name)
        if dataclasses.is_dataclass(held):
            yield from field_paths(held, f"{prefix}{field.name}.")
        if field.init and (field.default is None or not dataclasses.is_dataclass(held)):
            yield prefix + field.name


@pytest.mark.parametrize("sound", [WHOLE_INSTRUMENT, WHOLE_INSTRUMENT.sfx(), ra.Sfxr()])
def test_every_field_has_a_control(sound):
    assert set(parameters_of(sound)) == set(field_paths(sound))


def test_a_cry_has_a_control_for_each_curve_that_can_be_heard_and_for_no_other():
    cry = Creature.of(ra.Cry.from_bytes(bytes([4, 1]) + bytes([40]) * 1024))
    curves, before = [path for path in field_paths(cry) if "." in path], rendering.render(cry, 22050, 1)
    for path in curves:
        after = rendering.render(with_value(cry, path, (200,) * 64), 22050, 1)
        assert (path in parameters_of(cry)) != np.array_equal(before, after), path
    assert set(field_paths(cry)) - set(curves) <= set(parameters_of(cry))


@each_kind
def test_every_explanation_fits_on_its_line(kind):
    hints = [parameter.hint for parameter in parameters_of(new_sound(kind)).values()]
    assert [hint for hint in hints if not 0 < text_width(hint) <= HINT.width] == []


@each_kind
def test_a_sound_takes_both_ends_of_every_slider_and_every_choice(kind):
    sound = new_sound(kind)
    for parameter in parameters_of(sound).values():
        ends = (parameter.at(0), parameter.at(1)) if isinstance(parameter, Number) else ()
        assert not ends or ends == (parameter.low, parameter.high)
        for value in parameter.options if isinstance(parameter, Choice) else ends:
            assert parameter.read(parameter.write(sound, value)) == value, parameter.path


def test_the_middle_of_the_cutoff_slider_is_about_the_geometric_mean_of_its_ends():
    assert EFFECT["instrument.filter.cutoff"].at(0.5) == pytest.approx((20 * 20000) ** 0.5, rel=0.05)


def test_a_fine_step_is_the_smallest_and_a_coarse_one_stops_at_zero():
    slide = EFFECT["instrument.pitch.slide"]
    assert (slide.step(7, 1, fine=True), slide.step(0.1, -1), slide.step(96, 1)) == (7.1, 0, 96)


@pytest.mark.parametrize(
    ("path", "text", "value"),
    [
        ("hold", "0,25", 0.25),
        ("hold", " 30 ms", 0.03),
        ("hold", "1.5 s", 1.5),
        ("hold", "", None),
        ("note", "bb3", 58),
        ("instrument.volume", "40%", 0.4),
        ("instrument.filter.cutoff", "2,5k", 2500),
        ("instrument.pitch.slide", "\N{MINUS SIGN}12", -12),
        ("instrument.pitch.arpeggio", "0,4,7", (0, 4, 7)),
        ("instrument.pitch.arpeggio", "[0, 4, -7]", (0, 4, -7)),
        ("instrument.pitch.arpeggio", "0 3,5 7", (0, 3.5, 7)),
        ("instrument.pitch.arpeggio", "", ()),
    ],
)
def test_a_value_can_be_typed_as_people_write_it(path, text, value):
    assert EFFECT[path].parse(text) == value


@pytest.mark.parametrize("text", ["", "loud", "nan", "1e999", "1.2.3", "3 kg", "1,000"])
def test_text_that_is_not_clearly_one_number_is_refused(text):
    with pytest.raises(ValueError, match="type"):
        EFFECT["instrument.filter.cutoff"].parse(text)


def test_a_wave_or_a_part_that_is_switched_back_on_is_as_it_was_left():
    start = ra.Instrument(waveform=ra.Waveform("custom", wavetable=[3, 9] * 16), fm=ra.FM(ratio=7))
    document, parameters = Document(start), parameters_of(start)
    for path, value in (("waveform.type", "noise"), ("fm", False), ("waveform.type", "custom"), ("fm", True)):
        document.edit(parameters[path], value)
    assert document.sound == start


@each_kind
def test_random_sounds_differ_and_are_audible_and_short(kind):
    dice = Random(1)
    sounds = [chance.randomise(new_sound(kind), (), dice) for _ in range(30)]
    assert len(set(sounds)) >= 28
    for sound in sounds:
        assert 0.05 < np.abs(rendering.render(sound, 22050, 1)).max() <= 1
        assert 0.02 < rendering.playable(sound).duration <= 3


@each_kind
@pytest.mark.parametrize("roll", [chance.randomise, chance.mutate])
def test_what_is_locked_stays_and_the_rest_changes(kind, roll):
    dice, sound, changes = Random(2), new_sound(kind), 0
    for _ in range(20):
        in_use = [each for each in parameters_of(sound).values() if each.is_in_use(sound)]
        locked = dice.sample(in_use, 4)
        new = roll(sound, {parameter.path for parameter in locked}, dice)
        assert [each.read(new) for each in locked] == [each.read(sound) for each in locked]
        changes += new != sound
        sound = new
    assert changes >= 18


@each_kind
def test_the_line_of_python_makes_an_equal_sound(kind):
    dice, sounds = Random(3), [new_sound(kind)]
    for roll in [chance.randomise, chance.mutate] * 6:
        sounds.append(roll(sounds[-1], (), dice))
    sounds.append(sounds[-1].replace(**{"steps": 2} if kind is Creature else {}))
    for sound in sounds:
        line = python_line(sound)
        assert "\n" not in line
        assert eval(line, {"ra": ra}) == asset_of(sound)


@pytest.mark.parametrize(
    "line",
    [
        "ra.Sfx.preset('jump', seed=4)",
        "ra.Sfx(name='Münze 2.0', hold=0.1)",
        "ra.Instrument(waveform=ra.Waveform(), fm=ra.FM())",
        "ra.Instrument(fm=ra.FM(ratio=3.5))",
        "ra.Sfxr(wave='sine', slide=-0.3)",
    ],
)
def test_the_line_of_python_leaves_out_every_default(line):
    assert python_line(eval(line, {"ra": ra})) == line


def test_a_generated_cry_is_copied_as_its_name():
    assert python_line(Creature.generate("bat", mood="sad")) == "ra.Cry.generate('bat', mood='sad')"
