"""Links and saved files, within a dialect and between them."""

import math
import warnings
from pathlib import Path

import pytest
import soundfile
from hypothesis import given
from hypothesis import strategies as st
from sfxr_tools import DIALECTS, PANEL_ORDER, WAVES, correlation, effects, periods, sound

import pygame_retroaudio as ra
from pygame_retroaudio import Sfxr

pytestmark = pytest.mark.filterwarnings("error::pygame_retroaudio.RetroAudioWarning")

STORED = Path(__file__).parents[1] / "stored"
# Made by jsfxr 1.4.1's own encoder.
SQUARE_CODE = (
    "1111111UE2QmoXVJyE4wi37cehn1N954gLR6XBX9o63n6D37g3hDKoGdYJq8"
    "Lq3Q3YGQzSXZ8pnnuaCK9AupsPqsvkawjt9hzwdNiNjVYuW9EQTY5H4ajQB"
)
SINE_CODE = (
    "6mTfHXwVUk5G5aLRnP7zM2TU9bRYznfsotgsQJfxMQr7dunv59NpjPMV8jsD"
    "tTK9Jn2VFEE4gyhbh3wRyhruPadgsyGs9pjac2e4bcWRYmm7nCd9CUiReqxy5"
)
SQUARE = Sfxr(sustain=0.25, decay=0.5, frequency=0.375, slide=-0.125, volume=0.25, dialect="jsfxr")
PLAIN = Sfxr(
    frequency=0.41, slide=0.1, duty=0.3, duty_sweep=0.1, lowpass=0.6, change_amount=0.3, change_speed=0.5
)


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    """Saves an effect with a suffix, and loads it again."""
    folder = tmp_path_factory.mktemp("saved")
    with ra.RetroAudio("offline") as audio:

        def save_and_load(effect, suffix):
            effect.save(folder / f"effect{suffix}")
            return audio.load(folder / f"effect{suffix}")

        yield save_and_load


@pytest.mark.parametrize(
    "form",
    [
        "https://sfxr.me/#{}",
        "{}",
        "#{}",
        " <http://sfxr.me/?a=1#{}>\r\n",
        "sfxr.me/#{}",
        '"{}"',
        "(https://sfxr.me/#{}).",
        "“https://sfxr.me/#{}”",
        '"https://sfxr.me/#{}",',
        "https://sfxr.me/#{}.",
        "https://sfxr.me/%23{}&from=chat",
    ],
)
def test_a_link_is_read_in_any_form_and_its_leading_ones_are_zeros(form, audio):
    link = form.format(SQUARE_CODE)
    assert Sfxr.from_link(link) == SQUARE
    assert [audio.load(link.encode(code)) for code in ("utf-8", "utf-8-sig", "utf-16")] == [SQUARE] * 3


@pytest.mark.parametrize("form", ["[coin]({0})", "[{0}]({0})", '<a href="{0}">coin</a>', "try {0}!"])
def test_a_link_is_found_in_what_was_pasted_with_it(form):
    assert Sfxr.from_link(form.format(f"https://sfxr.me/#{SQUARE_CODE}")) == SQUARE


@pytest.mark.parametrize(
    ("form", "message"), [("{0}\n{0}", "more than one link"), ("coin: {0}", "other text")]
)
def test_a_file_with_more_than_a_link_is_told_so(form, message, audio):
    with pytest.raises(ra.FormatError, match=message):
        audio.load(form.format(f"https://sfxr.me/#{SQUARE_CODE}").encode())


@pytest.mark.parametrize("code", [SQUARE_CODE, SINE_CODE])
def test_a_link_that_has_lost_a_character_of_its_first_half_or_its_end_is_refused(code):
    for place in [*range(60), len(code) - 1]:
        with pytest.raises(ra.FormatError, match=r"its code .*copy the whole link"):
            Sfxr.from_link(code[:place] + code[place + 1 :])


def test_a_windows_shortcut_to_the_site_is_read(audio):
    text = f"[InternetShortcut]\r\nURL=https://sfxr.me/#{SQUARE_CODE}\r\nIconIndex=0\r\n"
    assert audio.load(text.encode()) == SQUARE


def test_a_link_is_the_one_that_jsfxr_makes():
    assert SQUARE.to_link() == f"https://sfxr.me/#{SQUARE_CODE}"
    assert Sfxr(wave="sine", attack=0.1, slide=-0.3, dialect="jsfxr").to_link().endswith(f"#{SINE_CODE}")


@pytest.mark.parametrize(
    ("link", "message"),
    [
        ("", "holds no sound"),
        ("https://sfxr.me/", "holds no sound"),
        (SINE_CODE[:-9], "is cut short"),
        (SINE_CODE + "abc", "goes on too long"),
        ("https://sfxr.me/#11O1", "character 3 of its code: 'O' does not belong"),
        (f"https://sfxr.me/#{SINE_CODE}\nhttps://sfxr.me/#{SINE_CODE}", "more than one link"),
        ("z" * 5000, "far more than a link"),
    ],
    ids=range(7),
)
def test_a_bad_link_says_what_is_wrong(link, message):
    with pytest.raises(ra.FormatError, match=message):
        Sfxr.from_link(link)


def test_a_link_in_a_paths_place_names_the_right_call(audio):
    with pytest.raises(ra.MissingFileError, match=r"Sfxr\.from_link"):
        audio.play(SQUARE.to_link())


@given(effects(dialects=["jsfxr"], waves=WAVES[:4]))
def test_a_link_keeps_every_slider_to_single_precision(effect):
    again = Sfxr.from_link(effect.to_link())
    for name in PANEL_ORDER:
        assert getattr(again, name) == pytest.approx(getattr(effect, name), rel=2e-7, abs=1e-30)
    assert Sfxr.from_link(again.to_link()) == again


@pytest.mark.parametrize("dialect", DIALECTS)
@pytest.mark.parametrize("wave", ["square", "sawtooth", "sine", "triangle"])
def test_a_link_from_any_dialect_sounds_the_same(wave, dialect):
    effect = PLAIN.replace(wave=wave, dialect=dialect, volume=0.25)
    assert correlation(sound(effect), sound(Sfxr.from_link(effect.to_link()))) > 0.99


def test_a_link_leaves_out_a_change_that_was_never_reached():
    effect = Sfxr(change_amount=0.5, change_speed=0.25, repeat_speed=0.75)
    assert periods(sound(Sfxr.from_link(effect.to_link()))[:24000]).min() >= 137


@pytest.mark.parametrize(
    ("suffix", "made"),
    [
        (".sfs", effects(dialects=["sfxr"], volume=st.floats(0, 2))),
        (".SFXR", effects(dialects=["sfxr"])),
        (".sfxj", effects(dialects=["sfxr-qt"], volume=st.floats(0, 2))),
        (".rfx", effects(dialects=["rfxgen"], waves=WAVES[:4], noise_seed=st.integers(0, 2**32))),
        (
            ".json",
            effects(
                dialects=["jsfxr"],
                waves=WAVES[:4],
                volume=st.floats(0, 2),
                sample_rate=st.sampled_from([5512, 44100]),
                sample_size=st.sampled_from([8, 16]),
            ),
        ),
    ],
    ids=["sfs", "sfxr", "sfxj", "rfx", "json"],
)
@given(data=st.data())
def test_an_effect_comes_back_equal_from_its_own_format(suffix, made, saved, data):
    effect = data.draw(made)
    assert saved(effect, suffix) == effect


@pytest.mark.parametrize("suffix", [".sfs", ".sfxj", ".json"])
@pytest.mark.parametrize("dialect", DIALECTS)
@pytest.mark.parametrize(
    ("wave", "duty"), [("square", 0.3), ("sawtooth", 0), ("sawtooth", 1), ("triangle", 1)]
)
def test_another_programs_format_gets_the_same_shape_and_level(wave, duty, dialect, suffix, saved):
    effect = PLAIN.replace(wave=wave, duty=duty, duty_sweep=0, dialect=dialect, volume=0.25)
    before, after = sound(effect), sound(saved(effect, suffix))
    assert correlation(before, after) > 0.99
    assert after.std() == pytest.approx(before.std(), rel=0.03)


@pytest.mark.parametrize(
    ("effect", "suffix", "message"),
    [
        (Sfxr(volume=0.2), ".rfx", "holds no volume, so it will be louder"),
        (Sfxr(volume=1), ".txt", "holds no volume, so it will be quieter"),
        (Sfxr(wave="triangle"), ".rfx", "no triangle, so it became a sine"),
        (Sfxr(slide=-0.2), ".rfx", "raises slide to delta_slide"),
        (Sfxr(sample_rate=11025), ".sfs", "holds no sample_rate"),
        (Sfxr(wave="sawtooth", duty=0.9, dialect="jsfxr"), ".sfs", "became a sawtooth"),
        (Sfxr(wave="sawtooth", duty_sweep=0.1, dialect="jsfxr"), ".sfxj", "became a triangle"),
        (Sfxr(change_amount=0.5, change_speed=0.8, repeat_speed=0.5), ".json", "after a repeat"),
    ],
)
def test_what_a_format_cannot_hold_is_said(effect, suffix, message, saved):
    with pytest.warns(ra.RetroAudioWarning, match=f"effect{suffix}: .*{message}"):
        assert isinstance(saved(effect, suffix), Sfxr)


@given(effects(1e6, volume=st.floats(-1e6, 1e6)), st.sampled_from([".sfs", ".sfxj", ".json", ".rfx", ".txt"]))
def test_whatever_is_saved_loads(saved, effect, suffix):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        assert isinstance(saved(effect, suffix), Sfxr)


@pytest.mark.parametrize(("bits", "subtype"), [(16, "PCM_16"), (8, "PCM_U8")])
def test_a_wav_file_holds_its_sample(bits, subtype, tmp_path):
    effect = PLAIN.replace(sample_size=bits, sample_rate=22050)
    effect.save(tmp_path / "a.wav")
    frames, rate = soundfile.read(tmp_path / "a.wav")
    assert (rate, soundfile.info(tmp_path / "a.wav").subtype) == (22050, subtype)
    assert abs(frames - sound(effect)).max() < 2 ** (1 - bits)


def test_a_save_that_fails_leaves_the_old_file(tmp_path):
    for name, error in [("a.ogg", ra.ArgumentError), ("a.rfx", ra.RetroAudioWarning)]:
        (tmp_path / name).write_bytes(b"old")
        with pytest.raises(error):
            Sfxr(wave="triangle").save(tmp_path / name)
        assert (tmp_path / name).read_bytes() == b"old"


@pytest.mark.parametrize(
    ("name", "others"),
    [
        ("zap.sfs", {"volume": 0.375}),
        ("zap.jsfxr.json", {"volume": 0.375, "sample_rate": 22050, "dialect": "jsfxr"}),
        ("zap.rfx", {"noise_seed": 5, "dialect": "rfxgen"}),
        ("zap.sfxj", {"volume": 0.375, "dialect": "sfxr-qt"}),
        ("zap.link.txt", {"volume": 0.25, "dialect": "jsfxr"}),
    ],
)
def test_a_stored_file_holds_what_was_saved(name, others, audio):
    sliders = {name: (22 - place) / 64 for place, name in enumerate(PANEL_ORDER)} | {"min_frequency": 1 / 128}
    effect = audio.load(STORED / name)
    assert effect == Sfxr(wave="sine", **sliders, **others)
    assert effect.duration == pytest.approx(1e5 * math.hypot(22, 21, 19) ** 2 / 64**2 / 44100, abs=1e-3)
