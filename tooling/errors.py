"""How a step of the tooling fails."""

import shlex
import subprocess
from collections.abc import Mapping
from pathlib import Path


class ToolingError(SystemExit):
    """Ends the program with a message and no traceback, in pip's build process too."""


def run(*command: str | Path, cwd: Path | None = None, env: Mapping[str, str] | None = None) -> str:
    """Runs a program and returns what it printed, which is shown only if it fails."""
    result = subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True, errors="replace")
    if result.returncode:
        raise ToolingError(f"{result.stdout}{result.stderr}\nThis failed: {shlex.join(map(str, command))}")
    return result.stdout
