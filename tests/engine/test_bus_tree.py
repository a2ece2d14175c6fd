"""Buses that a game adds."""

import copy
import enum
import json

import numpy as np
import pytest
from scenes import RAMP, hear, left, steady

import pygame_retroaudio as ra
from pygame_retroaudio.playback import preferences

CRY_RAMP = 1440  # 30 ms


def silent_cry():
    return ra.Cry.from_curves(4, tone=ra.CryChannel(volume=0))


def test_a_nested_bus_has_the_volumes_and_pauses_of_those_above_it(audio):
    outer = audio.buses.add("outer", parent="effects")
    inner = audio.buses.add("inner", outer)
    inner.volume = outer.volume = audio.buses.effects.volume = 0.5
    voice = audio.play(steady(0.8, 10), bus="inner")
    audio.play(steady(0.5, 10))
    assert left(audio, 100) == pytest.approx(0.8 / 8 + 0.5 / 2)
    outer.pause()
    assert left(audio, 1000)[RAMP:] == pytest.approx(0.5 / 2)
    assert voice.time == pytest.approx((100 + RAMP) / 48000)
    outer.resume()
    inner.muted = True
    assert left(audio, 1000)[RAMP:] == pytest.approx(0.5 / 2)


def test_a_bus_feeds_the_master_unless_told_otherwise(audio):
    audio.buses.effects.volume, audio.volume = 0, 0.5
    audio.play(steady(0.5), bus=audio.buses.add("ambience"))
    assert left(audio, 100) == pytest.approx(0.25)


def test_a_sound_passes_through_its_buss_effects_and_then_the_parents(audio):
    audio.buses.add("inner", "effects").bitcrush = ra.Bitcrush(2)
    audio.buses["inner"].volume = 0.6
    audio.buses.effects.bitcrush = ra.Bitcrush(3)
    audio.play(steady(0.6), bus="inner")
    assert left(audio, 100) == pytest.approx(0.25)  # 0.6 -> 0.5 -> 0.3 -> 0.25


def test_buses_are_found_by_name(audio):
    bus = audio.buses.add("Höhle 2")
    assert audio.buses["Höhle 2"] is bus
    assert audio.buses["music"] is audio.buses.music
    assert bus.name in audio.buses and "cave" not in audio.buses and [] not in audio.buses
    assert list(audio.buses) == ["master", "music", "ui", "cries", "effects", "Höhle 2"]


@pytest.mark.parametrize("start", ["effect", "synth", "cry"])
def test_each_kind_of_sound_can_be_sent_to_a_bus(start):
    def render(volume, **where):
        with ra.RetroAudio("offline") as audio:
            audio.buses.add("side").volume = volume
            if start == "effect":
                audio.play(ra.Sfx.preset("coin"), **where)
            elif start == "synth":
                audio.synth(ra.Instrument(), **where).note_on("A4")
            else:
                audio.play_cry(ra.Cry.generate("newt"), **where)
            return hear(audio, 9600)

    plain = render(0.5)
    assert np.abs(plain).max() > 0.05
    assert render(0.5, bus="side") == pytest.approx(plain / 2, abs=1e-6)


@pytest.mark.parametrize("parent", ["master", "effects", "ui", "cries", "music"])
def test_an_effect_is_an_effect_on_any_bus(parent):
    with ra.RetroAudio("offline", voices=1) as audio:
        audio.buses.add("side", parent)
        audio.play(steady(0.125, 10))
        voice = audio.play(steady(0.25, 10), bus="side")
        assert hear(audio, 100) == pytest.approx(0.25)  # it took the only voice
        audio.stop()
        assert not voice.playing


@pytest.mark.parametrize("cry_bus", ["cries", "effects", "inside", "beside"])
@pytest.mark.parametrize("effect_bus", ["effects", "inside", "beside", "cries"])
def test_a_cry_mutes_effects_smoothly_wherever_each_plays(audio, effect_bus, cry_bus):
    audio.buses.add("inside", "effects")
    audio.buses.add("beside")
    voice = audio.play(steady(0.5, 10), bus=effect_bus)
    left(audio, 100)
    cry = audio.play_cry(silent_cry(), bus=cry_bus)
    assert left(audio, CRY_RAMP) == pytest.approx(np.linspace(0.5, 0, CRY_RAMP, endpoint=False), abs=1e-4)
    audio.play(steady(0.25, 10), bus=effect_bus)
    assert not left(audio, 1000).any()
    cry.stop()
    after = left(audio, 4000)
    assert after[-1] == pytest.approx(0.75)
    assert np.abs(np.diff(after)).max() < 1.01 * 0.75 / CRY_RAMP
    assert voice.time == pytest.approx((100 + CRY_RAMP + 5000) / 48000)


def test_a_cry_is_heard_whole_through_the_effects_bus_and_is_never_stolen():
    def render(**where):
        with ra.RetroAudio("offline", voices=1) as audio:
            audio.buses.add("cave", "effects")
            audio.play_cry(ra.Cry.generate("newt"), **where)
            audio.play(steady(0.5), priority=9, **where)
            audio.stop()
            return hear(audio, 24000)

    assert np.array_equal(render(bus="cave"), render())


def test_music_ducks_under_a_bus_and_those_that_feed_it(audio):
    for number in range(57):
        audio.buses.add(f"unused {number}")
    audio.buses.add("narrator", audio.buses.add("speech"))
    audio.music.play(steady(0.5, 10))
    audio.play(steady(0.125, 10))
    for under in ("narrator", audio.buses["speech"]):
        audio.music.duck(under, 0.2, attack=0.01, release=0.01)
        assert left(audio, 4800)[-1] == pytest.approx(0.5 + 0.125)
        voice = audio.play(steady(0.25, 10), bus="narrator")
        assert left(audio, 4800)[-1] == pytest.approx(0.1 + 0.125 + 0.25)
        voice.stop()


@pytest.mark.parametrize("under", ["master", "music", "choir"])
def test_music_cannot_duck_under_itself(audio, under):
    audio.buses.add("choir", "music")
    with pytest.raises(ra.ArgumentError, match="duck under itself"):
        audio.music.duck(under)


def test_the_number_of_buses_is_limited(audio):
    for number in range(59):
        last = audio.buses.add(str(number))
    with pytest.raises(ra.LimitError, match="'more': the limit of 64 buses"):
        audio.buses.add("more")
    audio.play(steady(0.5), bus=last)
    assert left(audio, 10) == pytest.approx(0.5)


def test_the_depth_of_buses_is_limited(audio):
    bus = audio.buses.master
    for number in range(16):
        bus = audio.buses.add(str(number), bus)
    with pytest.raises(ra.LimitError, match="at most 16 deep"):
        audio.buses.add("more", bus)
    assert "more" not in audio.buses
    audio.play(steady(0.5), bus=bus)
    assert left(audio, 10) == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda audio: audio.buses.add("cave"), ra.ArgumentError, r"already.*audio.buses\['cave'\]"),
        (lambda audio: audio.buses.add("music"), ra.ArgumentError, "already"),
        (lambda audio: audio.buses.add(" "), ra.ArgumentError, "cannot be called"),
        (lambda audio: audio.buses.add("\ud800"), ra.ArgumentError, "cannot be called"),
        (lambda audio: audio.buses.add(3), ra.ArgumentTypeError, "name must be"),
        (lambda audio: audio.buses.add("a", "a"), ra.ArgumentError, "no bus called 'a'"),
        (lambda audio: audio.buses.add("a", None), ra.ArgumentTypeError, "parent must be a Bus"),
        (lambda audio: audio.buses["caev"], KeyError, "^there is no bus.*did you mean 'cave'"),
        (lambda audio: audio.play(steady(1), bus="caev"), ra.ArgumentError, r"audio.buses.add\(\)"),
        (lambda audio: audio.play(steady(1), bus=4), ra.ArgumentTypeError, "bus must be a Bus"),
        (lambda audio: audio.play_cry(silent_cry(), bus="x"), ra.ArgumentError, "no bus"),
        (lambda audio: audio.synth(ra.Instrument(), bus="x"), ra.ArgumentError, "no bus"),
    ],
)
def test_a_mistake_is_named_and_changes_nothing(audio, call, error, words):
    audio.buses.add("cave")
    with pytest.raises(error, match=words):
        call(audio)
    assert len(audio.buses) == 6
    assert not audio.busy


def test_another_engines_bus_is_refused(audio):
    with ra.RetroAudio("offline") as other, pytest.raises(ra.ArgumentError, match="another engine"):
        audio.play(steady(1), bus=other.buses.effects)
    with pytest.raises(ra.ClosedError):
        other.buses.add("late")


def test_a_bus_that_is_added_in_mid_sound_changes_nothing_else(audio):
    audio.play(steady(0.5, 10))
    left(audio, 100)
    audio.buses.add("side", "effects")
    assert left(audio, 1000) == pytest.approx(0.5)


@pytest.fixture
def settings(tmp_path, monkeypatch):
    monkeypatch.setattr(preferences, "user_config_path", lambda *_, **__: tmp_path)
    return tmp_path / "retroaudio.json"


def test_volumes_are_saved_and_wait_for_the_run_that_adds_their_bus(settings):
    with ra.RetroAudio("offline", game="test") as audio:
        audio.buses.add("cave").volume = 0.25
        audio.buses.add("Music").volume = 0.5
        audio.buses.add("untouched")
    with ra.RetroAudio("offline", game="test") as audio:
        audio.buses.music.volume = 0.75
    assert json.loads(settings.read_text())["bus_volumes"] == {"cave": 0.25, "Music": 0.5}
    with ra.RetroAudio("offline", game="test") as audio:
        audio.play(steady(1), bus=audio.buses.add("cave"))
        assert left(audio, 100) == pytest.approx(0.25)
        assert (audio.buses.add("Music").volume, audio.buses.music.volume) == (0.5, 0.75)
        audio.buses["cave"].volume = 1
    with ra.RetroAudio("offline", game="test") as audio:
        assert audio.buses.add("cave").volume == 1


@pytest.mark.parametrize(
    "silence", [lambda bus: setattr(bus, "muted", True), lambda bus: bus.glide(0.05, volume=0)]
)
def test_music_does_not_duck_under_a_bus_that_its_parent_silences(audio, silence):
    talk = audio.buses.add("talk", parent=audio.buses.add("people", parent="effects"))
    audio.music.play(steady(0.5))
    audio.music.duck((bus for bus in [talk]), volume=0.5, release=0.01)
    audio.play(steady(0.125), loop=True, bus=talk)
    assert left(audio, 9000)[-1] == pytest.approx(0.25 + 0.125)
    silence(audio.buses.effects)
    assert left(audio, 9000)[-1] == pytest.approx(0.5)


def test_a_copy_of_a_bus_is_the_same_bus(audio):
    twin = copy.copy(audio.buses.add("rain"))
    twin.volume = 0.5
    audio.play(steady(0.5), bus=twin)
    assert left(audio, 10)[-1] == 0.25


def test_a_bus_that_is_named_by_an_enum_has_its_text_for_a_name(audio):
    names = enum.StrEnum("names", ["rain"])
    audio.buses.add(names.rain)
    assert audio.buses[names.rain] is audio.buses["rain"]
    assert type(audio.buses["rain"].name) is str


def test_likely_guesses_are_told_what_to_write(audio):
    audio.buses.add("rain")
    with pytest.raises(AttributeError, match=r"use audio.buses\['rain'\]"):
        audio.buses.rain.pause()
    with pytest.raises(ra.ArgumentTypeError, match=r'Reverb.preset\("cave"\)'):
        audio.buses.effects.reverb = "cave"
    with pytest.warns(ra.RetroAudioWarning, match=r"the nearest is audio.buses.music.lowpass"):
        audio.music.lowpass = 400
