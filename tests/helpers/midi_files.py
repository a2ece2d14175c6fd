"""MIDI files made byte by byte. At the default division and tempo a tick is a millisecond."""

import struct

from pygame_retroaudio import Limits
from pygame_retroaudio.formats import detect
from pygame_retroaudio.formats.source import Source


def number(value):
    data = [value & 0x7F]
    while value := value >> 7:
        data.insert(0, value & 0x7F | 0x80)
    return bytes(data)


def on(key=60, velocity=100, channel=0):
    return bytes([0x90 | channel, key, velocity])


def off(key=60, channel=0):
    return bytes([0x80 | channel, key, 0])


def control(controller, value=0, channel=0):
    return bytes([0xB0 | channel, controller, value])


def program(value, channel=0):
    return bytes([0xC0 | channel, value])


def meta(kind, body=b""):
    return bytes([0xFF, kind]) + number(len(body)) + body


def tempo(microseconds):
    return meta(0x51, microseconds.to_bytes(3, "big"))


def metre(beats, note):
    return meta(0x58, bytes([beats, note.bit_length() - 1, 24, 8]))


def sysex(text):
    body = bytes.fromhex(text) + b"\xf7"
    return b"\xf0" + number(len(body)) + body


def note(start, end, key=60, channel=0):
    return [(start, on(key, channel=channel)), (end, off(key, channel))]


def track(events, end=0, size=None):
    """`events` has a tick and the bytes of each."""
    body, now = b"", 0
    for tick, data in sorted(events, key=lambda event: event[0]):
        body, now = body + number(tick - now) + data, tick
    body += number(max(end - now, 0)) + meta(0x2F)
    return b"MTrk" + struct.pack(">I", len(body) if size is None else size) + body


def midi(*tracks, format=1, division=500, count=None):
    chunks = [each if isinstance(each, bytes) else track(each) for each in tracks]
    header = struct.pack(">IHHH", 6, format, len(chunks) if count is None else count, division)
    return b"MThd" + header + b"".join(chunks)


def read(data, warnings=None):
    """The tune. Without a list for them, a warning fails the test."""

    def warn(message):
        assert warnings is not None, message
        warnings.append(message)

    return detect.load(Source("song.mid", data=data), Limits(), "auto", warn)


def spans(tune):
    """Each note's start and end in milliseconds, and its key."""
    return [(round(n.time * 1000), round((n.time + n.duration) * 1000), n.key) for n in tune.notes()]
