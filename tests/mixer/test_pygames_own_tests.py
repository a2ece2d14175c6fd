"""pygame-ce ships its tests. Those of its mixer that pass on its own must pass on ours."""

import importlib.util
import json
import os
import subprocess
import sys

import pytest

RUNNER = """
import importlib, json, sys, time, types, unittest
import pygame

# These two measure the music by the wall clock, and fail if the machine is busy.
TIMED = ("test_music_pause__unpause", "test_play__start_time")

def use_the_engines_clock():
    "From here on, time passes only while a test waits."
    pygame.mixer.quit()
    ra.install(output="offline")
    elapsed = []

    def wait(seconds):
        audio = ra.mixer.engine()
        audio.tick()
        audio.render(round(seconds * audio.sample_rate))
        elapsed.append(seconds)

    time.sleep = wait
    pygame.event.pump = lambda: wait(0.01)
    pygame.time.Clock = lambda: types.SimpleNamespace(tick=lambda: round(1000 * sum(elapsed)))

def run(tests):
    result = unittest.TestResult()
    unittest.TestSuite(tests).run(result)
    failed.update({test.id(): text for test, text in result.failures + result.errors})
    skipped = {test.id() for test, _ in result.skipped}
    passed.extend(test.id() for test in tests if test.id() not in {*failed, *skipped})

if sys.argv[2] == "ours":
    import pygame_retroaudio as ra
    ra.install()
module = importlib.import_module("pygame.tests." + sys.argv[1])
assert pygame.mixer.__name__.startswith("pygame_retroaudio") == (sys.argv[2] == "ours")
passed, failed, timed = [], {}, []
for suite in unittest.defaultTestLoader.loadTestsFromModule(module):
    tests = [test for test in suite if "interactive" not in getattr(test, "__tags__", ())]
    timed += [test for test in tests if test.id().endswith(TIMED)]
    run([test for test in tests if test not in timed])
if timed and sys.argv[2] == "ours":
    use_the_engines_clock()
run(timed)
print(json.dumps({"passed": passed, "failed": failed}))
"""


def start(module, mixer, folder):
    command = [sys.executable, "-c", RUNNER, module, mixer]
    (folder := folder / mixer).mkdir()
    apart = os.environ | dict.fromkeys(["TMPDIR", "TEMP", "TMP"], str(folder))  # both use one file name
    return subprocess.Popen(
        command, cwd=folder, env=apart, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    )


def results(process):
    printed, complaints = process.communicate(timeout=600)
    assert process.returncode == 0, complaints
    return json.loads(printed.splitlines()[-1])


@pytest.mark.skipif(
    importlib.util.find_spec("pygame.tests") is None, reason="this pygame came without its tests"
)
@pytest.mark.parametrize("module", ["mixer_test", "mixer_music_test", "sndarray_test"])
def test_what_passes_on_pygame_passes_here(module, tmp_path):
    theirs, ours = map(results, [start(module, mixer, tmp_path) for mixer in ("theirs", "ours")])
    assert theirs["passed"]
    assert {name: ours["failed"].get(name) for name in set(theirs["passed"]) - set(ours["passed"])} == {}
