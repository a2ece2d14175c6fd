"""Runs Windows programs under Wine, in a prefix of this checkout's own."""

import os
import select
import shutil
import subprocess
import sys
from pathlib import Path

from tooling.errors import ToolingError

HOME = Path(__file__).resolve().parents[2] / "build" / "wine"
_PREFIX = HOME / "prefix"
_LINGER_SECONDS = 10


def check_installed() -> None:
    if sys.platform != "linux" or os.uname().machine != "x86_64":
        raise ToolingError("This needs Linux on x86-64. On Windows itself, use `run.py test`.")
    if not shutil.which("wine") or not shutil.which("wineserver"):
        raise ToolingError("Wine is not installed. On Debian: apt install wine wine64")


def create() -> None:
    shutil.rmtree(_PREFIX, ignore_errors=True)
    _quietly("wine", "winecfg", "-v", "win10")
    # A crash would otherwise wait for ever in the debugger.
    key = r"HKLM\Software\Microsoft\Windows NT\CurrentVersion\AeDebug"
    _quietly("wine", "reg", "add", key, "/v", "Debugger", "/d", "", "/f")
    # The registry is saved as the server ends.
    _quietly("wineserver", "--wait")


def call(program: Path, *arguments: str | Path, cwd: Path | None = None) -> int:
    """Runs a Windows program, passes on what it prints, and returns its exit status."""
    # Wine's services must be running already, or they would inherit the pipe and hold it open.
    _status("wineserver", f"-p{_LINGER_SECONDS}")
    _quietly("wine", "cmd", "/c", "exit")
    # Windows Python cannot start on a file or a terminal that Wine has inherited, so it gets a pipe.
    with subprocess.Popen(
        ["wine", program, *arguments],
        cwd=cwd,
        env=_environment(),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    ) as process:
        _relay(process)
    return process.returncode


def _relay(process: subprocess.Popen[bytes]) -> None:
    """Stops when the program has ended, since Wine's desktop inherits the pipe and can outlive it."""
    assert process.stdout
    while True:
        has_ended = process.poll() is not None
        if select.select([process.stdout], [], [], 0.2)[0]:
            if not (text := os.read(process.stdout.fileno(), 65536)):
                return
            sys.stdout.buffer.write(text.replace(b"\r\n", b"\n"))
            sys.stdout.buffer.flush()
        elif has_ended:
            return


def _quietly(*command: str) -> None:
    if _status(*command):
        raise ToolingError(f"`{' '.join(command)}` failed. Delete {HOME} and try again.")


def _status(*command: str) -> int:
    nowhere = subprocess.DEVNULL
    return subprocess.call(command, env=_environment(), stdin=nowhere, stdout=nowhere, stderr=nowhere)


def _environment() -> dict[str, str]:
    defaults = {"WINEDEBUG": "-all", "LANG": "C.UTF-8"}
    fixed = {
        "WINEPREFIX": str(_PREFIX),
        "PYTHONDONTWRITEBYTECODE": "",  # nothing here comes compiled, so each start would take seconds
        # No offer to install Mono or Gecko, and no entries in the desktop's menus.
        # No XInput: a thread of Wine 8's can outlive the library when pygame.quit() unloads it, and crash.
        "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe,xinput1_4,xinput1_3,xinput9_1_0=",
    }
    return defaults | dict(os.environ) | fixed
