"""The platforms that zig compiles the kernel for."""

import platform
import sys
import sysconfig
from dataclasses import dataclass
from typing import Literal

from tooling.errors import ToolingError

OLDEST_GLIBC = (2, 17)
OLDEST_MACOS = (11, 0)


@dataclass(frozen=True)
class Target:
    system: Literal["windows", "macos", "linux"]
    processor: str  # by zig's name for it
    libc: Literal["gnu", "musl"] = "gnu"

    @property
    def triple(self) -> str:
        """Always passed to zig, which otherwise tunes the code for the processor that builds it."""
        if self.system == "macos":
            return "{}-macos.{}.{}".format(self.processor, *OLDEST_MACOS)
        if (self.system, self.libc) == ("linux", "gnu"):
            return "{}-linux-gnu.{}.{}".format(self.processor, *OLDEST_GLIBC)
        return f"{self.processor}-{self.system}-{self.libc}"

    @property
    def module_suffix(self) -> str:
        return ".pyd" if self.system == "windows" else ".abi3.so"


# The wheels of a release, by platform tag.
WHEELS = {
    "win_amd64": Target("windows", "x86_64"),
    "macosx_11_0_arm64": Target("macos", "aarch64"),
    "macosx_11_0_x86_64": Target("macos", "x86_64"),
    "manylinux_2_17_x86_64": Target("linux", "x86_64"),
    "manylinux_2_17_aarch64": Target("linux", "aarch64"),
}

# Keyed by Python's own platform, since a 32-bit or x64 Python also runs on other kinds of Windows.
_WINDOWS_PROCESSORS = {"win-amd64": "x86_64", "win-arm64": "aarch64", "win32": "x86"}
_UNIX_PROCESSORS = {"x86_64": "x86_64", "aarch64": "aarch64", "arm64": "aarch64"}


def native_target() -> Target:
    """The platform of the running Python."""
    name, system = sysconfig.get_platform(), sys.platform
    if name in _WINDOWS_PROCESSORS:
        return Target("windows", _WINDOWS_PROCESSORS[name])
    processor = _UNIX_PROCESSORS.get(platform.machine()) if sys.maxsize > 2**32 else None
    if processor and system == "darwin":
        return Target("macos", processor)
    if processor and system == "linux":
        is_musl = "musl" in (sysconfig.get_config_var("HOST_GNU_TYPE") or "")
        return Target("linux", processor, "musl" if is_musl else "gnu")
    raise ToolingError(f"On {name} the kernel needs a C compiler, and none works. Install GCC or Clang.")
