"""Reading each kind of file, and refusing what is damaged."""

import io
import json
import struct

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sfxr_tools import DISTINCT, rfx_bytes, sfs_bytes
from tiny_modules import tone

import pygame_retroaudio as ra
from pygame_retroaudio import Sfxr

JSFXR_KEYS = (
    "p_env_attack p_env_sustain p_env_punch p_env_decay p_base_freq p_freq_limit p_freq_ramp p_freq_dramp "
    "p_vib_strength p_vib_speed p_arp_mod p_arp_speed p_duty p_duty_ramp p_repeat_speed p_pha_offset "
    "p_pha_ramp p_lpf_freq p_lpf_ramp p_lpf_resonance p_hpf_freq p_hpf_ramp"
)
QT_KEYS = (
    "attackTime sustainTime sustainPunch decayTime baseFrequency minFrequency slide deltaSlide vibratoDepth "
    "vibratoSpeed changeAmount changeSpeed squareDuty dutySweep repeatSpeed phaserOffset phaserSweep "
    "lpFilterCutoff lpFilterCutoffSweep lpFilterResonance hpFilterCutoff hpFilterCutoffSweep"
)
BFXR_NUMBERS = ",0.5,,0.2,,0.3,0.3,0.4,,,,,,,,,,,,,0.5,,,,,1,,,0.1,,,,masterVolume"


def jsfxr_bytes(**changes):
    members = dict(zip(JSFXR_KEYS.split(), DISTINCT.values(), strict=True))
    extras = {"sound_vol": 0.125, "sample_rate": 22050, "sample_size": 8, "p_vib_delay": None}
    return json.dumps({"oldParams": True, "wave_type": 2} | members | extras | changes).encode()


def qt_bytes(version=1, **changes):
    members = dict(zip(QT_KEYS.split(), DISTINCT.values(), strict=True))
    properties = members | {"waveForm": "Triangle", "volume": 0.75} | changes
    return json.dumps({"properties": properties, "version": version}).encode()


SAW = Sfxr(wave="sawtooth", **DISTINCT)
NOISE = Sfxr(wave="noise", noise_seed=77, dialect="rfxgen", **DISTINCT)
FILES = {
    "102.sfs": (sfs_bytes(), SAW.replace(volume=0.25)),
    "101.sfs": (sfs_bytes(101), SAW),
    "100.sfs": (sfs_bytes(100), SAW.replace(delta_slide=0, change_amount=0, change_speed=0)),
    "wide flag.sfxr": (sfs_bytes(wave=4, flag=bytes(4)), SAW.replace(wave="triangle", volume=0.25)),
    "200.rfx": (rfx_bytes(), NOISE),
    "120.rfx": (rfx_bytes(b"\x78\0\0\0"), NOISE),
    "jsfxr.json": (
        jsfxr_bytes(),
        SAW.replace(wave="sine", volume=0.125, sample_rate=22050, sample_size=8, dialect="jsfxr"),
    ),
    "qt.sfxj": (qt_bytes(), SAW.replace(wave="triangle", volume=0.75, dialect="sfxr-qt")),
}


@pytest.mark.parametrize("name", FILES)
def test_each_kind_is_read_whatever_it_is_called(name, audio, tmp_path, caplog):
    data, expected = FILES[name]
    for path in (tmp_path / name, tmp_path / "wrong.wav"):
        path.write_bytes(data)
        assert audio.load(path) == expected
    assert audio.load(data) == audio.load(io.BytesIO(data)) == audio.load_async(data).result() == expected
    assert not caplog.text


def test_values_beyond_the_sliders_are_kept(audio, caplog):
    assert audio.load(sfs_bytes(decay=-0.5, lowpass=1.25)).replace(volume=0.5) == SAW.replace(
        decay=-0.5, lowpass=1.25
    )
    assert audio.load(jsfxr_bytes(p_arp_speed=-1.5)).change_speed == -1.5
    assert not caplog.text


def test_what_json_leaves_out_is_as_on_the_site(audio):
    assert audio.load(b'{"wave_type": 3}') == Sfxr(wave="noise", volume=0.25, dialect="jsfxr")


def test_json_is_read_as_people_save_it(audio):
    text = '// coin\n{"wave_type": "1", "p_base_freq": "0.5",}'
    assert audio.load(text.encode("utf-16")) == Sfxr(
        wave="sawtooth", frequency=0.5, volume=0.25, dialect="jsfxr"
    )


def test_an_unknown_field_is_a_warning(audio, caplog):
    audio.load(jsfxr_bytes(p_dutty=1))
    assert "$.p_dutty: unknown field, ignored (did you mean 'p_duty'?)" in caplog.text


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("a.sfs", sfs_bytes()[:60], "byte 60: it is cut short, and should have 105 bytes"),
        ("a.bin", sfs_bytes() + b"\n", "byte 105: it goes on too long"),
        ("a.sfs", sfs_bytes(103), "byte 0: this is neither an sfxr file of version 100 to 102"),
        ("a.sfs", sfs_bytes(wave=9), "byte 4: there is no wave number 9"),
        ("a.sfs", sfs_bytes(frequency=float("nan")), "byte 12: frequency is nan"),
        ("a.sfs", sfs_bytes(slide=1e30), r"byte 20: slide is 1e\+30"),
        ("a.rfx", rfx_bytes()[:50], "byte 50: it is cut short"),
        ("a.rfx", rfx_bytes(struct.pack("<HH", 300, 96)), "byte 4: this is not version 120 or 200"),
        ("a.json", jsfxr_bytes(wave_type=7), r"\$.wave_type: there is no wave number 7"),
        ("a.json", jsfxr_bytes(p_duty=[]), r"\$.p_duty: it cannot be a list"),
        ("a.sfxj", qt_bytes(waveForm="Whistle"), r"\$.properties.waveForm: 'Whistle' is unknown"),
        ("a.sfxj", qt_bytes(version=2), r"\$.version: 2 is newer than 1"),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "",
)
def test_a_damaged_file_is_refused_with_its_name_and_the_place(name, data, message, audio, tmp_path):
    (tmp_path / name).write_bytes(data)
    with pytest.raises(ra.FormatError, match=f"{name}: {message}"):
        audio.load(tmp_path / name)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.bfxrsound", "\1anything"),
        ("a.txt", BFXR_NUMBERS),
        ("a.txt", "https://www.bfxr.net/?sfx=Bfxr~Blip~0.06~0"),
        ("a.bfxr", '{"synth_type": "Bfxr", "version": "1.0.4", "params": {"waveType": 2}}'),
    ],
)
def test_bfxr_is_named_in_its_refusal(name, text, audio, tmp_path):
    (tmp_path / name).write_text(text)
    with pytest.raises(ra.FormatError, match=f"{name}: this is a sound for Bfxr.*WAV"):
        audio.load(tmp_path / name)


def test_bfxr_is_named_when_pasted_as_a_link():
    with pytest.raises(ra.FormatError, match="Bfxr"):
        Sfxr.from_link(BFXR_NUMBERS)


@pytest.mark.parametrize("title", [b"rFX ", b"f\0\0\0\1", b"bfxr.net/"])
def test_a_module_stays_a_module_whatever_its_title_and_suffix(title, audio, tmp_path):
    (tmp_path / "a.sfs").write_bytes(title.ljust(20, b"\0") + tone()[20:])
    assert isinstance(audio.load(tmp_path / "a.sfs"), ra.Module)


def test_a_theme_that_mentions_sfxr_stays_a_theme(audio):
    text = f'// {Sfxr().to_link()}\n{{"wave_type": 1, "sounds": {{"tap": {{"steps": [{{"freq": 440}}]}}}}}}'
    assert isinstance(audio.load(text.encode()), ra.Theme)


@pytest.fixture(scope="module")
def engine():
    with ra.RetroAudio("offline") as audio:
        yield audio


@pytest.mark.parametrize("name", ["102.sfs", "200.rfx", "jsfxr.json", "qt.sfxj"])
@given(place=st.integers(0, 700), dropped=st.sampled_from([0, 1, 2, 999]), junk=st.binary(max_size=2))
def test_a_changed_file_loads_or_raises_our_error(name, engine, place, dropped, junk):
    data = FILES[name][0]
    place %= len(data)
    try:
        effect = engine.load(data[:place] + junk + data[place + dropped :])
    except ra.FormatError as error:
        message = str(error)
    else:
        message = "<bytes>: " if 0 < effect.duration <= 30 else ""
    assert message.startswith("<bytes>: ")
