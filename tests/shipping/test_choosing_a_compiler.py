"""zig is asked for only where the system's compiler does not work, and for the right platform."""

import importlib
import os
import platform
import shutil
import subprocess
import sys
import sysconfig
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
unix_only = pytest.mark.skipif(os.name == "nt", reason="on Windows the compiler is MSVC, whatever CC says")


def ask_backend(before="", **variables):
    """Asks as pip does, in a process of its own."""
    code = f"import tooling.backend as backend\n{before}\nprint(*backend.get_requires_for_build_wheel())"
    return subprocess.run(
        [sys.executable, "-c", code], cwd=ROOT, env=os.environ | variables, capture_output=True, text=True
    )


@pytest.fixture
def zig():
    cross = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["dependency-groups"]["cross"]
    (requirement,) = (name for name in cross if name.startswith("ziglang"))
    return requirement


@pytest.fixture
def tooling(monkeypatch):
    monkeypatch.syspath_prepend(ROOT)
    return lambda name: importlib.import_module(f"tooling.{name}")


@unix_only
def test_nothing_is_fetched_where_the_compiler_works():
    if not shutil.which("gcc"):
        pytest.skip("gcc is not installed")
    assert ask_backend(CC="gcc").stdout == "\n"


@unix_only
def test_zig_is_fetched_where_there_is_no_compiler(zig, tmp_path):
    assert ask_backend(CC="cc", PATH=str(tmp_path)).stdout.split() == [zig]


@unix_only
def test_zig_is_fetched_where_the_compiler_starts_but_cannot_compile(zig, tmp_path):
    compiler = tmp_path / "cc"
    compiler.write_text('#!/bin/sh\ntest "$1" = --version\n')
    compiler.chmod(0o755)
    assert ask_backend(CC=str(compiler)).stdout.split() == [zig]


@pytest.mark.skipif(os.name != "nt", reason="MSVC is for Windows")
def test_zig_is_fetched_where_there_is_no_msvc(zig):
    if shutil.which("cl"):
        pytest.skip("MSVC is on PATH")
    # With this setting setuptools looks on PATH alone.
    result = ask_backend("backend.native_headers = lambda: None", DISTUTILS_USE_SDK="1")
    assert result.stdout.split()[-1:] == [zig], result.stderr


def test_missing_headers_are_named_with_their_package(tmp_path):
    result = ask_backend(f"import sysconfig; sysconfig.get_path = lambda name: {str(tmp_path)!r}")
    assert result.returncode == 1
    assert "apt install python3-dev" in result.stderr
    assert "Traceback" not in result.stderr


@unix_only
@pytest.mark.parametrize("has_tools", [False, True])
def test_apples_stub_is_never_run_since_it_opens_a_dialog(tooling, monkeypatch, has_tools):
    module, started = tooling("system_compiler"), []

    def run(command, **_):
        started.append(Path(command[0]).name)
        return subprocess.CompletedProcess(command, 0 if has_tools else 2)

    with monkeypatch.context() as mac:
        mac.setenv("CC", "clang")
        mac.setattr(sys, "platform", "darwin")
        mac.setattr(shutil, "which", lambda name: f"/usr/bin/{name}")
        mac.setattr(subprocess, "run", run)
        assert module.has_compiler.__wrapped__() == has_tools
    assert started == (["xcode-select", "clang"] if has_tools else ["xcode-select"])


def pretend(monkeypatch, system, name, machine, host):
    monkeypatch.setattr(sysconfig, "get_platform", lambda: name)
    monkeypatch.setattr(sysconfig, "get_config_var", {"HOST_GNU_TYPE": host}.get)
    monkeypatch.setattr(platform, "machine", lambda: machine)
    monkeypatch.setattr(sys, "platform", system)


@pytest.mark.parametrize(
    ("python", "triple"),
    [
        (("win32", "win-amd64", "AMD64", None), "x86_64-windows-gnu"),
        (("win32", "win-amd64", "ARM64", None), "x86_64-windows-gnu"),
        (("win32", "win32", "AMD64", None), "x86-windows-gnu"),
        (("darwin", "macosx-10.9-universal2", "arm64", "x86_64-apple-darwin"), "aarch64-macos.11.0"),
        (("darwin", "macosx-10.9-universal2", "x86_64", "x86_64-apple-darwin"), "x86_64-macos.11.0"),
        (("linux", "linux-aarch64", "aarch64", "aarch64-unknown-linux-gnu"), "aarch64-linux-gnu.2.17"),
        (("linux", "linux-x86_64", "x86_64", "x86_64-pc-linux-musl"), "x86_64-linux-musl"),
    ],
)
def test_zig_builds_for_the_python_that_runs(tooling, monkeypatch, python, triple):
    targets = tooling("targets")
    with monkeypatch.context() as machine:
        pretend(machine, *python)
        assert targets.native_target().triple == triple


def test_another_platform_is_told_to_install_a_compiler(tooling, monkeypatch):
    targets = tooling("targets")
    with monkeypatch.context() as machine, pytest.raises(SystemExit, match=r"freebsd.*Install GCC or Clang"):
        pretend(machine, "freebsd14", "freebsd-14-amd64", "amd64", None)
        targets.native_target()
