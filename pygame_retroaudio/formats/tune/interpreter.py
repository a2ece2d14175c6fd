"""Turns MIDI messages into a tune's events, for files and for live playing alike."""

from .events import CHANNELS, DRUM_CHANNEL, Event, Kind
from .sysex import DrumPart, MasterVolume, Reset, Standard, Transpose, read_sysex

NOTE_OFF, NOTE_ON, CONTROL, PROGRAM, BEND = 0x80, 0x90, 0xB0, 0xC0, 0xE0

_BANK, _MODULATION, _DATA, VOLUME, _PAN, _EXPRESSION, _DATA_FINE, _PEDAL = 0, 1, 6, 7, 10, 11, 38, 64
_DATA_UP, _DATA_DOWN, _NRPN_FINE, _NRPN, _RPN_FINE, _RPN = range(96, 102)
_ALL_SOUND_OFF, _RESET_CONTROLLERS, _ALL_NOTES_OFF = 120, 121, 123

_BEND_RANGE, _FINE_TUNING, _COARSE_TUNING, _NO_PARAMETER = 0, 1, 2, 0x3FFF
_CENTRE = 0x2000
_DEFAULT_VOLUME = 100
FULL_GAIN = (127 / _DEFAULT_VOLUME) ** 2
_WIDEST_BEND = 48
# The banks that make any channel play drums. In the other standards they hold ordinary instruments.
_DRUM_BANKS = {"GM2": (120,), "XG": (126, 127)}

_AT_REST = (
    (Kind.PEDAL, 0.0),
    (Kind.ALL_NOTES_OFF, 0.0),
    (Kind.PROGRAM, 0.0),
    (Kind.GAIN, 1.0),
    (Kind.PAN, 0.0),
    (Kind.BEND, 0.0),
    (Kind.MODULATION, 0.0),
)
_NOTE_OFF_EVENT, _NOTE_ON_EVENT = int(Kind.NOTE_OFF), int(Kind.NOTE_ON)


class _Channel:
    """The controllers of one channel, as MIDI's own numbers."""

    def __init__(self) -> None:
        self.bank: int | None = None
        """One that has been selected since the last program change."""
        self.volume = _DEFAULT_VOLUME
        self.parameters = {_BEND_RANGE: 2 << 7, _FINE_TUNING: _CENTRE, _COARSE_TUNING: _CENTRE}
        self.reset_controllers()

    def reset_controllers(self) -> None:
        """Volume, pan, program and tuning outlast this, as General MIDI recommends."""
        self.expression = 127
        self.wheel = _CENTRE
        self.parameter = _NO_PARAMETER
        self.parameter_is_registered = True

    @property
    def gain(self) -> float:
        """General MIDI gives both controllers a square law."""
        return (self.volume / _DEFAULT_VOLUME * self.expression / 127) ** 2

    @property
    def bend(self) -> float:
        semitones, cents = divmod(self.parameters[_BEND_RANGE], 128)
        fine = self.parameters[_FINE_TUNING] / _CENTRE - 1
        coarse = (self.parameters[_COARSE_TUNING] >> 7) - 64
        return (self.wheel / _CENTRE - 1) * min(semitones + cents / 100, _WIDEST_BEND) + fine + coarse


class Interpreter:
    """Keeps the controllers of 16 channels. Each call returns the events that a message stands for."""

    def __init__(self) -> None:
        self._reset("GM")

    def _reset(self, standard: Standard) -> None:
        self.drum_channels = {DRUM_CHANNEL}
        """The channels that play drums at this moment."""
        self._standard = standard
        self._channels = [_Channel() for _ in range(CHANNELS)]
        self._master_gain = 1.0
        self._transposition = 0

    def message(self, time: float, status: int, first: int = 0, second: int = 0) -> list[Event]:
        """A channel message, with data bytes from 0 to 127. Any other status gives no events."""
        command, index = status & 0xF0, status & 0x0F
        if command == NOTE_ON and second:
            return [(time, _NOTE_ON_EVENT, index, first, second / 127, 0.0)]
        if command in (NOTE_ON, NOTE_OFF):
            return [(time, _NOTE_OFF_EVENT, index, first, 0.0, 0.0)]
        if command == CONTROL:
            return [(time, kind, index, 0, value, 0.0) for kind, value in self._control(index, first, second)]
        if command == BEND:
            self._channels[index].wheel = second << 7 | first
            return [(time, Kind.BEND, index, 0, self._bend(index), 0.0)]
        if command == PROGRAM:
            self._take_bank(index)
            return [(time, Kind.PROGRAM, index, first, 0.0, 0.0)]
        return []

    def sysex(self, time: float, data: bytes) -> list[Event]:
        """A system exclusive message, with or without its 0xF0."""
        match read_sysex(data.removeprefix(b"\xf0")):
            case Reset(standard):
                self._reset(standard)
                return [
                    (time, kind, index, 0, value, 0.0)
                    for index in range(CHANNELS)
                    for kind, value in _AT_REST
                ]
            case MasterVolume(volume):
                self._master_gain = (volume / 127) ** 2
                return [(time, Kind.GAIN, index, 0, self._gain(index), 0.0) for index in range(CHANNELS)]
            case Transpose(semitones):
                self._transposition = semitones
                return [(time, Kind.BEND, index, 0, self._bend(index), 0.0) for index in range(CHANNELS)]
            case DrumPart(index, is_drums):
                self._set_drums(index, is_drums)
        return []

    def _gain(self, index: int) -> float:
        return self._channels[index].gain * self._master_gain

    def _bend(self, index: int) -> float:
        return self._channels[index].bend + (0 if index in self.drum_channels else self._transposition)

    def _set_drums(self, index: int, is_drums: bool) -> None:
        (self.drum_channels.add if is_drums else self.drum_channels.discard)(index)

    def _take_bank(self, index: int) -> None:
        """Many files select bank 0 on every channel, and still mean the usual drum channel to be drums."""
        channel = self._channels[index]
        if channel.bank is not None and self._standard in _DRUM_BANKS and index != DRUM_CHANNEL:
            self._set_drums(index, channel.bank in _DRUM_BANKS[self._standard])
        channel.bank = None

    def _control(self, index: int, controller: int, value: int) -> list[tuple[Kind, float]]:
        channel = self._channels[index]
        if controller == VOLUME:
            channel.volume = value
            return [(Kind.GAIN, self._gain(index))]
        if controller == _EXPRESSION:
            channel.expression = value
            return [(Kind.GAIN, self._gain(index))]
        if controller == _PAN:
            return [(Kind.PAN, max(-1.0, (value - 64) / 63))]
        if controller == _MODULATION:
            return [(Kind.MODULATION, value / 127)]
        if controller == _PEDAL:
            return [(Kind.PEDAL, float(value >= 64))]
        if controller in (_DATA, _DATA_FINE, _DATA_UP, _DATA_DOWN):
            return [(Kind.BEND, self._bend(index))] if _enter_data(channel, controller, value) else []
        if controller == _RESET_CONTROLLERS:
            channel.reset_controllers()
            return [
                (Kind.GAIN, self._gain(index)),
                (Kind.BEND, self._bend(index)),
                (Kind.MODULATION, 0),
                (Kind.PEDAL, 0),
            ]
        # The mode messages, from 124 on, end all notes too.
        if controller == _ALL_SOUND_OFF or controller >= _ALL_NOTES_OFF:
            return [(Kind.ALL_NOTES_OFF, float(controller == _ALL_SOUND_OFF))]
        if _NRPN_FINE <= controller <= _RPN:
            _select_parameter(channel, controller, value)
        elif controller == _BANK:
            channel.bank = value
        return []


def _select_parameter(channel: _Channel, controller: int, value: int) -> None:
    channel.parameter_is_registered = controller in (_RPN, _RPN_FINE)
    if controller == _RPN:
        channel.parameter = value << 7 | channel.parameter & 0x7F
    elif controller == _RPN_FINE:
        channel.parameter = channel.parameter & 0x3F80 | value


def _enter_data(channel: _Channel, controller: int, value: int) -> bool:
    """Whether the selected parameter is one that we follow. Those of an NRPN are each maker's own."""
    old = channel.parameters.get(channel.parameter)
    if old is None or not channel.parameter_is_registered:
        return False
    if controller == _DATA:
        new = value << 7
    elif controller == _DATA_FINE:
        new = old & 0x3F80 | value
    else:
        step = 128 if channel.parameter == _COARSE_TUNING else 1
        new = old + (step if controller == _DATA_UP else -step)
    channel.parameters[channel.parameter] = max(0, min(new, 0x3FFF))
    return True
