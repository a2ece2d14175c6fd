"""`run.py wheels` makes a wheel for each platform, and its audit refuses a faulty one."""

import platform
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

pytestmark = [
    pytest.mark.shipping,
    pytest.mark.skipif(sys.version_info[:2] != (3, 11), reason="wheels are built with Python 3.11"),
    pytest.mark.skipif(sys.platform != "linux", reason="wheels are built on Linux"),
]

ROOT = Path(__file__).parents[2]
CROSS_PYTHON = ROOT / "build" / "tools" / "bin" / "python"
WINDOWS, MAC_ARM, MAC_INTEL = "win_amd64", "macosx_11_0_arm64", "macosx_11_0_x86_64"
LINUX, LINUX_ARM = "manylinux_2_17_x86_64", "manylinux_2_17_aarch64"
TAGS = [WINDOWS, MAC_ARM, MAC_INTEL, LINUX, LINUX_ARM]
HOOK = "pygame_retroaudio/kernel/mixer/hook"


@pytest.fixture(scope="module")
def dist(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    subprocess.run([sys.executable, ROOT / "run.py", "wheels", "--out", folder], check=True)
    return folder


def wheel_for(dist, tag):
    (path,) = dist.glob(f"*-cp311-abi3-{tag}.whl")
    return path


def hook_name(tag):
    return HOOK + (".pyd" if tag == WINDOWS else ".abi3.so")


def faults_with(changes, wheel, folder):
    """What the audit says of a copy of the wheel in which those files are replaced, or left out for None."""
    with zipfile.ZipFile(wheel) as original, zipfile.ZipFile(folder / wheel.name, "w") as copy:
        for name, data in ({name: original.read(name) for name in original.namelist()} | changes).items():
            if data is not None:
                copy.writestr(name, data)
    code = "import sys, pathlib, tooling.audit as a; print(*a.audit(*map(pathlib.Path, sys.argv[1:])), sep='\\n')"
    command = [CROSS_PYTHON, "-c", code, folder / wheel.name, ROOT / "build" / "source"]
    return subprocess.check_output(command, cwd=ROOT, text=True).strip().splitlines()


def compiled(code, triple, folder, *flags):
    (folder / "hook.c").write_text(code)
    command = [CROSS_PYTHON, "-m", "ziglang", "cc", "-target", triple, "-O2", "-shared", *flags]
    cache = {"ZIG_GLOBAL_CACHE_DIR": str(ROOT / "build" / "zig")}
    subprocess.run([*command, "hook.c", "-o", "hook.out"], cwd=folder, env=cache, check=True)
    return (folder / "hook.out").read_bytes()


def test_there_is_an_sdist_and_a_wheel_for_each_platform_that_an_index_would_take(dist, tools):
    files = {*dist.glob("*.tar.gz"), *(wheel_for(dist, tag) for tag in TAGS)}
    assert len(files) == 6
    assert files == set(dist.iterdir())
    tools.run("twine", "check", "--strict", *files)


@pytest.mark.parametrize("tag", TAGS)
def test_abi3audit_agrees_with_our_audit(dist, tools, tag):
    tools.run("abi3audit", "--strict", wheel_for(dist, tag))


@pytest.mark.parametrize("tag", [LINUX, LINUX_ARM])
def test_auditwheel_agrees_with_our_audit(dist, tools, tag):
    verdict = " ".join(tools.run("auditwheel", "show", wheel_for(dist, tag)).split())
    assert f'consistent with the following platform tag: "{tag}"' in verdict


def test_the_wheel_for_this_machine_has_the_same_kernel(dist, new_environment, assert_same_kernel):
    environment = new_environment()
    environment.install(wheel_for(dist, f"manylinux_2_17_{platform.machine()}"))
    assert_same_kernel(environment)


def test_the_audit_finds_missing_and_stray_files(dist, tmp_path):
    changes = {hook_name(WINDOWS): None, "pygame_retroaudio/py.typed": None, hook_name(LINUX): b""}
    assert faults_with(changes, wheel_for(dist, WINDOWS), tmp_path) == [
        f"{HOOK}.pyd is missing",
        "pygame_retroaudio/py.typed is missing",
        f"{HOOK}.abi3.so does not belong in it",
    ]


def test_the_audit_finds_a_tag_that_differs_from_the_name(dist, tmp_path):
    wheel = wheel_for(dist, LINUX)
    name = "-".join(wheel.name.split("-")[:2]) + ".dist-info/WHEEL"
    (fault,) = faults_with({name: b"Tag: cp311-cp311-linux_x86_64\n"}, wheel, tmp_path)
    assert "cp311-cp311-linux_x86_64" in fault


@pytest.mark.parametrize(
    ("tag", "other", "found"),
    [
        (LINUX, LINUX_ARM, "linux on aarch64"),
        (MAC_ARM, MAC_INTEL, "macos on x86_64"),
        (WINDOWS, LINUX, "linux on x86_64"),
    ],
)
def test_the_audit_finds_a_module_for_another_platform(dist, tmp_path, tag, other, found):
    module = zipfile.ZipFile(wheel_for(dist, other)).read(hook_name(other))
    faults = faults_with({hook_name(tag): module}, wheel_for(dist, tag), tmp_path)
    assert faults == [f"{hook_name(tag)} is for {found}"]


@pytest.mark.parametrize(
    ("tag", "old", "new", "fault"),
    [
        (WINDOWS, b"python3.dll", b"pythonX.dll", "needs pythonx.dll, which is not part of the system"),
        (WINDOWS, b"PyInit_hook", b"PyInit_nook", "does not export PyInit_hook"),
        (WINDOWS, b"PyErr_Clear", b"PyCode_New\0", "needs PyCode_New, which is not in the stable ABI"),
        (LINUX, b"libc.so.6", b"libz.so.1", "needs libz.so.1, which is not part of the system"),
        (MAC_INTEL, b"libSystem.B", b"libSDL2-2.0", "needs /usr/lib/libSDL2-2.0.dylib, which is not part"),
    ],
)
def test_the_audit_finds_a_wrong_name_in_a_module(dist, tmp_path, tag, old, new, fault):
    module = zipfile.ZipFile(wheel_for(dist, tag)).read(hook_name(tag))
    (found,) = faults_with({hook_name(tag): module.replace(old, new)}, wheel_for(dist, tag), tmp_path)
    assert fault in found


@pytest.mark.parametrize(
    ("tag", "triple", "flags", "system"),
    [
        (LINUX, "x86_64-linux-gnu.2.31", [], "glibc 2.25"),
        (MAC_ARM, "aarch64-macos.14.0", ["-undefined", "dynamic_lookup"], "macOS 14.0"),
    ],
)
def test_the_audit_finds_a_module_that_needs_a_later_system_or_python(
    dist, tmp_path, tag, triple, flags, system
):
    # getentropy came with glibc 2.25, and PyDict_GetItemRef with Python 3.13.
    code = """
        int getentropy(void *, unsigned long), PyDict_GetItemRef(void);
        int PyInit_hook(void *out) { return getentropy(out, 1) + PyDict_GetItemRef(); }
    """
    module = compiled(code, triple, tmp_path, *flags)
    faults = faults_with({hook_name(tag): module}, wheel_for(dist, tag), tmp_path)
    assert [re.search("needs ([^,]+)", fault)[1] for fault in faults] == ["PyDict_GetItemRef", system]


def test_an_unknown_platform_is_answered_with_the_known_ones():
    result = subprocess.run(
        [sys.executable, ROOT / "run.py", "wheels", "amiga"], capture_output=True, text=True
    )
    assert result.returncode == 2
    assert all(tag in result.stderr for tag in TAGS)
