"""Files past a limit are refused by a process that has too little memory to take them at their word."""

import json
import os
import sys

import pytest
import tiny_modules
from live_games import play_game
from scenes import beeps
from sound_files import wav
from theme_tools import document, tone

GIGABYTE = 1 << 30

GAME = """
import pathlib, resource
audio = ra.RetroAudio("offline")
used = int(pathlib.Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + (200 << 20),) * 2)
for path in sorted(pathlib.Path("files").iterdir()):
    try:
        audio.load(path)
    except (ra.LimitError, ra.FormatError) as error:
        assert not isinstance(error.__context__, MemoryError)
        print(error)
"""


def song(steps=16, plays=1):
    data = beeps().to_dict()
    data["patterns"][0]["steps"] = steps
    return json.dumps(data | {"sequence": ["a"] * plays}).encode()


def theme(**sound):
    return json.dumps(document(a=sound)).encode()


# A name, the file's first bytes, and the size that it is padded to.
FILES = [
    ("long.wav", wav([0] * 8, data_size=3 * GIGABYTE), 3 * GIGABYTE + 44),
    ("large.xm", tiny_modules.tone("xm"), GIGABYTE),
    ("large.json", b'{"sounds": ', GIGABYTE),
    ("large.wcryseq", b"\x01\x02", GIGABYTE),
    ("deep.json", b'{"sounds": ' + b"[" * 1_000_000, 0),
    ("wide.json", b'{"sounds": [' + b"[]," * 4_000_000 + b"[]]}", 0),
    ("steps.p8song.json", song(steps=10**12), 0),
    ("sequence.p8song.json", song(steps=200_000, plays=100_000), 0),
    ("repeats.json", theme(steps=[tone()] * 1000, repeat=1000), 0),
]


@pytest.mark.skipif(sys.platform != "linux" or "RETROAUDIO_SANITIZER" in os.environ, reason="needs RLIMIT_AS")
def test_each_is_refused_by_name_with_a_remedy(tmp_path):
    (tmp_path / "files").mkdir()
    for name, start, size in FILES:
        with (tmp_path / "files" / name).open("wb") as file:
            file.write(start)
            file.truncate(max(size, len(start)))
    messages = play_game(tmp_path, GAME).splitlines()
    assert [message.split(":")[0] for message in messages] == sorted(f"files/{name}" for name, *_ in FILES)
    assert all("; " in message for message in messages)
