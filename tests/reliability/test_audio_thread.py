"""The rules of the function that SDL calls: it never allocates, and it never needs Python."""

import os
import platform
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from live_games import play_game

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
IMPORT = "from busy_scene import busy_frames\n"

COUNTED_GAME = """
from pygame_retroaudio.kernel.mixer.device import Encoding
from pygame_retroaudio.kernel.mixer import hook

def calls_during(callback, argument):
    pointers = map(ctypes.c_void_p, (callback, stream.ctypes.data, argument))
    return ctypes.CDLL(None).calls_during(next(pointers), next(pointers), stream.nbytes, next(pointers))

stream = np.zeros((800, 2), np.float32)
wasteful = ctypes.CFUNCTYPE(None)(lambda: bytes(100_000) and None)
assert calls_during(ctypes.cast(wasteful, ctypes.c_void_p).value, 0) > 0

audio = ra.RetroAudio("offline", tracker={tracker!r})
audio._bridge.core.open_device({rate}, Encoding.FLOAT_32, 2, 8)
callback, _ = hook.post_mix_functions()
hook.mark_registered()
audio._bridge.core.link()
calls = loud = 0
for _ in busy_frames(audio):
    audio._worker.run_tasks()
    stream[:] = 0
    calls += calls_during(callback, 0)
    loud += np.abs(stream).max() > 0.01
print(calls, loud)
"""

# Arithmetic and copying from the C library, and the kernel's own headers.
HARMLESS = re.compile(
    r"ra_\w+|sizeof|mem(set|cpy|cmp|move)|sin|cos|tan|sqrt|exp2|log2|pow|f?abs|floor|fmod|ceil|rint"
)


@pytest.fixture(scope="module")
def counter(tmp_path_factory):
    if platform.libc_ver()[0] != "glibc" or not shutil.which("cc") or "RETROAUDIO_SANITIZER" in os.environ:
        pytest.skip("needs a C compiler and glibc's own allocator")
    library = tmp_path_factory.mktemp("counter") / "counter.so"
    subprocess.run(["cc", "-shared", "-fPIC", "-o", library, HERE / "count_allocations.c"], check=True)
    return str(library)


@pytest.mark.parametrize("rate", [48000, 44100])
def test_a_busy_scene_allocates_nothing(tmp_path, counter, tracker, rate):
    game = IMPORT + COUNTED_GAME.format(tracker=tracker, rate=rate)
    calls, loud_blocks = map(
        int, play_game(tmp_path, game, LD_PRELOAD=counter, PYTHONMALLOC="malloc").split()
    )
    assert loud_blocks > 200
    assert calls == 0


def reachable(sources, *entries):
    """The body of each generated C function that those entries can lead to."""
    bodies = {}
    for source in sources:
        code = re.sub(r"/\*.*?\*/", "", source.read_text("utf-8"), flags=re.DOTALL)
        bodies |= re.findall(r"^static [^\n;]*?\b(__pyx_f_\w+)\([^\n;]*\{\n(.*?)^\}", code, re.M | re.DOTALL)
    found, waiting = {}, [name for name in bodies if name.endswith(entries)]
    while waiting:
        if (name := waiting.pop()) not in found:
            found[name] = bodies[name]
            waiting += re.findall(r"__pyx_f_\w+", bodies[name])
    return found


def suspects(bodies):
    """Each mention of Python's API, and each call that is not known to be harmless."""
    code = "\n".join(bodies.values())
    calls = {
        name for name in re.findall(r"(?<![.>])\b(?!__pyx_f_)(\w+)\(", code) if not HARMLESS.fullmatch(name)
    }
    return calls | set(re.findall(r"\w*Py\w*", code)) - {"Py_ssize_t"}


def test_nothing_that_the_callback_reaches_can_take_the_gil():
    subprocess.run([sys.executable, "setup.py", "--version"], cwd=ROOT, capture_output=True, check=True)
    # Decks and effects are called through pointers, so every function that claims to need no GIL is an entry.
    entries = [
        f"{declarations.stem}_{name}"
        for declarations in (ROOT / "pygame_retroaudio" / "kernel").rglob("*.pxd")
        for name in re.findall(r"^cdef .*?(\w+)\(.*nogil$", declarations.read_text("utf-8"), re.M)
    ]
    bodies = reachable((ROOT / "build" / "cython").rglob("*.c"), *entries)
    for part in ("post_mix", "module__poll", "fetch_xmp", "echo__process", "ramp_value"):
        assert any(name.endswith(part) for name in bodies)
    assert suspects(bodies) == set()


def test_that_check_notices_an_exception_two_calls_down(tmp_path):
    (tmp_path / "careless.pyx").write_text(
        "cdef int divide(int a, int b) nogil:\n    return a // b\n"
        "cdef void callback(int a) noexcept nogil:\n    divide(1, a)\n"
    )
    subprocess.run([sys.executable, "-m", "cython", "-3", "careless.pyx"], cwd=tmp_path, check=True)
    assert any("GIL" in name for name in suspects(reachable([tmp_path / "careless.c"], "callback")))


@pytest.mark.parametrize("interpolation", ["linear", "sinc"])
def test_the_portable_loops_sound_as_the_vector_ones_do(tmp_path, interpolation):
    game = f"""{IMPORT}
from pygame_retroaudio.kernel.mixer.core import USES_AVX2
audio = ra.RetroAudio("offline", tracker="xmp", interpolation={interpolation!r})
np.save("out", np.concatenate([audio.render(800) for _ in busy_frames(audio)]))
print(USES_AVX2)
"""
    if play_game(tmp_path / "vector", game).strip() == "False":
        pytest.skip("this processor has no AVX2")
    assert play_game(tmp_path / "portable", game, RETROAUDIO_PORTABLE="1").strip() == "False"
    vector, portable = (np.load(tmp_path / name / "out.npy") for name in ("vector", "portable"))
    assert vector.std() > 0.05
    np.testing.assert_allclose(portable, vector, rtol=0, atol=1e-6)
