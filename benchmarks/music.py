"""What a block of a module or a chip song costs, beside the tracker libraries called directly."""

import ctypes
from collections.abc import Callable, Iterator
from ctypes import c_int, c_size_t, c_void_p
from functools import partial
from pathlib import Path
from typing import Literal

import numpy as np
import pygame

import pygame_retroaudio as ra
from pygame_retroaudio.native.libraries import openmpt_library, pygame_library
from pygame_retroaudio.native.xmp_api import INTERP_SPLINE, PLAYER_INTERP

from .measure import BLOCK, MUSIC, RATE, MissingPeerError, Row, race


def ours(
    music: Path | ra.Tune | ra.Stems, tracker: Literal["auto", "openmpt", "xmp"] = "auto"
) -> Callable[[], object]:
    audio = ra.RetroAudio("offline", tracker=tracker)
    audio.music.play(music)
    audio.tick()
    return partial(audio.render, BLOCK)


def openmpt(path: Path) -> Callable[[], object]:
    library = openmpt_library()
    if library is None:
        raise MissingPeerError("libopenmpt (Debian: libopenmpt0)")
    data = path.read_bytes()
    create = library["openmpt_module_create_from_memory2"]
    create.restype = c_void_p
    module = c_void_p(create(data, c_size_t(len(data)), *[None] * 7))
    library["openmpt_module_set_repeat_count"](module, -1)
    out = np.zeros((BLOCK, 2), np.float32).ctypes.data_as(c_void_p)
    return partial(
        library["openmpt_module_read_interleaved_float_stereo"], module, c_int(RATE), c_size_t(BLOCK), out
    )


def xmp(path: Path) -> Callable[[], object]:
    library = pygame_library("xmp")
    if library is None:
        raise MissingPeerError("a pygame-ce with libxmp")
    data = path.read_bytes()
    create = library["xmp_create_context"]
    create.restype = c_void_p
    player = c_void_p(create())
    library["xmp_load_module_from_memory"](player, data, ctypes.c_long(len(data)))
    library["xmp_start_player"](player, RATE, 0)
    library["xmp_set_player"](player, PLAYER_INTERP, INTERP_SPLINE)
    out = np.zeros((BLOCK, 2), np.int16).ctypes.data_as(c_void_p)
    return partial(library["xmp_play_buffer"], player, out, c_int(BLOCK * 4), c_int(0))


def rows() -> Iterator[Row]:
    mod = MUSIC / "harbour.mod"
    modules = {"Our four-channel MOD": mod, "Our twelve-channel IT": MUSIC / "nightdrive.it"}
    if (example := Path(pygame.__file__).parent / "examples/data/surfonasinewave.xm").exists():
        modules["pygame's example XM"] = example
    for work, path in modules.items():
        ours_time, direct = race(ours(path, "openmpt"), openmpt(path))
        yield Row(f"{work}, libopenmpt", ours_time, direct, "us", "the library alone")
        ours_time, direct = race(ours(path, "xmp"), xmp(path))
        yield Row(f"{work}, libxmp", ours_time, direct, "us", "the library alone")
    song, module = race(ours(MUSIC / "meadow.p8song.json"), openmpt(mod))
    yield Row("A four-channel chip song", song, module, "us", "libopenmpt on the MOD", 0.5)
