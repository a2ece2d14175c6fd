import dataclasses
import gc
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import tiny_modules as tiny
from module_probes import run
from tiny_modules import BAR, Cell

import pygame_retroaudio as ra


def test_a_module_describes_itself(audio, tracker, format):
    module = audio.load(tiny.build(format, [tiny.bar(0), tiny.bar(7)], [1, 0, 1], title=b"Three bars"))
    assert isinstance(module, ra.Module)
    assert (module.title, module.format, module.tracker) == ("Three bars", format.upper(), tracker)
    assert (module.channels, module.orders, module.rows(1)) == (4, (1, 0, 1), 64)
    assert module.duration == pytest.approx(3 * BAR, abs=0.002)
    assert module.patterns == 2
    assert module.samples[0] == "sine"
    assert module.instruments == (("tone",) if format == "xm" else ())


def test_subsongs_have_their_own_durations(audio, format):
    module = audio.load(tiny.two_subsongs(format))
    assert [subsong.duration for subsong in module.subsongs] == pytest.approx([BAR, 2 * BAR], abs=0.002)


def test_a_separator_keeps_its_place_among_the_orders(audio):
    assert audio.load(tiny.build("it", [tiny.bar(0), tiny.bar(7)], [0, 254, 1])).orders == (0, None, 1)


def test_cells_read_as_in_a_tracker(audio, format):
    pattern = tiny.bar(0) | {(2, 1): Cell(13, volume=32), (3, 2): Cell(effect="speed", value=3)}
    cells = audio.load(tiny.build(format, [pattern])).cells(0)
    assert (len(cells), len(cells[0])) == (64, 4)
    assert str(cells[0][0]) == "C-5 01 ... ..."
    assert str(cells[1][0]) == "... .. ... ..."
    assert str(cells[2][1]) == ("C#6 01 ... C20" if format == "mod" else "C#6 01 v20 ...")
    assert cells[3][2].effect == ("F03" if format in ("mod", "xm") else "A03")


def test_pattern_numbers_clamp_and_wrong_types_raise(audio):
    module = audio.load(tiny.intro_and_loop())
    assert module.cells(-1)[0][0].note == "C-5"
    assert module.cells(99)[0][0].note == "C-6"
    with pytest.raises(ra.ArgumentTypeError):
        module.rows(None)


def test_reading_cells_from_other_threads_leaves_the_music_alone(audio):
    module = audio.load(tiny.build("it", [tiny.bar(note) for note in range(20)]))
    audio.music.play(module)
    with ThreadPoolExecutor(4) as pool:
        notes = pool.map(lambda pattern: module.cells(pattern)[0][0].note, list(range(20)) * 3)
        sound = run(audio, 1)
        assert list(notes)[12::20] == ["C-6"] * 3
    with ra.RetroAudio(output="offline", tracker=module.tracker) as other:
        other.music.play(module)
        assert np.array_equal(sound, run(other, 1))


def test_no_control_character_gets_through(audio):
    data = tiny.build("it", [tiny.bar(0)], title=b"A\x1b[2J\x07\x9bB\n", message=b"one\x1b[1m\rtwo\x08\0")
    module = audio.load(data)
    assert module.title.isprintable()
    assert module.title.startswith("A")
    assert [(line[:3], line.isprintable()) for line in module.message.split("\n")] == [
        ("one", True),
        ("two", True),
    ]


def test_a_module_is_immutable(audio):
    with pytest.raises(dataclasses.FrozenInstanceError):
        audio.load(tiny.tone()).title = "Other"


def test_a_freed_module_is_collected_once_it_has_stopped(audio):
    module = audio.load(tiny.tone())
    audio.music.play(module)
    run(audio, 0.1)
    audio.free(module)
    audio.music.stop()
    run(audio, 0.1)
    reference = weakref.ref(module)
    del module
    gc.collect()
    assert reference() is None


@pytest.mark.usefixtures("libopenmpt")
def test_both_libraries_describe_real_modules_alike(real_module):
    modules = []
    for tracker in ("openmpt", "xmp"):
        with ra.RetroAudio(output="offline", tracker=tracker) as audio:
            modules.append(audio.load(real_module))
    first, second = modules
    for name in ("title", "format", "channels", "orders"):
        assert getattr(first, name) == getattr(second, name)
    assert first.duration == pytest.approx(second.duration, rel=0.002)
    assert first.cells(first.orders[0]) == second.cells(second.orders[0])
