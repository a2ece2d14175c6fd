"""Reads what a compiled module of any platform is for, and what it needs."""

from dataclasses import dataclass
from pathlib import Path

import lief

lief.logging.disable()

_PROCESSORS = {lief.Header.ARCHITECTURES.X86_64: "x86_64", lief.Header.ARCHITECTURES.ARM64: "aarch64"}


@dataclass(frozen=True)
class Binary:
    system: str
    processor: str
    libraries: set[str]
    exports: set[str]
    unbound: set[str]
    """The names that it leaves for Python to provide."""
    oldest_system: tuple[int, ...] = ()
    """The version of glibc or macOS that it needs."""
    is_signed: bool = False


def read_binary(path: Path) -> Binary | None:
    """None if it is not a binary."""
    parsed = lief.parse(path)
    if isinstance(parsed, lief.PE.Binary):
        return _read_windows(parsed)
    if isinstance(parsed, lief.MachO.Binary):
        return _read_macos(parsed)
    if isinstance(parsed, lief.ELF.Binary):
        return _read_linux(parsed)
    return None


def _processor(binary: lief.Binary) -> str:
    architecture = binary.abstract.header.architecture
    return _PROCESSORS.get(architecture, architecture.name)


def _read_windows(binary: lief.PE.Binary) -> Binary:
    pythons = [library for library in binary.imports if str(library.name).startswith("python")]
    return Binary(
        "windows",
        _processor(binary),
        libraries={str(library.name).lower() for library in binary.imports},
        exports={str(function.name) for function in binary.exported_functions},
        unbound={str(entry.name) for library in pythons for entry in library.entries},
    )


def _read_macos(binary: lief.MachO.Binary) -> Binary:
    own_name = lief.MachO.LoadCommand.TYPE.ID_DYLIB
    # C names have an underscore before them. A name with no library is looked up in the process.
    return Binary(
        "macos",
        _processor(binary),
        libraries={library.name for library in binary.libraries if library.command != own_name},
        exports={str(symbol.name)[1:] for symbol in binary.exported_symbols},
        unbound={str(binding.symbol.name)[1:] for binding in binary.bindings if binding.library_ordinal <= 0},
        oldest_system=tuple(binary.build_version.minos[:2]) if binary.build_version else (),
        is_signed=binary.has_code_signature,
    )


def _read_linux(binary: lief.ELF.Binary) -> Binary:
    versions = [
        tuple(map(int, str(version.name).removeprefix("GLIBC_").split(".")))
        for library in binary.symbols_version_requirement
        for version in library.get_auxiliary_symbols()
        if str(version.name).startswith("GLIBC_2")
    ]
    # Not imported_symbols, which leaves out names of no known type, as Python's are. glibc's have a version.
    needed = [
        symbol
        for symbol in binary.dynamic_symbols
        if symbol.shndx == 0 and symbol.binding == lief.ELF.Symbol.BINDING.GLOBAL
    ]
    return Binary(
        "linux",
        _processor(binary),
        libraries=set(map(str, binary.libraries)),
        exports={str(symbol.name) for symbol in binary.exported_symbols},
        unbound={
            str(symbol.name)
            for symbol in needed
            if not (symbol.symbol_version and symbol.symbol_version.has_auxiliary_version)
        },
        oldest_system=max(versions, default=()),
    )
