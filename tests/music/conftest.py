import numpy as np
import pytest
from scenes import RATE, write


@pytest.fixture(params=["preloaded", "streamed"])
def music(request, audio, tmp_path):
    """Makes sampled music both ways, with its loop in the file."""

    def make(values, rate=RATE, loop=None):
        path = write(tmp_path / f"{len(list(tmp_path.iterdir()))}.wav", values, rate)
        if loop:
            chunk = np.array([0] * 7 + [1, 0, 0, 0, loop[0], loop[1] - 1, 0, 0], "<u4").tobytes()
            data = path.read_bytes()[8:] + b"smpl" + len(chunk).to_bytes(4, "little") + chunk
            path.write_bytes(b"RIFF" + len(data).to_bytes(4, "little") + data)
        return audio.load(path) if request.param == "preloaded" else path

    return make
