"""A private PulseAudio server with a null sink, and a recording of what reaches it."""

import os
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from .measure import RATE, MissingPeerError, in_own_process

_SERVER = "pulseaudio -n --daemonize=no --exit-idle-time=-1 --use-pid-file=no --disable-shm"
_RECORDER = f"parec -d null.monitor --format=float32le --rate={RATE} --latency-msec=20"


@contextmanager
def _running(command: list[str], environment: dict[str, str], out: Path) -> Iterator[None]:
    with out.open("wb") as file:
        process = subprocess.Popen(
            command, env=os.environ | environment, stdout=file, stderr=subprocess.DEVNULL
        )
    try:
        yield
    finally:
        process.terminate()
        process.wait()


def record(module: str, *arguments: object) -> tuple[list[float], NDArray[np.float32]]:
    """Runs a module as a game on the server. Returns what it printed, and the left channel of what it played."""
    if not (shutil.which("pulseaudio") and shutil.which("parec")):
        raise MissingPeerError("PulseAudio (Debian: pulseaudio and pulseaudio-utils)")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        socket, capture = folder / "socket", folder / "capture.raw"
        private = {
            "HOME": name,
            "XDG_RUNTIME_DIR": name,
            "XDG_CONFIG_HOME": name,
            "PULSE_SERVER": f"unix:{socket}",
        }
        server = [
            *_SERVER.split(),
            *("-L", f"module-native-protocol-unix socket={socket} auth-anonymous=1"),
            *("-L", f"module-null-sink sink_name=null rate={RATE} format=float32le norewinds=1"),
        ]
        with _running(server, private, folder / "log"):
            _wait_for(socket.exists)
            with _running(_RECORDER.split(), private, capture):
                _wait_for(lambda: capture.stat().st_size > RATE * 8)
                printed = in_own_process(module, *arguments, SDL_AUDIODRIVER="pulseaudio", **private)
                time.sleep(0.3)
        return printed, np.fromfile(capture, np.float32)[::2]


def _wait_for(ready: Callable[[], bool]) -> None:
    deadline = time.monotonic() + 20
    while not ready():
        if time.monotonic() > deadline:
            raise RuntimeError("PulseAudio did not start")
        time.sleep(0.05)
