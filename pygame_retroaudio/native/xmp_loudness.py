"""Works out how much louder libopenmpt plays a file than libxmp does.

The difference runs from -11 to +6 dB. libopenmpt imitates the mixer of the tracker that wrote the
file, and obeys the level that OpenMPT stores in an extension, which libxmp does not read.
"""

import struct

# OpenMPT's mix modes, as it numbers them in files. Those below 3 are ModPlug Tracker's.
_MODPLUG, _DOUBLE, _COMPATIBLE, _FAST_TRACKER = 0, 3, 4, 5
_MODE_LEVELS = {_DOUBLE: 2.0, _COMPATIBLE: 1.0, _FAST_TRACKER: 2**0.5}
# ModPlug Tracker divides its level by this, for each pair of channels.
_CROWDING = (96, 96, 96, 112, 128, 136, 144, 152, 160, 164, 168, 172, 176, 180, 184, 188)
_USUAL_PREAMP = 48
_IT_PREAMP = 49
_OPENMPT_1_17 = b"\x88\x08"
_MAX_GAIN = 16.0


def matching_gain(data: bytes, format_name: str, made_with: str, channels: int) -> float:
    """What brings libxmp's default level to libopenmpt's. `made_with` is libxmp's type for the file."""
    if format_name == "MOD":
        return min(max(256 // max(channels, 1), 32), 128) / 64
    if format_name == "FAR":
        return 0.5
    if not data.startswith((b"Extended Module: ", b"IMPM")):
        return _USUAL_PREAMP / 64
    crowding = _CROWDING[min(channels, 31) // 2]
    preamp = data[_IT_PREAMP] if format_name == "IT" else _USUAL_PREAMP
    # libxmp follows the preamp in the header, and ModPlug's crowding where it recognises ModPlug.
    crowded = "ModPlug" in made_with or (format_name == "IT" and data[40:42] == _OPENMPT_1_17)
    xmp_level = (preamp * 96 // crowding if crowded else preamp) / _USUAL_PREAMP
    stored = _openmpt_properties(data)
    mode = stored.get(b".MMP", _MODPLUG if crowded else _mix_mode(data))
    openmpt_level = stored.get(b".APS", preamp) / 64 * _MODE_LEVELS.get(mode, 64 / crowding)
    return min(openmpt_level / xmp_level, _MAX_GAIN) if xmp_level else 1.0


def _mix_mode(data: bytes) -> int:
    if data.startswith(b"IMPM"):
        return _COMPATIBLE
    title, tracker = data[17:37], data[38:58].rstrip()
    if tracker == b"FastTracker v2.00":
        # ModPlug Tracker signs with this name too, but FastTracker pads a title with spaces.
        return _MODPLUG if b"\0" in title else _FAST_TRACKER
    if tracker == b"FastTracker v 2.00":
        return _MODPLUG
    return _FAST_TRACKER if tracker.startswith((b"OpenMPT ", b"MilkyTracker ")) else _COMPATIBLE


def _openmpt_properties(data: bytes) -> dict[bytes, int]:
    """The numbers in OpenMPT's song extension: a four-letter code, a 16-bit size and a value each."""
    properties: dict[bytes, int] = {}
    place = data.rfind(b"STPM") + 4
    while 4 <= place <= len(data) - 6 and len(properties) < 64:
        code, size = struct.unpack_from("<4sH", data, place)
        if code in properties and code != b"CUES":
            break
        properties[code] = int.from_bytes(data[place + 6 : place + 6 + min(size, 4)], "little")
        place += 6 + size
    return properties
