"""The bytes to save: the file that was opened, with only the edits changed in it."""

from __future__ import annotations

import io
import json
import re
import tempfile
import warnings
import wave
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import pygame_retroaudio as ra

from ...common.files import file_errors
from . import json_patch
from .contents import Contents, parse
from .creature import Creature
from .rendering import render
from .sounds import Sound, asset_of

SFXR_SUFFIXES = {"sfxr": ".sfs", "jsfxr": ".json", "rfxgen": ".rfx", "sfxr-qt": ".sfxj"}
LINK_SUFFIX = ".txt"

_LINK_CODE = re.compile("[1-9A-HJ-NP-Za-km-z]{89,}")
# Two fields of an .sfs file are used by no program. This is where they are, by the size of each version.
_UNUSED_IN_SFS = {
    89: (slice(36, 40), slice(56, 57)),
    101: (slice(40, 44), slice(60, 61)),
    105: (slice(44, 48), slice(64, 65)),
    108: (slice(44, 48), slice(64, 68)),
}
_RFX_HEADER_BYTES = 8


class Draft(NamedTuple):
    """What would be written."""

    data: bytes
    losses: list[str]
    """Each thing that it does not hold."""


def fresh(sound: Sound, suffix: str) -> Draft:
    """As the library saves it. The suffix matters only to an sfxr sound, where it picks the format."""
    if isinstance(sound, Creature):
        return Draft(sound.cry.to_bytes(), [])
    if not isinstance(sound, ra.Sfxr):
        text = json.dumps(sound.to_dict(), indent=2, ensure_ascii=False)
        return Draft(f"{text}\n".encode(errors="backslashreplace"), [])
    # The library gives an sfxr sound's bytes only as a file.
    with (
        file_errors("a temporary file", remedy="free some space, or use Copy Python"),
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        warnings.catch_warnings(record=True) as caught,
    ):
        warnings.simplefilter("always")
        path = Path(folder, f"sound{suffix}")
        sound.save(path)
        data = path.read_bytes()
    messages = [str(each.message) for each in caught if each.category is ra.RetroAudioWarning]
    losses = [loss for message in messages for loss in message.removeprefix(f"{path}: ").split("; ")[:-1]]
    if sound.wave == "noise" and sound.noise_seed and suffix not in (".rfx", ".wav"):
        losses.append("it holds no noise seed, so it will play other noise")
    if sound.sample_size != 16 and suffix not in (".json", ".wav"):
        losses.append("it does not hold the WAV bits")
    return Draft(data, losses)


def wav(sound: Sound, sample_rate: int, longest: float) -> bytes:
    """An sfxr sound has a rate and a number of bits of its own."""
    if isinstance(sound, ra.Sfxr):
        return fresh(sound, ".wav").data
    samples, file = render(sound, sample_rate, longest), io.BytesIO()
    with wave.open(file, "wb") as writer:
        writer.setparams((1, 2, sample_rate, len(samples), "NONE", ""))
        writer.writeframes((samples * 32768).round().clip(-32768, 32767).astype("int16").tobytes())
    return file.getvalue()


def format_of(contents: Contents) -> str:
    """The suffix that its content should have, whatever the file is called."""
    if not isinstance(contents.asset, ra.Sfxr):
        return ".wcryseq" if isinstance(contents.asset, ra.Cry) else ".json"
    # A link has no brace, though a Windows shortcut to one can start with [{...}].
    is_link = contents.asset.dialect == "jsfxr" and b"{" not in re.sub(rb"\[\{.*\}\]", b"", contents.data)
    return LINK_SUFFIX if is_link else SFXR_SUFFIXES[contents.asset.dialect]


def edited(contents: Contents, sounds: Sequence[Sound]) -> Draft:
    """The file with `sounds` in the place of its own. It is read back, to be sure that it holds them."""
    if list(map(asset_of, sounds)) == list(map(asset_of, contents.sounds)):
        return Draft(contents.data, [])
    suffix = format_of(contents)
    whole = fresh(sounds[0], suffix)
    if isinstance(sounds[0], Creature):
        return whole
    wanted = [_fields(sound, suffix) for sound in sounds]
    patched = contents
    with suppress(ra.RetroAudioError, UnicodeError):
        # One change can alter a default, as FM does the wave. The second round writes that field out.
        for _ in range(2):
            patched = parse(_patch(patched, wanted, suffix), f"sound{suffix}")
            if [_fields(sound, suffix) for sound in patched.sounds] == wanted:
                return Draft(patched.data, whole.losses)
    if contents.is_collection:
        raise ra.FormatError("these changes do not fit into this file; undo the last, or use Copy Python")
    anew = "it must be written anew, without its comments and unknown fields"
    return Draft(whole.data, [*whole.losses, anew])


def _fields(sound: Sound, suffix: str) -> Any:
    """What a file of this format holds for it: JSON values, or else bytes."""
    if isinstance(sound, ra.Sfx | ra.Instrument):
        return sound.to_dict()
    data = fresh(sound, suffix).data
    return json.loads(data) if suffix in (".json", ".sfxj") else data


def _patch(contents: Contents, wanted: list[Any], suffix: str) -> bytes:
    data = contents.data
    if suffix == ".rfx":
        return data[:_RFX_HEADER_BYTES] + bytes(wanted[0][_RFX_HEADER_BYTES:])
    if suffix == ".sfs":
        newest = bytearray(wanted[0])
        for place, old_place in zip(_UNUSED_IN_SFS[len(newest)], _UNUSED_IN_SFS[len(data)], strict=True):
            newest[place] = data[old_place]
        return bytes(newest)
    encoding = json_patch.encoding_of(data)
    text = data.decode(encoding, "surrogateescape")
    if suffix == LINK_SUFFIX:
        text = _LINK_CODE.sub(wanted[0].decode().partition("#")[2].strip(), text)
    else:
        for part, fields in zip(contents.parts, wanted, strict=True):
            for path in part.paths:
                text = json_patch.patch(text, _fields(part.sound, suffix), fields, path)
    return text.encode(encoding, "surrogateescape")
