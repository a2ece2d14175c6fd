"""What the bindings assume of libopenmpt and libxmp, checked against their headers and by experiment."""

import ctypes
import ctypes.util
import gc
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pygame
import pytest
import tiny_modules as tiny

from pygame_retroaudio.formats.module import open_player, read_module
from pygame_retroaudio.formats.source import Source
from pygame_retroaudio.native import libraries, openmpt_api, xmp_api

STRUCTS = {
    "xmp.h": {
        "struct xmp_event": xmp_api.Event,
        "struct xmp_track": xmp_api.Track,
        "struct xmp_pattern": xmp_api.Pattern,
        "struct xmp_envelope": xmp_api.Envelope,
        "struct xmp_instrument": xmp_api.Instrument,
        "struct xmp_sample": xmp_api.Sample,
        "struct xmp_module": xmp_api.Module,
        "struct xmp_sequence": xmp_api.Sequence,
        "struct xmp_module_info": xmp_api.ModuleInfo,
        "struct xmp_test_info": xmp_api.TestInfo,
        "struct xmp_frame_info": xmp_api.FrameInfo,
    },
    "libopenmpt/libopenmpt_ext.h": {"openmpt_module_ext_interface_interactive": openmpt_api.Interactive},
}


def player_of(data, tracker, rate=48000):
    return open_player(read_module(Source("tiny", data=data), tracker, len(data)), rate, 0)


@pytest.mark.parametrize("header", STRUCTS)
def test_struct_layouts_match_the_headers(header):
    if not shutil.which("cc") or not Path("/usr/include", header).is_file():
        pytest.skip(f"no C compiler, or no {header}")
    lines = ["#include <stddef.h>", f"#include <{header}>"]
    for name, struct in STRUCTS[header].items():
        claims = [f"sizeof({name}) == {ctypes.sizeof(struct)}"]
        claims += [
            f"offsetof({name}, {field}) == {getattr(struct, field).offset}" for field, _ in struct._fields_
        ]
        lines += [f'_Static_assert({claim}, "{claim}");' for claim in claims]
    command = ["cc", "-fsyntax-only", "-x", "c", "-"]
    result = subprocess.run(command, input="\n".join(lines), text=True, capture_output=True)
    assert result.returncode == 0, result.stderr


def test_the_bundled_libxmp_writes_no_further_than_our_frame_info():
    context = xmp_api.Context(tiny.build("it", [tiny.bar(0) | {(0, 63): tiny.Cell(7)}], channels=64))
    context.start(48000, 0)
    context.tick()
    size = ctypes.sizeof(xmp_api.FrameInfo)
    memory = ctypes.create_string_buffer(b"\xaa" * 2 * size)
    context.api.get_frame_info(context.handle, memory)
    assert memory.raw[size : 2 * size] == b"\xaa" * size
    last_event = xmp_api.Event.from_buffer_copy(bytes(context.frame.channel_info[63])[16:])
    assert (last_event.note, last_event.ins) == (60 + 7 + 1, 1)
    assert (context.frame.speed, context.frame.bpm, context.frame.buffer_size) == (6, 125, 960 * 4)


@pytest.mark.usefixtures("libopenmpt")
def test_every_string_from_libopenmpt_is_freed(monkeypatch):
    api, given, freed = openmpt_api.functions(), [], []
    for symbol, (result, *_) in openmpt_api._SIGNATURES.items():
        name = symbol.removeprefix("openmpt_module_")
        if result is ctypes.c_void_p and not name.startswith("ext_"):
            getter = getattr(api, name)
            monkeypatch.setattr(api, name, lambda *args, call=getter: given.append(call(*args)) or given[-1])
    free = api.free_string
    monkeypatch.setattr(api, "free_string", lambda pointer: freed.append(pointer) or free(pointer))
    read_module(Source("tiny", data=tiny.tone("xm")), "openmpt", 10_000).cells(0)
    assert len(given) > 64 * 4
    assert freed == given


@pytest.mark.usefixtures("libopenmpt")
def test_libopenmpt_counts_down_once_at_each_loop(format):
    player = player_of(tiny.tone(format), "openmpt", 8000)
    counts = []
    for _ in range(8):
        for _ in range(96):
            player._read(80)
        counts.append(2**30 - player._api.get_repeat_count(player.addresses["handle"]))
    assert counts == [0, 0, 1, 1, 2, 2, 3, 3]


@pytest.mark.parametrize(("seconds", "row"), [(0, -1), (4 * tiny.ROW, 3), (4 * tiny.ROW + tiny.TICK, 4)])
def test_a_seek_tells_which_row_has_begun(tracker, seconds, row):
    player = player_of(tiny.tone(), tracker)
    assert player.seek(seconds) == pytest.approx(seconds)
    assert player.begun_row == row


@pytest.mark.parametrize("ending", ["close", "collect"])
def test_a_player_frees_its_instance_once(tracker, ending, monkeypatch):
    module = read_module(Source("tiny", data=tiny.tone()), tracker, 10_000)
    open_player(module, 48000, 0)
    api, name = (
        (xmp_api.functions(), "free_context")
        if tracker == "xmp"
        else (openmpt_api.functions(), "ext_destroy")
    )
    free, freed = getattr(api, name), []
    monkeypatch.setattr(api, name, lambda handle: freed.append(handle) or free(handle))
    player = open_player(module, 48000, 0)
    control = player.addresses["control"]
    if ending == "close":
        player.close()
        player.close()
        assert freed == [control]
    del player
    gc.collect()
    assert freed == [control]


def test_the_mixer_library_is_the_one_that_pygame_opened():
    pygame.mixer.init(22050, channels=1, allowedchanges=0)
    try:
        rate = ctypes.c_int()
        libraries.pygame_library("SDL2_mixer").Mix_QuerySpec(ctypes.byref(rate), None, None)
        assert rate.value == pygame.mixer.get_init()[0]
    finally:
        pygame.mixer.quit()


@pytest.mark.parametrize(
    ("platform", "file"),
    [("win32", "libopenmpt.dll"), ("darwin", "libopenmpt.0.dylib"), ("linux", "libopenmpt.so.0")],
)
def test_a_frozen_game_looks_beside_itself_first(platform, file, tmp_path, monkeypatch):
    (tmp_path / file).touch()
    with monkeypatch.context() as frozen:
        frozen.setattr(sys, "platform", platform)
        frozen.setattr(sys, "frozen", True, raising=False)
        frozen.setattr(sys, "executable", str(tmp_path / "game"))
        first = next(libraries._openmpt_candidates())
    assert first == tmp_path / file


def test_the_systems_libxmp_plays_where_pygame_has_none(tmp_path):
    if ctypes.util.find_library("xmp") is None or sys.platform != "linux":
        pytest.skip("this is not Linux with a libxmp of its own")
    (tmp_path / "a.xm").write_bytes(tiny.tone("xm", 7))
    script = """
from module_probes import notes_in, play
from pygame_retroaudio.native import libraries
libraries._mixer_extension = lambda: None
assert notes_in(play("a.xm", 0.5, "xmp")) == {7}
print(libraries.file_of("xmp", libraries.pygame_library("xmp")))
"""
    helpers = {"PYTHONPATH": str(Path(tiny.__file__).parent)}
    printed = subprocess.check_output(
        [sys.executable, "-c", script], cwd=tmp_path, env=os.environ | helpers, text=True
    )
    assert Path(printed.strip()).name.startswith("libxmp.so.4")  # pygame's has a hash in its name


def test_a_mixer_library_that_is_not_in_use_is_never_loaded(tmp_path, monkeypatch):
    in_use = libraries.file_of("SDL2_mixer", libraries.pygame_library("SDL2_mixer"))
    shutil.copy(in_use, tmp_path)
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr(sys, "_MEIPASS", str(tmp_path), raising=False)
    candidates = [Path(each) for each in libraries._pygame_candidates("SDL2_mixer")]
    assert candidates
    assert all(path.is_absolute() and not path.is_relative_to(tmp_path) for path in candidates)
