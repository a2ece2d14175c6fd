"""Builds a copy of the kernel with sanitizers, in a temporary folder, and runs tests on it. Needs Linux and GCC.

python tests/reliability/sanitize.py address    # the whole suite, with the undefined-behaviour checks too
python tests/reliability/sanitize.py thread     # the tests in which threads meet the kernel

Further arguments go to pytest, in place of that choice of tests.
"""

import argparse
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

# Python builds with -fwrapv, which would hide a signed overflow that MSVC does not forgive.
FLAGS = {
    "address": "-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all -fno-wrapv",
    "thread": "-fsanitize=thread",
}
# ASan can intercept libopenmpt's C++ exceptions only if the C++ library is there from the start.
RUNTIMES = {"address": ["libasan.so", "libstdc++.so.6"], "thread": ["libtsan.so"]}
TESTS = {"address": ["tests"], "thread": ["tests/reliability/test_threads.py"]}
_LEFT_BEHIND = shutil.ignore_patterns(".*", "*.so", "*.egg-info", "__pycache__", "build", "dist", "venv")


def build(kind, folder):
    tree = folder / "tree"
    shutil.copytree(ROOT, tree, ignore=_LEFT_BEHIND)
    # CFLAGS would come before setup.py's own flags, and lose to them.
    compiler = folder / "compiler"
    compiler.write_text(f'#!/bin/sh\nexec gcc "$@" -O1 -g1 -fno-omit-frame-pointer {FLAGS[kind]}\n')
    compiler.chmod(0o755)
    command = [sys.executable, "setup.py", "--quiet", "build_ext", "--inplace"]
    settings = {"CC": shlex.quote(str(compiler)), "LDSHARED": f"{shlex.quote(str(compiler))} -shared"}
    subprocess.run(command, cwd=tree, env=os.environ | settings, stdout=subprocess.DEVNULL, check=True)
    for name in ("assets", "demos"):
        (tree / "pygame_retroaudio" / name).symlink_to(tree / name)
    # Games that the tests start have only tests/helpers/ on their path, and must find this copy too.
    (tree / "tests" / "helpers" / "pygame_retroaudio").symlink_to(tree / "pygame_retroaudio")
    return tree


def environment(kind, tree, reports):
    runtimes = [
        subprocess.check_output(["gcc", f"-print-file-name={name}"], text=True).strip()
        for name in RUNTIMES[kind]
    ]
    # Reports go to files, so that none is lost in a child process or in pytest's capture.
    common = f"log_path='{reports / 'report'}':allocator_may_return_null=1"
    return os.environ | {
        "RETROAUDIO_SANITIZER": kind,
        "PYTHONPATH": str(tree),
        "PYTHONMALLOC": "malloc",
        "LD_PRELOAD": " ".join(runtimes),
        "ASAN_OPTIONS": f"{common}:detect_leaks=0:malloc_context_size=5",
        "UBSAN_OPTIONS": f"{common}:print_stacktrace=1",
        # SDL and numpy are not instrumented, so their own atomics would look like races.
        "TSAN_OPTIONS": f"{common}:ignore_noninstrumented_modules=1",
    }


def run_tests(kind, tree, reports, arguments):
    command = [sys.executable, "-m", "pytest", "-q", "--ignore=tests/helpers/pygame_retroaudio", *arguments]
    status = subprocess.run(command, cwd=tree, env=environment(kind, tree, reports)).returncode
    texts = [report.read_text(errors="replace") for report in sorted(reports.iterdir())]
    # A refused allocation is logged as a warning, and some tests ask for one.
    findings = [text for text in texts if "SUMMARY" in text or "runtime error" in text]
    print(*findings, sep="\n")
    return status or int(bool(findings))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("kind", nargs="?", choices=FLAGS, default="address")
    options, arguments = parser.parse_known_args()
    with tempfile.TemporaryDirectory(prefix="retroaudio-") as name:
        folder, began = Path(name), time.monotonic()
        tree = build(options.kind, folder)
        built = time.monotonic()
        (folder / "reports").mkdir()
        status = run_tests(options.kind, tree, folder / "reports", arguments or TESTS[options.kind])
    verdict = "FAILED" if status else "clean"
    print(
        f"{options.kind}: {verdict}; {built - began:.0f} s to build, {time.monotonic() - built:.0f} s to test"
    )
    return status


if __name__ == "__main__":
    sys.exit(main())
