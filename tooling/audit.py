"""Checks that a wheel is what its name says, and needs nothing that a player's machine may lack."""

import re
import tempfile
import zipfile
from collections.abc import Iterator
from email import message_from_string
from pathlib import Path

from tooling.binaries import read_binary
from tooling.python_files import stable_names
from tooling.targets import OLDEST_GLIBC, OLDEST_MACOS, WHEELS, Target

_PACKAGE = "pygame_retroaudio"
_SYSTEM_LIBRARIES = {
    "windows": r"python3\.dll|kernel32\.dll|api-ms-win-crt-[\w-]+\.dll",
    "macos": r"/usr/lib/libSystem\.B\.dylib",
    "linux": r"libc\.so\.6|libm\.so\.6|libpthread\.so\.0|ld-linux-[\w-]+\.so\.\d",
}
_OLDEST_SYSTEMS = {"windows": (), "macos": OLDEST_MACOS, "linux": OLDEST_GLIBC}


def audit(wheel: Path, source: Path) -> list[str]:
    """The faults of a wheel that was built from the tree at `source`."""
    tag = wheel.stem.rpartition("-")[2]
    target = WHEELS[tag]
    modules = {
        path.relative_to(source).with_suffix(target.module_suffix).as_posix()
        for path in (source / _PACKAGE).rglob("*.py")
        if path.with_suffix(".pxd").exists()
    }
    with zipfile.ZipFile(wheel) as archive, tempfile.TemporaryDirectory() as folder:
        names = set(archive.namelist())
        faults = [*_tag_faults(wheel, archive, tag), *_content_faults(names, modules | _plain_files(source))]
        for name in sorted(modules & names):
            faults += [
                f"{name} {fault}" for fault in _module_faults(Path(archive.extract(name, folder)), target)
            ]
    return faults


def _tag_faults(wheel: Path, archive: zipfile.ZipFile, tag: str) -> Iterator[str]:
    expected = f"cp311-abi3-{tag}"
    if not wheel.stem.endswith(expected):
        yield f"its name does not end in {expected}"
    (name,) = (name for name in archive.namelist() if name.endswith(".dist-info/WHEEL"))
    if (tags := message_from_string(archive.read(name).decode()).get_all("Tag")) != [expected]:
        yield f"its WHEEL file has the tags {tags}, not {expected}"


def _plain_files(source: Path) -> set[str]:
    """The names that the sources, stubs and assets have in a wheel."""
    code = [
        f"{_PACKAGE}/**/*.py",
        f"{_PACKAGE}/**/*.pyi",
        f"{_PACKAGE}/py.typed",
        "demos/**/*.py",
        "assets/*.py",
    ]
    assets = [f"assets/{kind}/**/*" for kind in ("themes", "music", "sounds")]
    paths = [path for pattern in code + assets for path in source.glob(pattern) if path.is_file()]
    return {
        f"{_PACKAGE}/{path.relative_to(source).as_posix().removeprefix(f'{_PACKAGE}/')}" for path in paths
    }


def _content_faults(names: set[str], expected: set[str]) -> Iterator[str]:
    metadata = {name for name in names if name.partition("/")[0].endswith(".dist-info")}
    yield from (f"{name} is missing" for name in sorted(expected - names))
    yield from (f"{name} does not belong in it" for name in sorted(names - expected - metadata))
    if not any(name.endswith("/licenses/LICENSE") for name in metadata):
        yield "the licence is missing"


def _module_faults(path: Path, target: Target) -> Iterator[str]:
    binary = read_binary(path)
    if not binary:
        yield "is not a compiled module"
        return
    if (binary.system, binary.processor) != (target.system, target.processor):
        yield f"is for {binary.system} on {binary.processor}"
        return
    if (entry := f"PyInit_{path.name.partition('.')[0]}") not in binary.exports:
        yield f"does not export {entry}"
    for library in sorted(binary.libraries):
        if not re.fullmatch(_SYSTEM_LIBRARIES[target.system], library):
            yield f"needs {library}, which is not part of the system"
    for name in sorted(binary.unbound - stable_names().keys()):
        yield f"needs {name}, which is not in the stable ABI of Python 3.11"
    if binary.oldest_system > _OLDEST_SYSTEMS[target.system]:
        system = "glibc" if target.system == "linux" else "macOS"
        yield f"needs {system} {'.'.join(map(str, binary.oldest_system))}"
    if (target.system, target.processor) == ("macos", "aarch64") and not binary.is_signed:
        yield "has no signature, without which Apple silicon refuses it"
