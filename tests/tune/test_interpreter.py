"""MIDI's controllers, as a tune's events."""

import pytest

from pygame_retroaudio.formats.tune.events import Kind
from pygame_retroaudio.formats.tune.interpreter import Interpreter

RANGE, FINE, COARSE = "b06500 b06400", "b06500 b06401", "b06500 b06402"
WHEEL_DOWN = "e00000"


def latest(messages, channel=0):
    """The last value of each kind of event, after some messages in hexadecimal."""
    interpreter, values = Interpreter(), {}
    for data in map(bytes.fromhex, messages.split()):
        events = interpreter.sysex(0, data) if data[0] == 0xF0 else interpreter.message(0, *data)
        values |= {kind: value for _, kind, index, _, value, _ in events if index == channel}
    return values


@pytest.mark.parametrize(
    ("messages", "semitones"),
    [
        pytest.param(WHEEL_DOWN, -2, id="the usual range"),
        pytest.param("e00060", 1, id="half way up"),
        pytest.param(f"{RANGE} b0060c {WHEEL_DOWN}", -12, id="an octave's range"),
        pytest.param(f"{WHEEL_DOWN} {RANGE} b00603 b02632", -3.5, id="a range with cents, set late"),
        pytest.param(f"{RANGE} b06000 b06000 b06100 {WHEEL_DOWN}", -2.01, id="increments"),
        pytest.param(f"{FINE} b00660", 0.5, id="fine tuning"),
        pytest.param(f"{COARSE} b00645 {WHEEL_DOWN}", 3, id="coarse tuning"),
        pytest.param(f"b0060c {WHEEL_DOWN}", -2, id="data with no parameter"),
        pytest.param(f"{RANGE} b0657f b0647f b0060c {WHEEL_DOWN}", -2, id="the null parameter"),
        pytest.param(f"{RANGE} b06301 b06208 b0060c {WHEEL_DOWN}", -2, id="an NRPN"),
        pytest.param(f"{RANGE} b0060c b07900 b00601 {WHEEL_DOWN}", -12, id="a reset of controllers"),
        pytest.param(f"{RANGE} b0060c f07e7f0901f7 {WHEEL_DOWN}", -2, id="a General MIDI reset"),
        pytest.param(f"b16500 b16400 b1060c {WHEEL_DOWN}", -2, id="another channel's range"),
        pytest.param(f"f07f7f04040043f7 {WHEEL_DOWN}", 1, id="master transposition"),
    ],
)
def test_bend_is_in_semitones(messages, semitones):
    assert latest(messages)[Kind.BEND] == pytest.approx(semitones)


def test_drums_are_not_transposed():
    assert latest("f07f7f04040043f7", channel=9)[Kind.BEND] == 0


@pytest.mark.parametrize(
    ("messages", "gain"),
    [
        ("b00764", 1),
        ("b00732", 0.25),
        ("b00732 b00b40", 0.25 * (64 / 127) ** 2),
        ("b00732 f07f7f04010040f7", 0.25 * (64 / 127) ** 2),
        ("f04110421240000440 b00732", 0.25 * (64 / 127) ** 2),
    ],
)
def test_volume_expression_and_master_volume_multiply_as_squares(messages, gain):
    assert latest(messages)[Kind.GAIN] == pytest.approx(gain)


def test_pan_is_centred_at_64_and_reaches_both_sides():
    assert [latest(f"b00a{value:02x}")[Kind.PAN] for value in (0, 1, 64, 127)] == [-1, -1, 0, 1]


def test_a_reset_of_controllers_keeps_volume_and_pan():
    set_up = f"b00732 b00a7f b00b00 b0017f b04040 {WHEEL_DOWN}"
    assert latest(set_up) == {Kind.GAIN: 0, Kind.PAN: 1, Kind.MODULATION: 1, Kind.PEDAL: 1, Kind.BEND: -2}
    after = latest(f"{set_up} b07900")
    assert after == {Kind.GAIN: 0.25, Kind.PAN: 1, Kind.MODULATION: 0, Kind.PEDAL: 0, Kind.BEND: 0}


def test_only_all_sound_off_cuts_notes_short():
    assert [latest(f"b0{mode:02x}00")[Kind.ALL_NOTES_OFF] for mode in (120, 123, 126)] == [1, 0, 0]


def test_a_note_on_with_no_velocity_is_a_note_off():
    assert latest("903c00") == latest("803c40") == {Kind.NOTE_OFF: 0}
